"""The layouts that txfonts and pxfonts, and their successors newtx and newpx, add to TeX's own.

A code is left unnamed where Unicode has no character for its sign.
"""

from typing import Final

from dvipdf.fonts.names.encodings import AMS_A, AMS_B, OML, OMS, OMX, changed_names, names_of, unicode_names

_EMPTY: Final = names_of("")
_DIGITS: Final = "zero one two three four five six seven eight nine"
_GREEK: Final = " ".join(OML[:40]).replace(" phi ", " uni03D5 ").replace(" phi1", " phi")
_BLACKBOARD_CAPITALS: Final = unicode_names("𝔸𝔹ℂ𝔻𝔼𝔽𝔾ℍ𝕀𝕁𝕂𝕃𝕄ℕ𝕆ℙℚℝ𝕊𝕋𝕌𝕍𝕎𝕏𝕐ℤ")
_BLACKBOARD_SMALL: Final = unicode_names("𝕒𝕓𝕔𝕕𝕖𝕗𝕘𝕙𝕚𝕛𝕜𝕝𝕞𝕟𝕠𝕡𝕢𝕣𝕤𝕥𝕦𝕧𝕨𝕩𝕪𝕫")
_SCRIPT: Final = unicode_names("𝒜ℬ𝒞𝒟ℰℱ𝒢ℋℐ𝒥𝒦ℒℳ𝒩𝒪𝒫𝒬ℛ𝒮𝒯𝒰𝒱𝒲𝒳𝒴𝒵𝒶𝒷𝒸𝒹ℯ𝒻ℊ𝒽𝒾𝒿𝓀𝓁𝓂𝓃ℴ𝓅𝓆𝓇𝓈𝓉𝓊𝓋𝓌𝓍𝓎𝓏")
_INTEGRALS: Final = ("integral", "dblintegral", "tplintegral", "contintegral", "dblcontintegral")
_DOUBLE_BRACKETS: Final = " ".join(
    f"dblbracket{side}{size}" for size in ("big", "Big", "bigg", "Bigg") for side in ("left", "right")
)


def _in_both_sizes(*operators: str) -> str:
    return " ".join(f"{operator}text {operator}display" for operator in operators)


# Upright Greek, Fraktur and blackboard bold, as in txmia.
LETTERS_A: Final = changed_names(
    _EMPTY,
    {
        0: _GREEK,
        49: "u1D454 u1D466 u1D463 u1D464",
        65: " ".join(OML[65:91]),
        97: " ".join(OML[97:123]),
        127: "tie",
        129: _BLACKBOARD_CAPITALS,
        171: "u1D55C",
    },
)

# The further signs of txsyc.
SYMBOLS_C: Final = changed_names(
    _EMPTY,
    {
        7: "bigcircle bullet",
        17: "equalsdot",
        25: "forcesextra",
        44: "notequal notequivasymptotic notequivalence notsimilar notapproximate notsubset notsuperset",
        53: "notapproxequal",
        59: "notsimilarequal notelement notowner",
        64: "notsubsetsqequal notsupersetsqequal colonequal equalcolon",
        94: "uni25C7",
        99: "arrowaxisleft arrowaxisright",
        123: "squiggleright",
        126: "dblbracketleft dblbracketright",
    },
)

# The further large operators and delimiters of txexa.
LARGE_SYMBOLS_A: Final = changed_names(
    _EMPTY,
    {
        6: _in_both_sizes("intersectionsq", "dblcontintegral"),
        16: _in_both_sizes("multiply") + " " + _DOUBLE_BRACKETS,
        32: "vextendsingle " + _in_both_sizes("dblintegral", "tplintegral"),
    },
)

BLACKBOARD: Final = changed_names(_EMPTY, {49: "u1D7D9", 65: _BLACKBOARD_CAPITALS})

NEW_LETTERS: Final = changed_names(OML, {132: _DIGITS, 142: _SCRIPT, 196: _SCRIPT})
NEW_LETTERS_A: Final = changed_names(
    LETTERS_A,
    {
        43: unicode_names("𝟘𝟙𝟚𝟛𝟜𝟝𝟞𝟟𝟠𝟡"),
        54: "notsubset notsuperset notelement notowner colonequal equalcolon notequal equal",
        62: "braceleft braceright",
        91: "planckover2pi planckover2pi1",
        127: "- - - - - " + _BLACKBOARD_CAPITALS + " " + _BLACKBOARD_SMALL,
        188: "u1D454 u1D466 u1D463 u1D464 - " + _BLACKBOARD_CAPITALS,
        225: _BLACKBOARD_SMALL,
    },
)
NEW_SYMBOLS: Final = changed_names(
    OMS,
    {
        128: " ".join(_INTEGRALS),
        140: " ".join(_INTEGRALS),
        152: "product summation notexistential emptyset emptyset slash grave acute circumflex tilde",
        162: "macron breve dotaccent dieresis ring caron",
        174: "vector",
        185: "parenleft parenright bracketleft bracketright",
        201: "dblbracketleft dblbracketright",
        207: "plus periodcentered periodcentered openbullet bullet bullet bullet prime",
    },
)
NEW_LARGE_SYMBOLS: Final = changed_names(
    OMX,
    {
        128: "parenleft parenright bracketleft bracketright " + " ".join(OMX[2:10]),
        154: "hatwidest " * 3 + "tildewidest " * 3,
        169: "parenlefttp parenrighttp parenleftbt parenrightbt parenleftex parenrightex",
        175: " ".join(name + size for size in ("text", "text", "display", "display") for name in _INTEGRALS),
        195: " ".join(OMX[70:72]),
        199: " ".join([*OMX[74:82], "-", *OMX[83:90], "-", *OMX[91:98]]),
    },
)
NEW_LARGE_SYMBOLS_A: Final = changed_names(LARGE_SYMBOLS_A, {8: "- -", 33: "- - - -"})
# Both of the AMS's fonts in one, with two signs exchanged.
NEW_AMS: Final = changed_names(AMS_B, {107: "k", 124: "daleth", 128: " ".join(AMS_A[:128])})
