"""A pass that paints nothing: it measures each page's ink, and runs the preflight."""

from __future__ import annotations

from weakref import WeakKeyDictionary

from dvipdf.document.data import Sheet
from dvipdf.errors import DvipdfError, PreflightError, UnrecordedFormError
from dvipdf.filters.base import SheetFilter
from dvipdf.filters.bounds import Bounds
from dvipdf.filters.preflight.contents import ContentChecks
from dvipdf.filters.preflight.edges import EdgeChecks
from dvipdf.filters.preflight.rules import Thresholds, in_figure
from dvipdf.filters.sheets import OwnBoxes
from dvipdf.graphics.device import Device
from dvipdf.graphics.drawing import PdfForm
from dvipdf.graphics.matrix import Box
from dvipdf.job.finishing import Finishing, find_finishing
from dvipdf.job.output_formats import FORMATS
from dvipdf.job.rendering import Job
from dvipdf.job.settings import Settings, converts_colors, reduces_pictures
from dvipdf.job.source import start_pass
from dvipdf.notices import Kind, Notice, Notices

_HARMLESS = ("checksum", "option")
# What the interpreter cannot read in a figure is not lost when the figure is copied into PDF output.
_HARMLESS_IN_A_COPY: frozenset[Kind] = frozenset(["unsupported", "missing-font"])
_OPAQUE_STANDARDS = ("pdfa-1b", "pdfx-1a", "pdfx-3")

Faults = dict[tuple[int, str], str]  # descriptions, by the page and a key


class _Survey(SheetFilter):
    """Collects each page's ink box, the `faults` that the preflight finds, and the job's `warnings`."""

    def __init__(self, job: Job) -> None:
        self.boxes: dict[int, Box | None] = {}
        self.faults: Faults = {}
        self.warnings: Faults = {}
        self._notices = job.notices
        self._bounds = Bounds()
        self._counts: dict[Notice, int] = {}
        self._rules = _rules(job.settings)
        self._opened: WeakKeyDictionary[PdfForm, bool] = WeakKeyDictionary()
        super().__init__(self._checks(job) if job.settings.preflight else self._bounds)

    def _checks(self, job: Job) -> Device:
        device: Device = self._bounds
        if not job.settings.tight:
            device = EdgeChecks(device, self._rules, self._note, self._open_figure)
        device = ContentChecks(device, self._rules, self._note, self._open_figure)
        if reduces_pictures(job.settings):  # the checks are of the pixels that will be printed
            from dvipdf.job.reduction import with_reduced_pictures

            device = with_reduced_pictures(device, job)
        if converts_colors(job.settings):  # the checks are of the colours that will be printed
            from dvipdf.job.colors import with_converted_colors

            device = with_converted_colors(device, job)
        return device

    def end_page(self, sheet: Sheet) -> None:
        super().end_page(sheet)
        self.boxes[(self._notices.page or 1) - 1] = self._bounds.box
        self.note_warnings(self.warnings)

    def note_warnings(self, faults: Faults, figure: str = "") -> None:
        """Count each new warning as a fault. One that was repeated is a fault of this page too."""
        for notice in self._notices.all():
            if notice.kind not in _HARMLESS and self._counts.get(notice) != notice.count:
                page = self._notices.page if notice in self._counts else notice.page
                description = in_figure(figure, notice.message)
                faults.setdefault((page or 0, description), description)
                self._counts[notice] = notice.count

    def _note(self, key: str, description: str) -> None:
        page, figure = self._notices.page or 0, self._notices.figure
        self.faults.setdefault((page, figure + key), in_figure(figure, description))

    def _open_figure(self, form: PdfForm) -> bool:
        """Interpret a form that came as PDF. Whatever goes wrong is a fault that names its file."""
        if form not in self._opened:
            self.note_warnings(self.warnings)
            muted = self._notices.muted
            self._notices.muted = muted | _HARMLESS_IN_A_COPY if self._rules.copies_figures else muted
            self._opened[form] = False
            try:
                form.interpreted()
                self._opened[form] = True
            except UnrecordedFormError:
                self._note("unrecorded", "a form is used before it is recorded, so it cannot be checked")
            except DvipdfError as error:
                self._note(form.file, f"{form.file or 'a PDF form'} cannot be checked: {error}")
            finally:
                self._notices.muted = muted
            self.note_warnings(self.faults, form.file)
        return self._opened[form]


def _rules(settings: Settings) -> Thresholds:
    output_format = FORMATS[settings.format]
    opaque_format: str | None = None
    standard = (settings.standard or "").rpartition(",")[2]  # any PDF/UA comes first
    if not output_format.holds_transparency:
        opaque_format = output_format.language
    elif standard in _OPAQUE_STANDARDS:
        opaque_format = standard
    elif settings.pdf_version is not None and settings.pdf_version < "1.4":
        opaque_format = f"PDF {settings.pdf_version}"
    if settings.flatten or (settings.flatten is None and standard in _OPAQUE_STANDARDS):
        opaque_format = None
    return Thresholds(
        settings.min_line_width,
        settings.min_image_resolution,
        settings.min_bitmap_font_resolution,
        settings.max_ink_coverage,
        settings.allow_type3_fonts or settings.outline_fonts,
        settings.allow_rgb,
        settings.allow_art_at_trim,
        settings.bleed,
        None if settings.allow_lost_transparency else opaque_format,
        output_format.copies_pdf_figures,
        output_format.language == "PDF",
    )


def _run(job: Job, settings: Settings, finishing: Finishing) -> _Survey:
    if settings.embed_resident is None and FORMATS[settings.format].has_printer:
        settings = settings._replace(embed_resident=False)  # as the output will have it
    job = job._replace(notices=Notices(job.name, tell=job.notices.tell), settings=settings)
    rendering = start_pass(job)
    device = _Survey(job)
    boxes = [finishing.boxes[page.index] for page in rendering.pages if finishing.boxes]
    data = rendering.context.document_data
    rendering.paint(OwnBoxes(device, boxes, data) if boxes else device, rendering.pages)
    device.note_warnings(device.warnings)
    return device


def _listed(faults: Faults) -> list[str]:
    in_order = sorted(faults.items(), key=lambda fault: fault[0][0])
    return [f"page {page}: {cause}" if page else cause for (page, _), cause in in_order]


def survey(job: Job, finishing: Finishing) -> dict[int, Box | None]:
    """Return the ink of each selected page, by its place in the DVI file. Raises PreflightError."""
    settings = job.settings
    if not settings.preflight:
        # The outlines are needed to measure.
        return _run(job, settings._replace(embed_resident=True), Finishing({}, False)).boxes
    found = _run(job, settings, finishing)
    if found.faults or found.warnings:
        raise PreflightError(job.name, _listed(found.faults | found.warnings))
    return found.boxes


def preflight_faults(job: Job) -> list[str]:
    """What the preflight would find with the job's thresholds, apart from the warnings of any conversion."""
    return _listed(_run(job, job.settings._replace(preflight=True), find_finishing(job)).faults)
