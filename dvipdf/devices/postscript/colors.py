"""Colour spaces, colours and shadings, from PDF's terms into PostScript's."""

from __future__ import annotations

from typing import Final

from dvipdf.devices.postscript.syntax import Unprintable, array, filled, hexadecimal
from dvipdf.devices.postscript.values import (
    Code,
    entries_of,
    followed,
    items_of,
    kept_stream,
    numbers_of,
    spell,
)
from dvipdf.errors import DvipdfError
from dvipdf.formats.pdf.objects import Stream, Value
from dvipdf.graphics.color import BLACK, Color
from dvipdf.specials.dvipdfmx.streams import decoded

_DEVICE_NAMES: Final[dict[object, str]] = {1: "DeviceGray", 3: "DeviceRGB", 4: "DeviceCMYK"}
_CALIBRATED: Final = {"CalGray": "DeviceGray", "CalRGB": "DeviceRGB"}
_STREAM_KEYS: Final = ("Filter", "DecodeParms", "Length")
_DEEPEST: Final = 8  # spaces within spaces, and functions within functions
_MOST_FUNCTIONS: Final = 10_000  # in one shading
_ODD_SPACE: Final = "pictures in Lab and other rare colour spaces"


def set_color(color: Color) -> bytes:
    """For a colour that is no pattern. In a space that PostScript lacks, its alternate is set."""
    try:
        space = spell(color_space(color.space.definition))
    except Unprintable:
        return set_color(color.alternate or BLACK)
    return b"%s setcolorspace\n%s aload pop setcolor\n" % (space, array(color.values))


def color_space(definition: Value, depth: int = 0) -> Value:
    """Calibrated spaces become the device's."""
    definition = followed(definition)
    parts = items_of(definition) or [definition]
    family = parts[0]
    if depth > _DEEPEST or not isinstance(family, str):
        raise Unprintable(_ODD_SPACE)
    if family in _DEVICE_NAMES.values() or family in _CALIBRATED:
        return _CALIBRATED.get(family, family)
    if family == "ICCBased" and len(parts) > 1 and (count := entries_of(parts[1]).get("N")) in (1, 3, 4):
        return _DEVICE_NAMES[count]
    if family == "Indexed" and len(parts) > 3:
        table = Code(hexadecimal(stream_bytes(parts[3])))
        return [family, color_space(parts[1], depth + 1), parts[2], table]
    if family in ("Separation", "DeviceN") and len(parts) > 3:
        return [family, parts[1], color_space(parts[2], depth + 1), Code(_procedure(parts[3]))]
    raise Unprintable(_ODD_SPACE)


def stream_bytes(value: Value) -> bytes:
    if not isinstance(value, Stream):
        return value if isinstance(value, bytes) else b""
    try:
        return decoded(Stream(entries_of(value), value.data))
    except DvipdfError:
        raise Unprintable("damaged colour tables") from None


def _procedure(function: Value) -> bytes:
    """A tint transform, which PostScript takes only as a procedure."""
    entries = entries_of(function)
    kind = entries.get("FunctionType")
    if kind == 4:
        return _calculator(function)
    if kind == 2:
        starts, ends = numbers_of(entries.get("C0", [0])), numbers_of(entries.get("C1", [1]))
        mixes = [
            b"dup %s mul %s add exch" % (spell(end - start), spell(start))
            for start, end in zip(starts, ends, strict=False)
        ]
        return b"{%s}" % filled([spell(entries.get("N", 1)) + b" exp", *mixes, b"pop"])
    if kind == 0 and len(items_of(entries.get("Size"))) == 1 and entries.get("BitsPerSample") in (8, 16):
        return _nearest_sample(function)
    raise Unprintable(_ODD_SPACE)


def _calculator(function: Value) -> bytes:
    return filled(stream_bytes(function).replace(b"{", b" { ").replace(b"}", b" } ").split())


def _nearest_sample(function: Value) -> bytes:
    entries = entries_of(function)
    samples = stream_bytes(function)[:: 2 if entries["BitsPerSample"] == 16 else 1]
    ranges = numbers_of(entries.get("Decode") or entries.get("Range"))
    count = len(ranges) // 2
    if not 0 < count <= len(samples) < 1 << 16:
        raise Unprintable(_ODD_SPACE)
    steps = [b"%d mul round cvi %d mul" % (len(samples) // count - 1, count), hexadecimal(samples)]
    steps.append(b"exch %d getinterval" % count)
    for index in range(count):
        low, high = ranges[2 * index : 2 * index + 2]
        steps.append(b"dup %d get %s mul %s add exch" % (index, spell((high - low) / 255), spell(low)))
    return b"{%s pop}" % filled(steps)


def shading(definition: Value) -> bytes:
    entries = _with_data(definition)
    entries["ColorSpace"] = color_space(entries.get("ColorSpace"))
    if "Function" in entries:
        entries["Function"] = _function(entries["Function"], [_MOST_FUNCTIONS], 0)
    return spell(entries)


def _function(function: Value, allowance: list[int], depth: int) -> Value:
    allowance[0] -= 1
    if depth > _DEEPEST or allowance[0] < 0:
        raise Unprintable("shadings of very many functions")
    if several := items_of(function):
        return [_function(each, allowance, depth + 1) for each in several]
    if entries_of(function).get("FunctionType") == 4:
        own = {key: entry for key, entry in entries_of(function).items() if key not in _STREAM_KEYS}
        return {**own, "Function": Code(_calculator(function))}
    entries = _with_data(function)
    if "Functions" in entries:
        entries["Functions"] = _function(entries["Functions"], allowance, depth)
    return entries


def _with_data(value: Value) -> dict[str, Value]:
    entries = {key: entry for key, entry in entries_of(value).items() if key not in _STREAM_KEYS}
    if isinstance(value, Stream):
        entries["DataSource"] = kept_stream(value)
    return entries
