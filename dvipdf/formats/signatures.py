"""The signatures of files, by which a reader knows its own kind and names one that is meant for another."""

from __future__ import annotations

import re
import zlib

from dvipdf.errors import FormatError
from dvipdf.formats.eps import DOS_EPS_SIGNATURE, GZIP_SIGNATURE
from dvipdf.formats.text import unwrapped_utf16
from dvipdf.hints import Final

# How much of a file `starts_a_figure` and `starts_a_font` need. Encoding files open with long comments.
HEAD_BYTES: Final = 1 << 14

PNG_SIGNATURE: Final = b"\x89PNG\r\n\x1a\n"
JPEG_SIGNATURE: Final = b"\xff\xd8\xff"
PK_SIGNATURE: Final = b"\xf7\x59"
GF_SIGNATURE: Final = b"\xf7\x83"
VF_SIGNATURE: Final = b"\xf7\xca"
SFNT_SIGNATURES: Final = (b"\0\1\0\0", b"true", b"OTTO", b"ttcf")
POSTSCRIPT_SIGNATURES: Final = (b"%!", DOS_EPS_SIGNATURE)
TYPE1_SIGNATURES: Final = (b"\x80\x01", b"%!")

TFM = "a TFM file"
JFM = "a JFM file of pTeX"
OFM = "an OFM file of Omega"
AFM = "an AFM file"
PROPERTY_LIST = "a property list"
VF = "a VF file"

_PICTURES: Final = {
    "png": PNG_SIGNATURE[:4],  # the rest is spoilt by a transfer as text, which the reader reports
    "jpeg": JPEG_SIGNATURE,
    "gif": rb"GIF8[79]a",
    "tiff": rb"II\*\0|MM\0\*",
    "jp2": rb"\0\0\0\x0cjP  \r\n|\xff\x4f\xff\x51",
    "pcx": rb"\x0a[\0\2\3\5]\x01",
    "bmp": rb"BM.{13}\0\0\0",
    "webp": rb"RIFF.{4}WEBP",
    "pnm": rb"P[1-6]\s",
}
_KINDS = (
    (rb"(\0\x01\0\0|true)\0[^\0].{6}[ -~]{4}", "a TrueType font"),
    (rb"OTTO\0", "an OpenType font"),
    (rb"ttcf\0", "a collection of TrueType or OpenType fonts"),
    (rb"wOF[F2]", "a WOFF font"),
    (rb"\x80\x01.{4}%!|%!(PS-AdobeFont|FontType1)", "a Type 1 font"),
    (rb"%!", "a PostScript file"),
    (PK_SIGNATURE, "a PK font"),
    (GF_SIGNATURE, "a GF font"),
    (VF_SIGNATURE, VF),
    (rb"\xf7[\x02\x03\x05-\x07]\x01\x83\x92\xc0", "a DVI file"),
    (rb"\0\0\x03[\xe9\xea]", "a PXL font"),
    (rb"(\xef\xbb\xbf)?\s*StartFontMetrics", AFM),
    (rb"STARTFONT ", "a BDF font"),
    (rb"\x01fcp", "a PCF font"),
    (rb"\x72\xb5\x4a\x86", "a PSF font"),
    (rb"(\xef\xbb\xbf)?\s*\((VTITLE|FAMILY|FACE|CODINGSCHEME|DESIGNSIZE|CHECKSUM)\s", PROPERTY_LIST),
    (rb"%PDF-", "a PDF file"),
    (b"|".join([_PICTURES[kind] for kind in ("png", "jpeg", "gif")]), "a picture"),
    (rb"\x1f\x8b\x08|PK\x03\x04", "a compressed file"),
)
_FONT_KINDS = {TFM, JFM, OFM, AFM, PROPERTY_LIST, VF}
_FONT_KINDS |= {kind for _, kind in _KINDS if kind.endswith((" font", " fonts"))}
_TAKEN_FOR_DVI: Final = (
    (b"%PDF", "a PDF file"),
    (b"%!", "a PostScript file"),
    (DOS_EPS_SIGNATURE, "an EPS file"),
    (PK_SIGNATURE, "a PK font"),
    (GF_SIGNATURE, "a GF font"),
    (VF_SIGNATURE, "a virtual font"),
    (_PICTURES["png"], "a PNG image"),
    (JPEG_SIGNATURE, "a JPEG image"),
    (b"PK\x03\x04", "a ZIP archive"),
    (b"This is ", "a log file"),
)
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
    if data.startswith(POSTSCRIPT_SIGNATURES):  # which spares the compiling of the patterns
        return None
    for kind, signature in _PICTURES.items():
        if re.match(signature, data, re.DOTALL):
            return kind
    header = data.find(b"%PDF-", 0, _PDF_HEADER_REACH)
    return None if header < 0 or any(start in data[:header] for start in POSTSCRIPT_SIGNATURES) else "pdf"


def starts_a_figure(head: bytes) -> bool:
    """Whether a file's very first bytes, unpacked if it is gzipped, are those of a picture or of PostScript.

    This is stricter than the readers, which look for a signature some way into a file.
    """
    if head.startswith(GZIP_SIGNATURE):
        try:
            head = zlib.decompressobj(wbits=31).decompress(head, HEAD_BYTES)
        except zlib.error:
            return False
    head = unwrapped_utf16(head)
    kind = picture_kind(head)
    pattern = _POSTSCRIPT if kind is None else {"pdf": _PDF, "pnm": _PNM_SIZE}.get(kind, b"")
    return head.startswith(DOS_EPS_SIGNATURE) or re.match(pattern, head, re.DOTALL) is not None


def starts_postscript(head: bytes) -> bool:
    """Whether a file that is given as a document starts as PostScript does, in any of its wrappings."""
    head = unwrapped_utf16(head)
    is_wrapped = head.startswith((b"\x1b", b"@PJL")) or head[:1] + head[65:69] == b"\0EPSF"  # or MacBinary
    plain = rb"(?:\xef\xbb\xbf)?[\x04\s]*(?:%!(?!\s*(?i:tex|bib))|%%BoundingBox:)"
    if head.startswith(DOS_EPS_SIGNATURE) or re.match(plain, head):
        return True
    return is_wrapped and picture_kind(head) is None and b"%!" in head


def starts_a_font(head: bytes, size: int) -> bool:
    """Whether a file of `size` bytes starts as a font, its metrics or an encoding does."""
    # A Type 1 font may start as any PostScript does.
    is_postscript = any(re.match(pattern, head, re.DOTALL) for pattern in (_POSTSCRIPT, _ENCODING))
    return is_postscript or kind_of_file(head, size) in _FONT_KINDS


def why_not_dvi(data: bytes) -> str:
    for signature, kind in _TAKEN_FOR_DVI:
        if data.startswith(signature):
            return f"this is {kind}, not a DVI file"
    text = unwrapped_utf16(data)
    if not text.translate(None, bytes(range(32, 256)) + b"\t\n\f\r"):
        if b"\\" in text or text.startswith(b"%"):
            return "this is TeX source text, not a DVI file; run latex or tex on it first"
        return "this is a text file, not a DVI file"
    return f"not a DVI file: expected the signature f7 02 at byte 0, found {data[:2].hex(' ')}"


def kind_of_file(data: bytes, size: int | None = None) -> str | None:
    """A description such as "a PK font", or None. Xerox formats are left out, as some have no signature.

    If `data` is only the file's start, `size` is the length of the whole.
    """
    size = len(data) if size is None else size
    for signature, kind in _KINDS:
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
