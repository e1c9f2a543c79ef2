"""One pass over a PostScript file, which brings its pages to a device in the order that the job wants."""

from __future__ import annotations

import sys
from collections import Counter
from collections.abc import Sequence
from copy import copy

from dvipdf.document.data import Sheet
from dvipdf.errors import DvipdfError
from dvipdf.formats.pdf.syntax import text_string
from dvipdf.graphics.device import Device, NullDevice
from dvipdf.graphics.drawing import Drawing
from dvipdf.hints import Final
from dvipdf.job.distilling.program import PostScriptProgram
from dvipdf.job.distilling.run import ProgramRun
from dvipdf.job.distilling.sheets import figure_box, first_paper, upright_turn
from dvipdf.job.output_formats import PDF, OutputFormat
from dvipdf.job.paper import page_matrix
from dvipdf.job.rendering import DocumentPass, Job, Progress
from dvipdf.job.selection import select_pages
from dvipdf.job.settings import CAMERA_SETTINGS, Settings
from dvipdf.notices import Notices
from dvipdf.specials.registry import DIALECTS
from dvipdf.walker.document import PageEntry

_INFO_KEYS: Final = {"Title": "Title", "Creator": "Creator", "For": "Author"}
_SELECTING: Final = (
    *("first_page", "last_page", "page_ranges", "page_sequence", "max_pages", "parity", "reverse", "split"),
)


def _needs_page_count(settings: Settings) -> bool:
    """Whether the job does more with the pages than to pass each on as it comes."""
    has_copies = settings.copies * settings.page_copies * settings.collated_copies > 1
    is_one_page = settings.format == "eps"
    return (
        has_copies or is_one_page or any(getattr(settings, name) for name in (*_SELECTING, *CAMERA_SETTINGS))
    )


def _entry(index: int) -> PageEntry:
    """A page whose number is its place in the file."""
    return PageEntry(index, (index + 1, *[0] * 9), 0, 0, 0)


class Distillation(DocumentPass):
    """A PostScript file that is ready to be painted once, on one device.

    Only running it tells how many pages it has. A job that must know beforehand has it run without output
    first. For any other job, `pages` is empty until the pages are painted.
    """

    def __init__(
        self,
        job: Job,
        program: PostScriptProgram,
        output_format: OutputFormat = PDF,
        is_counting: bool = False,
    ) -> None:
        super().__init__(job, output_format, DIALECTS)
        settings, data = job.settings, self.context.document_data
        self._program = program
        self._box = figure_box(program, settings, job.notices)
        self.paper = first_paper(self._box, settings)
        self.context.page.paper = self.paper.sheet
        self.context.page.matrix = page_matrix(self.paper, settings._replace(offset=(0.0, 0.0)))
        self.pages = []
        if _needs_page_count(settings) and not is_counting:
            self.pages = select_pages(list(map(_entry, range(self._count()))), settings, job.name)
        for passage in program.passages([b"pdfaid:part", b"GTS_PDFXVersion", b"StructTreeRoot", b"StPNE"]):
            data.request.note_claim(passage)
        for comment, key in _INFO_KEYS.items():
            if text := program.comment(comment):
                data.info[key] = text_string(text)
        for flag in _idle_flags(settings):
            job.notices.warn("option", f"{flag} has no effect on a PostScript file")

    def _count(self) -> int:
        if self._program.page_count is None:
            job = self._job._replace(notices=Notices(self._job.name, tell=self._job.notices.tell))
            Distillation(job, self._program, is_counting=True).paint(NullDevice(), [])
        return self._program.page_count or 0

    def paint(self, device: Device, pages: Sequence[PageEntry], progress: Progress | None = None) -> None:
        """A page that comes before its turn is held until then, and one with copies until its last."""
        context, order = self.context, [page.index for page in pages]
        uses, held, done = Counter(order), dict[int, tuple[Drawing, Sheet]](), 0
        promised = self._program.comment("Pages").partition(" ")[0]
        total = len(order) or (int(promised) if promised.isdecimal() and len(promised) < 10 else 0)

        def send(index: int, drawing: Drawing, sheet: Sheet) -> None:
            nonlocal done
            self._paint_page(device, index, drawing, _for_place(sheet, done))
            done += 1
            if progress is not None:
                progress(done, max(total, done))

        def deliver(index: int, drawing: Drawing, sheet: Sheet) -> None:
            if not order:
                self.pages.append(_entry(index))
                send(index, drawing, sheet)
            elif index in uses:
                held[index] = drawing, sheet
            while done < len(order) and (due := order[done]) in held:
                uses[due] -= 1
                send(due, *(held[due] if uses[due] else held.pop(due)))
            if index in held:
                drawing.pack()
            self._release_page()

        places = {index: place for place, index in reversed(list(enumerate(order)))} if order else None
        context.page.total = len(order) or sys.maxsize
        run = ProgramRun(self._program, context, self._job.settings, self._box, places, deliver)
        self._program.page_count = run.run()
        if done < len(order):
            raise DvipdfError(f"{self._job.name}: the file showed fewer pages when it was run again")
        context.page.skipping = False
        context.document_data.page_labels.pop(done, None)
        for step in context.hooks.after_pages:
            step()
        self._finish(device)

    def _paint_page(self, device: Device, index: int, drawing: Drawing, sheet: Sheet) -> None:
        context, data = self.context, self.context.document_data
        context.notices.page, context.page.counts = index + 1, _entry(index).counts
        if not sheet.index and (sheet.width, sheet.height) != self.paper.sheet:
            size = (sheet.width, sheet.height)
            self.paper = self.paper._replace(sheet=size, text=size, origin="the file's own request")
        may_turn = self._job.settings.turn_pages and not self._has_printer and "Rotate" not in data.page_tree
        if may_turn and (turn := upright_turn(drawing)):
            sheet.entries.setdefault("Rotate", turn)
        device.begin_page(sheet)
        drawing.replay(device)
        data.end_page(sheet)
        device.end_page(sheet)
        self._check_size(sheet, "the file")


def _for_place(sheet: Sheet, place: int) -> Sheet:
    """A copy of a sheet, for filters to change, at a place in the output."""
    placed = copy(sheet)
    placed.index, placed.entries = place, dict(sheet.entries)
    placed.annotations = [dict(each) if isinstance(each, dict) else each for each in sheet.annotations]
    return placed


def _idle_flags(settings: Settings) -> list[str]:
    given = {
        "landscape (-t landscape)": settings.landscape,
        "magnification (-x, -y)": settings.magnification or settings.extra_magnification != 1000,
        "--draft-figures": settings.draft_figures,
    }
    return [flag for flag, is_given in given.items() if is_given]
