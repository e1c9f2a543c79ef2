"""What every type of PostScript font comes down to: glyphs of faces that a device can embed."""

from __future__ import annotations

from collections.abc import Callable
from copy import copy
from typing import TYPE_CHECKING, Final, NamedTuple, final

from dvipdf.fonts.font import Font
from dvipdf.graphics.drawing import Drawing
from dvipdf.graphics.matrix import IDENTITY, Matrix
from dvipdf.notices import Kind, excerpt
from dvipdf.postscript.objects import Dict

if TYPE_CHECKING:
    from dvipdf.postscript.interpreter import Interpreter

UNITS_PER_EM: Final = 1_000_000  # of the fonts that figures set their runs in
NO_CODE: Final = -1  # for a glyph that was chosen by name or by CID


class Fault(NamedTuple):
    """The warning for a glyph that cannot be drawn as it should. Those with one `key` count as repeats."""

    kind: Kind
    message: str
    key: str


def missing(font_name: str, glyph: str) -> Fault:
    name, shown = excerpt(font_name.encode()), excerpt(glyph.encode())
    message = f"PostScript code shows the glyph {shown}, which its font {name} lacks; it is left out"
    return Fault("missing-character", message, font_name)


def damaged(font_name: str, problem: str, fate: str) -> Fault:
    name = excerpt(font_name.encode())
    return Fault("damaged-file", f"the font {name} of a figure is damaged: {problem}; {fate}", font_name)


@final
class Glyph:
    """`placement` leads from the em of `font` to glyph space, where the advance is (dx, dy)."""

    def __init__(self, font: Font | None, code: int, placement: Matrix, dx: float, dy: float) -> None:
        self.font = font
        self.code = code
        self.placement = placement
        self.dx = dx
        self.dy = dy
        self.shift = (0.0, 0.0)
        self.vertical: list[float] | None = None  # the advance in writing mode 1, then its origin
        self.drawing: Drawing | None = None  # what its procedure painted
        self.repaint: Callable[[], None] | None = None  # runs a procedure that may not be cached
        self.fault: Fault | None = None  # reported when the glyph is shown, and not when it is only measured
        self.width_fault: Fault | None = None  # reported when its advance moves the current point

    def in_place_of(self, fault: Fault) -> Glyph:
        """A copy that serves for a missing glyph."""
        glyph = copy(self)
        glyph.fault = fault
        return glyph


def blank_glyph() -> Glyph:
    return Glyph(None, 0, IDENTITY, 0.0, 0.0)


class GlyphSource:
    """The glyphs of one defined font. It serves as that font's FID."""

    code_bytes = 1

    def type_name(self) -> str:
        return "fonttype"

    def glyph(self, vm: Interpreter, font: Dict, key: str | int, code: int) -> Glyph:
        """`key` is a glyph name or a CID, and `code` what the string had. `font` may be a scaled copy."""
        return blank_glyph()


@final
class CodePool:
    """Gives glyphs codes in one-byte faces as they are first shown, whatever encodings led to them."""

    def __init__(self, new_font: Callable[[], Font]) -> None:
        self._new_font = new_font
        self._font: Font | None = None
        self._taken = bytearray()

    def take(self, wish: int, width: float) -> tuple[Font, int]:
        """A free code, `wish` if it can be, for a glyph of `width` em."""
        if self._font is None or 0 not in self._taken:
            self._font = self._new_font()
            self._taken = bytearray(256)
        code = wish if 0 <= wish < 256 and not self._taken[wish] else self._taken.rindex(0)
        self._taken[code] = 1
        widths = self._font.face.widths
        assert isinstance(widths, list)
        widths[code] = width
        self._font.widths[code] = round(width * UNITS_PER_EM)
        return self._font, code
