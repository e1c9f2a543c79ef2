"""Figures from files: `pdf:image`."""

from __future__ import annotations

import copy
from collections.abc import Iterator
from contextlib import contextmanager

from dvipdf.errors import DvipdfError
from dvipdf.formats.eps import gunzipped
from dvipdf.formats.pdf.objects import Dictionary, Stream
from dvipdf.formats.pdf.parser import Reader
from dvipdf.formats.signatures import POSTSCRIPT_SIGNATURES, picture_kind
from dvipdf.formats.text import decode_file_name
from dvipdf.graphics.drawing import Drawing, PdfForm
from dvipdf.graphics.image import Image
from dvipdf.graphics.matrix import Box, Matrix, multiply, translation
from dvipdf.graphics.path import rectangle
from dvipdf.graphics.state import Clip, GraphicsState
from dvipdf.pdfcontent.images import apply_entries
from dvipdf.pictures import Picture
from dvipdf.specials.context import Context
from dvipdf.specials.dialect import where_to_put
from dvipdf.specials.dvipdfmx.canvas import Canvas
from dvipdf.specials.dvipdfmx.objects import NamedObjects
from dvipdf.specials.dvipdfmx.placement import FigurePlacement
from dvipdf.specials.dvips.document import DvipsDocument
from dvipdf.specials.links import Links
from dvipdf.specials.picture_library import document_pictures
from dvipdf.texmf.gate import notice_kind

_IMAGE_KEYS = ("Decode", "Intent", "Interpolate", "Mask", "SMask")
_UNKNOWN_EXTENT: Box = (0.0, 0.0, 72.0, 72.0)


class Images:
    """Loads and places the figures of `pdf:image`, and keeps the named ones for `pdf:uxobj`."""

    def __init__(self, context: Context, canvas: Canvas, objects: NamedObjects, links: Links) -> None:
        self._context = context
        self._objects = objects
        self._canvas = canvas
        self._links = links
        self._named: dict[str, Picture | str] = {}  # a string is the file name to show in a frame
        self._pictures = context.part(document_pictures)
        self._postscript: dict[str, Picture | None] = {}
        self._adjusted: dict[tuple[Picture, bytes], Picture] = {}

    def image(self, reader: Reader) -> None:
        label = reader.label() if reader.at(b"@") else None
        placement = FigurePlacement(reader, self._context.units.magnification)
        name = decode_file_name(reader.string())
        start = reader.position
        entries = reader.dictionary() if reader.at(b"<<") else {}
        picture = self._load(name, placement)
        if picture is not None and entries:
            key = (picture, reader.data[start:])
            if key not in self._adjusted:
                self._adjusted[key] = self._with_entries(picture, entries)
            picture = self._adjusted[key]
            self._pictures.shelf.note(picture.xobject)
        shown = name if picture is None or self._context.options.draft_figures else picture
        if not placement.is_hidden:
            self._paint(shown, placement, _UNKNOWN_EXTENT if picture is None else picture.box)
        if label is not None:
            self._objects.define(label, None if picture is None else picture.xobject)
            self._named[label] = shown

    def use(self, label: str, placement: FigurePlacement) -> bool:
        """Paint the figure of this @name, if there is one."""
        shown = self._named.get(label)
        if shown is not None:
            self._paint(shown, placement, _UNKNOWN_EXTENT if isinstance(shown, str) else shown.box)
        return shown is not None

    @contextmanager
    def placed(self, placement: FigurePlacement, natural: Box) -> Iterator[Matrix]:
        """Yield the matrix to paint with. Meanwhile the page is clipped to the special's `bbox`, if any."""
        context, state = self._context, self._context.surface.state
        self._canvas.interpreter.stack.end_text()
        matrix = multiply(placement.fit(natural), context.local_matrix())
        box, clip = placement.box or natural, state.clip
        self._links.include(box, matrix)
        if placement.clips and any(abs(edge - own) > 0.01 for edge, own in zip(box, natural, strict=True)):
            state.clip = Clip(rectangle(box).transformed(matrix), False, clip)
        try:
            yield matrix
        finally:
            state.clip = clip

    def _paint(self, shown: Picture | str, placement: FigurePlacement, natural: Box) -> None:
        if isinstance(shown, str):
            box = placement.box or natural
            with self.placed(placement, box) as matrix:
                self._pictures.frame(box, matrix, shown)
        else:
            with self.placed(placement, natural) as matrix:
                shown.paint(self._context.surface, matrix)

    def _load(self, name: str, placement: FigurePlacement) -> Picture | None:
        context = self._context
        path = context.finder.find(name, "figure")
        is_absolute = name.startswith("/") or name[1:3] in (":/", ":\\")
        if is_absolute and (path is None or not context.finder.gate.allows(path, "figure")):
            # Old XDV files name a picture by its whole path on the machine that made them.
            path = context.finder.find(name.replace("\\", "/").rpartition("/")[2], "figure") or path
        if path is None:
            advice = where_to_put(name)
            context.notices.warn("missing-figure", f"the figure {name!r} was not found; {advice}")
            return None
        try:
            if path not in self._postscript:
                self._postscript[path] = self._load_postscript(path)
            return self._postscript[path] or self._pictures.load(path, placement.page, placement.page_box)
        except DvipdfError as error:
            context.notices.warn(notice_kind(error), f"{error}; a frame stands in its place")
            return None

    def _load_postscript(self, path: str) -> Picture | None:
        """Run a PostScript figure. Return None if the file is of another kind."""
        data = gunzipped(self._context.finder.read(path), path)
        if picture_kind(data) or not any(start in data[:1024] for start in POSTSCRIPT_SIGNATURES):
            return None
        figure, (left, bottom, right, top) = self._context.part(DvipsDocument).bridge.figure_drawing(path)
        # dvipdfmx crops it first, so its corner is the origin.
        box = (0.0, 0.0, right - left, top - bottom)
        cropped = Drawing(box)
        cropped.form(figure, translation(-left, -bottom), GraphicsState())
        return Picture(cropped, box)

    def _with_entries(self, picture: Picture, entries: Dictionary) -> Picture:
        original = picture.xobject
        if isinstance(original, PdfForm):
            assert original.box is not None
            stream = Stream({**original.stream.dictionary, **entries}, original.stream.data)
            form = PdfForm(original.box, stream, self._canvas.resources.interpret)
            form.file = original.file
            return Picture(form, picture.box)
        ignored = [key for key in entries if not isinstance(original, Image) or key not in _IMAGE_KEYS]
        if ignored:
            message = (
                f"pdf:image cannot give this figure the entries {', '.join(ignored)!r}; they are ignored"
            )
            self._context.notices.warn("unsupported", message)
        if not isinstance(original, Image):
            return picture
        image = copy.copy(original)
        lookup = self._canvas.resources.lookup
        plain = {key: lookup.plain(entry) for key, entry in entries.items() if key in _IMAGE_KEYS}
        apply_entries(image, plain, self._context.options.image_pixels)
        return Picture(image, picture.box)
