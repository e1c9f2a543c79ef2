"""Which encoding a TeX font has, when only its TFM file's coding scheme and its name can tell."""

import re

from dvipdf.fonts.names import encodings
from dvipdf.fonts.names.pdf_encoding import named_encoding
from dvipdf.hints import Final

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
    (r"[tp]xb?sya$", encodings.AMS_A),
    (r"[tp]xb?syb$", encodings.AMS_B),
    (r"([tp]x|ntx|zpl)b?syc$", encodings.SYMBOLS_C),
    (r"[tp]xb?mia$", encodings.LETTERS_A),
    (r"[tp]xb?exa$", encodings.LARGE_SYMBOLS_A),
    (r"(ntx|zpl)b?mi\d*$", encodings.NEW_LETTERS),
    (r"(ntx|zpl)b?mia$", encodings.NEW_LETTERS_A),
    (r"(ntx|zpl)b?sy\d?$", encodings.NEW_SYMBOLS),
    (r"(ntx|zpl)b?sym$", encodings.NEW_AMS),
    (r"(ntx|zpl)b?exx$", encodings.NEW_LARGE_SYMBOLS),
    (r"(ntx|zpl)b?exa$", encodings.NEW_LARGE_SYMBOLS_A),
    (r"fplmbb$", encodings.BLACKBOARD),
    (r"txb?tt|rm-(lmt|qcr)", encodings.OT1_TYPEWRITER),
)

# An encoding's name as a part of the font's: at the end in autoinst's names, such as Cabin-Bold-tlf-t1, and
# at the start in those of the GUST foundry, such as ec-qtmr. LCDF's tools add --base to a raw font's name.
_BY_LABEL: Final = {
    **dict.fromkeys(("t1", "ec", "cork"), encodings.T1),
    **dict.fromkeys(("ot1", "ot1r", "rm"), encodings.OT1),
    **dict.fromkeys(("ly1", "texnansi"), encodings.LY1),
    "ts1": encodings.TS1,
    "t2a": encodings.T2A,
    "ot2": encodings.OT2,
    "lgr": encodings.LGR,
    "oml": encodings.OML,
    "oms": encodings.OMS,
    "omx": encodings.OMX,
}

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
    (r"tc[a-z]{2}\d|[tp]cx[a-z]+$|.*[89]c$", encodings.TS1),
    (r"la[a-z]{2}\d{4}|.*6a$", encodings.T2A),
    (r"[ed]c[a-z]{2}\d|[tp]1x[a-z]+$|.*(8tn?|9[de])$", encodings.T1),
    (r"tyx[a-z]+$|.*8y$", encodings.LY1),
    (r".*8r[a-z]?$", encodings.TEX_BASE),
    (r"[cl]mmi|eur[mb]\d|ccmi|[tp]xb?mi1?$|nxlb?mi\d*$|zptmcmrm$|.*7m$", encodings.OML),
    (r"[cl]mb?sy|eus[mb]\d|[tp]xb?sy$|zpzccmry$|.*7y$", encodings.OMS),
    (r"[cl]mex|[tp]xb?ex$|zpsycmrv$|.*7v$", encodings.OMX),
    (r"cmtex", encodings.TEX_ASCII),
    (r"cm(sl)?tt|cmtcsc", encodings.OT1_TYPEWRITER),
    (r"cmcsc|cmr5$", encodings.OT1_WITHOUT_LIGATURES),
    (r"cm|cc(r|sl|ti|csc)\d|[tp]xb?(ss)?(r|i|sc|sl)?$|zptmcmr$|.*(7tn?|9[to])$", encodings.OT1),
)


def guess_glyph_names(font_name: str, coding_scheme: str) -> tuple[str, ...]:
    """ASCII if nothing tells, since most fonts keep at least their letters and digits there."""
    font = font_name.lower()
    if re.match(_SYMBOL, font):
        return named_encoding("SymbolEncoding")
    if re.match(_DINGBATS, font):
        return named_encoding("ZapfDingbatsEncoding")
    for pattern, names in _BY_NAME_FIRST:
        if re.match(pattern, font):
            return names
    for pattern, names in _BY_SCHEME:
        if re.search(pattern, coding_scheme.lower()):
            return names
    parts = re.split("[-_]", font.partition("--")[0])
    for label in [*parts[:-3:-1], parts[0]] if len(parts) > 1 else ():
        if label in _BY_LABEL:
            return _BY_LABEL[label]
    for pattern, names in _BY_NAME:
        if re.match(pattern, font):
            return names
    if "standardencoding" in coding_scheme.lower().replace(" ", ""):
        return named_encoding("StandardEncoding")
    return encodings.ASCII
