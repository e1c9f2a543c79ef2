"""Wires a job to the filter that flattens its transparency and fixes its layers."""

from __future__ import annotations

import io
from collections.abc import Sequence
from functools import cached_property
from itertools import groupby

from dvipdf.devices.pdf.conformance import Conformance
from dvipdf.devices.pdf.device import PdfDevice
from dvipdf.devices.pdf.writer import PdfWriter
from dvipdf.document.data import Sheet
from dvipdf.document.standards import Standard
from dvipdf.errors import ContentError, PreflightError
from dvipdf.filters.colors.spaces import SpaceConversions
from dvipdf.filters.colors.target import TargetModel
from dvipdf.filters.flattening.filter import Flattening, WholePages
from dvipdf.filters.flattening.patches import PatchOptions
from dvipdf.filters.flattening.transparency import TRANSPARENT
from dvipdf.filters.preflight.inks import image_coverage
from dvipdf.formats.pdf.objects import Value
from dvipdf.graphics.color import CMYK, RGB
from dvipdf.graphics.device import Device
from dvipdf.graphics.drawing import Drawing
from dvipdf.graphics.image import Image
from dvipdf.hints import TYPE_CHECKING, Final
from dvipdf.job.output_intent import press_profile
from dvipdf.job.rendering import DocumentPass, Job
from dvipdf.job.settings import Settings
from dvipdf.job.source import start_pass
from dvipdf.notices import Notices

if TYPE_CHECKING:
    from dvipdf.job.output import PrintRun

_MOST_SINGLE_PAGES: Final = 8


def with_flattening(device: Device, run: PrintRun, standard: Standard | None) -> Device:
    """Wrap the device in the flattening. `standard` is the output's, if it forbids transparency."""
    job, settings, notices = run.job, run.job.settings, run.job.notices

    def press() -> SpaceConversions:
        profile = press_profile(settings.output_intent, job.finder)
        target = TargetModel("cmyk", profile if profile.space == "cmyk" else press_profile(None, job.finder))
        return SpaceConversions(target, True, lambda message: notices.warn("unsupported", message))

    def report(patched: list[int], layered: list[int]) -> None:
        changes = [f"transparency is flattened into pixels on {_named(patched)}"] if patched else []
        changes += [f"layers are fixed as first shown on {_named(layered)}"] if layered else []
        if changes and standard is not None and settings.flatten is None:
            other = "pdfx-4" if standard.is_for_print else "pdfa-2b"
            remedy = f"give --flatten to accept this, or --standard {other} to keep them"
            what = f"{standard.name} allows neither transparency nor layers"
            notices.warn("unsupported", f"{what}, so {', and '.join(changes)}; {remedy}")

    is_for_press = settings.colors == "cmyk" or (standard is not None and standard.is_for_print)
    is_for_screen = standard is not None and settings.output_intent is None
    options = PatchOptions(
        settings.flatten_resolution,
        lambda out: PdfDevice(out, compression=1),
        press,
        CMYK if is_for_press else RGB if is_for_screen else None,
        lambda patch: _check_ink(patch, job),
    )
    is_postscript = run.output_format.language == "PostScript"  # which has no invisible text
    return Flattening(device, run.data, _FirstView(run).shows, notices, options, is_postscript, report)


def _named(numbers: list[int]) -> str:
    """All of these pages, for a message. In a long list, those in a row become a range."""
    pages = sorted(set(numbers))
    names = list(map(str, pages))
    if len(pages) > _MOST_SINGLE_PAGES:
        runs = [[page for _, page in run] for _, run in groupby(enumerate(pages), lambda at: at[1] - at[0])]
        names = [f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in runs]
    return f"page{'s' if pages[1:] else ''} {', '.join(names)}"


def _check_ink(patch: Image, job: Job) -> None:
    """The preflight sees each colour by itself, but blending can add their inks up."""
    most = job.settings.max_ink_coverage
    if not job.settings.preflight or most is None:
        return
    # Each plate may be rounded up by one level.
    if (coverage := image_coverage(patch)) > most + patch.components * 100 / 255:
        cause = f"flattened transparency takes {coverage:.0f}% ink, more than {most}% (max_ink_coverage)"
        raise PreflightError(job.name, [f"page {job.notices.page}: {cause}"])


def _silent_rendering(job: Job) -> DocumentPass:
    return start_pass(job._replace(notices=Notices(job.name, tell=job.notices.tell)))


class _FirstView:
    """Which layers show when the document is opened.

    The catalogue says so, but often only on the last page. So the first layer starts a pass of its own.
    """

    def __init__(self, run: PrintRun) -> None:
        self._run = run

    def shows(self, number: int, control: Value) -> bool:
        return self._verdicts.get(number, True)

    @cached_property
    def _verdicts(self) -> dict[int, bool]:
        import pikepdf

        from dvipdf.pictures.pdf_layers import Layers

        job, controls = self._run.job, dict[int, Value]()

        def note(number: int, control: Value) -> bool:
            controls[number] = control
            return True

        place, rendering = job.stream.tell(), _silent_rendering(job)
        selected = {page.index: page for page in rendering.pages}
        pages = [selected[index] for index in self._run.pages]
        rendering.paint(WholePages(None, note, rendering.context.notices), pages)
        job.stream.seek(place)
        properties = rendering.context.document_data.catalog.get("OCProperties")
        stream = _file_of(properties, list(controls.values()))
        with pikepdf.open(stream) as file:
            layers = Layers(file)
            try:
                verdicts = dict(zip(controls, map(layers.shows, file.Root.Controls.as_list()), strict=True))
            except ValueError as error:
                raise ContentError(str(error)) from None
        for remark in layers.remarks:
            job.notices.warn("unsupported", remark)
        return verdicts


def _file_of(properties: Value, controls: Sequence[Value]) -> io.BytesIO:
    """A PDF file of no pages, so that these layers are judged as those of an included file are."""
    out = io.BytesIO()
    writer = PdfWriter(out, conformance=Conformance("1.7", Notices()))
    pages = writer.write({"Type": "Pages", "Count": 0, "Kids": []})
    writer.close({"Type": "Catalog", "Pages": pages, "OCProperties": properties, "Controls": controls}, None)
    return out


class _Search(WholePages):
    is_found = False

    def paint_page(self, page: Drawing, sheet: Sheet) -> None:
        self.is_found = self.is_found or bool(self.traits.inside(page) & TRANSPARENT)


def settings_for_printer(job: Job) -> Settings:
    """Settle `flatten` for PostScript, by running the pages without output.

    If they have nothing to flatten, the document's code can still pass through. If they have, the printer's
    own fonts are embedded by default, since their glyphs may have to become pixels.
    """
    settings, rendering = job.settings, _silent_rendering(job)
    search = _Search(None, lambda number, control: True, rendering.context.notices)
    rendering.paint(search, rendering.pages)
    if not search.is_found and not search.layered_pages:
        return settings._replace(flatten=False)
    return settings._replace(embed_resident=settings.embed_resident is not False)
