"""The kinds of file that a driver looks for, with kpathsea's names for each."""

from typing import NamedTuple


class FileKind(NamedTuple):
    """One kind of file, such as TFM or Type 1, and how kpathsea searches for it."""

    suffixes: tuple[str, ...]
    # Of these environment variables the first that is set counts.
    variables: tuple[str, ...]
    # The variable of texmf.cnf that gives the installation's path.
    installed: str


_XEROX_SUFFIXES = (
    ".ac", ".al", ".strike", ".ks", ".strikex", ".ksx", ".displayfont", ".ep", ".el",
    ".cu", ".xh", ".sf", ".sd",
)  # fmt: skip

KINDS = {
    "tfm": FileKind((".tfm",), ("TFMFONTS", "TEXFONTS"), "TFMFONTS"),
    "vf": FileKind((".vf",), ("VFFONTS", "TEXFONTS"), "VFFONTS"),
    "pk": FileKind((), ("DVIPSFONTS", "PKFONTS", "TEXPKS", "GLYPHFONTS", "TEXFONTS"), "PKFONTS"),
    "gf": FileKind((), ("DVIPSFONTS", "GFFONTS", "GLYPHFONTS", "TEXFONTS"), "GFFONTS"),
    "mf": FileKind((".mf",), ("MFINPUTS",), "MFINPUTS"),
    "type1": FileKind(
        (".pfb", ".pfa"), ("T1FONTS", "T1INPUTS", "TEXFONTS", "TEXPSHEADERS", "PSHEADERS"), "T1FONTS"
    ),
    "afm": FileKind((".afm",), ("AFMFONTS", "TEXFONTS"), "AFMFONTS"),
    "enc": FileKind((".enc",), ("ENCFONTS", "TEXFONTS"), "ENCFONTS"),
    "map": FileKind((".map",), ("TEXFONTMAPS", "TEXFONTS"), "TEXFONTMAPS"),
    "truetype": FileKind((".ttf", ".ttc"), ("TTFONTS", "TEXFONTS"), "TTFONTS"),
    "opentype": FileKind((".otf",), ("OPENTYPEFONTS", "TEXFONTS"), "OPENTYPEFONTS"),
    "cmap": FileKind((), ("CMAPFONTS", "TEXFONTS"), "CMAPFONTS"),
    "pl": FileKind((".pl",), ("TFMFONTS", "TEXFONTS"), ""),
    "vpl": FileKind((".vpl",), ("VFFONTS", "TEXFONTS"), ""),
    "xerox": FileKind(_XEROX_SUFFIXES, ("XEROXFONTS", "TEXFONTS"), ""),
    "header": FileKind((), ("TEXPSHEADERS", "PSHEADERS", "DVIPSHEADERS"), "TEXPSHEADERS"),
    "figure": FileKind((), ("TEXPICTS", "TEXINPUTS"), "TEXINPUTS"),
    "config": FileKind((), ("TEXCONFIG",), "TEXCONFIG"),
}
