"""All graphics operators, in one table."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.hints import Final
from dvipdf.postscript.graphics.clips import OPERATORS as CLIPS
from dvipdf.postscript.graphics.colors import OPERATORS as COLORS
from dvipdf.postscript.graphics.construction import OPERATORS as CONSTRUCTION
from dvipdf.postscript.graphics.matrices import OPERATORS as MATRICES
from dvipdf.postscript.graphics.page_device import OPERATORS as PAGE_DEVICE
from dvipdf.postscript.graphics.painting import OPERATORS as PAINTING
from dvipdf.postscript.graphics.parameters import OPERATORS as PARAMETERS
from dvipdf.postscript.graphics.paths import OPERATORS as PATHS
from dvipdf.postscript.graphics.rendering import OPERATORS as RENDERING
from dvipdf.postscript.graphics.transparency import OPERATORS as TRANSPARENCY
from dvipdf.postscript.objects import OperatorTable

OPERATORS: Final = OperatorTable(
    CLIPS,
    COLORS,
    CONSTRUCTION,
    MATRICES,
    PAGE_DEVICE,
    PAINTING,
    PARAMETERS,
    PATHS,
    RENDERING,
    TRANSPARENCY,
)
# The operators of the modules that most programs do without.
_SELDOM_NEEDED: Final = {
    "custom_colors": "findcmykcustomcolor findrgbcustomcolor setcustomcolor setseparationgray "
    "setcmykoverprint customcolorimage separationimage",
    "forms": "execform",
    "images": "image colorimage imagemask",
    "insideness": "infill ineofill instroke inufill inueofill inustroke",
    "overprint": "setoverprint currentoverprint .setfilloverprint .currentfilloverprint .setstrokeoverprint "
    ".currentstrokeoverprint setoverprintmode currentoverprintmode .setoverprintmode .currentoverprintmode "
    ".setrenderingintent",
    "patterns": "makepattern",
    "shadings": "shfill",
    "user_paths": "uappend upath ufill ueofill ustroke ustrokepath",
}
for _module, _names in _SELDOM_NEEDED.items():
    OPERATORS.add_from(f"dvipdf.postscript.graphics.{_module}", _names)
