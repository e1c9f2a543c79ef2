"""The kinds of file that a driver looks for, with kpathsea's names for each."""

from dvipdf.records import NamedTuple


class FileKind(NamedTuple):
    """One kind of file, such as TFM or Type 1, and how kpathsea searches for it."""

    suffixes: tuple[str, ...]
    # Of these variables the first that is set counts, in the environment and then in texmf.cnf.
    variables: tuple[str, ...]
    # kpsewhich's name for the kind. It is empty for a kind that no installation holds.
    format: str
    # The program on whose behalf the search is made: `$progname` in a path, and `NAME.program`.
    program: str = "dvips"
    is_font: bool = True


# Stands in the paths for the Metafont mode, which differs from job to job.
MODE_MARK = "@MODE@"

_XEROX_SUFFIXES = (
    ".ac", ".al", ".strike", ".ks", ".strikex", ".ksx", ".displayfont", ".ep", ".el",
    ".cu", ".xh", ".sf", ".sd",
)  # fmt: skip

_TYPE1_VARIABLES = ("T1FONTS", "T1INPUTS", "TEXFONTS", "TEXPSHEADERS", "PSHEADERS")

# The Kpathsea manual, "Supported file formats".
KINDS = {
    "tfm": FileKind((".tfm",), ("TFMFONTS", "TEXFONTS"), "tfm"),
    "vf": FileKind((".vf",), ("VFFONTS", "TEXFONTS"), "vf"),
    "ofm": FileKind((".ofm",), ("OFMFONTS", "TEXFONTS"), "ofm"),
    "ovf": FileKind((".ovf",), ("OVFFONTS", "TEXFONTS"), "ovf"),
    "pk": FileKind((), ("DVIPSFONTS", "PKFONTS", "TEXPKS", "GLYPHFONTS", "TEXFONTS"), "pk"),
    "gf": FileKind((), ("DVIPSFONTS", "GFFONTS", "GLYPHFONTS", "TEXFONTS"), "gf"),
    "mf": FileKind((".mf",), ("MFINPUTS",), "mf"),
    "type1": FileKind((".pfb", ".pfa"), _TYPE1_VARIABLES, "type1 fonts"),
    "afm": FileKind((".afm",), ("AFMFONTS", "TEXFONTS"), "afm"),
    "enc": FileKind((".enc",), ("ENCFONTS", "TEXFONTS"), "enc files"),
    "map": FileKind((".map",), ("TEXFONTMAPS", "TEXFONTS"), "map"),
    "dvipdfmx_map": FileKind((".map",), ("TEXFONTMAPS", "TEXFONTS"), "map", "dvipdfmx"),
    "truetype": FileKind((".ttf", ".ttc"), ("TTFONTS", "TEXFONTS"), "truetype fonts"),
    "opentype": FileKind((".otf",), ("OPENTYPEFONTS", "TEXFONTS"), "opentype fonts"),
    "cmap": FileKind((), ("CMAPFONTS", "TEXFONTS"), "cmap files"),
    "sfd": FileKind((".sfd",), ("SFDFONTS", "TEXFONTS"), "subfont definition files"),
    "pl": FileKind((".pl",), ("TFMFONTS", "TEXFONTS"), ""),
    "vpl": FileKind((".vpl",), ("VFFONTS", "TEXFONTS"), ""),
    "xerox": FileKind(_XEROX_SUFFIXES, ("XEROXFONTS", "TEXFONTS"), ""),
    "header": FileKind((), ("TEXPSHEADERS", "PSHEADERS", "DVIPSHEADERS"), "PostScript header", is_font=False),
    "figure": FileKind((), ("TEXPICTS", "TEXINPUTS"), "graphic/figure", is_font=False),
    # kpathsea has no kind for ICC profiles. TeX packages keep them among their macros.
    "icc": FileKind((".icc", ".icm"), ("TEXINPUTS",), "tex", is_font=False),
    "config": FileKind((), ("TEXCONFIG",), "dvips config", is_font=False),
    "dvipdfmx_config": FileKind((), ("DVIPDFMXINPUTS",), "other text files", "dvipdfmx", is_font=False),
}

# These files hold settings, so they are never taken from beside a document, and no setting gives their path.
CONFIGURATION_KINDS = ("config", "dvipdfmx_config")
# The kinds that have a key under `paths`. dvipdfmx's maps share the key of the other maps.
PATH_KEYS = tuple(kind for kind in KINDS if kind not in (*CONFIGURATION_KINDS, "dvipdfmx_map"))
