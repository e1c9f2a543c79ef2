"""Wires a job to the PostScript device."""

from __future__ import annotations

import os
from collections.abc import Callable

from dvipdf.devices.postscript.device import PostScriptDevice
from dvipdf.devices.postscript.structure import PrintOptions
from dvipdf.graphics.device import Device
from dvipdf.hints import BinaryIO, Final
from dvipdf.job.output_formats import OutputFormat
from dvipdf.job.rendering import DocumentPass, Job
from dvipdf.job.settings import converts_colors, reduces_pictures
from dvipdf.job.source import start_pass
from dvipdf.specials.dvips.document import DvipsDocument, InterpretedDocument
from dvipdf.specials.registry import DIALECTS

_DIALECTS: Final = {**DIALECTS, "dvips": "dvipdf.specials.dvips.passthrough:PassThroughDialect"}


def prepare_postscript(
    job: Job, output_format: OutputFormat
) -> tuple[DocumentPass, Callable[[BinaryIO, int], Device]]:
    """Run the first pass. Return it with a function that makes the device for each output file."""
    settings = job.settings
    # No filter sees code that passes through.
    runs_code = (
        converts_colors(settings)
        or reduces_pictures(settings)
        or settings.outline_fonts
        or settings.flatten
        or job.program is not None
    )
    rendering = start_pass(job, output_format, DIALECTS if runs_code else _DIALECTS)
    pages = len(rendering.pages)
    pages = min(pages, settings.section_pages or 1) if settings.split else pages * settings.collated_copies
    pages_a_file = pages * settings.page_copies
    if output_format.is_tight and pages_a_file > 1:
        copies = settings.page_copies * (1 if settings.split else settings.collated_copies)
        each = "-i -S 1" if settings.section_pages else "-i"
        remedy = f"choose a page with -pp, or write a file for each with {each}"
        job.notices.warn(
            "option",
            f"an EPS file holds one page, so these {pages_a_file} are written as tight pages of ordinary "
            f"PostScript; {'leave out the copies (-b and -C)' if copies > 1 else remedy}",
        )
    order = b"Descend" if settings.reverse else b"Ascend"
    options = PrintOptions(
        title=os.path.basename(job.name) if settings.title is None else settings.title,
        tight=settings.tight,
        copies=settings.copies,
        manual_feed=settings.manual_feed,
        strip_comments=settings.strip_comments,
        compress_bitmaps=settings.compress_bitmaps,
        whole_pixels=settings.pixel_rounding,
        page_order=b"Special" if settings.collated_copies > 1 or settings.booklet else order,
        links=settings.links,
    )

    document = rendering.context.part(DvipsDocument)
    source = InterpretedDocument(rendering.context, document) if runs_code else document
    return rendering, lambda out, first: PostScriptDevice(out, source, rendering.fonts, options, first)
