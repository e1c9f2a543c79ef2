"""Reads and checks the header and tag table of an ICC colour profile (ICC.1:2010, section 7)."""

from __future__ import annotations

import struct

from dvipdf.errors import FormatError
from dvipdf.hints import Final

_HEADER_SIZE: Final = 128
_TAG_ENTRY_SIZE: Final = 12
_SPACES: Final = {b"GRAY": ("gray", 1), b"RGB ": ("rgb", 3), b"CMYK": ("cmyk", 4), b"Lab ": ("lab", 3)}
_MATRIX_TAGS: Final = frozenset([b"rXYZ", b"gXYZ", b"bXYZ", b"rTRC", b"gTRC", b"bTRC"])


class Profile:
    """An ICC profile, and what its header says. Any bytes make one; `read_profile` checks them."""

    def __init__(self, data: bytes) -> None:
        self.data = data
        self.is_profile = data[36:40] == b"acsp"
        self.size = int.from_bytes(data[:4], "big")
        self.version = int.from_bytes(data[8:9], "big")  # the major version: 2 or 4
        self.device_class = data[12:16].decode("latin-1")  # prtr for a printer, mntr for a screen, and others
        self.space, self.components = _SPACES.get(data[16:20], ("", 0))
        self.is_whole = self.is_profile and self.size <= len(data)
        # PDF takes no other class as a colour space (ISO 32000-1, table 68).
        self.describes_colors = self.device_class in ("scnr", "mntr", "prtr", "spac")

    @property
    def description(self) -> str:
        return _text(bytes(_tags(self.data, "").get(b"desc", b""))) or f"{self.space.upper()} profile"


def read_profile(data: bytes, file: str) -> Profile:
    """Raises FormatError unless `data` is a whole profile that says what its device's colours are."""
    profile = Profile(data)
    size = profile.size
    if len(data) < _HEADER_SIZE + 4 or not profile.is_profile:
        raise FormatError(file, None, "this is not an ICC colour profile")
    if not _HEADER_SIZE + 4 <= size <= len(data):
        raise FormatError(file, None, f"the ICC profile is cut short: it has {len(data)} of {size} bytes")
    if not profile.space:
        raise FormatError(file, 16, "the ICC profile is not for gray, RGB, CMYK or Lab colours")
    tags = _tags(data[:size], file)
    if not (b"A2B0" in tags or b"kTRC" in tags or tags.keys() >= _MATRIX_TAGS):
        raise FormatError(file, None, "the ICC profile lacks the tables that describe its colours")
    return Profile(data[:size])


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
