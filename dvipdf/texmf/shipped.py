"""The folders of data that come with dvipdf."""

import os
from typing import Literal


def shipped_path(folder: Literal["config", "maps"]) -> str:
    """Return the path of a folder of shipped data.

    A wheel holds the folder inside the package; a checkout has it beside the package.
    """
    package = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
    installed = os.path.join(package, folder)
    return installed if os.path.isdir(installed) else os.path.join(os.path.dirname(package), folder)
