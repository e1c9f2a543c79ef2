"""A pass that paints nothing: it measures each page's ink, and runs the preflight."""

from __future__ import annotations

from dvipdf.errors import PreflightError
from dvipdf.filters.base import Filter
from dvipdf.filters.bounds import Bounds
from dvipdf.filters.preflight import Preflight, Thresholds
from dvipdf.graphics.document_data import Sheet
from dvipdf.graphics.matrix import Box
from dvipdf.job.rendering import Job, Rendering
from dvipdf.notices import Notice, Notices

_HARMLESS = ("checksum", "option")


class _Survey(Filter):
    """Collects each page's ink box and its faults: those that the preflight finds, and warnings."""

    def __init__(self, job: Job, notices: Notices) -> None:
        settings = job.settings
        self.boxes: dict[int, Box | None] = {}
        self.faults: dict[tuple[int, str], str] = {}
        self._notices = notices
        self._bounds = Bounds()
        self._counts: dict[Notice, int] = {}
        self._checks_ink = not settings.tight
        thresholds = Thresholds(
            settings.min_line_width,
            settings.min_image_resolution,
            settings.min_bitmap_font_resolution,
            settings.bleed,
        )
        self._preflight = Preflight(self._bounds, thresholds, self._note)
        super().__init__(self._preflight if settings.preflight else self._bounds)

    def end_page(self, sheet: Sheet) -> None:
        self.boxes[(self._notices.page or 1) - 1] = self._bounds.box
        if self._checks_ink:
            self._preflight.check_ink(self._bounds.box, sheet)
        self.note_warnings()

    def note_warnings(self) -> None:
        """Count each new warning as a fault. One that was repeated is a fault of this page too."""
        for notice in self._notices.all():
            if notice.kind not in _HARMLESS and self._counts.get(notice) != notice.count:
                page = self._notices.page if notice in self._counts else notice.page
                self.faults.setdefault((page or 0, notice.message), notice.message)
                self._counts[notice] = notice.count

    def _note(self, kind: str, description: str) -> None:
        self.faults.setdefault((self._notices.page or 0, kind), description)


def survey(job: Job) -> dict[int, Box | None]:
    """Return the ink of each selected page, by its place in the DVI file. Raises PreflightError."""
    notices = Notices(job.name, tell=job.notices.tell)
    settings = job.settings
    if not settings.preflight:
        settings = settings._replace(embed_resident=True)  # the outlines are needed to measure the ink
    rendering = Rendering(job._replace(notices=notices, settings=settings))
    device = _Survey(job, notices)
    rendering.paint(device, rendering.pages)
    device.note_warnings()
    if settings.preflight and device.faults:
        faults = sorted(device.faults.items(), key=lambda fault: fault[0][0])
        raise PreflightError(
            job.name, [f"page {page}: {cause}" if page else cause for (page, _), cause in faults]
        )
    return device.boxes
