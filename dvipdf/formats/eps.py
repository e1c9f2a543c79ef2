"""Unwraps PostScript files, and reads the comments of EPS figures (Adobe Technical Note 5002).

A file may be wrapped for DOS, the Macintosh or a spooler, compressed, or split into PFB segments.
"""

from __future__ import annotations

import re
import struct

from dvipdf.errors import FormatError
from dvipdf.formats.text import unwrapped_utf16
from dvipdf.hints import Final

MAX_UNPACKED_BYTES: Final = 256 << 20
# These two are not in signatures.py, because every LaTeX document loads this module for its header.
DOS_EPS_SIGNATURE: Final = b"\xc5\xd0\xd3\xc6"
GZIP_SIGNATURE: Final = b"\x1f\x8b"

_WRAPPER_REACH: Final = 4096
_NUMBER: Final = rb"[ \t]*([-+]?(?:\d{1,12}\.?\d{0,30}|\.\d{1,30})(?:[eE][-+]?\d\d?)?)(?![\d.]),?"


def gunzipped(data: bytes, file: str) -> bytes:
    """`data` decompressed if it is a gzip file, and otherwise unchanged."""
    if not data.startswith(GZIP_SIGNATURE):
        return data
    import zlib

    inflater = zlib.decompressobj(wbits=31)
    try:
        data = inflater.decompress(data, MAX_UNPACKED_BYTES)
    except zlib.error as error:
        raise FormatError(file, None, f"the gzip data is damaged ({error})") from None
    if inflater.unconsumed_tail:
        raise FormatError(file, None, f"unpacked, it is past the limit of {MAX_UNPACKED_BYTES >> 20} MB")
    if not inflater.eof:
        raise FormatError(file, None, "the gzip data is cut short")
    return data


def decode_postscript(data: bytes, file: str) -> bytes:
    """The PostScript program without its wrapping. Line ends are kept, as it may hold binary data."""
    data = gunzipped(data, file)
    if data.startswith(DOS_EPS_SIGNATURE):
        section = dos_section(data, data[-_WRAPPER_REACH:], len(data), file)
        data = data[section.start : section.stop]
    elif data.startswith(b"\x80\x01"):
        data = _joined_segments(data)
    return without_trailing_bytes(without_leading_bytes(unwrapped_utf16(data)))


def without_leading_bytes(data: bytes) -> bytes:
    """Drop the byte order mark, MacBinary header or spooler commands that precede the program."""
    data = data.removeprefix(b"\xef\xbb\xbf").lstrip(b"\x04")
    start = data.find(b"%!", 0, _WRAPPER_REACH)
    if start > 0 and (data.startswith((b"\x1b", b"@PJL")) or b"\0" in data[:start]):
        data = data[start:]
    return data


def dos_section(head: bytes, tail: bytes, size: int, file: str) -> range:
    """Where the PostScript lies in a DOS EPS file of `size` bytes, given its two ends."""
    if size < 12:
        raise FormatError(file, size, "the file ends inside its DOS EPS header")
    start, length = struct.unpack_from("<2I", head, 4)
    if not 12 <= start < size:
        raise FormatError(
            file, 4, f"the DOS EPS header puts the PostScript at byte {start}, outside the file"
        )
    # Some programs overstate the length of a whole section, so its last comments are looked for too.
    if start + length > size and not re.search(rb"%%(?:EOF|Trailer)|showpage", tail[-_WRAPPER_REACH:]):
        raise FormatError(file, size, "the file ends inside the PostScript that its DOS EPS header promises")
    return range(start, min(start + length, size))


def _joined_segments(data: bytes) -> bytes:
    segments, position = [], 0
    while data[position : position + 2] in (b"\x80\x01", b"\x80\x02"):
        end = position + 6 + int.from_bytes(data[position + 2 : position + 6], "little")
        segments.append(data[position + 6 : end])
        position = end
    return b"".join(segments)


def without_trailing_bytes(data: bytes) -> bytes:
    """Drop the resource fork, padding or spooler commands that follow the last %%EOF of many old files."""
    end = data.rfind(b"%%EOF") + len(b"%%EOF")
    is_last = end >= len(b"%%EOF") and data.count(b"%%BeginDocument") <= data.count(b"%%EndDocument", 0, end)
    if is_last and re.match(rb"\s*[^\s -~]", data[end : end + 16]):
        return data[:end]
    return data.removesuffix(b"\x1a")


def bounding_box(
    program: bytes, keys: tuple[bytes, ...] = (b"%%HiResBoundingBox:", b"%%BoundingBox:")
) -> tuple[float, float, float, float] | None:
    """The box in the first of the comments `keys` that gives one. `(atend)` refers to the trailer."""
    comments_end = program.find(b"%%EndComments")
    for key in keys:
        first = program.find(key)
        if first < 0 or (b"HiRes" in key and 0 <= comments_end < first):
            continue
        if box := _box_at(program, first + len(key)) or _box_at(program, program.rfind(key) + len(key)):
            return box
    return None


def _box_at(program: bytes, at: int) -> tuple[float, float, float, float] | None:
    pattern = re.compile(_NUMBER)  # one for all four numbers is slow to compile
    edges: list[float] = []
    while len(edges) < 4 and (number := pattern.match(program, at)):
        edges.append(float(number[1]))
        at = number.end()
    return (edges[0], edges[1], edges[2], edges[3]) if len(edges) == 4 else None


def lacks_its_trailer(program: bytes) -> bool:
    """Whether a program has structuring comments that open it, but nothing that would end it."""
    start = max(program.rfind(b"%%EndProlog"), program.rfind(b"%%Page:"), program.rfind(b"%%EndSetup"))
    return start >= 0 and not any(
        program.find(end, start) >= 0 for end in (b"Trailer", b"%%EOF", b"showpage")
    )


def metapost_fonts(program: bytes) -> list[str]:
    """The TeX fonts that a MetaPost figure expects its driver to define."""
    names = re.findall(rb"%\*Font:[ \t]*([^\s()<>\[\]{}/%]+)", program) if b"%*Font:" in program else []
    return list(dict.fromkeys(name.decode("latin-1") for name in names))
