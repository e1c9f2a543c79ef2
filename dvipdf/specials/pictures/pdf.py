"""Pages of PDF files as forms. Importing this module imports pikepdf."""

from __future__ import annotations

import io
import zlib
from decimal import Decimal
from typing import Any, Final

import pikepdf

from dvipdf.errors import FormatError
from dvipdf.formats.pdf.objects import Dictionary, Shared, Stream, Value
from dvipdf.graphics.drawing import PdfForm
from dvipdf.graphics.matrix import IDENTITY, Box, Matrix, transform_box
from dvipdf.specials.pictures.picture import Picture

LARGEST_CONTENT: Final = 256 << 20  # of one page, unpacked
DEEPEST_NESTING: Final = 100

_BOX_NAMES: Final = ("CropBox", "ArtBox", "TrimBox", "BleedBox", "MediaBox")  # in extractbb's order
# Keys that lead from a page's resources to the rest of its document, or to an editor's private copy.
_DROPPED_KEYS: Final = (b"/Length", b"/PieceInfo", b"/StructParent", b"/StructParents")
_DROPPED_TYPES: Final = ("/Page", "/Pages", "/Catalog")


class PdfFile:
    """One open file. Its pages share the fonts and images that they have in common."""

    def __init__(self, data: bytes, file: str) -> None:
        self._file = file
        self._copies: dict[tuple[int, int], Value] = {}
        self._unfilled: list[tuple[Shared | Stream, Any]] = []
        try:
            self._pdf = pikepdf.open(io.BytesIO(data))
        except pikepdf.PasswordError:
            raise FormatError(file, None, "the PDF file needs a password") from None
        except (pikepdf.PdfError, RuntimeError, ValueError) as error:
            raise self._damaged(error) from None

    def picture(self, number: int, box_name: str) -> Picture:
        try:
            if not 1 <= number <= len(self._pdf.pages):
                raise FormatError(self._file, None, f"no page {number} among its {len(self._pdf.pages)}")
            return self._picture(self._pdf.pages[number - 1].obj, box_name)
        except (pikepdf.PdfError, RuntimeError, ValueError, TypeError, zlib.error) as error:
            raise self._damaged(error) from None

    def _damaged(self, error: Exception) -> FormatError:
        # pikepdf's messages start with the stream's address in memory.
        cause = str(error).rpartition(">")[2].strip(": ")
        return FormatError(self._file, None, f"the PDF file is damaged ({cause})")

    def _picture(self, page: Any, box_name: str) -> Picture:
        box = self._box(page, box_name)
        matrix = _upright(box, int(page.get("/Rotate", 0)))
        form = self._content(page)
        form.dictionary.update(
            Type="XObject",
            Subtype="Form",
            BBox=list(box),
            Matrix=None if matrix == IDENTITY else list(matrix),
            Resources=self._copy(page.get("/Resources"), 0) or {},
            Group=self._copy(page.get("/Group"), 0),
        )
        self._fill_copies()
        shown = transform_box(box, matrix)
        return Picture(PdfForm(shown, form), shown)

    def _box(self, page: Any, wanted: str) -> Box:
        names = [name for name in _BOX_NAMES if name.lower().startswith(wanted.lower())]
        if not names:
            raise FormatError(self._file, None, f"a PDF page has no {wanted!a}, only {', '.join(_BOX_NAMES)}")
        for name in (*names, "CropBox", "MediaBox"):
            numbers = page.get("/" + name)
            if isinstance(numbers, pikepdf.Array) and len(numbers) == 4:
                x0, y0, x1, y1 = (float(numbers[index]) for index in range(4))
                if x0 != x1 and y0 != y1:
                    return (min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1))
        raise FormatError(self._file, None, "the PDF page has no size")

    def _content(self, page: Any) -> Stream:
        contents = page.get("/Contents")
        listed: Any = contents if isinstance(contents, pikepdf.Array) else [contents]
        streams = [stream for stream in listed if isinstance(stream, pikepdf.Stream)]
        parts, room = [], LARGEST_CONTENT
        for stream in streams:
            raw, is_whole = stream.read_raw_bytes(), False
            if _is_plain_flate(stream):
                inflater = zlib.decompressobj()
                parts.append(inflater.decompress(raw, room + 1))
                is_whole = inflater.eof
            else:
                parts.append(stream.read_bytes(pikepdf.StreamDecodeLevel.specialized))
            room -= len(parts[-1])
            if room < 0:
                problem = f"the PDF page's content is past the limit of {LARGEST_CONTENT >> 20} MB"
                raise FormatError(self._file, None, problem)
            if is_whole and len(streams) == 1:
                return Stream({"Filter": "FlateDecode"}, raw)
        return Stream({}, b"\n".join(parts))

    def _copy(self, source: Any, depth: int) -> Value:
        """An indirect object is only made here and filled later, as objects may refer to each other."""
        if not isinstance(source, (pikepdf.Array, pikepdf.Dictionary, pikepdf.Stream)):
            return _scalar(source)
        if not source.is_indirect:
            return self._container(source, depth)
        if source.objgen not in self._copies:
            copy: Shared | Stream | None = None
            if isinstance(source, pikepdf.Stream):
                copy = Stream({}, source.read_raw_bytes())
            elif isinstance(source, pikepdf.Array) or source.get("/Type") not in _DROPPED_TYPES:
                copy = Shared()
            if copy is not None:
                self._unfilled.append((copy, source))
            self._copies[source.objgen] = copy
        return self._copies[source.objgen]

    def _fill_copies(self) -> None:
        while self._unfilled:
            copy, source = self._unfilled.pop()
            if isinstance(copy, Stream):
                copy.dictionary = self._dictionary(source.stream_dict, 0)
            else:
                copy.value = self._container(source, 0)

    def _container(self, source: Any, depth: int) -> Value:
        if depth > DEEPEST_NESTING:
            raise FormatError(self._file, None, f"PDF objects nest more than {DEEPEST_NESTING} deep")
        if isinstance(source, pikepdf.Array):
            return [self._copy(element, depth + 1) for element in source]
        return self._dictionary(source, depth)

    def _dictionary(self, source: Any, depth: int) -> Dictionary:
        entries: Dictionary = {}
        for key, value in source.items():
            name = key.encode("utf-8", "surrogateescape")
            if name not in _DROPPED_KEYS:
                entries[name[1:].decode("latin-1")] = self._copy(value, depth + 1)
        return entries


def _scalar(source: Any) -> Value:
    if isinstance(source, pikepdf.Name):
        return bytes(source)[1:].decode("latin-1")
    if isinstance(source, pikepdf.String):
        return bytes(source)
    if isinstance(source, (Decimal, float)):
        return float(source)
    return source if isinstance(source, int) else None


def _is_plain_flate(stream: Any) -> bool:
    filters = stream.get("/Filter")
    names = list(filters) if isinstance(filters, pikepdf.Array) else [filters]
    return names == [pikepdf.Name.FlateDecode] and "/DecodeParms" not in stream


def _upright(box: Box, rotation: int) -> Matrix:
    """Turn a page as a reader would show it, keeping the lower left corner of its box."""
    left, bottom, right, top = box
    turns: dict[int, Matrix] = {
        90: (0.0, -1.0, 1.0, 0.0, left - bottom, bottom + right),
        180: (-1.0, 0.0, 0.0, -1.0, left + right, bottom + top),
        270: (0.0, 1.0, -1.0, 0.0, left + top, bottom - left),
    }
    return turns.get(rotation % 360, IDENTITY)
