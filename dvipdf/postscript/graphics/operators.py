"""All graphics operators, in one table."""

from typing import Final

from dvipdf.postscript.graphics import (
    clips,
    colors,
    construction,
    custom_colors,
    forms,
    images,
    insideness,
    matrices,
    overprint,
    page_device,
    painting,
    parameters,
    paths,
    patterns,
    rendering,
    shadings,
    transparency,
    user_paths,
)
from dvipdf.postscript.objects import OperatorTable

OPERATORS: Final = OperatorTable(
    clips.OPERATORS,
    colors.OPERATORS,
    construction.OPERATORS,
    custom_colors.OPERATORS,
    forms.OPERATORS,
    images.OPERATORS,
    insideness.OPERATORS,
    matrices.OPERATORS,
    overprint.OPERATORS,
    page_device.OPERATORS,
    painting.OPERATORS,
    parameters.OPERATORS,
    paths.OPERATORS,
    patterns.OPERATORS,
    rendering.OPERATORS,
    shadings.OPERATORS,
    transparency.OPERATORS,
    user_paths.OPERATORS,
)
