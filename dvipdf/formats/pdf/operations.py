"""Splits a content stream into operators and their operands (ISO 32000-1, section 7.8.2)."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

import re
from collections.abc import Sequence

from dvipdf.errors import FormatError
from dvipdf.formats.pdf.objects import FILTER_ABBREVIATIONS, Dictionary, Value
from dvipdf.formats.pdf.parser import END, Reader, is_regular, starts_number
from dvipdf.formats.pdf.values import entries_of
from dvipdf.hints import Final

_IMAGE_KEYS: Final = {
    "BPC": "BitsPerComponent",
    "CS": "ColorSpace",
    "D": "Decode",
    "DP": "DecodeParms",
    "F": "Filter",
    "H": "Height",
    "I": "Interpolate",
    "IM": "ImageMask",
    "L": "Length",
    "W": "Width",
}
_IMAGE_NAMES: Final = {
    "G": "DeviceGray",
    "RGB": "DeviceRGB",
    "CMYK": "DeviceCMYK",
    "I": "Indexed",
    **FILTER_ABBREVIATIONS,
}
_COMPONENTS: Final = {"DeviceRGB": 3, "DeviceCMYK": 4}
_TERMINATORS: Final = {"ASCII85Decode": b"~>", "ASCIIHexDecode": b">"}
_MOST_FAULTS: Final = 100  # each may cost a search to the end of the data
_MINUS: Final = 45
_OPEN_ARRAY: Final = 91
_CLOSE_ARRAY: Final = 93


class Content:
    """A parsed content stream.

    `operations` holds what could be read, and `problem` describes the first damage. `loose` is the text of
    any operands at the end that have no operator. An inline image is the operator BI with two operands: its
    dictionary, with abbreviations expanded, and its data.
    """

    def __init__(self) -> None:
        self.operations: list[tuple[str, list[Value]]] = []
        self.ends: list[int] = []  # where each operation ends in the data
        self.loose = b""
        self.problem = ""
        self.is_cut_short = False  # the reading stopped at some damage


def space_named_by(operator: str, operands: Sequence[Value]) -> str | None:
    """The name of the colour space that an operation selects, or that its inline image has. Gray is none."""
    first = operands[0] if operands else None
    space = entries_of(first).get("ColorSpace") if operator == "BI" else first
    if operator in ("BI", "cs", "CS") and isinstance(space, str):
        return space
    return {"rg": "DeviceRGB", "k": "DeviceCMYK"}.get(operator.lower())


def read_content(data: bytes, as_viewers: bool = False) -> Content:
    """Parse up to the first damage or, `as_viewers` do, pass over it and go on."""
    content = Content()
    reader = Reader(data, "")
    operands: list[Value] = []
    start = faults = 0
    while (first := reader.peek()) != END:
        place = reader.position
        try:
            if starts_number(first):
                operands.append(_sloppy_number(reader) if as_viewers else reader.number())
            elif first == _OPEN_ARRAY and as_viewers:
                operands.append(_sloppy_array(reader))
            elif not is_regular(first):
                operands.append(reader.value())
            else:
                operator = reader.token()
                content.operations.append((operator, _inline_image(reader) if operator == "BI" else operands))
                operands = []
                start = reader.position
                content.ends.append(start)
        except FormatError as error:
            content.problem = content.problem or error.problem
            faults += 1
            if not as_viewers or faults > _MOST_FAULTS:
                content.is_cut_short = True
                return content
            reader.position = max(reader.position, place + 1)
    if operands:
        content.loose = data[start:]
    return content


def _sloppy_number(reader: Reader) -> Value:
    """Viewers take a lone sign or point for 0, and see no new number at a minus sign within one."""
    data, start = reader.data, reader.position
    try:
        number = reader.number()
    except FormatError:
        if reader.token().strip("+-."):
            raise
        return 0
    if reader.position < len(data) and data[reader.position] == _MINUS and isinstance(number, float):
        end = reader.position + 1
        while end < len(data) and 48 <= data[end] <= 57:
            end += 1
        digits = data[start : reader.position] + data[reader.position + 1 : end]
        reader.position = end
        return Reader(digits, "").number()
    return number


def _sloppy_array(reader: Reader) -> Value:
    """Read an array, and pass over the operators that some programs leave within that of TJ."""
    reader.position += 1
    items: list[Value] = []
    while (first := reader.peek()) != _CLOSE_ARRAY:
        if starts_number(first):
            items.append(reader.number())
        elif is_regular(first):
            reader.token()
        else:
            items.append(reader.value(1))
    reader.position += 1
    return items


def _inline_image(reader: Reader) -> list[Value]:
    """Read the dictionary and the data that follow BI (ISO 32000-1, 8.9.7)."""
    entries: Dictionary = {}
    while not reader.take(b"ID"):
        short_key = reader.name()
        key = _IMAGE_KEYS.get(short_key, short_key)
        entries[key] = _expanded(reader.value())
    data, start = reader.data, reader.position + 1
    # The data may contain EI by chance. So the search starts where they must end, and text must follow.
    least = min(start + _least_size(entries, data, start), len(data))
    ending = re.compile(rb"EI(?=[\s\0/](?:[\s -~]{5}|[\s -~]{0,4}[(%]|[\s\0 -~]{0,5}\Z)|\Z)").search(
        data, least
    )
    if ending is None:
        raise FormatError(reader.file, start, "an inline image lacks samples or its EI")
    reader.position = ending.end()
    return [entries, data[start : ending.start()]]


def _expanded(value: Value) -> Value:
    if isinstance(value, list):
        return [_expanded(item) for item in value]
    return _IMAGE_NAMES.get(value, value) if isinstance(value, str) else value


def _least_size(entries: Dictionary, data: bytes, start: int) -> int:
    """The least number of bytes that an inline image's data, which begin at `start`, can have."""
    length, filters = entries.pop("Length", None), entries.get("Filter")
    if isinstance(length, int) and length > 0:
        return length
    outermost = filters[0] if isinstance(filters, list) and filters else filters
    if isinstance(outermost, str) and outermost in _TERMINATORS:
        return max(data.find(_TERMINATORS[outermost], start) - start, 0)
    width, height, bits = entries.get("Width"), entries.get("Height"), entries.get("BitsPerComponent", 1)
    if "Filter" in entries or not (
        isinstance(width, int) and isinstance(height, int) and isinstance(bits, int)
    ):
        return 0
    space = entries.get("ColorSpace")
    components = _COMPONENTS.get(space, 1) if isinstance(space, str) else 1
    return max(0, (width * bits * components + 7) // 8 * height)
