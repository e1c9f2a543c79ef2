"""Forms that capture typeset material: `pdf:bxobj`, `pdf:exobj` and `pdf:uxobj`."""

from __future__ import annotations

from collections.abc import Callable

from dvipdf.errors import ContentError
from dvipdf.formats.pdf.objects import Dictionary
from dvipdf.formats.pdf.parser import Reader
from dvipdf.graphics.drawing import Drawing
from dvipdf.graphics.image import Image
from dvipdf.hints import TYPE_CHECKING
from dvipdf.specials.context import Context
from dvipdf.specials.dialect import SpecialError
from dvipdf.specials.dvipdfmx.canvas import Canvas
from dvipdf.specials.dvipdfmx.objects import NamedObjects
from dvipdf.specials.dvipdfmx.placement import FigurePlacement

if TYPE_CHECKING:
    from dvipdf.specials.dvipdfmx.images import Images


class DvipdfmxForms:
    """Records form XObjects (ISO 32000-1, 8.10) and paints them. `images` gives the figures on demand."""

    def __init__(
        self, context: Context, canvas: Canvas, objects: NamedObjects, images: Callable[[], Images]
    ) -> None:
        self._context = context
        self._canvas = canvas
        self._objects = objects
        self._images = images
        self._open: list[tuple[str, Drawing]] = []

    def begin(self, reader: Reader) -> None:
        name = reader.label()
        left, bottom, right, top = FigurePlacement(reader, self._context.units.magnification).area()
        drawing = Drawing((min(left, right), min(bottom, top), max(left, right), max(bottom, top)))
        self._canvas.begin_form(drawing, name)
        self._open.append((name, drawing))

    def end(self, reader: Reader) -> None:
        if not self._open:
            raise SpecialError("no pdf:bxobj is open")
        drawing = self._close()
        entries: Dictionary = reader.dictionary() if reader.at(b"<<") else {}
        self._canvas.resources.describe_form(drawing, entries)

    def _close(self) -> Drawing:
        name, drawing = self._open.pop()
        self._canvas.end_form()
        self._canvas.resources.templates.complete(drawing)
        self._objects.define(name, drawing)
        return drawing

    def end_page(self) -> None:
        """Close any form that is still open, since it would capture the pages that follow."""
        while self._open:
            message = f"the form @{self._open[-1][0]} lacks its pdf:exobj, and ends with the page"
            self._context.notices.warn("bad-special", message)
            try:
                self._close()
            except ContentError as error:
                self._context.notices.warn("bad-special", str(error))

    def use(self, reader: Reader) -> None:
        name = reader.label()
        placement = FigurePlacement(reader, self._context.units.magnification)
        if any(name == open_name for open_name, _ in self._open):
            raise SpecialError(f"the form @{name} uses itself")
        images = self._images()
        if images.use(name, placement):
            return
        resources = self._canvas.resources
        xobject = resources.xobject(self._objects.reference(name), self._objects.scope)
        natural = (0.0, 0.0, 1.0, 1.0) if isinstance(xobject, Image) or xobject.box is None else xobject.box
        with images.placed(placement, natural) as matrix:
            resources.paint(xobject, matrix, self._context.surface)
