"""Camera work: all that measures, checks, crops, marks or imposes pages on their way to a press."""

from __future__ import annotations

import os
from collections.abc import Iterator

from dvipdf.filters.bleed_clip import BleedClip
from dvipdf.filters.printers_marks import PrintersMarks
from dvipdf.filters.sheets import Film, OwnBoxes, TightBox, WithoutBoxes
from dvipdf.filters.slug import Slug
from dvipdf.hints import TYPE_CHECKING
from dvipdf.job.finishing import Finishing, find_finishing
from dvipdf.job.imposition import Imposer, check_imposition
from dvipdf.job.output_formats import OutputFormat
from dvipdf.job.rendering import Job
from dvipdf.job.survey import survey

if TYPE_CHECKING:
    from dvipdf.job.output import FilterMaker, PrintRun


class CameraWork:
    """The camera work of one job. The constructor makes the passes that must come before the output."""

    def __init__(self, job: Job, output_format: OutputFormat) -> None:
        settings = job.settings
        self._has_marks = bool(settings.crop_marks or settings.slug or settings.bleed)
        is_imposed = check_imposition(settings)
        is_measured = settings.tight or settings.preflight
        edges_matter = is_imposed or is_measured or self._has_marks or settings.mirror
        self._finishing = finishing = find_finishing(job) if edges_matter else Finishing({}, False)
        self.imposer = Imposer(job, output_format, finishing.reads_right_to_left) if is_imposed else None
        self._ink = survey(job, finishing) if is_measured else {}

    def filters(self, run: PrintRun) -> Iterator[FilterMaker]:
        """The filters that the settings ask for, in the order in which a page meets them."""
        job, settings, boxes = run.job, run.job.settings, self._finishing.boxes
        bleed, crop_marks = settings.bleed, settings.crop_marks
        ink = [self._ink.get(page) for page in run.pages]
        if boxes:
            yield lambda device: OwnBoxes(device, [boxes[page] for page in run.pages], run.data)
        if (settings.preflight or boxes) and not settings.tight and (crop_marks or settings.slug):
            yield lambda device: BleedClip(device, ink, bleed, crop_marks, run.output_format.passes_code)
        if settings.mirror or settings.negative:
            yield lambda device: Film(device, settings.mirror, settings.negative)
        if settings.tight:
            yield lambda device: TightBox(device, ink, settings.tight_margin)
        if self._has_marks:
            slug = Slug(os.path.basename(job.name), run.places, run.fonts) if settings.slug else None
            margin = settings.marks_margin
            yield lambda device: PrintersMarks(device, bleed, margin, crop_marks, slug, job.notices)
        if self._has_marks or settings.tight:
            # The document's own boxes would undo the new size, and its CropBox would cut off the marks.
            yield lambda device: WithoutBoxes(device, ("MediaBox", "CropBox"), run.data)
