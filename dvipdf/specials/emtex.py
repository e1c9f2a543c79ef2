"""emTeX's `em:` specials: lines between numbered points, and bitmaps."""

from __future__ import annotations

import re

from dvipdf.formats.dimensions import parse_dimension
from dvipdf.formats.text import decode_file_name
from dvipdf.graphics.image import Image
from dvipdf.graphics.matrix import multiply
from dvipdf.graphics.path import Path
from dvipdf.graphics.state import GraphicsState
from dvipdf.hints import Final
from dvipdf.records import NamedTuple
from dvipdf.specials.context import Context
from dvipdf.specials.dialect import Dialect, SpecialError, where_to_put
from dvipdf.specials.picture_library import document_pictures
from dvipdf.specials.tpic import round_pen

Point = tuple[float, float]

_FIRST_WIDTH: Final = 72 / 600  # one pixel at dvips's usual resolution
_COMMAND: Final = re.compile(r"em:\s*([a-z]*)\s*(.*)", re.DOTALL | re.IGNORECASE)
# A letter after a point's number asks for a cut end, which dvips does not make either.
_LINE: Final = re.compile(r"(\d{1,9})[hvp]?[\s,]+(\d{1,9})[hvp]?(?:[\s,]+(.*))?", re.DOTALL | re.IGNORECASE)


class _EmtexLine(NamedTuple):
    start: int
    end: int
    pen: GraphicsState


class EmtexDialect(Dialect):
    """Draws emTeX's lines and bitmaps. Points and the line width last for one page."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._width = _FIRST_WIDTH
        self._points: dict[int, Point] = {}
        self._waiting: list[_EmtexLine] = []  # lines whose points are not defined yet
        self._position: Point | None = None

    def run(self, text: bytes) -> None:
        parts = _COMMAND.match(decode_file_name(text))
        command, rest = (parts[1].lower(), parts[2]) if parts else ("", "")
        if command == "linewidth":
            self._width = self._dimension(rest)
        elif command == "point":
            number = re.match(r"\d{1,9}", rest)
            if number is None:
                raise SpecialError("expected the number of a point")
            self._points[int(number[0])] = self.context.point()
        elif command == "line":
            self._line(rest)
        elif command in ("moveto", "lineto"):
            start, self._position = self._position, self.context.point()
            if command == "lineto" and start is not None:
                self._stroke(start, self._position, self._pen(self._width))
        elif command == "graph":
            self._bitmap(rest)
        elif command != "message":
            raise SpecialError("unknown emTeX command")

    def end_page(self) -> None:
        for line in self._waiting:
            if not self._draw(line):
                message = f"an emTeX line from point {line.start} to {line.end} lacks one of them"
                self.context.notices.warn("bad-special", message, "emTeX point")
        self._points, self._waiting, self._position = {}, [], None
        self._width = _FIRST_WIDTH

    def _dimension(self, text: str) -> float:
        try:
            return abs(parse_dimension(text, "pt", self.context.units.magnification))
        except ValueError as error:
            raise SpecialError(str(error)) from None

    def _pen(self, width: float) -> GraphicsState:
        return round_pen(self.context.surface.state, self.context.local_matrix(), width)

    def _line(self, operands: str) -> None:
        parts = _LINE.fullmatch(operands)
        if parts is None:
            raise SpecialError("expected the numbers of two points")
        width = self._dimension(parts[3]) if parts[3] else self._width
        line = _EmtexLine(int(parts[1]), int(parts[2]), self._pen(width))
        if not self._draw(line):
            self._waiting.append(line)

    def _draw(self, line: _EmtexLine) -> bool:
        if line.start not in self._points or line.end not in self._points:
            return False
        self._stroke(self._points[line.start], self._points[line.end], line.pen)
        return True

    def _stroke(self, start: Point, end: Point, pen: GraphicsState) -> None:
        path = Path()
        path.move_to(*start)
        path.line_to(*end)
        self.context.surface.painter.stroke(path, pen)

    def _bitmap(self, operands: str) -> None:
        """Paint `file[,width,height]`, with its top left corner at the current point."""
        context = self.context
        name, *sizes = re.split(r"[\s,]+", operands)
        candidates = (context.finder.find(name + suffix, "figure") for suffix in ("", ".pcx", ".bmp"))
        path = next((found for found in candidates if found is not None), None)
        if path is None:
            context.notices.warn("missing-figure", f"the figure {name!a} was not found; {where_to_put(name)}")
            return
        pictures = context.part(document_pictures)
        picture = pictures.load(path)
        left, bottom, right, top = picture.box
        width, height = right - left, top - bottom
        if len(sizes) >= 2:
            width, height = self._dimension(sizes[0]), self._dimension(sizes[1])
        elif isinstance(image := picture.xobject, Image):
            resolution = context.units.resolution
            width, height = image.width * 72 / resolution, image.height * 72 / resolution
        across, down = width / (right - left), height / (top - bottom)
        matrix = multiply((across, 0.0, 0.0, down, -left * across, -top * down), context.local_matrix())
        if context.options.draft_figures:
            pictures.frame(picture.box, matrix, name)
        else:
            picture.paint(context.surface, matrix)
