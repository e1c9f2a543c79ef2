"""dvipdfmx's addition to the `color` and `background` specials: `spot NAME TINT`."""

from __future__ import annotations

from dvipdf.errors import ContentError
from dvipdf.formats.pdf.parser import Reader
from dvipdf.graphics.color import BLACK
from dvipdf.hints import Final
from dvipdf.notices import Notices
from dvipdf.specials.color import ColorStack, StackedInk
from dvipdf.specials.dvipdfmx.canvas import Canvas

SPOT_COMMANDS: Final = ("color", "background")


class SpotColors:
    """The spot colours that a document uses.

    NAME is a ColorSpace resource, which may be defined later in the file. So the first pass makes each
    ink black, and `begin_document` gives it its real colour.
    """

    def __init__(self, stack: ColorStack, canvas: Canvas, notices: Notices) -> None:
        self._stack = stack
        self._canvas = canvas
        self._notices = notices
        self._inks: dict[tuple[str, float], StackedInk] = {}

    def prescan(self, command: str, reader: Reader, page: int) -> None:
        action, spot = _read(reader)
        ink = self._inks.setdefault(spot, StackedInk(BLACK))
        self._stack.prescan(page, b"background" if command == "background" else action, ink)

    def begin_document(self) -> None:
        canvas = self._canvas
        for (name, tint), ink in self._inks.items():
            try:
                ink.fill = ink.stroke = canvas.resources.named_space(canvas.every_page, name).color([tint])
            except ContentError as error:
                self._notices.warn("bad-special", f"a spot colour is painted black: {error}")

    def change(self, reader: Reader) -> None:
        action, spot = _read(reader)
        self._stack.change(action, self._inks.get(spot) or StackedInk(BLACK))


def _read(reader: Reader) -> tuple[bytes, tuple[str, float]]:
    action = b"push" if reader.take(b"push") else b"set"
    reader.take(b"spot")
    reader.peek()
    return action, (reader.token(), reader.real())
