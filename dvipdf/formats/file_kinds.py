"""Names the kind of a file by its content, so that a reader can refuse a file that is meant for another."""

from __future__ import annotations

import re

from dvipdf.errors import FormatError

TFM = "a TFM file"
JFM = "a JFM file of pTeX"
OFM = "an OFM file of Omega"
AFM = "an AFM file"
PROPERTY_LIST = "a property list"
VF = "a VF file"

_SIGNATURES = (
    (rb"(\0\x01\0\0|true)\0[^\0].{6}[ -~]{4}", "a TrueType font"),
    (rb"OTTO\0", "an OpenType font"),
    (rb"ttcf\0", "a collection of TrueType or OpenType fonts"),
    (rb"wOF[F2]", "a WOFF font"),
    (rb"\x80\x01.{4}%!|%!(PS-AdobeFont|FontType1)", "a Type 1 font"),
    (rb"%!", "a PostScript file"),
    (rb"\xf7\x59", "a PK font"),
    (rb"\xf7\x83", "a GF font"),
    (rb"\xf7\xca", VF),
    (rb"\xf7[\x02\x03\x05-\x07]\x01\x83\x92\xc0", "a DVI file"),
    (rb"\0\0\x03[\xe9\xea]", "a PXL font"),
    (rb"(\xef\xbb\xbf)?\s*StartFontMetrics", AFM),
    (rb"STARTFONT ", "a BDF font"),
    (rb"\x01fcp", "a PCF font"),
    (rb"\x72\xb5\x4a\x86", "a PSF font"),
    (rb"(\xef\xbb\xbf)?\s*\((VTITLE|FAMILY|FACE|CODINGSCHEME|DESIGNSIZE|CHECKSUM)\s", PROPERTY_LIST),
    (rb"%PDF-", "a PDF file"),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a", "a picture"),
    (rb"\x1f\x8b\x08|PK\x03\x04", "a compressed file"),
)
FONT_KINDS = {TFM, JFM, OFM, AFM, PROPERTY_LIST, VF}
FONT_KINDS |= {kind for _, kind in _SIGNATURES if kind.endswith((" font", " fonts"))}


def kind_of_file(data: bytes, size: int | None = None) -> str | None:
    """A description such as "a PK font", or None. Xerox formats are left out, as some have no signature.

    If `data` is only the file's start, `size` is the length of the whole.
    """
    size = len(data) if size is None else size
    for signature, kind in _SIGNATURES:
        if re.match(signature, data, re.DOTALL):
            return kind
    if _has_tfm_lengths(data, size):
        return TFM
    # pTeX's metrics open with 11 or 9 and the length of one more table; Omega's with a level and a length.
    if data[:2] in (b"\0\x0b", b"\0\x09") and _has_tfm_lengths(
        data[4:], size - 4, 1 + int.from_bytes(data[2:4])
    ):
        return JFM
    if int.from_bytes(data[:4]) < 2 and 4 * int.from_bytes(data[4:8]) == size > 56:
        return OFM
    return None


def refuse_other_kinds(data: bytes, file: str, wanted: str) -> None:
    """Raise FormatError if the file is plainly of another kind. Damage is left for its reader to describe."""
    kind = kind_of_file(data)
    if kind not in (None, wanted):
        raise FormatError(file, None, f"this is {kind}, not {wanted}")


def _has_tfm_lengths(data: bytes, size: int, more: int = 0) -> bool:
    """Whether the first of twelve lengths agrees with the rest, as in TFM (TeX: The Program, §540)."""
    total, header, first, last, *tables = (int.from_bytes(data[at : at + 2]) for at in range(0, 24, 2))
    parts = 6 + header + last - first + 1 + sum(tables) + more
    return header >= 2 and total == parts and 4 * (total - 1) <= size
