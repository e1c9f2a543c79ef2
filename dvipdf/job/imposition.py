"""Turns the settings for imposition into a filter for each output file."""

from __future__ import annotations

from collections.abc import Sequence

from dvipdf.errors import UsageError
from dvipdf.filters.imposition.geometry import Grid
from dvipdf.filters.imposition.imposition import Imposition, ImpositionPlan, RecordedPages
from dvipdf.filters.imposition.order import ImpositionOrder
from dvipdf.graphics.device import Device
from dvipdf.graphics.imposed import ImposingDevice
from dvipdf.hints import cast
from dvipdf.job.output_formats import FORMATS, OutputFormat
from dvipdf.job.paper import warn_of_huge_paper
from dvipdf.job.rendering import DocumentPass, Job
from dvipdf.job.settings import Settings


class Imposer:
    """The imposition of one job, whose settings have passed `check_imposition`."""

    def __init__(self, job: Job, output_format: OutputFormat, reads_right_to_left: bool) -> None:
        settings = job.settings
        if settings.sheet is not None:
            warn_of_huge_paper(settings.sheet, "the sheet setting (--sheet)", job.notices)
        columns, rows = (2, 1) if settings.booklet else settings.nup or (1, 1)
        copies = 1 if output_format.has_printer else settings.copies
        self._job = job
        self._grid = Grid(settings.sheet, columns, rows, settings.booklet, settings.fit)
        right_bound = reads_right_to_left if settings.binding is None else settings.binding == "right"
        self._order = ImpositionOrder(
            columns * rows, settings.booklet, settings.signature, settings.reverse, copies, right_bound
        )
        self._format = output_format
        self._plans: list[ImpositionPlan] = []  # one for each file

    def section_pages(self, page_count: int) -> int:
        """The pages in each file if -S does not say: those of one side, or of one gathering."""
        order = self._order
        return (order.signature or page_count) if order.booklet else order.cells

    def plan(self, files: Sequence[Sequence[int]], rendering: DocumentPass) -> list[int]:
        """Deal out the pages, and return the order in which they must be painted.

        For each file, `files` has the number of pages in each of its collated copies.
        """
        # Code that is passed through runs in the order of the sides. The dvips dialect supplies what a page
        # needs of earlier ones, but for that it must see the pages in the order in which they will run.
        as_printed = self._format.passes_code and self._order.booklet and rendering.specials.uses("dvips")
        settings = self._job.settings
        painting: list[int] = []
        for runs in files:
            sides, first = self._order.sides(runs), len(painting)
            numbers: Sequence[int] = range(sum(runs))
            if as_printed:
                numbers = [page for side in sides for page in side if page is not None]
                coming = iter(range(len(numbers)))
                sides = [[None if page is None else next(coming) for page in side] for side in sides]
            flip = settings.flip if settings.booklet else None
            plan = ImpositionPlan(
                self._grid, sides, numbers, first, settings.preflight, flip, self._order.is_back
            )
            self._plans.append(plan)
            painting += [first + number for number in numbers]
        return painting

    def side_count(self) -> int:
        return sum(len(plan.sides) for plan in self._plans)

    def wrap(self, device: Device, rendering: DocumentPass, file: int) -> Device:
        """Impose the pages of one file, counted from 0, on `device`."""
        page = rendering.context.page

        def turn() -> int:
            lines_run_down = page.matrix[1] < 0.0
            return 0 if not page.landscape else 270 if lines_run_down else 90

        imposing = cast(ImposingDevice, device) if self._format.is_file else RecordedPages(device)
        return Imposition(imposing, self._plans[file], turn, self._job.notices)


def check_imposition(settings: Settings) -> bool:
    """Whether the settings ask for imposition. Raises UsageError if they contradict each other."""
    if not (settings.sheet or settings.fit or settings.nup or settings.booklet or settings.signature):
        return False
    if settings.signature and not settings.booklet:
        raise UsageError("--signature divides a booklet, so it needs --booklet")
    if settings.booklet and settings.nup not in (None, (2, 1)):
        raise UsageError("--booklet puts two pages on each side, so it cannot be used with --nup")
    if not (settings.sheet or settings.nup or settings.booklet):
        raise UsageError("--fit needs a sheet to fit the pages to; name one, as in --sheet a4")
    if FORMATS[settings.format].is_tight:
        raise UsageError("an EPS file has no sheet for --sheet, --nup or --booklet; write PostScript or PDF")
    return True
