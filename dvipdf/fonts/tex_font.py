"""A font as a DVI file sees it: real, virtual or blank, with the widths that TeX used."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from collections.abc import Callable

from dvipdf.fonts.font import Font
from dvipdf.formats.dvi.opcodes import SET1
from dvipdf.formats.dvi.records import FontDefinition
from dvipdf.formats.tfm import UNITY, Metrics, scale_fix_word
from dvipdf.hints import TYPE_CHECKING, Final

if TYPE_CHECKING:
    from dvipdf.formats.vf import VirtualFontFile

# That of a DVI file. Nested virtual fonts could multiply it past what the walker's 64-bit registers hold.
_LARGEST_SIZE: Final = (1 << 31) - 1


class TexFont:
    """The font that a font definition resolves to, addressed by the character codes of the DVI file.

    `metrics` gives a character's width, and `glyph_code` gives its glyph in the face of `real`. A virtual
    font has packets instead. For reports, `source` names the kind of font, and `chain` lists the map lines
    and files that led to it.
    """

    def __init__(self, name: str, size: int, units_a_point: float) -> None:
        self.name = name
        self.size = size
        self.source = "blank"
        self.chain: list[str] = []
        self.is_missing = False
        self.metrics: Metrics | None = None
        self.code_limit = 256  # character codes from here up are foreign to the font
        self.glyph_code: Callable[[int], int] = lambda code: code & 255  # as DVItype treats large codes
        self.real: Font | None = None
        self.spare: Font | None = None  # draws the glyphs that a stand-in for `real` lacks
        self.has_glyph: Callable[[int], bool] = lambda glyph: False  # whether `real` has this glyph code
        self.is_box: Callable[[int], bool] = lambda glyph: False  # whether `spare` draws it as an empty box
        self.misplaced: dict[int, str] = {}  # a warning for each code at which `real` has another character
        self.virtual: VirtualFontFile | None = None
        self.falls_back = False  # whether a character with no packet is set in the first local font
        self.quad = size
        self.word_space = size // 5
        self._units_a_point = units_a_point

    def set_metrics(self, metrics: Metrics) -> None:
        self.metrics = metrics
        self.code_limit = metrics.code_limit
        params = metrics.params
        # A JFM file has the glue between ideographs where the others have the space between words.
        if len(params) >= 6 and params[5] > 0 and metrics.format != "JFM":
            self.quad = scale_fix_word(params[5], self.size)
            self.word_space = scale_fix_word(params[1] - params[3], self.size)

    def width(self, code: int) -> int:
        """How far setting a character moves the DVI position."""
        if not 0 <= code < self.code_limit:
            if self.virtual is not None and code in self.virtual.packets:
                return scale_fix_word(self.virtual.packets[code].width, self.size)
            if self.source == "native":
                return 0
            if self.is_missing and self.metrics is None:
                return self.size  # such a code is most likely an ideograph, which is square
            code &= 255
        if self.metrics is not None:
            return scale_fix_word(self.metrics.dimensions(code).width, self.size)
        return 0 if self.real is None else self.real.widths[self.glyph_code(code)]

    def byte_widths(self) -> list[int]:
        return [self.width(code) for code in range(256)]

    @property
    def is_bitmap(self) -> bool:
        return self.real is not None and self.real.face.pixels_per_em is not None

    def escapement(self, code: int) -> float:
        """How far setting a character moves the pixel position, in DVI units and before it is rounded."""
        face = None if self.real is None else self.real.face
        if face is not None and face.pixels_per_em is not None and (glyph := face.bitmap(code)) is not None:
            # A font at another resolution is scaled, and its escapements with it.
            return glyph.dx * self.size / face.pixels_per_em[0]
        return float(self.width(code))

    def packet(self, code: int) -> bytes:
        """The DVI commands of a virtual character, or nothing if the font lacks it."""
        packets = {} if self.virtual is None else self.virtual.packets
        packet = packets.get(code)
        if packet is None and not 0 <= code < self.code_limit:
            packet = packets.get(code & 255)
        elif packet is None and self.falls_back and self.metrics is not None and self.metrics.has(code):
            length = 4 if code >> 24 else 3
            return bytes([SET1 + length - 1]) + code.to_bytes(length, "big")
        return b"" if packet is None else packet.commands

    def local_fonts(self) -> list[FontDefinition]:
        """The fonts that a virtual font uses, scaled to this font's size."""
        return [
            FontDefinition(
                local.number,
                local.checksum,
                max(min(scale_fix_word(local.scale, self.size), _LARGEST_SIZE), -_LARGEST_SIZE),
                round(local.design_size / UNITY * self._units_a_point),
                local.name,
            )
            for local in ([] if self.virtual is None else self.virtual.fonts)
        ]
