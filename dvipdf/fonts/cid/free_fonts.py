"""Free fonts that take the place of the CJK fonts which printers and PDF readers are expected to have.

An ordering is the name of one of Adobe's character collections: Japan1, GB1, CNS1 or Korea1.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from dvipdf.fonts.native.search import find_native_font
from dvipdf.hints import Final
from dvipdf.records import NamedTuple
from dvipdf.texmf.finder import Finder

# The stroke, in em, that makes a regular font look bold.
SYNTHETIC_BOLD: Final = 0.025

_RESIDENT_NAMES: Final = {
    "Japan1": r"Ryumin|GothicBBB|Heisei|Futo(Min|Go)|Jun101|Midashi(Min|Go)|ShinM?Go|Koz(Min|Go)",
    "GB1": r"ST(Song|Heiti|Kaiti|Fangsong)|Adobe(Song|Heiti|Kaiti|Fangsong)",
    "CNS1": r"M(Sung|Hei|Kai)(-|Std)|Adobe(Ming|FanHeiti)",
    "Korea1": r"HY(SMyeongJo|R?GoThic)|Adobe(Myungjo|Gothic)",
}
# Adobe Technical Note 5094 lists the CMaps of each collection.
_CMAP_NAMES: Final = {
    "Japan1": r"((EUC|Add|Ext|NWP|78|78-EUC|2004)-)?[HV]$|UniJIS|((\d\d\w*|Add|Ext)-)?RKSJ|Adobe-Japan1",
    "GB1": r"UniGB|GB\w*-(EUC-)?[HV]$|Adobe-GB1",
    "CNS1": r"UniCNS|((ET|HK)\w+-)?B5|CNS|Adobe-CNS1",
    "Korea1": r"UniKS|KSC|Adobe-Korea1",
}
_SANS: Final = r"goth|go(?![a-z])|gopr|gostd|hei(?!sei)|sans|jun|maru|kaku|dotum|gulim|meiryo|ipa(ex)?g"
_BOLD: Final = r"bold|futo|heavy|black|midashi|demi|w[6-9]"

# For each ordering, the serif and the sans serif families in order of preference. A family is the file of
# its regular weight, the file of its bold weight if it has one, and the index in those files.
_Family = tuple[str, str, int]
_OWN_FAMILIES: Final[dict[str, tuple[list[_Family], list[_Family]]]] = {
    "Japan1": (
        [
            ("HaranoAjiMincho-Regular.otf", "HaranoAjiMincho-Bold.otf", 0),
            ("ipaexm.ttf", "", 0),
            ("ipam.ttf", "", 0),
        ],
        [
            ("HaranoAjiGothic-Medium.otf", "HaranoAjiGothic-Bold.otf", 0),
            ("ipaexg.ttf", "", 0),
            ("ipag.ttf", "", 0),
        ],
    ),
    "GB1": (
        [("FandolSong-Regular.otf", "FandolSong-Bold.otf", 0), ("gbsn00lp.ttf", "", 0)],
        [("FandolHei-Regular.otf", "FandolHei-Bold.otf", 0)],
    ),
    "CNS1": ([("bsmi00lp.ttf", "", 0)], []),
    "Korea1": (
        [("UnBatang.ttf", "UnBatangBold.ttf", 0), ("batang.ttf", "", 0)],
        [("UnDotum.ttf", "UnDotumBold.ttf", 0), ("dotum.ttf", "", 0)],
    ),
}
# The suffix of Noto's file for a language, and the language's index in Noto's collection files.
_NOTO: Final = {"Japan1": ("jp", 0), "Korea1": ("kr", 1), "GB1": ("sc", 2), "CNS1": ("tc", 3)}
_PACKAGES: Final = {
    "Japan1": ("haranoaji", "japanese"),
    "GB1": ("fandol", "chinese"),
    "CNS1": ("arphic-ttf", "chinese"),
    "Korea1": ("unfonts-core", "korean"),
}


class FreeFont(NamedTuple):
    """An installed font. `embolden` is the stroke in em that it needs if bold was wanted and it has none."""

    path: str
    index: int  # type: ignore[assignment]  # in a collection of fonts
    embolden: float


def ordering_of(name: str) -> str:
    """The ordering of a well-known resident font, such as Ryumin-Light, or "" for any other name."""
    return next((ordering for ordering, names in _RESIDENT_NAMES.items() if re.match(names, name)), "")


def ordering_of_cmap(name: str) -> str:
    """The ordering that one of Adobe's CMaps leads to, judged by its name, or "" for any other name."""
    return next((ordering for ordering, names in _CMAP_NAMES.items() if re.match(names, name)), "")


def free_font(name: str, ordering: str, finder: Finder, bold: bool = False) -> FreeFont | None:
    """An installed free font in the style that `name` suggests, or None if there is none."""
    ordering = ordering or ordering_of(name)
    if ordering not in _OWN_FAMILIES:
        return None
    is_sans = re.search(_SANS, name.lower()) is not None
    bold = bold or re.search(_BOLD, name.lower()) is not None
    for regular_file, bold_file, index in _families(ordering, is_sans):
        if bold and bold_file and (path := find_native_font(bold_file, finder)):
            return FreeFont(path, index, 0.0)
        if path := find_native_font(regular_file, finder):
            return FreeFont(path, index, SYNTHETIC_BOLD if bold else 0.0)
    return None


def installation_hint(ordering: str) -> str:
    """What to install so that `free_font` finds a font of an ordering."""
    if ordering not in _PACKAGES:
        return "install the font, or add its folder to paths.fonts"
    package, language = _PACKAGES[ordering]
    return f"install the TeX package {package} (from TeX Live's collection-lang{language}) or Noto CJK"


def _families(ordering: str, is_sans: bool) -> Iterator[_Family]:
    language, index = _NOTO[ordering]
    own = _OWN_FAMILIES[ordering][is_sans]
    noto = "NotoSansCJK" if is_sans else "NotoSerifCJK"
    yield from own
    yield f"{noto}{language}-Regular.otf", f"{noto}{language}-Bold.otf", 0
    yield f"{noto}-Regular.ttc", f"{noto}-Bold.ttc", index
