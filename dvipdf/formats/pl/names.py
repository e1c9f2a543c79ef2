"""The words of the property list language."""

from dvipdf.hints import Final

TEXT_PARAMETERS: Final = ("SLANT", "SPACE", "STRETCH", "SHRINK", "XHEIGHT", "QUAD", "EXTRASPACE")
SYMBOL_PARAMETERS: Final = (
    *TEXT_PARAMETERS,
    *("NUM1", "NUM2", "NUM3", "DENOM1", "DENOM2", "SUP1", "SUP2", "SUP3", "SUB1", "SUB2"),
    *("SUPDROP", "SUBDROP", "DELIM1", "DELIM2", "AXISHEIGHT"),
)
EXTENSION_PARAMETERS: Final = (
    *TEXT_PARAMETERS,
    "DEFAULTRULETHICKNESS",
    *(f"BIGOPSPACING{number}" for number in range(1, 6)),
)
PARAMETER_NUMBERS: Final = {
    name: number
    for names in (SYMBOL_PARAMETERS, EXTENSION_PARAMETERS)
    for number, name in enumerate(names, 1)
}

# A step's operation is 4 * (characters passed over) + 2 * (left one stays) + (right one stays).
LIGATURES: Final = {
    "LIG": 0,
    "LIG/": 1,
    "/LIG": 2,
    "/LIG/": 3,
    "LIG/>": 5,
    "/LIG>": 6,
    "/LIG/>": 7,
    "/LIG/>>": 11,
}
DIMENSIONS: Final = ("CHARWD", "CHARHT", "CHARDP", "CHARIC")
PIECES: Final = ("TOP", "MID", "BOT", "REP")
FACES: Final = tuple(weight + slope + width for width in "RCE" for weight in "MBL" for slope in "RI")

# The code under which the start of a word has its lig/kern program.
LEFT_BOUNDARY: Final = 256


def describe_code(code: int) -> str:
    """A character code as a message shows it."""
    if code == LEFT_BOUNDARY:
        return "BOUNDARYCHAR"
    return f"C {chr(code)}" if code < 128 and chr(code).isalnum() else f"O {code:o}"
