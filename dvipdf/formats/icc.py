"""Reads and checks the header and tag table of an ICC colour profile (ICC.1:2010, section 7)."""

from __future__ import annotations

import struct
from typing import Final

from dvipdf.errors import FormatError
from dvipdf.records import NamedTuple

_HEADER_SIZE: Final = 128
_TAG_ENTRY_SIZE: Final = 12
_SPACES: Final = {b"GRAY": "gray", b"RGB ": "rgb", b"CMYK": "cmyk", b"Lab ": "lab"}
_MATRIX_TAGS: Final = frozenset([b"rXYZ", b"gXYZ", b"bXYZ", b"rTRC", b"gTRC", b"bTRC"])


class Profile(NamedTuple):
    """An ICC profile, and what its header says."""

    data: bytes
    space: str  # gray, rgb, cmyk or lab
    device_class: str  # prtr for a printer, mntr for a screen, scnr for a scanner, and others
    version: int  # the major version: 2 or 4
    description: str

    @property
    def components(self) -> int:
        return {"gray": 1, "cmyk": 4}.get(self.space, 3)


def read_profile(data: bytes, file: str) -> Profile:
    """Raises FormatError unless `data` is a whole profile that says what its device's colours are."""
    if len(data) < _HEADER_SIZE + 4 or data[36:40] != b"acsp":
        raise FormatError(file, None, "this is not an ICC colour profile")
    size = int.from_bytes(data[:4], "big")
    if not _HEADER_SIZE + 4 <= size <= len(data):
        raise FormatError(file, None, f"the ICC profile is cut short: it has {len(data)} of {size} bytes")
    space = _SPACES.get(data[16:20])
    if space is None:
        raise FormatError(file, 16, "the ICC profile is not for gray, RGB, CMYK or Lab colours")
    data = data[:size]
    tags = _tags(data, file)
    if not (b"A2B0" in tags or b"kTRC" in tags or tags.keys() >= _MATRIX_TAGS):
        raise FormatError(file, None, "the ICC profile lacks the tables that describe its colours")
    description = _text(bytes(tags.get(b"desc", b""))) or f"{space.upper()} profile"
    return Profile(data, space, data[12:16].decode("latin-1"), data[8], description)


def _tags(data: bytes, file: str) -> dict[bytes, memoryview]:
    start = _HEADER_SIZE + 4
    end = start + _TAG_ENTRY_SIZE * int.from_bytes(data[_HEADER_SIZE:start], "big")
    if end > len(data):
        raise FormatError(file, _HEADER_SIZE, "the ICC profile's table of tags is damaged")
    tags = {}
    for signature, offset, size in struct.iter_unpack(">4sII", data[start:end]):
        if offset + size > len(data):
            raise FormatError(file, None, "a tag of the ICC profile lies past its end")
        tags[signature] = memoryview(data)[offset : offset + size]
    return tags


def _text(tag: bytes) -> str:
    """The text of a description tag: ASCII in version 2, and the first translation in version 4."""
    if tag.startswith(b"mluc") and len(tag) >= 28:
        size, offset = struct.unpack_from(">II", tag, 20)
        text = tag[offset : offset + size].decode("utf-16-be", "replace")
    else:
        text = tag[12:].decode("latin-1")
    return "".join(filter(str.isprintable, text.partition("\0")[0][:200])).strip()
