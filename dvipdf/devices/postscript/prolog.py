"""The code that a file runs before its pages, in the order that dvips's users rely on."""

from __future__ import annotations

import os
import re
from typing import Final

from dvipdf.devices.postscript.fonts.named import NamedFonts
from dvipdf.devices.postscript.inclusion import included_file, special_code
from dvipdf.devices.postscript.requirements import Requirements
from dvipdf.devices.postscript.syntax import string
from dvipdf.specials.context import Context
from dvipdf.specials.dvips.forms import BEGIN_DEFINITIONS, END_DEFINITIONS
from dvipdf.specials.dvips.preamble import Preamble, color_names, document_values, prologue

_SCALED_POINTS: Final = 65781.76  # in a big point


def procedure_set() -> bytes:
    with open(os.path.join(os.path.dirname(__file__), "procedures.ps"), "rb") as file:
        code = re.sub(rb"(?m)^(?:%.*)?\r?\n", b"", prologue() + file.read())
    return b"%%BeginResource: procset dvipdf 1 0\n" + code + b"%%EndResource\n"


def document_code(
    context: Context, fonts: NamedFonts, requirements: Requirements, strip_comments: bool
) -> bytes:
    """The document's values, its headers and its `!` code."""
    preamble = context.part(Preamble)
    parts = [document_values(context) + b"\n"]
    for header in preamble.headers():
        fonts.scan(header.code)
        requirements.note_code(header.code)
        parts.append(included_file(header.code, header.label.removeprefix("the header "), strip_comments))
    parts.append(color_names() + b"\n")
    if preamble.definitions:
        code = b"\n".join([BEGIN_DEFINITIONS, *preamble.definitions, END_DEFINITIONS])
        fonts.scan(code)
        requirements.note_code(code)
        parts.append(special_code(code))
    return b"".join(parts)


def start_hook(context: Context) -> bytes:
    width, height = (round(side * _SCALED_POINTS) for side in context.paper)
    values = (width, height, round(1000 * context.magnification), context.resolution, context.resolution)
    name = string(os.fsencode(os.path.basename(context.notices.file)))
    call = b"%d %d %d %d %d\n" % values + name + b"\n/start-hook .hook"
    return b"count /.before-hook exch def\n%s /.before-hook .drop-to\n/.first-height vsize def\n" % call
