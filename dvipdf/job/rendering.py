"""One pass over a document: its fonts, specials and walker, wired to a device."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence

from dvipdf.document.data import Sheet
from dvipdf.fonts.library import FontLibrary, FontOptions
from dvipdf.fonts.store import FontStore
from dvipdf.formats.dvi.opcodes import FIRST_XDV_ID
from dvipdf.formats.pdf.syntax import text_string
from dvipdf.graphics.device import Device, NullDevice
from dvipdf.graphics.events import StackFloor
from dvipdf.graphics.page_boxes import box_with_area
from dvipdf.graphics.state import GraphicsState, Surface
from dvipdf.hints import TYPE_CHECKING, BinaryIO
from dvipdf.job.output_formats import PDF, OutputFormat
from dvipdf.job.page import PagePainter
from dvipdf.job.paper import Paper, choose_paper, page_matrix, warn_of_huge_paper
from dvipdf.job.selection import select_pages
from dvipdf.job.settings import Settings
from dvipdf.notices import Notices
from dvipdf.records import NamedTuple
from dvipdf.specials.context import Context, Units
from dvipdf.specials.options import SpecialOptions
from dvipdf.specials.registry import DIALECTS, Specials
from dvipdf.texmf.finder import Finder
from dvipdf.walker.document import DviDocument, PageEntry
from dvipdf.walker.options import PixelGrid, VirtualLimits, standard_drift
from dvipdf.walker.runs import Sink
from dvipdf.walker.walker import Walker
from dvipdf.walker.words import WalkerFonts

if TYPE_CHECKING:
    from dvipdf.job.distilling.program import PostScriptProgram
    from dvipdf.specials.skipped_pages import SkippedPages

Progress = Callable[[int, int], None]


class Job(NamedTuple):
    """What all passes over one document share."""

    stream: BinaryIO
    name: str
    settings: Settings
    finder: Finder
    store: FontStore
    notices: Notices
    may_fork: bool = False  # only the command may, since a library does not own its process
    program: PostScriptProgram | None = None  # if the stream holds PostScript, and not DVI


class DocumentPass(ABC):
    """A document of any source that is ready to be painted once, on one device."""

    pages: list[PageEntry]  # those that the settings select
    paper: Paper

    def __init__(self, job: Job, output_format: OutputFormat, dialects: Mapping[str, str]) -> None:
        settings = job.settings
        self._job = job
        self._has_printer = output_format.has_printer
        self.fonts = FontLibrary(
            job.finder, job.notices, _font_options(settings, self._has_printer), job.store
        )
        surface = Surface(NullDevice(), GraphicsState())
        options, units = _special_options(settings), self._set_units()
        self.context = Context(surface, job.finder, self.fonts, job.notices, options, units)
        self.specials = Specials(self.context, dialects)

    @abstractmethod
    def paint(self, device: Device, pages: Sequence[PageEntry], progress: Progress | None = None) -> None:
        """Paint `pages` on `device` in the order given, and finish the device."""

    def _set_units(self) -> Units:
        """The scale of specials, for a document that has none of its own."""
        return Units(float(self._job.settings.resolution), 1.0, 1.0)

    def _check_size(self, sheet: Sheet, requester: str) -> None:
        """Check the size that a finished page has come to, and name what gave it that size."""
        own = box_with_area(sheet.entries.get("MediaBox"))
        left, bottom, right, top = own or sheet.media_box()
        if self._job.settings.tight:
            origin = "the tight box (-E)"
        elif own or (sheet.width, sheet.height) != self.paper.sheet:
            origin = requester
        else:
            origin = self.paper.origin
        warn_of_huge_paper((right - left, top - bottom), origin, self._job.notices)

    def _release_page(self) -> None:
        for step in self.context.hooks.after_page:
            step()

    def _finish(self, device: Device) -> None:
        context = self.context
        context.notices.page = None
        context.document_data.finish()
        if self._job.settings.title is not None:
            context.document_data.info["Title"] = text_string(self._job.settings.title)
        if self._job.settings.language is not None:
            context.document_data.catalog["Lang"] = text_string(self._job.settings.language)
        device.finish(context.document_data)


class Rendering(DocumentPass):
    """A DVI file that is ready to be painted once, on one device.

    The constructor runs the first pass, which reads all specials and so finds the paper and the pages.
    """

    def __init__(
        self, job: Job, output_format: OutputFormat = PDF, dialects: Mapping[str, str] = DIALECTS
    ) -> None:
        self.document = DviDocument(job.stream, job.name)
        super().__init__(job, output_format, dialects)
        settings, context = job.settings, self.context
        self._skipped: SkippedPages | None = None
        self._reached = 0  # every DVI page before this one has been printed or skipped
        self._has_run: set[int] = set()
        self._scan()
        self.pages = select_pages(self.document.pages, settings, job.name)
        provenance, preamble = context.provenance, self.document.preamble
        provenance.comment, provenance.is_xdv = preamble.comment, preamble.id >= FIRST_XDV_ID
        provenance.has_dvipdfmx_specials = self.specials.uses("dvipdfmx")
        is_for_dvipdfmx = provenance.has_dvipdfmx_specials or provenance.is_xdv
        self._sizes_by_page = is_for_dvipdfmx or settings.paper_rules == "dvipdfmx"
        self.paper = self._choose_paper(self.pages[0])
        if settings.paper_rules == "dvips":
            self._check_landscape()

    def walker(self, sink: Sink, floor: StackFloor | None = None) -> Walker:
        """A walker that sends the document's text, rules and specials to `sink`."""
        settings = self._job.settings
        grid = None
        if settings.pixel_rounding or self._has_printer:
            across = self.context.units.dvi_unit
            down = across * (settings.vertical_resolution or settings.resolution) / settings.resolution
            drift = standard_drift(settings.resolution) if settings.max_drift is None else settings.max_drift
            grid = PixelGrid(across, down, drift, not settings.pixel_rounding)
        limits = VirtualLimits(settings.limits.virtual_depth, settings.limits.virtual_commands)
        fonts = WalkerFonts(self.fonts, self._job.notices, limits, grid)
        return Walker(self.document, fonts, sink, floor or self.context.position.floor)

    def paint(self, device: Device, pages: Sequence[PageEntry], progress: Progress | None = None) -> None:
        """Paint `pages` on `device` in the order given, and finish the device."""
        context, specials = self.context, self.specials
        walker = self.walker(PagePainter(context, specials))
        context.hooks.make_walker = self.walker
        context.page.total = len(pages)
        context.page.sheet = Sheet(*self.paper.sheet)
        specials.begin_document()
        for index, page in enumerate(pages):
            self._skip_to(page.index, pages)
            self._reached = max(self._reached, page.index + 1)
            context.page.repeating = page.index in self._has_run
            self._has_run.add(page.index)
            context.notices.page = page.index + 1
            if self._sizes_by_page:
                self.paper = self._choose_paper(page)
            context.page.device = device
            context.begin_page(Sheet(*self.paper.sheet, index, str(page.counts[0])), page.counts, device)
            device.begin_page(context.page.sheet)
            specials.begin_page(page.index)
            walker.walk(page)
            specials.end_page()
            if context.page.repeating:
                for step in context.hooks.after_repeat:
                    step()
            context.document_data.end_page(context.page.sheet)
            self._turn_upright()
            device.end_page(context.page.sheet)
            self._check_size(context.page.sheet, "the document's special")
            self._release_page()
            if progress is not None:
                progress(index + 1, len(pages))
        last_sheet = context.page.sheet
        self._skip_to(len(self.document.pages), pages)
        context.page.sheet = last_sheet
        context.notices.page = None
        context.surface.painter = NullDevice()
        specials.end_document()
        self._finish(device)

    def _turn_upright(self) -> None:
        """Have viewers turn a landscape page's sheet, unless the document sets Rotate itself."""
        page, page_tree = self.context.page, self.context.document_data.page_tree
        if page.landscape and not self._has_printer and "Rotate" not in page_tree:
            lines_run_down = page.matrix[1] < 0.0
            page.sheet.entries.setdefault("Rotate", 270 if lines_run_down else 90)

    def _skip_to(self, end: int, printed: Sequence[PageEntry]) -> None:
        """Take the definitions from the DVI pages before `end` that have not run."""
        specials, document = self.specials, self.document
        if end <= self._reached or not any(map(specials.uses, ("dvips", "dvipdfmx", "html"))):
            return
        if self._skipped is None:
            from dvipdf.specials.skipped_pages import SkippedPages

            sink = PagePainter(self.context, specials)
            self._skipped = SkippedPages(self.context, specials, sink, document, printed, self.walker)
        self.context.page.repeating = False
        for page in document.pages[self._reached : end]:
            if self._skipped.run(page, is_trailing=end == len(document.pages)):
                self._has_run.add(page.index)
            self._release_page()
        self._reached = end

    def _choose_paper(self, page: PageEntry) -> Paper:
        context, settings = self.context, self._job.settings
        paper = choose_paper(settings, context.paper_request, page.index if self._sizes_by_page else None)
        context.page.paper, context.page.landscape = paper.text, paper.landscape
        context.page.matrix = page_matrix(paper, settings)
        return paper

    def _check_landscape(self) -> None:
        """Warn if an upright paper size has cancelled landscape, which it does in dvips too."""
        paper = self.paper
        is_asked = self._job.settings.landscape or self.context.paper_request.landscape
        if is_asked and not paper.landscape and paper.text[0] < paper.text[1]:
            message = f"landscape is ignored, because {paper.origin} gives an upright paper size"
            self._job.notices.warn("option", f"{message}; give a wide one with -T")

    def _set_units(self) -> Units:
        """Work out the document's scale, and tell the font library of it."""
        settings, preamble = self._job.settings, self.document.preamble
        magnification = (settings.magnification or preamble.mag) * settings.extra_magnification / 1e6
        self.fonts.magnification = magnification
        dvi_unit = preamble.big_points_a_unit * magnification * settings.resolution / 72.0
        self.fonts.units_a_point = 72.0 / 72.27 / preamble.big_points_a_unit
        return Units(float(settings.resolution), magnification, dvi_unit)

    def _scan(self) -> None:
        notices, document = self._job.notices, self.document
        document.scan(self.specials.prescan, self._job.settings.recover)
        self.context.font_names.extend(font.name for font in document.fonts.values())
        self.context.dvi_pages.extend(document.pages)
        self._job.finder.expect(self.context.font_names, "tfm", "vf", "type1")
        notices.page = None
        if document.damage is not None:
            place, count = document.damage.offset, len(document.pages)
            notices.warn(
                "damaged-file", f"the file is cut or damaged at byte {place}; pages recovered: {count}"
            )


def _font_options(settings: Settings, has_printer: bool) -> FontOptions:
    return FontOptions(
        lookup_order=settings.lookup_order,
        maps=settings.maps,
        extra_maps=settings.extra_maps,
        missing_font=settings.missing_font,
        embed_resident=not has_printer if settings.embed_resident is None else settings.embed_resident,
        embed_resident_cjk=settings.embed_resident is not False,
        subset=settings.subset_fonts,
        outlines=settings.outline_fonts,
        resolution=settings.resolution,
    )


def _special_options(settings: Settings) -> SpecialOptions:
    limits = settings.limits
    return SpecialOptions(
        headers=settings.headers,
        draft_figures=settings.draft_figures,
        postscript_seconds=float(limits.postscript_seconds),
        postscript_megabytes=limits.postscript_megabytes,
        postscript_stack=limits.postscript_stack,
        postscript_depth=limits.postscript_depth,
        postscript_path_points=limits.postscript_path_points,
        image_pixels=limits.image_pixels,
        bleed=settings.bleed,
        link_margin=settings.link_margin,
        open_bookmarks=settings.open_bookmarks,
        figure_rules=settings.figure_rules,
        key_bits=settings.default_key_bits,
        permissions=settings.default_permissions,
    )
