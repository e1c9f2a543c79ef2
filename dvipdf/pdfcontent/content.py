"""The interpreter of content streams. It builds and paints paths itself (ISO 32000-1, 8.4 and 8.5).

Operators that name a resource or show text are passed to ResourceOperators and TextOperators.
"""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.errors import ContentError, ContentLimitError, DvipdfError, HarmlessContentError
from dvipdf.graphics.path import CLOSE, CURVE, LINE, MOVE, Path
from dvipdf.graphics.state import Clip, Surface
from dvipdf.hints import TYPE_CHECKING, Final
from dvipdf.pdfcontent import program as op
from dvipdf.pdfcontent.program import ContentProgram, ContentStep
from dvipdf.pdfcontent.resource_operators import ResourceOperators
from dvipdf.pdfcontent.scopes import Scope
from dvipdf.pdfcontent.stack import StateStack, TextStyle, set_style
from dvipdf.pdfcontent.text import OutsideText, TextOperators

if TYPE_CHECKING:
    from dvipdf.pdfcontent.resource_cache import ResourceCache

MAX_LOOSE_BYTES: Final = 1024


class ContentInterpreter:
    """The state of one content stream, of a page or a form, which may arrive in any number of pieces."""

    def __init__(
        self, surface: Surface, scope: Scope, resources: ResourceCache, outside: OutsideText | None = None
    ) -> None:
        self.surface = surface
        self.scope = scope
        self.stack = StateStack(surface, resources.scale)
        self.named = ResourceOperators(self.stack, scope, resources)
        self.text = TextOperators(self.stack, scope, resources, outside)
        self._path = Path()  # in user space, because viewers apply the matrix only when they paint
        self._start = 0  # where the points of the open subpath begin
        self._clip_flags = 0
        self._loose = b""  # operands at the end of the last piece, whose operator is still to come
        self._has_pen = False
        self._resources = resources
        self._defaults = resources.default_spaces(scope)

    def run(self, program: ContentProgram) -> str:
        """Run every valid operator of the program, and return the first problem, or "" if there is none."""
        if not self._has_pen:
            self._has_pen = True
            self.stack.start_pen()
        self.stack.end_text()
        if self._loose:
            program = ContentProgram(self._loose + b" " + program.text)
        problem = program.problem
        self._loose = program.loose
        if len(program.loose) > MAX_LOOSE_BYTES:
            self._loose, problem = b"", f"more than {MAX_LOOSE_BYTES} bytes of operands lack an operator"
        for step in program.steps:
            try:
                self._take(step)
            except DvipdfError as error:
                in_figure = self._resources.figure is not None
                if in_figure and isinstance(error, ContentLimitError):
                    self._resources.report(str(error), "limit")
                elif not (in_figure and isinstance(error, HarmlessContentError)):
                    problem = problem or str(error)
        return problem

    def finish(self) -> None:
        """End the stream: close any marked content that is open, and stop watching outside text."""
        self.named.end_marked_content()
        self.text.stop_watching()

    def leftover(self) -> str:
        """A description of what the content has begun and not finished, or "" if there is nothing."""
        if self._loose.strip():
            return "operands that lack an operator"
        return "a path that is never painted" if len(self._path.steps) > 1 else ""

    def _take(self, step: ContentStep) -> None:
        """Run one operator. Raises DvipdfError."""
        kind, numbers, stack = step.kind, step.numbers, self.stack
        if kind == op.SAVE:
            stack.save()
        elif kind == op.RESTORE:
            if not stack.restore():
                raise HarmlessContentError("Q has no q before it")
        elif kind == op.MOVE_TO:
            self._move_to(numbers[0], numbers[1])
        elif kind == op.LINE_TO or kind == op.CURVE_TO:
            self._extend(LINE if kind == op.LINE_TO else CURVE, numbers)
        elif kind == op.CLOSE_PATH:
            self._path.close()
        elif kind == op.PAINT:
            self._paint(step.flags)
        elif kind == op.CONCAT:
            stack.concat((numbers[0], numbers[1], numbers[2], numbers[3], numbers[4], numbers[5]))
        elif kind <= op.MITER_LIMIT:
            if self._defaults and kind <= op.STROKE_COLOR and step.color.space in self._defaults:
                step.color = self._defaults[step.color.space].color(step.color.values)
            set_style(self.surface.state, step, stack.scale)
        elif kind == op.RECTANGLE:
            self._rectangle(numbers[0], numbers[1], numbers[2], numbers[3])
        elif kind == op.CURVE_FROM_HERE:
            self._reopen()
            self._extend(CURVE, self._path.points[-2:] + numbers)
        elif kind == op.CURVE_TO_END:
            self._extend(CURVE, numbers + numbers[2:])
        elif kind == op.CLIP:
            self._clip_flags = step.flags
        elif kind == op.TEXT:
            self.text.take(step)
        else:
            self.named.take(step)

    def _move_to(self, x: float, y: float) -> None:
        self._path.move_to(x, y)
        self._start = len(self._path.points) - 2

    def _reopen(self) -> None:
        """If the last subpath is closed, begin a new one at its start (ISO 32000-1, table 59, `h`)."""
        path = self._path
        if path.steps and path.steps[-1] == CLOSE:
            self._move_to(path.points[self._start], path.points[self._start + 1])

    def _extend(self, kind: int, points: list[float]) -> None:
        path = self._path
        if not path.steps:
            raise ContentError("a path must begin with m or re")
        self._reopen()
        path.steps.append(kind)
        path.points.extend(points)

    def _rectangle(self, x: float, y: float, width: float, height: float) -> None:
        self._move_to(x, y)
        self._path.steps.extend([LINE, LINE, LINE, CLOSE])
        self._path.points.extend([x + width, y, x + width, y + height, x, y + height])

    def _paint(self, flags: int) -> None:
        """Paint and end the current path. A pending clip takes effect after the painting (8.5.4)."""
        local, clip_flags = self._path, self._clip_flags
        self._clip_flags = 0
        if not local.steps:
            return
        self._path = Path()
        if flags & op.CLOSES:
            local.close()
        if local.steps[-1] == MOVE:
            local.steps.pop()
            del local.points[-2:]
        path = local.transformed(self.stack.user_matrix())
        painter, state = self.surface.painter, self.surface.state
        if flags & op.FILLS:
            painter.fill(path, flags & op.EVEN_ODD != 0, state)
        if flags & op.STROKES:
            painter.stroke(path, state)
        if clip_flags:
            state.clip = Clip(path, clip_flags & op.EVEN_ODD != 0, state.clip)


def record(data: bytes, surface: Surface, style: TextStyle, scope: Scope, resources: ResourceCache) -> str:
    """Run a whole content stream, and return its first problem, if any."""
    interpreter = ContentInterpreter(surface, scope, resources)
    interpreter.stack.style = style
    problem = interpreter.run(ContentProgram(data, resources.figure is not None))
    interpreter.finish()
    return problem
