"""Which encoding a TeX font has, when only its TFM file's coding scheme and its name can tell."""

import re
from typing import Final

from dvipdf.fonts.names import encodings

_SYMBOL: Final = r"r?[pu]syr"
_DINGBATS: Final = r"r?[pu]zdr"

# These fonts' schemes are wrong or too vague: msam10 and msbm10 both say "TeX math symbols".
_BY_NAME_FIRST: Final = (
    (r"msam", encodings.AMS_A),
    (r"msbm", encodings.AMS_B),
    (r"lasy", encodings.LATEX_SYMBOLS),
    (r"wncy", encodings.OT2),
    (r"euex", encodings.OMX),
    (r"euf[mb]", encodings.ASCII),
    (r"cmitt", encodings.OT1_TYPEWRITER_ITALIC),
    (r"cm(bx)?ti\d|cmu\d|cmfi\d", encodings.OT1_ITALIC),
)

_BY_SCHEME: Final = (
    (r"companion|\bts1\b", encodings.TS1),
    (r"\bt2a\b|cyrillic", encodings.T2A),
    (r"extended tex font|\bcork\b|\bec ?encoding|\bt1\b", encodings.T1),
    (r"\bly1\b|tex.?n.?ansi", encodings.LY1),
    (r"texbase1", encodings.TEX_BASE),
    (r"math italic", encodings.OML),
    (r"math symbols", encodings.OMS),
    (r"math extension", encodings.OMX),
    (r"typewriter text", encodings.OT1_TYPEWRITER),
    (r"without f-ligatures", encodings.OT1_WITHOUT_LIGATURES),
    (r"tex extended ascii", encodings.TEX_ASCII),
    (r"tex text", encodings.OT1),
    (r"ascii", encodings.ASCII),
)

_BY_NAME: Final = (
    (r"ts1-|tc[a-z]{2}\d|.*8c$", encodings.TS1),
    (r"t2a-|la[a-z]{2}\d{4}|.*6a$", encodings.T2A),
    (r"ec-|t1-|[ed]c[a-z]{2}\d|.*8t$", encodings.T1),
    (r"texnansi-|.*8y$", encodings.LY1),
    (r".*8r[a-z]?$", encodings.TEX_BASE),
    (r"[cl]mmi|eur[mb]\d|.*7m$", encodings.OML),
    (r"[cl]mb?sy|eus[mb]\d|.*7y$", encodings.OMS),
    (r"[cl]mex|.*7v$", encodings.OMX),
    (r"cmtex", encodings.TEX_ASCII),
    (r"cm(sl)?tt|cmtcsc", encodings.OT1_TYPEWRITER),
    (r"cmcsc|cmr5$", encodings.OT1_WITHOUT_LIGATURES),
    (r"cm|rm-|.*7t$", encodings.OT1),
)


def guess_glyph_names(font_name: str, coding_scheme: str) -> tuple[str, ...]:
    """ASCII if nothing tells, since most fonts keep at least their letters and digits there."""
    font = font_name.lower()
    if re.match(_SYMBOL, font):
        return _postscript_encoding("SymbolEncoding")
    if re.match(_DINGBATS, font):
        return _postscript_encoding("ZapfDingbatsEncoding")
    for pattern, names in _BY_NAME_FIRST:
        if re.match(pattern, font):
            return names
    for pattern, names in _BY_SCHEME:
        if re.search(pattern, coding_scheme.lower()):
            return names
    for pattern, names in _BY_NAME:
        if re.match(pattern, font):
            return names
    if "standardencoding" in coding_scheme.lower().replace(" ", ""):
        return _postscript_encoding("StandardEncoding")
    return encodings.ASCII


def _postscript_encoding(name: str) -> tuple[str, ...]:
    from reportlab.pdfbase.pdfmetrics import getEncoding

    return tuple(glyph or encodings.NO_GLYPH for glyph in getEncoding(name).vector)
