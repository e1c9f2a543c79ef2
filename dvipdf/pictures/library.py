"""A document's library of pictures."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property

from dvipdf.errors import ContentError, DvipdfError, FormatError
from dvipdf.formats.eps import gunzipped
from dvipdf.formats.signatures import picture_kind
from dvipdf.graphics.matrix import Box, Matrix
from dvipdf.graphics.shelf import Shelf
from dvipdf.hints import TYPE_CHECKING
from dvipdf.notices import excerpt
from dvipdf.pictures.frame import paint_frame
from dvipdf.pictures.picture import Picture

if TYPE_CHECKING:
    from dvipdf.fonts.library import FontLibrary
    from dvipdf.graphics.drawing import Drawing, PdfForm
    from dvipdf.graphics.state import Surface
    from dvipdf.notices import Notices
    from dvipdf.pdfcontent.resource_cache import ResourceCache
    from dvipdf.pictures.bitmaps import Bitmaps
    from dvipdf.pictures.pdf import PdfFile
    from dvipdf.texmf.finder import Finder


class Pictures:
    """Loads each picture once. Its kind is found from its content, and not from the file's name.

    `scale` is passed to the interpreter of included PDF pages; see pdfcontent.resource_cache.ResourceCache.
    The owner calls `shelf.end_page` after each page, which frees the data of that page's pictures.
    """

    def __init__(
        self,
        surface: Surface,
        finder: Finder,
        fonts: FontLibrary,
        notices: Notices,
        scale: float,
        image_pixels: int,
    ) -> None:
        self._surface = surface
        self._finder = finder
        self._fonts = fonts
        self._notices = notices
        self._scale = scale
        self._image_pixels = image_pixels
        self.shelf = Shelf()
        self.before_use: Callable[[], None] = lambda: None  # called before a picture takes memory
        self._loaded: dict[tuple[str, int | bytes, str], Picture | str] = {}  # a string says why it failed
        self._pdf_files: dict[str, PdfFile] = {}

    def load(self, path: str, page: int | bytes = 1, box: str = "") -> Picture:
        """The picture on a page of a file. Raises ContentError.

        `page` is a number, or the name of a destination in a PDF file. `box` names one of a PDF page's boxes.
        By default it is the first that the page has, in extractbb's order.
        """
        self.before_use()
        key = (path, page, box)
        if key not in self._loaded:
            try:
                loaded = self._loaded[key] = self._load(path, page, box)
                for remark in dict.fromkeys(loaded.remarks):
                    self._notices.warn("unsupported", f"{path}: {remark}")
                if loaded.damage:
                    cause = excerpt(loaded.damage[0].encode("utf-8", "replace"), 120)
                    message = (
                        f"{path}: the file is damaged ({cause}), so the figure may be wrong; make it again"
                    )
                    self._notices.warn("damaged-file", message)
            except DvipdfError as error:
                self._loaded[key] = str(error)
            except OSError as error:
                self._loaded[key] = f"{path}: {error.strerror}"
        picture = self._loaded[key]
        if isinstance(picture, str):
            raise ContentError(picture)
        self.shelf.note(picture.xobject)
        return picture

    def frame(self, box: Box, matrix: Matrix, label: str) -> None:
        """Draw the outline of `box`, which `matrix` leads to page space, with `label` in it."""
        paint_frame(self._surface, self._fonts, box, matrix, label)

    @cached_property
    def _resources(self) -> ResourceCache:
        """The interpreter's state for included pages. It is made only when something looks inside one."""
        from dvipdf.pdfcontent.resource_cache import ResourceCache

        return ResourceCache(self._fonts, self._notices, self._scale, self._image_pixels)

    @cached_property
    def _bitmaps(self) -> Bitmaps:
        from dvipdf.pictures.bitmaps import Bitmaps

        return Bitmaps(self._image_pixels)

    def _interpret(self, figure: PdfForm, shares_forms: bool) -> Drawing:
        self.shelf.note(figure)
        return self._resources.interpret_figure(figure, shares_forms)

    def _load(self, path: str, page: int | bytes, box: str) -> Picture:
        if path in self._pdf_files:
            return self._pdf_files[path].picture(page, box)
        data = gunzipped(self._finder.read(path), path)
        kind = picture_kind(data)
        if kind is None:
            raise FormatError(path, 0, "expected a PNG, JPEG, PDF or other bitmap file")
        if kind == "pdf":
            from dvipdf.pictures.pdf import PdfFile

            self._pdf_files[path] = PdfFile(self.shelf.as_file(data), path, self._interpret)
            return self._pdf_files[path].picture(page, box)
        if isinstance(page, bytes):
            raise FormatError(path, None, "only a PDF file has named pages")
        return self._bitmaps.picture(data, path, kind, page)
