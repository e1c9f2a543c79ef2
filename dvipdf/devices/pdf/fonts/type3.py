"""The dictionary of a Type 3 font (ISO 32000-1, 9.6.5)."""

from __future__ import annotations

import math
from typing import Final

from dvipdf.devices.pdf.fonts.glyph_procedures import BLANK, Procedure
from dvipdf.devices.pdf.fonts.to_unicode import ToUnicodeCMaps, advance, differences, width_entries
from dvipdf.fonts.faces import Face
from dvipdf.formats.pdf.objects import Dictionary, Stream
from dvipdf.formats.pdf.syntax import number
from dvipdf.graphics.matrix import Box, union

# Readers take the height of text from the font's box, so it spans a line even if only a dot is used.
_LINE_BOX: Final = (0.0, -200.0, 500.0, 700.0)
_UNKNOWN_BOX: Final = (-1000.0, -1000.0, 2000.0, 2000.0)


def type3_font(
    face: Face, codes: list[int], procedures: dict[int, Procedure], maps: ToUnicodeCMaps
) -> Dictionary:
    texts = {code: face.texts.get(code, "") for code in codes}
    names = {code: f"g{code}" for code in codes}
    # Poppler guesses the size of Type 3 text from the width of a glyph named m, or else of any glyph.
    yardstick = next((code for code, text in face.texts.items() if text == "m" and code < 256), None)
    if yardstick is not None:
        names[yardstick] = "m"
    streams: Dictionary = {}
    resources: dict[str, Dictionary] = {}
    font_box: Box = _LINE_BOX
    for code, name in names.items():
        procedure = procedures.get(code, BLANK)
        box = procedure.box or _UNKNOWN_BOX
        font_box = union(font_box, box)
        start = b"d0" if procedure.colored else b"%d %d %d %d d1" % _rounded_out(box)
        streams[name] = Stream({}, b"%b 0 %b\n%b" % (number(advance(face, code)), start, procedure.content))
        for category, entries in procedure.resources.items():
            resources.setdefault(category, {}).update(entries)
    return {
        "Type": "Font",
        "Subtype": "Type3",
        "Name": face.name,
        "FontMatrix": [0.001, 0, 0, 0.001, 0, 0],
        "FontBBox": _rounded_out(font_box),
        "Resources": resources,
        "Encoding": differences(names),
        "CharProcs": streams,
        "ToUnicode": maps.to_unicode(texts),
        **width_entries(face, sorted(names)),
    }


def _rounded_out(box: Box) -> tuple[int, int, int, int]:
    return (math.floor(box[0]), math.floor(box[1]), math.ceil(box[2]), math.ceil(box[3]))
