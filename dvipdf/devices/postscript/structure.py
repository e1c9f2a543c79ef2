"""The comments and setup code around a file's pages.

They follow the Document Structuring Conventions 3.0 (Adobe Technical Note 5001), and for EPS, Note 5002.
"""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterable, Sequence

from dvipdf.devices.postscript.syntax import array, comment_text, numbers
from dvipdf.document.data import creation_time
from dvipdf.graphics.matrix import Box
from dvipdf.graphics.passthrough import DviPage
from dvipdf.hints import TYPE_CHECKING
from dvipdf.records import NamedTuple
from dvipdf.version import VERSION

if TYPE_CHECKING:
    from dvipdf.graphics.imposed import Cell

Size = tuple[float, float]


class PrintOptions(NamedTuple):
    """The settings that shape a PostScript file."""

    title: str
    tight: bool  # a file of one page is then an EPS file
    copies: int
    manual_feed: bool
    strip_comments: bool
    compress_bitmaps: bool
    whole_pixels: bool  # the positions of all text are rounded to pixels
    page_order: bytes  # Ascend, Descend or Special
    links: bool = True  # if not, those that the document's own code makes are dropped


class SpooledPage(NamedTuple):
    """A finished page whose body waits in the spool."""

    label: str
    place: int  # in the whole output, which may be split
    dvi: DviPage | None  # a side of an imposed sheet has none, as it is made of `cells`
    media: Box
    mirror: bool
    negative: bool
    body: range  # its place in the spool
    cells: Sequence[Cell] = ()

    def size(self) -> Size:
        left, bottom, right, top = self.media
        return (round(right - left, 3), round(top - bottom, 3))


class DscLayout:
    """Writes the parts of a file that depend on the sizes of its pages.

    An EPS file keeps the coordinates of page space and asks nothing of the device. In any other file, each
    page is moved so that its media box starts at the corner of the sheet.
    """

    def __init__(self, pages: Sequence[SpooledPage], options: PrintOptions, landscape: bool) -> None:
        self.is_imposed = pages[0].dvi is None
        self.is_encapsulated = options.tight and len(pages) == 1 and not self.is_imposed
        self._pages = pages
        self._options = options
        self._landscape = landscape and not self.is_imposed  # imposition turns the pages upright
        self._sizes = list(dict.fromkeys([page.size() for page in pages]))

    def header(self, language_level: int, needed: Iterable[str], supplied: Iterable[str]) -> bytes:
        """The header comments. `needed` and `supplied` are names of fonts."""
        options = self._options
        box = (0.0, 0.0, max(width for width, _ in self._sizes), max(height for _, height in self._sizes))
        box = self._pages[0].media if self.is_encapsulated else box
        lines = [
            b"%!PS-Adobe-3.0" + (b" EPSF-3.0" if self.is_encapsulated else b""),
            b"%%Creator: dvipdf " + VERSION.encode(),
            b"%%Title: " + comment_text(options.title),
            b"%%CreationDate: " + time.strftime("%Y-%m-%dT%H:%M:%SZ", creation_time()).encode(),
            b"%%BoundingBox: " + _whole_box(box),
            b"%%HiResBoundingBox: " + numbers([round(side, 3) for side in box]),
            b"%%%%LanguageLevel: %d" % language_level,
            b"%%%%Pages: %d" % len(self._pages),
            b"%%PageOrder: " + options.page_order,
        ]
        if not self.is_encapsulated:
            media = [b"%s %s 0 () ()" % (_media_name(size), numbers(size)) for size in self._sizes]
            lines += _listing(b"DocumentMedia", media)
            if self._landscape:
                lines.append(b"%%Orientation: Landscape")
            if options.copies > 1:
                lines.append(b"%%%%Requirements: numcopies(%d)" % options.copies)
        lines += _listing(b"DocumentNeededResources", [b"font " + comment_text(font) for font in needed])
        fonts = [b"font " + comment_text(font) for font in supplied]
        lines += _listing(b"DocumentSuppliedResources", [b"procset dvipdf 1 0", *fonts])
        return b"\n".join([*lines, b"%%EndComments\n"])

    def device_setup(self, own_paper_request: Callable[[Size], bytes]) -> bytes:
        """The requests for paper, manual feed and copies. The document may add its own request for paper."""
        if self.is_encapsulated:
            return b""
        code = _paper_request(self._sizes[0]) if len(self._sizes) == 1 else b""
        if self._options.manual_feed:
            code += _feature(b"*ManualFeed True", b"/ManualFeed true")
        if self._options.copies > 1:
            code += b"%d @copies\n" % self._options.copies
        is_own_paper = len(self._sizes) == 1 and not self.is_imposed
        return code + (own_paper_request(self._sizes[0]) if is_own_paper else b"")

    def origin(self, page: SpooledPage) -> tuple[float, float]:
        """The point of page space where default user space has its origin."""
        return (0.0, 0.0) if self.is_encapsulated else page.media[:2]

    def page_opening(self, page: SpooledPage, ordinal: int) -> bytes:
        """The comments and setup code that start a page. `ordinal` counts the file's pages from 1."""
        left, bottom, right, top = page.media
        code = b"%%%%Page: %s %d\n" % (comment_text(page.label), ordinal)
        sizes_differ = len(self._sizes) > 1
        if sizes_differ:
            code += b"%%%%PageMedia: %s\n" % _media_name(page.size())
            code += b"%%%%PageBoundingBox: %s\n" % _whole_box((0.0, 0.0, *page.size()))
        code += b"%%BeginPageSetup\n" + (_paper_change(page.size()) if sizes_differ else b"")
        code += b"TeXDict begin\n"
        x, y = self.origin(page)
        if x or y:
            code += numbers((-x, -y)) + b" translate\n"
        if page.mirror:
            code += array((-1, 0, 0, 1, left + right, 0)) + b" concat\n"
        if page.negative:
            code += numbers((left, bottom, right - left, top - bottom)) + b" .negative\n"
        return code + begin_page(page) + b"%%EndPageSetup\n"


def begin_page(page: SpooledPage) -> bytes:
    """The code that enters the space of a DVI page."""
    if page.dvi is None:
        return b""
    return b"%d %d %s .begin-page\n" % (page.dvi.count0, page.place, array(page.dvi.matrix))


def _whole_box(box: Box) -> bytes:
    left, bottom, right, top = [round(side, 3) for side in box]
    return b"%d %d %d %d" % (math.floor(left), math.floor(bottom), math.ceil(right), math.ceil(top))


def _listing(keyword: bytes, items: list[bytes]) -> list[bytes]:
    """The lines of a comment that lists `items`, one on each line."""
    return [(b"%%+ " if index else b"%%" + keyword + b": ") + item for index, item in enumerate(items)]


def _media_name(size: Size) -> bytes:
    return numbers(size).replace(b" ", b"x")


def _paper_request(size: Size) -> bytes:
    return _feature(b"*PageSize " + _media_name(size), b"/PageSize " + array(size))


def _paper_change(size: Size) -> bytes:
    """A request that is made only if the device has other paper, since each request starts a new sheet."""
    return b"%s {\n%s} TeXDict /.change-paper get exec\n" % (numbers(size), _paper_request(size))


def _feature(feature: bytes, entries: bytes) -> bytes:
    """A request for a printer feature, wrapped so that a printer which lacks it goes on without it."""
    request = b"%%%%BeginFeature: %s\n<< %s >> setpagedevice\n%%%%EndFeature\n" % (feature, entries)
    return b"mark {\n%s} stopped cleartomark\n" % request
