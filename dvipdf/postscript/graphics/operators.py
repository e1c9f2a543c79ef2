"""All graphics operators, in one table."""

from typing import Final

from dvipdf.postscript.graphics import (
    clips,
    colors,
    construction,
    matrices,
    overprint,
    page_device,
    painting,
    parameters,
    paths,
    rendering,
    transparency,
)
from dvipdf.postscript.objects import OperatorTable

OPERATORS: Final = OperatorTable(
    clips.OPERATORS,
    colors.OPERATORS,
    construction.OPERATORS,
    matrices.OPERATORS,
    overprint.OPERATORS,
    page_device.OPERATORS,
    painting.OPERATORS,
    parameters.OPERATORS,
    paths.OPERATORS,
    rendering.OPERATORS,
    transparency.OPERATORS,
)
# The operators of the modules that most programs do without.
_SELDOM_NEEDED: Final = {
    "custom_colors": "findcmykcustomcolor findrgbcustomcolor setcustomcolor setseparationgray "
    "setcmykoverprint customcolorimage separationimage",
    "forms": "execform",
    "images": "image colorimage imagemask",
    "insideness": "infill ineofill instroke inufill inueofill inustroke",
    "patterns": "makepattern",
    "shadings": "shfill",
    "user_paths": "uappend upath ufill ueofill ustroke ustrokepath ucache ucachestatus setucacheparams",
}
for _module, _names in _SELDOM_NEEDED.items():
    OPERATORS.add_from(f"{__package__}.{_module}", _names)
