"""Chooses the device for a job and paints the document on it."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, BinaryIO, cast

from dvipdf.errors import UsageError
from dvipdf.graphics.device import Device
from dvipdf.graphics.matrix import Box
from dvipdf.job.config.keys import MAX_COPIES
from dvipdf.job.rendering import Job, Progress, Rendering
from dvipdf.job.settings import Settings, converts_colors
from dvipdf.job.target import Outputs
from dvipdf.walker.document import PageEntry

if TYPE_CHECKING:
    from dvipdf.job.finishing import Finishing
    from dvipdf.job.imposition import Imposer

Target = str | BinaryIO | Device
# Makes a device that writes to a stream, and whose first page has the given place in the whole output.
DeviceMaker = Callable[[BinaryIO, int], Device]


def write_output(
    job: Job, target: Target, outputs: Outputs, progress: Progress | None
) -> tuple[int, tuple[str, ...]]:
    """Write the job's pages to `target`. Return their number and the names of the fonts used."""
    if job.settings.format == "eps":
        job = job._replace(settings=job.settings._replace(tight=True))
    if job.settings.split and hasattr(target, "begin_page"):
        job.notices.warn("option", "split has no effect on a Device, which gets all the pages")
        job = job._replace(settings=job.settings._replace(split=False))
    settings = job.settings
    is_postscript = settings.format in ("ps", "eps") and not hasattr(target, "begin_page")
    is_imposed = _is_imposed(settings)
    finishing = _finishing(job, is_imposed)
    imposer = None
    if is_imposed and finishing is not None:
        from dvipdf.job.imposition import Imposer

        imposer = Imposer(job, is_postscript, finishing.reads_right_to_left)
    ink: dict[int, Box | None] = {}
    if (settings.tight or settings.preflight) and finishing is not None:
        from dvipdf.job.survey import survey

        ink = survey(job, finishing)
    rendering, make_device = _for_postscript(job) if is_postscript else _for_pdf(job)
    if imposer is not None and settings.section_pages is None:
        settings = settings._replace(section_pages=imposer.section_pages(len(rendering.pages)))
    request = rendering.context.document_data.request
    if (is_postscript or hasattr(target, "begin_page")) and (settings.standard or request.encryption):
        from dvipdf.job.pdf import refuse_pdf_requests

        refuse_pdf_requests(job, request)
    sections = _sections(rendering.pages, settings, is_postscript)
    pages = [page for section in sections for page in section]
    sizes = [len(section) for section in sections]
    order: Sequence[int] = range(len(pages))
    if imposer is not None:
        order = imposer.plan([[size] for size in sizes] if settings.split else [sizes], rendering)
        pages = [pages[place] for place in order]
    device = _open_device(job, rendering, target, outputs, make_device, sizes, imposer)
    if converts_colors(settings):
        from dvipdf.job.colors import with_converted_colors

        device = with_converted_colors(device, job)
    boxes = [ink.get(page.index) for page in pages]
    device = _with_camera_filters(device, job, rendering, boxes, order)
    if finishing is not None:
        if (
            (settings.preflight or finishing.boxes)
            and not settings.tight
            and (settings.crop_marks or settings.slug)
        ):
            from dvipdf.filters.bleed_clip import BleedClip

            device = BleedClip(device, boxes, settings.bleed, settings.crop_marks, paints_over=is_postscript)
        device = finishing.with_boxes(device, rendering, pages)
    rendering.paint(device, pages, progress)
    fonts = tuple(dict.fromkeys([font.name for font in rendering.fonts.loaded.values()]))
    return len(pages) if imposer is None else imposer.side_count(), fonts


def _is_imposed(settings: Settings) -> bool:
    """Whether the settings ask for imposition. Raises UsageError if they contradict each other."""
    if not (settings.sheet or settings.fit or settings.nup or settings.booklet or settings.signature):
        return False
    from dvipdf.job.imposition import check_imposition

    check_imposition(settings)
    return True


def _finishing(job: Job, is_imposed: bool) -> Finishing | None:
    """How the document asks to be trimmed and bound, if the job checks or changes the edges of its pages."""
    settings = job.settings
    has_marks = settings.crop_marks or settings.slug or settings.bleed
    if not (is_imposed or has_marks or settings.preflight or settings.tight or settings.mirror):
        return None
    from dvipdf.job.finishing import find_finishing

    return find_finishing(job)


def _for_pdf(job: Job) -> tuple[Rendering, DeviceMaker]:
    from dvipdf.job.pdf import pdf_maker

    rendering = Rendering(job)
    return rendering, pdf_maker(job, rendering.context.document_data.request, rendering.fonts)


def _for_postscript(job: Job) -> tuple[Rendering, DeviceMaker]:
    from dvipdf.job.postscript import prepare_postscript

    return prepare_postscript(job)


def _sections(pages: list[PageEntry], settings: Settings, is_postscript: bool) -> list[list[PageEntry]]:
    """The pages of each section, with copies. As in dvips, they are divided before they are reversed."""
    # A PostScript printer makes uncollated copies itself.
    each = settings.page_copies * (1 if is_postscript else settings.copies)
    if each * settings.collated_copies > MAX_COPIES:
        raise UsageError(f"the copies (-b, -c and -C) multiply to more than {MAX_COPIES}")
    size = (settings.section_pages or 1) if settings.split else len(pages)
    cuts = [0, *range((len(pages) % size or size) if settings.reverse else size, len(pages) + 1, size)]
    parts = [
        pages[start:end] for start, end in zip(cuts, [*cuts[1:], len(pages)], strict=True) if start < end
    ]
    return [[page for page in part for _ in range(each)] for part in parts] * settings.collated_copies


def _open_device(
    job: Job,
    rendering: Rendering,
    target: Target,
    outputs: Outputs,
    make: DeviceMaker,
    sizes: list[int],
    imposer: Imposer | None,
) -> Device:
    """The caller's own device, a writer, or a filter that starts a writer for each section."""

    def imposed(device: Device, file: int) -> Device:
        return device if imposer is None else imposer.wrap(device, rendering, file)

    if hasattr(target, "begin_page"):
        return imposed(cast(Device, target), 0)
    settings = job.settings
    if not settings.split:
        return imposed(make(outputs.open(target) if isinstance(target, str) else target, 0), 0)
    if not isinstance(target, str):
        raise UsageError("a file for each section (-i) needs an output name to number")
    from dvipdf.filters.sections import Sections

    stem = os.path.splitext(target)[0]
    # dvips puts the number in the suffix's place, but no viewer would open a PDF so named.
    suffix = ".pdf" if settings.format in (None, "pdf") else ""

    def open_section(number: int, first: int) -> Device:
        out = outputs.open(f"{stem}.{number:03}{suffix}")
        return imposed(make(out, 0 if imposer else first), number - 1)  # each file counts its sides from 0

    return Sections(open_section, sizes, rendering.context.document_data, job.notices)


def warn_of_stale_sections(job: Job, written: list[str]) -> None:
    """Warn if an earlier, longer run left more sections, which a wildcard would mix with the new ones."""
    if not written:
        return
    stem, _, suffix = written[-1].rpartition(f".{len(written):03}")
    following = f"{stem}.{len(written) + 1:03}{suffix}"
    if os.path.exists(following):
        job.notices.warn("option", f"{following} and any sections after it are left from an earlier run")


def _with_camera_filters(
    device: Device, job: Job, rendering: Rendering, ink: list[Box | None], order: Sequence[int]
) -> Device:
    """Wrap the device in the filters that the settings ask for. A page meets the last of them first."""
    settings = job.settings
    if not settings.links:
        from dvipdf.filters.links import WithoutLinks

        device = WithoutLinks(device, rendering.context.document_data)
    has_marks = settings.crop_marks or settings.slug or settings.bleed
    if has_marks or settings.tight:
        from dvipdf.filters.resized import Resized

        device = Resized(device, rendering.context.document_data)
    if has_marks:
        from dvipdf.filters.printers_marks import PrintersMarks
        from dvipdf.filters.slug import Slug

        slug = Slug(os.path.basename(job.name), order, rendering.fonts) if settings.slug else None
        device = PrintersMarks(
            device, settings.bleed, settings.marks_margin, settings.crop_marks, slug, job.notices
        )
    if settings.tight:
        from dvipdf.filters.tight import TightBox

        device = TightBox(device, ink, settings.tight_margin)
    if settings.mirror or settings.negative:
        from dvipdf.filters.film import Film

        device = Film(device, settings.mirror, settings.negative)
    return device
