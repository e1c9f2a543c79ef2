"""The form that all types of PostScript font share: glyphs in faces that a device can embed."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from dvipdf.fonts.faces import Face
from dvipdf.fonts.font import Font
from dvipdf.graphics.drawing import Drawing
from dvipdf.graphics.matrix import IDENTITY, Matrix
from dvipdf.hints import Final, final
from dvipdf.notices import Kind, excerpt
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import Dict
from dvipdf.records import NamedTuple

UNITS_PER_EM: Final = 1_000_000  # of the fonts that figures set their runs in
NO_CODE: Final = -1  # for a glyph that was chosen by name or by CID


class Fault(NamedTuple):
    """A warning about a glyph that cannot be drawn correctly. Faults with the same `key` are repeats."""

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
class PostScriptGlyph:
    """One glyph of a PostScript font, as a `code` in a `font` that a device can embed.

    `placement` transforms the em of that font to glyph space, in which the advance is (dx, dy).
    """

    def __init__(self, font: Font | None, code: int, placement: Matrix, dx: float, dy: float) -> None:
        self.font = font
        self.code = code
        self.placement = placement
        self.dx = dx
        self.dy = dy
        self.side_bearing = (0.0, 0.0)  # its own, which the font's Metrics may override by a shift
        self.shift = (0.0, 0.0)
        self.vertical: list[float] | None = None  # the advance in writing mode 1, then its origin
        self.drawing: Drawing | None = None  # what its procedure painted
        self.repaint: Callable[[], object] | None = None  # runs a procedure that may not be cached
        self.fault: Fault | None = None  # reported when the glyph is shown, and not when it is only measured
        self.width_fault: Fault | None = None  # reported when its advance moves the current point

    def in_place_of(self, fault: Fault) -> PostScriptGlyph:
        """A copy of this glyph that stands in for a missing one, and reports `fault` when shown."""
        glyph = PostScriptGlyph(self.font, self.code, self.placement, self.dx, self.dy)
        glyph.shift, glyph.vertical, glyph.width_fault = self.shift, self.vertical, self.width_fault
        glyph.drawing, glyph.repaint = self.drawing, self.repaint
        glyph.side_bearing, glyph.fault = self.side_bearing, fault
        return glyph


def blank_glyph() -> PostScriptGlyph:
    return PostScriptGlyph(None, 0, IDENTITY, 0.0, 0.0)


class PostScriptGlyphSource:
    """The glyphs of one defined font. It serves as that font's FID."""

    code_bytes = 1
    known: Mapping[str | int, PostScriptGlyph] = {}  # results of `glyph` that depend on the key alone

    def type_name(self) -> str:
        return "fonttype"

    def glyph(self, vm: Interpreter, font: Dict, key: str | int, code: int) -> PostScriptGlyph:
        """The glyph for `key`, a name or a CID.

        `code` is the code in the string, and `font` may be a scaled copy.
        """
        return blank_glyph()


@final
class CodePool:
    """An allocator of codes in one-byte faces. Each glyph gets a code when it is first shown."""

    def __init__(self, new_face: Callable[[], Face]) -> None:
        self._new_face = new_face
        self._font: Font | None = None
        self._taken = bytearray()

    def take(self, wish: int, width: float) -> tuple[Font, int]:
        """Allocate a code for a glyph that is `width` em wide. The code is `wish` if that is free."""
        if self._font is None or 0 not in self._taken:
            face = self._new_face()
            self._font, self._taken = Font(face.name, face, UNITS_PER_EM), bytearray(256)
        code = wish if 0 <= wish < 256 and not self._taken[wish] else self._taken.rindex(0)
        self._taken[code] = 1
        widths = self._font.face.widths
        assert isinstance(widths, list)
        widths[code] = width
        self._font.widths[code] = round(width * UNITS_PER_EM)
        return self._font, code
