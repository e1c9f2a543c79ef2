"""Reads Adobe font metrics (AFM) for horizontal writing (Adobe Technical Note 5004)."""

from dvipdf.errors import FormatError
from dvipdf.formats.text import decode_text
from dvipdf.hints import Final
from dvipdf.records import NamedTuple

_LARGEST_NUMBER: Final = 1e6


class AfmGlyph(NamedTuple):
    """The metrics of one glyph.

    `box` is left, bottom, right, top. `ligatures` gives the ligature for each following glyph.
    """

    width: float
    box: tuple[float, ...]
    ligatures: dict[str, str]


class Afm:
    """The contents of an AFM file, with dimensions in thousandths of an em.

    A composite lists (glyph, x, y) for each of its parts.
    """

    def __init__(self) -> None:
        self.font_name = ""
        self.family_name = ""
        self.encoding_scheme = ""
        self.italic_angle = 0.0
        self.is_fixed_pitch = False
        self.x_height: float | None = None
        self.glyphs: dict[str, AfmGlyph] = {}
        self.widths: dict[str, float] = {}
        self.encoding = [".notdef"] * 256
        self.kerns: dict[tuple[str, str], float] = {}
        self.composites: dict[str, list[tuple[str, float, float]]] = {}

    def add_glyph(self, name: str, code: int, glyph: AfmGlyph) -> None:
        self.glyphs[name] = glyph
        self.widths[name] = glyph.width
        if 0 <= code < 256:
            self.encoding[code] = name


def decode_afm(data: bytes, file: str) -> Afm:
    text = decode_text(data)
    if "startfontmetrics" not in text[:2000].lower():
        raise FormatError(file, 0, "expected an AFM file, which begins with StartFontMetrics")
    afm = Afm()
    for number, line in enumerate(text.split("\n"), 1):
        try:
            _read_line(afm, line)
        except (ValueError, IndexError) as error:
            cause = str(error) if isinstance(error, ValueError) else "a value is missing"
            raise FormatError(file, None, f"line {number}: {cause} in {line.strip()[:80]!r}") from None
    if not afm.glyphs:
        raise FormatError(file, None, "the AFM file has no character with a name and a width")
    if "endcharmetrics" not in text.lower():
        raise FormatError(file, len(data), "file ends before EndCharMetrics")
    return afm


def _read_line(afm: Afm, line: str) -> None:
    words = line.split()
    key = words[0].lower() if words else ""
    if key in ("kpx", "kp"):
        afm.kerns[words[1], words[2]] = _number(words[3])
    elif key in ("c", "ch"):
        _read_glyph(afm, _fields(line))
    elif key == "cc":
        parts = [(part[1], _number(part[2]), _number(part[3])) for part in _fields(line)[1:]]
        afm.composites[words[1]] = parts
    elif key == "fontname":
        afm.font_name = " ".join(words[1:])
    elif key == "familyname":
        afm.family_name = " ".join(words[1:])
    elif key == "encodingscheme":
        afm.encoding_scheme = " ".join(words[1:])
    elif key == "italicangle":
        afm.italic_angle = _number(words[1])
    elif key == "isfixedpitch":
        afm.is_fixed_pitch = words[1].lower() == "true"
    elif key == "xheight":
        afm.x_height = _number(words[1])


def _fields(line: str) -> list[list[str]]:
    return [field.split() for field in line.split(";") if field.strip()]


def _read_glyph(afm: Afm, fields: list[list[str]]) -> None:
    code, name, width = -1, "", None
    box: tuple[float, ...] = (0.0, 0.0, 0.0, 0.0)
    ligatures: dict[str, str] = {}
    for field in fields:
        key = field[0].upper()
        if key == "C":
            code = int(_number(field[1]))
        elif key == "CH":
            code = int(field[1].strip("<>"), 16)
        elif key in ("WX", "W0X", "W", "W0"):
            width = _number(field[1])
        elif key == "N":
            name = field[1]
        elif key == "B":
            box = (_number(field[1]), _number(field[2]), _number(field[3]), _number(field[4]))
        elif key == "L":
            ligatures[field[1]] = field[2]
    if name and width is None:
        raise ValueError("the width (WX) is missing")
    if name and width is not None:
        afm.add_glyph(name, code, AfmGlyph(width, box, ligatures))


def _number(word: str) -> float:
    try:
        value = float(word.replace("\u2212", "-"))
    except ValueError:
        raise ValueError(f"expected a number, found {word[:20]!r}") from None
    if not abs(value) <= _LARGEST_NUMBER:
        raise ValueError(f"the number {word[:20]} is out of range")
    return value
