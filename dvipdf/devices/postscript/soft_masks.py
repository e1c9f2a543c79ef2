"""Soft masks (ISO 32000-1, 11.6.5.2), as Ghostscript's operators take them."""

from __future__ import annotations

from dvipdf.devices.postscript.requirements import Requirements
from dvipdf.devices.postscript.syntax import array, numbers
from dvipdf.devices.postscript.values import serialize
from dvipdf.errors import ContentError
from dvipdf.formats.pdf.objects import Dictionary, Value
from dvipdf.formats.pdf.values import entries_of, numbers_of
from dvipdf.graphics.color import DEVICE_SPACES, device_color, to_rgb
from dvipdf.graphics.functions import read_function
from dvipdf.graphics.matrix import Box
from dvipdf.graphics.state import SoftMask
from dvipdf.hints import Final

_LEVELS: Final = [step / 16 for step in range(17)]


def mask_code(mask: SoftMask, call: bytes, box: Box, requirements: Requirements) -> bytes:
    """The code that sets a mask. `call` paints its group, which lies within `box` on the page."""
    entries = entries_of(mask.definition)
    is_alpha, slope = entries.get("S") == "Alpha", _slope(entries.get("TR"))
    painting, backdrop = b"%s concat %s" % (array(mask.matrix), call), 0.0
    if not is_alpha and len(given := numbers_of(entries.get("BC"))) in DEVICE_SPACES:
        red, green, blue = to_rgb(device_color(given))
        backdrop = 0.3 * red + 0.59 * green + 0.11 * blue  # 11.5.3
    if slope == -1 and not is_alpha:
        # The operators take no transfer function from a program, but a difference from white inverts too.
        cover = numbers((box[0], box[1], box[2] - box[0], box[3] - box[1])) + b" rectfill"
        beneath = b"%s setgray %s\n" % (numbers([backdrop]), cover)
        painting = b"%sgsave %sgrestore 1 1 /Difference .blend 1 setgray %s" % (beneath, painting, cover)
        backdrop = 1.0 - backdrop
    elif slope != 1:
        requirements.needs_flattening("most transfer functions of soft masks", "they are left out")
    parameters: Dictionary = {"Subtype": "Alpha" if is_alpha else "Luminosity"}
    if backdrop:
        parameters.update(Background=[backdrop], GrayBackground=[backdrop])
    return b"{%s}%s %s .soft-mask\n" % (painting, serialize(parameters), numbers(box))


def _slope(transfer: Value) -> int:
    """1 if a transfer function changes nothing, -1 if it inverts, and otherwise 0."""
    if not entries_of(transfer):
        return 1
    try:
        function = read_function(transfer)
        results = [function([level])[0] for level in _LEVELS]
    except ContentError:  # viewers ignore it
        return 1
    for slope in (1, -1):
        if all(abs(result - level) < 0.01 for result, level in zip(results, _LEVELS[::slope], strict=True)):
            return slope
    return 0
