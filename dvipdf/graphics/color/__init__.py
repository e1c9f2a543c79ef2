"""Colours and colour spaces. The package itself offers base.py, which is all that a letter needs."""

# That code is not in this file, because mypyc gives a compiled __init__.py the wrong search path.
from dvipdf.graphics.color.base import *  # noqa: F403
