"""The Unicode text of a Xerox font's characters. No file records it, but the codes are nearly ASCII."""

from dvipdf.formats.xerox.model import Label, OutlineFont, RasterFont, WidthFont, XeroxFont

_OLD_UNDERLINE = 0o30


def xerox_texts(font: XeroxFont, label: Label) -> dict[int, str]:
    if label.character_set:
        return {}
    texts = {code: chr(code) for code in range(32, 127)}
    # The Alto followed the ASCII of 1963, with two arrows. An underscore is much flatter than an arrow.
    width, bottom, top = _extent(font, ord("_"))
    if 3 * (top - bottom) > width:
        texts |= {ord("^"): "↑", ord("_"): "←"}
    # Later fonts have a dash at this code.
    if _extent(font, _OLD_UNDERLINE)[2] < 0:
        texts[_OLD_UNDERLINE] = "_"
    codes = font.widths if isinstance(font, WidthFont) else font.glyphs
    return {code: text for code, text in texts.items() if code in codes}


def _extent(font: XeroxFont, code: int) -> tuple[float, float, float]:
    """The width, bottom and top of a character's ink; in a bitmap, between the centres of pixels."""
    if isinstance(font, RasterFont) and code in font.glyphs and font.glyphs[code].width:
        glyph = font.glyphs[code]
        return glyph.width - 1, glyph.bottom + 0.5, glyph.bottom + glyph.height - 0.5
    if isinstance(font, OutlineFont) and code in font.glyphs and font.glyphs[code].outline:
        ends = [step[-2:] for contour in font.glyphs[code].outline for step in contour]
        xs, ys = [end[0] for end in ends], [end[1] for end in ends]
        return max(xs) - min(xs), min(ys), max(ys)
    return 0, 0, 0
