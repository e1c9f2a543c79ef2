"""Splits a content stream into operators and their operands (ISO 32000-1, section 7.8.2)."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

import re
from typing import Final

from dvipdf.errors import FormatError
from dvipdf.formats.pdf.objects import Dictionary, Value
from dvipdf.formats.pdf.parser import END, Reader, is_regular, starts_number

_IMAGE_KEYS: Final = {
    "BPC": "BitsPerComponent",
    "CS": "ColorSpace",
    "D": "Decode",
    "DP": "DecodeParms",
    "F": "Filter",
    "H": "Height",
    "I": "Interpolate",
    "IM": "ImageMask",
    "W": "Width",
}
_IMAGE_NAMES: Final = {
    "G": "DeviceGray",
    "RGB": "DeviceRGB",
    "CMYK": "DeviceCMYK",
    "I": "Indexed",
    "AHx": "ASCIIHexDecode",
    "A85": "ASCII85Decode",
    "LZW": "LZWDecode",
    "Fl": "FlateDecode",
    "RL": "RunLengthDecode",
    "CCF": "CCITTFaxDecode",
    "DCT": "DCTDecode",
}
_COMPONENTS: Final = {"DeviceRGB": 3, "DeviceCMYK": 4}


class Content:
    """A parsed content stream.

    `operations` holds what came before any damage, which `problem` describes. `loose` is the text of any
    operands at the end that have no operator. An inline image is the operator BI with two operands: its
    dictionary, with abbreviations expanded, and its data.
    """

    def __init__(self) -> None:
        self.operations: list[tuple[str, list[Value]]] = []
        self.ends: list[int] = []  # where each operation ends in the data
        self.loose = b""
        self.problem = ""


def read_content(data: bytes) -> Content:
    content = Content()
    reader = Reader(data, "")
    operands: list[Value] = []
    start = 0
    try:
        while (first := reader.peek()) != END:
            if starts_number(first):
                operands.append(reader.number())
            elif not is_regular(first):
                operands.append(reader.value())
            else:
                operator = reader.token()
                content.operations.append((operator, _inline_image(reader) if operator == "BI" else operands))
                operands = []
                start = reader.position
                content.ends.append(start)
    except FormatError as error:
        content.problem = error.problem
        return content
    if operands:
        content.loose = data[start:]
    return content


def _inline_image(reader: Reader) -> list[Value]:
    """Read the dictionary and the data that follow BI (ISO 32000-1, 8.9.7)."""
    entries: Dictionary = {}
    while not reader.take(b"ID"):
        short_key = reader.name()
        key = _IMAGE_KEYS.get(short_key, short_key)
        entries[key] = _expanded(reader.value())
    start = reader.position + 1
    # Raw samples may contain EI by chance, so the search starts where they must end.
    ending = re.compile(rb"(?<![A-Z])EI(?=\s|\Z)").search(
        reader.data, min(start + _least_size(entries), len(reader.data))
    )
    if ending is None:
        raise FormatError(reader.file, start, "an inline image lacks samples or its EI")
    reader.position = ending.end()
    return [entries, reader.data[start : ending.start()]]


def _expanded(value: Value) -> Value:
    if isinstance(value, list):
        return [_expanded(item) for item in value]
    return _IMAGE_NAMES.get(value, value) if isinstance(value, str) else value


def _least_size(entries: Dictionary) -> int:
    """The least number of bytes that an inline image's data can have."""
    width, height, bits = entries.get("Width"), entries.get("Height"), entries.get("BitsPerComponent", 1)
    if "Filter" in entries or not (
        isinstance(width, int) and isinstance(height, int) and isinstance(bits, int)
    ):
        return 0
    space = entries.get("ColorSpace")
    components = _COMPONENTS.get(space, 1) if isinstance(space, str) else 1
    return max(0, (width * bits * components + 7) // 8 * height)
