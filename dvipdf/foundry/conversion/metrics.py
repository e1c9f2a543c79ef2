"""TFM and PL files for a font that has none, measured from its glyphs."""

from dvipdf.errors import LimitError
from dvipdf.fonts.sized import SizedFont, pixels_per_em
from dvipdf.formats.bitmap_font import BitmapFont
from dvipdf.formats.pl.compile import compile_property_list
from dvipdf.formats.pl.decompile import decompile_tfm
from dvipdf.formats.xerox.model import OutlineFont
from dvipdf.foundry.conversion.shapes import outline_box
from dvipdf.graphics.matrix import Box

_LARGEST_DIMENSION = 16.0  # design sizes
_USUAL_SPACE = 1 / 3
_USUAL_X_HEIGHT = 0.45
_ITALIC_SLANT = 0.2


def encode_tfm(font: SizedFont, file: str) -> tuple[bytes, list[str]]:
    widths = font.widths()
    kept = {code: width for code, width in sorted(widths.items()) if 0 <= code < 256}
    lost = len(widths) - len(kept)
    compiled = compile_property_list(_property_list(font, kept, file).encode(), file, virtual=False)
    for problem in compiled.problems:
        if problem.is_error:
            raise LimitError(f"{file}: a TFM file cannot hold this font: {problem.message}")
    return compiled.tfm, [f"{lost} characters with codes past 255 are left out"] if lost else []


def encode_pl(font: SizedFont, file: str) -> tuple[bytes, list[str]]:
    tfm, warnings = encode_tfm(font, file)
    return decompile_tfm(tfm, file).text.encode(), warnings


def glyph_boxes(font: SizedFont) -> dict[int, Box]:
    """The box of each glyph in em. In a font of widths alone, each has the font's height and depth."""
    content = font.content
    if isinstance(content, BitmapFont):
        across, up = pixels_per_em(content)
        return {
            code: (g.left / across, g.bottom / up, (g.left + g.width) / across, (g.bottom + g.height) / up)
            for code, g in content.glyphs.items()
        }
    if isinstance(content, OutlineFont):
        return {code: outline_box(glyph.outline) for code, glyph in content.glyphs.items()}
    _, bottom, _, height = (side / content.units_per_em for side in content.box)
    return {code: (0.0, bottom, width, bottom + height) for code, width in font.widths().items()}


def _property_list(font: SizedFont, widths: dict[int, float], file: str) -> str:
    boxes = glyph_boxes(font)
    lines = [f"(DESIGNSIZE R {font.design_size:.7f})", f"(CHECKSUM O {font.checksum():o})"]
    if font.texts and all(text in (chr(code), "↑", "←", "_") for code, text in font.texts.items()):
        lines.append("(CODINGSCHEME ASCII)")
    parameters = " ".join(
        f"({name} R {value:.7f})" for name, value in _parameters(font, widths, boxes).items()
    )
    lines.append(f"(FONTDIMEN {parameters})")
    for code, width in widths.items():
        _, bottom, right, top = boxes[code]
        sizes = {"WD": width, "HT": max(top, 0.0), "DP": max(-bottom, 0.0), "IC": max(right - width, 0.0)}
        if max(abs(size) for size in sizes.values()) >= _LARGEST_DIMENSION:
            # A PK or GF file knows its size, and --size is refused for it.
            remedy = "" if font.format in ("PK", "GF") else "; give a larger size with --size"
            raise LimitError(
                f"{file}: character {code} is over 16 times the design size of {font.design_size:g} pt, "
                f"which a TFM file cannot hold{remedy}"
            )
        properties = " ".join(f"(CHAR{name} R {size:.7f})" for name, size in sizes.items())
        lines.append(f"(CHARACTER D {code} {properties})")
    return "\n".join(lines) + "\n"


def _parameters(font: SizedFont, widths: dict[int, float], boxes: dict[int, Box]) -> dict[str, float]:
    """The font's FONTDIMEN values.

    Spaces stretch and shrink in Computer Modern's proportions, unless all letters have one width.
    """
    letters = [width for code, width in widths.items() if code < 128 and chr(code).isalpha()]
    is_fixed = len(letters) > 1 and len(set(letters)) == 1
    own_space = widths.get(ord(" "), 0.0) if font.texts.get(ord(" ")) == " " else 0.0
    space = own_space or (letters[0] if is_fixed else _USUAL_SPACE)
    has_x = ord("x") in boxes and isinstance(font.content, BitmapFont | OutlineFont)
    return {
        "SLANT": _ITALIC_SLANT if font.label.style[1] == "I" else 0.0,
        "SPACE": space,
        "STRETCH": 0.0 if is_fixed else space / 2,
        "SHRINK": 0.0 if is_fixed else space / 3,
        "XHEIGHT": boxes[ord("x")][3] if has_x else _USUAL_X_HEIGHT,
        "QUAD": 1.0,
        "EXTRASPACE": space if is_fixed else space / 3,
    }
