"""The handling of `psfile` that is the same whether PostScript is run or passed through."""

from __future__ import annotations

from collections.abc import Callable

from dvipdf.errors import DvipdfError
from dvipdf.formats.eps import bounding_box, gunzipped
from dvipdf.formats.signatures import picture_kind
from dvipdf.graphics.image import Image
from dvipdf.graphics.matrix import multiply, scaling
from dvipdf.graphics.state import Surface
from dvipdf.pictures import Pictures
from dvipdf.specials.dvips.sources import Sources
from dvipdf.specials.dvips.syntax import Figure

# Paints a figure that is PostScript, given its program and its path.
PaintProgram = Callable[[bytes, str], None]


class FigureFiles:
    """Finds the file of a figure, and paints it if it is a picture (a bitmap or a PDF page) or is missing."""

    def __init__(self, sources: Sources, pictures: Pictures, is_draft: bool) -> None:
        self._sources = sources
        self._pictures = pictures
        self._is_draft = is_draft
        self._is_picture: dict[str, bool] = {}

    def locate(self, figure: Figure) -> str | None:
        """The path of the figure's file. A missing file and unknown keywords are warned of."""
        for keyword in figure.ignored:
            self._sources.notices.warn("bad-special", f"psfile has no keyword '{keyword}'; it is ignored")
        return self._sources.locate(figure.file, "figure")

    def paint(self, figure: Figure, path: str | None, surface: Surface, paint_program: PaintProgram) -> None:
        """Paint the file, or else a frame. The matrix of `surface` must already place the figure."""
        if path is not None and not self._is_draft and self._paint_file(figure, path, surface, paint_program):
            return
        box = figure.box()
        if box is None and path is not None and self._is_draft:
            box = bounding_box(self._sources.program(path) or b"")
        if box is not None:
            self._pictures.frame(box, surface.state.ctm, figure.file)

    def _paint_file(self, figure: Figure, path: str, surface: Surface, paint_program: PaintProgram) -> bool:
        """Return whether the file could be read."""
        try:
            if path not in self._is_picture:
                content = gunzipped(self._sources.finder.read(path), path)
                self._is_picture[path] = picture_kind(content) is not None
            if self._is_picture[path]:
                self._paint_picture(figure, path, surface)
                return True
        except DvipdfError as error:
            self._sources.notices.warn("damaged-file", str(error))
            return False
        program = self._sources.program(path)
        if program is not None:
            paint_program(program, path)
        return program is not None

    def _paint_picture(self, figure: Figure, path: str, surface: Surface) -> None:
        picture, box, matrix = self._pictures.load(path), figure.box(), surface.state.ctm
        # A box that starts at the origin means the whole bitmap, whatever resolution TeX assumed for it.
        # A PDF page has a size of its own, and so has every picture for dvipdfmx.
        has_own_size = figure.is_for_dvipdfmx or not isinstance(picture.xobject, Image)
        if box is not None and box[:2] == (0.0, 0.0) and not has_own_size and "clip" not in figure.keywords:
            matrix = multiply(scaling(box[2] / picture.box[2], box[3] / picture.box[3]), matrix)
        picture.paint(surface, matrix)
