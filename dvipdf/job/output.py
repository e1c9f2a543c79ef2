"""The pipeline: from a job's pages, through its filters, to a writer or the caller's device."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Sequence

from dvipdf.document.data import DocumentData
from dvipdf.errors import UsageError
from dvipdf.fonts.library import FontLibrary
from dvipdf.graphics.device import Device
from dvipdf.hints import TYPE_CHECKING, BinaryIO, cast
from dvipdf.job.config.keys import MAX_COPIES
from dvipdf.job.output_formats import CALLERS_DEVICE, FORMATS, OutputFormat
from dvipdf.job.rendering import DocumentPass, Job, Progress
from dvipdf.job.settings import CAMERA_SETTINGS, Settings, converts_colors, reduces_pictures, wants_tags
from dvipdf.job.target import Outputs
from dvipdf.records import NamedTuple
from dvipdf.walker.document import PageEntry

if TYPE_CHECKING:
    from dvipdf.job.camera import CameraWork

Target = str | BinaryIO | Device
FilterMaker = Callable[[Device], Device]
# Makes a device that writes to a stream, and whose first page has the given place in the whole output.
DeviceMaker = Callable[[BinaryIO, int], Device]


class PrintRun(NamedTuple):
    """All that filters may know of the pages that are about to come, whatever their source."""

    job: Job
    output_format: OutputFormat
    data: DocumentData
    fonts: FontLibrary
    pages: Sequence[int]  # the place of each in the source; none, if a PostScript file is not counted first
    places: Sequence[int]  # its place in the output, as that would be without imposition


def _filters(run: PrintRun, rendering: DocumentPass, camera: CameraWork | None) -> Iterator[FilterMaker]:
    """The job's filters, in the order in which a page meets them. Sections and imposition come after all."""
    settings = run.job.settings
    if run.data.request.is_tagged and run.output_format.language == "PDF":
        from dvipdf.filters.word_spaces import WordSpaces

        yield WordSpaces
    tagging = None
    if settings.outline_fonts:
        from dvipdf.filters.outlining.filter import FontOutlining

        yield lambda device: FontOutlining(device, run.job.notices, run.output_format.language == "PDF")
    if not settings.links:
        from dvipdf.filters.sheets import WithoutLinks

        yield lambda device: WithoutLinks(device, run.data)
    if wants_tags(settings) or run.data.request.is_tagged:
        from dvipdf.job.tagging import Tagging

        tagging = Tagging(run, rendering)
        yield from tagging.first
    if camera is not None:
        yield from camera.filters(run)
    if converts_colors(settings):
        from dvipdf.job.colors import with_converted_colors

        yield lambda device: with_converted_colors(device, run.job)
    if settings.flatten or settings.standard or run.data.request.claims:
        from dvipdf.job.standards import opaque_standard

        standard = opaque_standard(settings, run.data.request) if run.output_format.holds_standards else None
        if settings.flatten or (standard is not None and settings.flatten is None):
            from dvipdf.job.flattening import with_flattening

            yield lambda device: with_flattening(device, run, standard)
    if reduces_pictures(settings):
        from dvipdf.job.reduction import with_reduced_pictures

        yield lambda device: with_reduced_pictures(device, run.job)
    if tagging is not None:
        yield from tagging.last


def write_output(
    job: Job, target: Target, outputs: Outputs, progress: Progress | None
) -> tuple[int, tuple[str, ...]]:
    """Write the job's pages to `target`. Return their number and the names of the fonts used."""
    job, output_format = _fitted_to(target, job)
    settings, camera, imposer = job.settings, None, None
    if any(getattr(settings, name) for name in CAMERA_SETTINGS):
        from dvipdf.job.camera import CameraWork

        camera = CameraWork(job, output_format)
        imposer = camera.imposer
    rendering, make_writer = _prepare(job, output_format)
    if imposer is not None and settings.section_pages is None:
        settings = settings._replace(section_pages=imposer.section_pages(len(rendering.pages)))
    sections = _sections(rendering.pages, settings, output_format)
    pages = [page for section in sections for page in section]
    sizes = [len(section) for section in sections]
    places: Sequence[int] = range(len(pages))
    if imposer is not None:
        places = imposer.plan([[size] for size in sizes] if settings.split else [sizes], rendering)
        pages = [pages[place] for place in places]
    data = rendering.context.document_data
    run = PrintRun(job, output_format, data, rendering.fonts, [page.index for page in pages], places)

    def open_file(target: Target, number: int = 1, first_page: int = 0) -> Device:
        out = outputs.open(target) if isinstance(target, str) else target
        first = 0 if imposer else first_page  # each file counts its sides from 0
        device = make_writer(cast(BinaryIO, out), first) if output_format.is_file else cast(Device, out)
        return device if imposer is None else imposer.wrap(device, rendering, number - 1)

    device = _in_sections(run, target, sizes, open_file) if settings.split else open_file(target)
    for make_filter in reversed(list(_filters(run, rendering, camera))):
        device = make_filter(device)
    rendering.paint(device, pages, progress)
    fonts = tuple(dict.fromkeys([font.name for font in rendering.fonts.loaded.values()]))
    return len(pages or rendering.pages) if imposer is None else imposer.side_count(), fonts


def _fitted_to(target: Target, job: Job) -> tuple[Job, OutputFormat]:
    """The format of the output, and the job with the settings that this format implies."""
    settings, output_format = job.settings, FORMATS[job.settings.format]
    if output_format.is_tight:
        settings = settings._replace(tight=True)
    if hasattr(target, "begin_page"):  # a caller's Device need not inherit from any class of ours
        if settings.split:
            job.notices.warn("option", "split has no effect on a Device, which gets all the pages")
        settings, output_format = settings._replace(split=False), CALLERS_DEVICE
    if settings.flatten and output_format.passes_code:
        from dvipdf.job.flattening import settings_for_printer

        settings = settings_for_printer(job._replace(settings=settings))
    return job._replace(settings=settings), output_format


def _prepare(job: Job, output_format: OutputFormat) -> tuple[DocumentPass, DeviceMaker]:
    """Run the first pass, and say what the format cannot hold. Return the pass and the maker of writers."""
    if output_format.language == "PostScript":
        from dvipdf.job.postscript import prepare_postscript as prepare
    else:
        from dvipdf.job.pdf import prepare_pdf as prepare
    rendering, make_writer = prepare(job, output_format)
    if not output_format.holds_standards:
        if job.settings.standard is not None:
            raise UsageError(f"--standard {job.settings.standard} needs a PDF file as the output")
        if rendering.context.document_data.request.encryption is not None:
            job.notices.warn("unsupported", "pdf:encrypt needs PDF output, so the output is NOT encrypted")
    return rendering, make_writer


def _sections(
    pages: list[PageEntry], settings: Settings, output_format: OutputFormat
) -> list[list[PageEntry]]:
    """The pages of each section, with copies. As in dvips, they are divided before they are reversed."""
    if not pages:  # a PostScript file whose pages pass as they come
        return []
    each = settings.page_copies * (1 if output_format.has_printer else settings.copies)
    if each * settings.collated_copies > MAX_COPIES:
        raise UsageError(f"the copies (-b, -c and -C) multiply to more than {MAX_COPIES}")
    size = (settings.section_pages or 1) if settings.split else len(pages)
    cuts = [0, *range((len(pages) % size or size) if settings.reverse else size, len(pages) + 1, size)]
    parts = [
        pages[start:end] for start, end in zip(cuts, [*cuts[1:], len(pages)], strict=True) if start < end
    ]
    return [[page for page in part for _ in range(each)] for part in parts] * settings.collated_copies


def _in_sections(
    run: PrintRun, target: Target, sizes: list[int], open_file: Callable[[str, int, int], Device]
) -> Device:
    """A filter that opens a numbered file for each section."""
    from dvipdf.filters.sections import Sections

    if not isinstance(target, str):
        raise UsageError("a file for each section (-i) needs an output name to number")
    stem, suffix = os.path.splitext(target)[0], run.output_format.section_suffix

    def open_section(number: int, first_page: int) -> Device:
        return open_file(f"{stem}.{number:03}{suffix}", number, first_page)

    return Sections(open_section, sizes, run.data, run.job.notices)


def warn_of_stale_sections(job: Job, written: list[str]) -> None:
    """Warn if an earlier, longer run left more sections, which a wildcard would mix with the new ones."""
    if not written:
        return
    stem, _, suffix = written[-1].rpartition(f".{len(written):03}")
    following = f"{stem}.{len(written) + 1:03}{suffix}"
    if os.path.exists(following):
        job.notices.warn("option", f"{following} and any sections after it are left from an earlier run")
