"""The glyph names that a PDF font's Encoding gives (ISO 32000-1, section 9.6.6)."""

from collections.abc import Sequence

from dvipdf.formats.type1.encodings import NOTDEF, STANDARD_ENCODING

_NAMED = ("WinAnsiEncoding", "MacRomanEncoding", "MacExpertEncoding", "PDFDocEncoding")


def named_encoding(name: str) -> tuple[str, ...]:
    """One of the encodings that PDF and PostScript know by name, such as WinAnsiEncoding."""
    from reportlab.pdfbase.pdfmetrics import getEncoding

    return tuple(glyph or NOTDEF for glyph in getEncoding(name).vector)


def pdf_glyph_names(base: object, differences: object, own: Sequence[str]) -> list[str]:
    """`own`, the font program's encoding, serves unless `base` names another."""
    names = list(STANDARD_ENCODING if base == "StandardEncoding" else own)
    if isinstance(base, str) and base in _NAMED:
        names = list(named_encoding(base))
    code = 0
    for item in differences if isinstance(differences, list) else []:
        if isinstance(item, int):
            code = item
        elif isinstance(item, str) and 0 <= code < 256:
            names[code] = item
            code += 1
    return names
