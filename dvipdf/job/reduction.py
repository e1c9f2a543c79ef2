"""Wires a job to the filter that reduces its pictures."""

from __future__ import annotations

from dvipdf.document.data import Sheet
from dvipdf.filters.reduction.extents import PrintedExtents
from dvipdf.filters.reduction.filter import PictureReduction
from dvipdf.graphics.device import Device
from dvipdf.graphics.images.reduction import Reduction
from dvipdf.job.colors import with_converted_colors
from dvipdf.job.named_files import included_names
from dvipdf.job.rendering import Job
from dvipdf.job.settings import Settings, converts_colors
from dvipdf.job.source import start_pass
from dvipdf.notices import Notices


def with_reduced_pictures(device: Device, job: Job) -> Device:
    """Wrap the device in the reduction that the job's settings ask for."""
    settings = job.settings
    gray = settings.gray_image_resolution
    reduction = Reduction(
        settings.image_resolution,
        settings.image_resolution if gray is None else gray or None,
        settings.downsample_threshold,
        settings.jpeg_quality,
    )
    extents = PrintedExtents(lambda sheet: _enlargement(sheet, settings))

    def warn(message: str) -> None:
        job.notices.warn("unsupported", message)

    if (reduction.resolution or reduction.gray_resolution) and _repays_a_pass(job):
        _measure(job, extents)
    return PictureReduction(device, reduction, extents, warn, settings.limits.image_pixels)


def _repays_a_pass(job: Job) -> bool:
    """PostScript is slow to run twice, and seldom uses a picture again unless its file is included again."""
    if job.program is not None:
        return False
    names = [name for name in included_names(job.stream, job.name) if not name.lower().endswith(b".pro")]
    return len(set(names)) < len(names) or not all(name.lower().endswith((b".eps", b".ps")) for name in names)


def _measure(job: Job, device: Device) -> None:
    """Run the pages without output. Colours are converted, as the filter will meet the converted pictures."""
    job = job._replace(notices=Notices(job.name, tell=job.notices.tell))
    if converts_colors(job.settings):
        device = with_converted_colors(device, job)
    rendering = start_pass(job)
    rendering.paint(device, rendering.pages)


def _enlargement(page: Sheet, settings: Settings) -> float:
    """The most by which imposition can enlarge a page. One that shrinks keeps its pixels, for zooming in."""
    if settings.sheet is None or not (settings.fit or settings.nup) or min(page.width, page.height) <= 0:
        return 1.0
    sides = zip(sorted(settings.sheet), sorted((page.width, page.height)), strict=True)
    return max(min([paper / own for paper, own in sides]), 1.0)
