"""What the characters of a Xerox font copy as. No file records it, but the codes are nearly ASCII."""

from dvipdf.formats.xerox.model import Label, OutlineFont, RasterFont, WidthFont, XeroxFont

_UNDERSCORE = ord("_")
# The Alto followed the ASCII of 1963, with two arrows, and kept its underline at 30 octal.
_ALTO_CHARACTERS = {0o30: "_", ord("^"): "↑", _UNDERSCORE: "←"}


def xerox_texts(font: XeroxFont, label: Label) -> dict[int, str]:
    if label.character_set:
        return {}
    texts = {code: chr(code) for code in range(32, 127)}
    if _has_arrows(font):
        texts |= _ALTO_CHARACTERS
    codes = font.widths if isinstance(font, WidthFont) else font.glyphs
    return {code: text for code, text in texts.items() if code in codes}


def _has_arrows(font: XeroxFont) -> bool:
    """An arrow is at least a third as high as it is wide, and an underscore is not."""
    if isinstance(font, RasterFont) and _UNDERSCORE in font.glyphs:
        glyph = font.glyphs[_UNDERSCORE]
        return glyph.height > 2 and 3 * glyph.height > glyph.width
    if isinstance(font, OutlineFont) and _UNDERSCORE in font.glyphs:
        ends = [step[-2:] for contour in font.glyphs[_UNDERSCORE].outline for step in contour]
        xs, ys = [end[0] for end in ends], [end[1] for end in ends]
        return bool(ends) and 3 * (max(ys) - min(ys)) > max(xs) - min(xs)
    return False
