"""The reader of included PDF files, which turns a page into a form. Importing it imports pikepdf."""

from __future__ import annotations

import contextlib
import re
import zlib
from collections.abc import Callable
from decimal import Decimal
from functools import cached_property

import pikepdf

from dvipdf.errors import FormatError, reraise_at_memory_limit
from dvipdf.formats.filters.by_name import undo_filter
from dvipdf.formats.pdf import syntax
from dvipdf.formats.pdf.objects import Dictionary, Shared, Stream, Value
from dvipdf.graphics.drawing import Drawing, PdfForm
from dvipdf.graphics.matrix import IDENTITY, Box, Matrix, transform_box
from dvipdf.hints import Any, BinaryIO, Final
from dvipdf.library_messages import caught_warnings, silence_log
from dvipdf.notices import excerpt
from dvipdf.pictures.pdf_annotations import printed_appearances, rectangle_of
from dvipdf.pictures.pdf_layers import Layers, entry_at
from dvipdf.pictures.picture import Picture

LARGEST_CONTENT: Final = 256 << 20  # of one page, unpacked
DEEPEST_NESTING: Final = 100

_BOX_NAMES: Final = ("CropBox", "ArtBox", "TrimBox", "BleedBox", "MediaBox")  # in extractbb's order
# Keys that lead from a page's resources to the rest of its document, or to an editor's private copy.
_DROPPED_KEYS: Final = (b"/Length", b"/PieceInfo", b"/StructParent", b"/StructParents")
_DROPPED_TYPES: Final = ("/Page", "/Pages", "/Catalog")
# qpdf's words for data that it lost. It also tells of what it mended without loss, as viewers do silently.
_LOSS: Final = re.compile(
    r"unknown token|treating|non-name|ended prematurely|unexpected (EOF|[>)])|parse error|invalid character"
    r"|error decoding|unable to recover stream|output may still be valid|object stream \d+ (has|is|claims)"
)

silence_log("pikepdf")


class PdfFile:
    """An open PDF file. Its pages share the fonts and images that they have in common.

    `interpret` is given to each form, for the devices and filters that need to look inside it. Its second
    argument tells whether the file has other pages.
    """

    def __init__(self, stream: BinaryIO, file: str, interpret: Callable[[PdfForm, bool], Drawing]) -> None:
        self._file = file
        self._interpret = interpret
        self._copies: dict[tuple[int, int], Value] = {}
        self._unfilled: list[tuple[Shared | Stream, Any]] = []
        try:
            self._pdf = pikepdf.open(stream)
            self._layers = Layers(self._pdf)
        except pikepdf.PasswordError:
            raise FormatError(file, None, "the PDF file needs a password") from None
        except (pikepdf.PdfError, RuntimeError, ValueError) as error:
            reraise_at_memory_limit(error)
            raise self._damaged(error) from None

    def picture(self, page: int | bytes, box_name: str) -> Picture:
        """The page that has this number, or on which the destination of this name lies."""
        try:
            number = page if isinstance(page, int) else self._named_page(page)
            if not 1 <= number <= len(self._pdf.pages):
                raise FormatError(self._file, None, f"no page {number} among its {len(self._pdf.pages)}")
            with caught_warnings("pikepdf") as said:
                picture = self._picture(self._pdf.pages[number - 1].obj, box_name)
            losses = [line for line in map(str, self._pdf.get_warnings()) if _LOSS.search(line)]
            picture.damage = said + [line.partition("): ")[2] or _cause(line) for line in losses]
            return picture
        except (pikepdf.PdfError, RuntimeError, ValueError, TypeError, zlib.error) as error:
            reraise_at_memory_limit(error)
            raise self._damaged(error) from None

    def _named_page(self, name: bytes) -> int:
        # A name tree's keys come as text, and those of the older dictionary as UTF-8.
        for key in (str(pikepdf.String(name)), name.decode("utf-8", "replace")):
            if key in self._destinations:
                return self._destinations[key]
        advice = "if dvipdfmx made the file, give it -C 0x10 to keep its names"
        raise FormatError(self._file, None, f"no destination is named '{excerpt(name)}' ({advice})")

    @cached_property
    def _destinations(self) -> dict[str, int]:
        """The number of each named destination's page, from 1, by its name (ISO 32000-1, 12.3.2.3)."""
        pdf = self._pdf
        numbers = {page.obj.objgen: number for number, page in enumerate(pdf.pages, 1)}
        named: list[tuple[str, Any]] = []
        if isinstance(by_name := pdf.Root.get("/Dests"), pikepdf.Dictionary):
            named += [(key[1:], value) for key, value in by_name.items()]
        if isinstance(tree := entry_at(pdf.Root, "/Names", "/Dests"), pikepdf.Dictionary):
            named += pikepdf.NameTree(pdf.make_indirect(tree)).items()
        pages = {}
        for name, value in named:
            view = value.get("/D") if isinstance(value, pikepdf.Dictionary) else value
            page = view[0] if isinstance(view, pikepdf.Array) and len(view) else None
            if isinstance(page, pikepdf.Dictionary) and page.objgen in numbers:
                pages[name] = numbers[page.objgen]
        return pages

    def _damaged(self, error: Exception) -> FormatError:
        return FormatError(self._file, None, f"the PDF file is damaged ({_cause(str(error))})")

    def _picture(self, page: Any, box_name: str) -> Picture:
        box = self._box(page, box_name)
        matrix = _upright(box, int(turn) if isinstance(turn := page.get("/Rotate"), (int, Decimal)) else 0)
        remarks: list[str] = []
        form = self._content(page, remarks)  # first, since it checks the content's size
        if "/OCProperties" in self._pdf.Root:
            self._layers.fix(page)
            form = self._content(page, remarks)
        # TeX has left room for the whole box, but a viewer shows nothing outside the media box.
        visible = _intersection(box, rectangle_of(page.get("/MediaBox")) or box)
        if visible[0] == visible[2] or visible[1] == visible[3]:
            remarks.append("the page's box lies outside its MediaBox, so nothing of it shows")
        common: Dictionary = {"Type": "XObject", "Subtype": "Form", "BBox": list(visible)}
        form.dictionary.update(
            common,
            Resources=self._copy(page.get("/Resources"), 0) or {},
            Group=self._copy(page.get("/Group"), 0),
        )
        appearances = printed_appearances(page, self._layers, remarks)
        if appearances:
            form = self._overlaid(form, appearances, common)
        form.dictionary["Matrix"] = None if matrix == IDENTITY else list(matrix)
        self._fill_copies()
        shown = transform_box(box, matrix)
        has_other_pages = len(self._pdf.pages) > 1
        figure = PdfForm(shown, form, lambda form: self._interpret(form, has_other_pages))
        figure.file = self._file
        picture = Picture(figure, shown)
        picture.remarks = remarks + self._layers.remarks
        self._layers.remarks = []
        return picture

    def _overlaid(self, page: Stream, appearances: list[tuple[Any, Matrix]], entries: Dictionary) -> Stream:
        """A form that paints the page and then its annotations, each in a graphics state of its own."""
        forms: Dictionary = {"Page": page}
        content = [b"/Page Do"]
        for index, (appearance, matrix) in enumerate(appearances):
            forms[f"A{index}"] = self._copy(appearance, 0)
            content.append(b"q %s cm /A%d Do Q" % (b" ".join(map(syntax.number, matrix)), index))
        return Stream({**entries, "Resources": {"XObject": forms}}, b"\n".join(content))

    def _box(self, page: Any, wanted: str) -> Box:
        names = [name for name in _BOX_NAMES if name.lower().startswith(wanted.lower())]
        if not names:
            raise FormatError(self._file, None, f"a PDF page has no {wanted!a}, only {', '.join(_BOX_NAMES)}")
        for name in (*names, "CropBox", "MediaBox"):
            box = rectangle_of(page.get("/" + name))
            if box is not None:
                return box
        raise FormatError(self._file, None, "the PDF page has no size")

    def _content(self, page: Any, remarks: list[str]) -> Stream:
        """The page's content as one stream. A single Flate stream is kept compressed."""
        contents = page.get("/Contents")
        listed: Any = contents if isinstance(contents, pikepdf.Array) else [contents]
        streams = [stream for stream in listed if isinstance(stream, pikepdf.Stream)]
        if contents is not None and len(streams) < len(listed):
            remarks.append("a part of the page's content is missing from the file")
        parts, room = [], LARGEST_CONTENT
        for stream in streams:
            raw, is_whole = stream.read_raw_bytes(), False
            if _is_plain_flate(stream):
                part, is_whole = _inflated(raw, room + 1, remarks)
                parts.append(part)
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
        """Convert a pikepdf object to one of ours.

        Objects may refer to each other in a cycle, so an indirect one starts empty and `_fill_copies` fills
        it.
        """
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


def _cause(message: str) -> str:
    """A message of pikepdf without its start, which is the stream's address in memory."""
    return message.rpartition(">")[2].strip(": ")


def _scalar(source: Any) -> Value:
    if isinstance(source, pikepdf.Name):
        return bytes(source)[1:].decode("latin-1")
    if isinstance(source, pikepdf.String):
        return bytes(source)
    if isinstance(source, (Decimal, float)):
        return float(source)
    return source if isinstance(source, int) else None


def _inflated(data: bytes, most: int, remarks: list[str]) -> tuple[bytes, bool]:
    """Up to `most` bytes of a page's Flate data, and whether those are whole and sound."""
    with contextlib.suppress(zlib.error):
        inflater = zlib.decompressobj()
        content = inflater.decompress(data, most)
        if data and not inflater.eof:
            remarks.append("the page's content is cut short, so a part of it may be missing")
        return content, inflater.eof

    def note(problem: str) -> None:
        remarks.append(f"the page's content is damaged ({problem}), so a part of it may be missing")

    content = undo_filter(data, "FlateDecode", {}, most, note)
    if data and not content:
        raise zlib.error("nothing of the page's content can be unpacked")
    return content, False


def _is_plain_flate(stream: Any) -> bool:
    filters = stream.get("/Filter")
    names = list(filters) if isinstance(filters, pikepdf.Array) else [filters]
    return names == [pikepdf.Name.FlateDecode] and "/DecodeParms" not in stream


def _intersection(one: Box, other: Box) -> Box:
    left, bottom = max(one[0], other[0]), max(one[1], other[1])
    return (left, bottom, max(min(one[2], other[2]), left), max(min(one[3], other[3]), bottom))


def _upright(box: Box, rotation: int) -> Matrix:
    """The matrix that turns a page as a viewer shows it, and keeps the lower left corner of its box."""
    left, bottom, right, top = box
    turns: dict[int, Matrix] = {
        90: (0.0, -1.0, 1.0, 0.0, left - bottom, bottom + right),
        180: (-1.0, 0.0, 0.0, -1.0, left + right, bottom + top),
        270: (0.0, 1.0, -1.0, 0.0, left + top, bottom - left),
    }
    return turns.get(rotation % 360, IDENTITY)
