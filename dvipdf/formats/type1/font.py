"""A Type 1 font as plain data."""

from dvipdf.hints import Final
from dvipdf.records import NamedTuple

STANDARD_MATRIX: Final = (0.001, 0.0, 0.0, 0.001, 0.0, 0.0)

INFO_STRINGS: Final = ("Notice", "Copyright")
FONT_NUMBERS: Final = ("ItalicAngle", "PaintType", "StrokeWidth", "UnderlinePosition", "UnderlineThickness")
HINT_ARRAYS: Final = (
    "BlueValues",
    "OtherBlues",
    "FamilyBlues",
    "FamilyOtherBlues",
    "StdHW",
    "StdVW",
    "StemSnapH",
    "StemSnapV",
)
HINT_NUMBERS: Final = ("BlueScale", "BlueShift", "BlueFuzz", "ForceBold", "LanguageGroup", "ExpansionFactor")


class Type1Font(NamedTuple):
    """A Type 1 font. Its charstrings and subroutines are still encrypted, unless `len_iv` is negative."""

    name: str
    matrix: tuple[float, ...]
    box: tuple[float, ...]
    encoding: tuple[str, ...]
    charstrings: dict[str, bytes]
    subrs: dict[int, bytes]
    len_iv: int
    hints: dict[str, tuple[float, ...]]  # HINT_ARRAYS, and HINT_NUMBERS as tuples of one
    numbers: dict[str, float]  # FONT_NUMBERS
    notices: dict[str, bytes]  # INFO_STRINGS
    weights: tuple[float, ...] = ()  # the WeightVector of a multiple master instance
    other_subrs: bytes = b""  # PostScript for the OtherSubrs array


class Type1File(NamedTuple):
    """The clear, encrypted and closing parts of a font program (ISO 32000-1, table 127)."""

    clear: bytes
    cipher: bytes
    trailer: bytes

    def as_text(self) -> bytes:
        """The PFA form, for a PostScript file."""
        return self.clear + self.cipher.hex("\n", -32).encode() + b"\n" + self.trailer
