"""Tells figures and fonts by their first bytes."""

from __future__ import annotations

import re
from typing import Final

from dvipdf.formats.file_kinds import FONT_KINDS, kind_of_file
from dvipdf.formats.text import unwrapped_utf16

# How much of a file `starts_a_figure` and `starts_a_font` need. Encoding files open with long comments.
HEAD_BYTES: Final = 1 << 14

_PICTURES: Final = (
    ("png", (b"\x89PNG",)),
    ("jpeg", (b"\xff\xd8\xff",)),
    ("gif", (b"GIF87a", b"GIF89a")),
    ("tiff", (b"II*\0", b"MM\0*")),
    ("jp2", (b"\0\0\0\x0cjP  \r\n", b"\xff\x4f\xff\x51")),
    ("pcx", (b"\x0a\x00\x01", b"\x0a\x02\x01", b"\x0a\x03\x01", b"\x0a\x05\x01")),
)
_DOS_EPS: Final = b"\xc5\xd0\xd3\xc6"
_PDF_HEADER_REACH: Final = 1024  # PDF readers accept this many bytes before the header
# "%!" is not enough, since TeX sources start with "%!TEX" and Octave's tests with "%!test".
_POSTSCRIPT: Final = (
    rb"(?:\x80\x01.{4}|(?:\x1b%-12345X|@PJL[^\n]*\n|\r?\n)*)(?:\xef\xbb\xbf)?\x04*"
    rb"(?:%%?![ \t]*(?:[\r\n%]|PS|EPS|(?i:Adobe|PostScript)|FontType)|%%BoundingBox:)"
)
_PDF: Final = rb"(?:\xef\xbb\xbf)?\s*%PDF-\d"
_PNM_SIZE: Final = rb"P\d\s+(?:#[^\n]*\n\s*)*\d+\s+\d+\s"
_ENCODING: Final = rb"(?:\xef\xbb\xbf)?(?:\s|%[^\r\n]*[\r\n])*/[\w.+-]+(?:\s|%[^\r\n]*[\r\n])*\[\s*[/%]"


def picture_kind(data: bytes) -> str | None:
    """The kind of picture that starts with `data`, or None for PostScript and unknown data."""
    for kind, signatures in _PICTURES:
        if data.startswith(signatures):
            return kind
    if data.startswith(b"BM") and data[15:18] == b"\0\0\0":
        return "bmp"
    if data.startswith(b"RIFF") and data[8:12] == b"WEBP":
        return "webp"
    if data[:1] == b"P" and b"1" <= data[1:2] <= b"6" and data[2:3].isspace():
        return "pnm"
    header = data.find(b"%PDF-", 0, _PDF_HEADER_REACH)
    return "pdf" if header >= 0 and not any(start in data[:header] for start in (b"%!", _DOS_EPS)) else None


def starts_a_figure(head: bytes) -> bool:
    """Whether a file's very first bytes, unpacked if it is gzipped, are those of a picture or of PostScript.

    This is stricter than the readers, which look for a signature some way into a file.
    """
    if head.startswith(b"\x1f\x8b"):
        import zlib

        try:
            head = zlib.decompressobj(wbits=31).decompress(head, HEAD_BYTES)
        except zlib.error:
            return False
    head = unwrapped_utf16(head)
    kind = picture_kind(head)
    pattern = _POSTSCRIPT if kind is None else {"pdf": _PDF, "pnm": _PNM_SIZE}.get(kind, b"")
    return head.startswith(_DOS_EPS) or re.match(pattern, head, re.DOTALL) is not None


def starts_a_font(head: bytes, size: int) -> bool:
    """Whether a file of `size` bytes starts as a font, its metrics or an encoding does."""
    # A Type 1 font may start as any PostScript does.
    is_postscript = any(re.match(pattern, head, re.DOTALL) for pattern in (_POSTSCRIPT, _ENCODING))
    return is_postscript or kind_of_file(head, size) in FONT_KINDS
