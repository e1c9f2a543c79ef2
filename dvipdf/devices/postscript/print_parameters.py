"""The print parameters of the graphics state, such as the rendering intent, as PostScript code."""

from __future__ import annotations

from dvipdf.devices.postscript.requirements import Requirements
from dvipdf.devices.postscript.syntax import name, numbers
from dvipdf.formats.pdf.objects import Value
from dvipdf.graphics.color.colorimetry import RENDERING_INTENTS
from dvipdf.graphics.state import PrintParameters
from dvipdf.hints import Final

_NOT_TRANSLATED: Final = {
    **dict.fromkeys(["TR", "TR2"], "transfer functions"),
    **dict.fromkeys(["BG", "BG2", "UCR", "UCR2"], "black generation and undercolour removal"),
    **dict.fromkeys(["HT", "HTO"], "halftones"),
    "UseBlackPtComp": "black point compensation",
}


def set_intent(intent: Value) -> bytes:
    """The code that sets a rendering intent.

    An unknown one means RelativeColorimetric (ISO 32000-1, 8.6.5.8).
    """
    known = intent if isinstance(intent, str) and intent in RENDERING_INTENTS else "RelativeColorimetric"
    return b"%s %d .intent\n" % (name(known), RENDERING_INTENTS.index(known))


def print_change(old: PrintParameters, new: PrintParameters, requirements: Requirements) -> bytes:
    """The code that changes the `old` parameters to the `new`. The caller sets the overprint flag itself."""
    before, after = dict(old), dict(new)
    for entries in (before, after):
        if entries.get("OP") or entries.get("op"):
            entries.setdefault("OPM", 0)  # PDF starts in mode 0, but a distiller starts in mode 1
    code = b""
    for key in sorted({*before, *after}):
        value = after.get(key)
        if value == before.get(key):
            continue
        if key == "OPM":
            code += b"true .overprint-mode\n" if value == 1 else b"false .overprint-mode\n"
        elif key == "RI":
            code += set_intent(value)
        elif key == "SA":
            code += b"true setstrokeadjust\n" if value else b"false setstrokeadjust\n"
        elif key == "FL":
            code += numbers([value if isinstance(value, (int, float)) and value else 1]) + b" setflat\n"
        elif key == "SM":
            code += numbers([value if isinstance(value, (int, float)) else 0.02]) + b" .smoothness\n"
        elif key in _NOT_TRANSLATED and value not in (None, "Default", "Identity"):
            requirements.cannot_hold(f"PDF's {_NOT_TRANSLATED[key]}", "the printer uses its own settings")
    return code
