"""Tiling and shading patterns as PostScript (PostScript Language Reference, section 4.9)."""

from __future__ import annotations

from collections.abc import Callable

from dvipdf.devices.postscript.colors import ink
from dvipdf.devices.postscript.requirements import Requirements
from dvipdf.devices.postscript.shadings import shading
from dvipdf.devices.postscript.syntax import Unprintable, array
from dvipdf.devices.postscript.values import Code, serialize
from dvipdf.formats.pdf.objects import Dictionary
from dvipdf.graphics.color import Color
from dvipdf.graphics.drawing import Drawing
from dvipdf.graphics.matrix import invert
from dvipdf.graphics.patterns import ShadingPattern, TilingPattern


def set_pattern(color: Color, call: Callable[[Drawing], bytes], requirements: Requirements) -> bytes:
    """The code that makes a pattern the current colour. It must run where user space is page space.

    `call` returns the code that paints a drawing. Raises Unprintable.
    """
    pattern = color.pattern
    assert isinstance(pattern, (ShadingPattern, TilingPattern))
    if invert(pattern.matrix) is None:
        raise Unprintable("patterns of no extent")
    components = b""
    entries: Dictionary
    if isinstance(pattern, ShadingPattern):
        requirements.need_level_3()
        entries = {"PatternType": 2, "Shading": Code(shading(pattern.shading.definition, requirements))}
    else:
        entries = {**pattern.entries(), "PaintProc": Code(b"{pop %s}" % call(pattern.cell))}
        entries["TilingType"] = 2  # any other rounds the steps to whole pixels, and the error adds up
        if not pattern.cell.colored:
            components = ink(color, requirements) + b"\n"
    return b"%s%s\n%s makepattern setpattern\n" % (components, serialize(entries), array(pattern.matrix))
