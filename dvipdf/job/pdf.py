"""Settles the version, standard and encryption of PDF output, from the settings and from the document."""

from __future__ import annotations

from collections.abc import Callable

from dvipdf.devices.pdf.conformance import Conformance
from dvipdf.devices.pdf.device import PdfDevice
from dvipdf.errors import DvipdfError
from dvipdf.graphics.device import Device
from dvipdf.hints import BinaryIO
from dvipdf.job.output_formats import OutputFormat
from dvipdf.job.rendering import DocumentPass, Job
from dvipdf.job.source import start_pass


def prepare_pdf(
    job: Job, output_format: OutputFormat
) -> tuple[DocumentPass, Callable[[BinaryIO, int], Device]]:
    """Run the first pass. Return it with a function that makes the device for each output file.

    A setting that is wrong is refused now, before any file is opened.
    """
    settings, rendering = job.settings, start_pass(job, output_format)
    request = rendering.context.document_data.request
    if request.is_encryption_damaged:
        raise DvipdfError(
            f"{job.name}: the pdf:encrypt special is wrong, so nothing is written; "
            "it takes userpw (TEXT), ownerpw (TEXT), length 40 to 128 or 256, and perm NUMBER"
        )
    encryption = request.encryption

    def make_writer(out: BinaryIO, first_page: int, conformance: Conformance) -> PdfDevice:
        conformance.overrides_title = settings.title is not None
        version, level = conformance.version, settings.compression
        return PdfDevice(
            out,
            job.notices,
            version,
            level,
            first_page,
            conformance,
            encryption,
            job.may_fork,
            settings.linearize,
        )

    if settings.standard is not None or request.claims:
        from dvipdf.job.standards import keeping_standard

        if make := keeping_standard(job, request, rendering.fonts, make_writer):
            return rendering, make
    chosen = settings.pdf_version or request.version
    is_long_key = encryption is not None and encryption.key_bits > 128
    version = chosen or max(settings.default_pdf_version, "1.7" if is_long_key else "")
    return rendering, lambda out, first: make_writer(
        out, first, Conformance(version, job.notices, bool(chosen))
    )
