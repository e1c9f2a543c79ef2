"""Settles the version, standard and encryption of PDF output, from the settings and from the document."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, BinaryIO

from dvipdf.devices.pdf.catalog import creation_date
from dvipdf.devices.pdf.conformance import Conformance
from dvipdf.devices.pdf.device import PdfDevice
from dvipdf.errors import DvipdfError, UsageError
from dvipdf.fonts.library import FontLibrary
from dvipdf.graphics.device import Device
from dvipdf.graphics.document_data import Encryption, FileRequest
from dvipdf.job.output_formats import OutputFormat
from dvipdf.job.rendering import Job, Rendering

if TYPE_CHECKING:
    from dvipdf.devices.pdf.standards.levels import Standard
    from dvipdf.formats.icc import Profile


def prepare_pdf(job: Job, output_format: OutputFormat) -> tuple[Rendering, Callable[[BinaryIO, int], Device]]:
    """Run the first pass. Return it with a function that makes the device for each output file.

    A setting that is wrong is refused now, before any file is opened.
    """
    settings, rendering = job.settings, Rendering(job, output_format)
    request, fonts = rendering.context.document_data.request, rendering.fonts
    if request.is_encryption_damaged:
        raise DvipdfError(
            f"{job.name}: the pdf:encrypt special is wrong, so nothing is written; "
            "it takes userpw (TEXT), ownerpw (TEXT), length 40 to 128 or 256, and perm NUMBER"
        )
    if settings.standard is not None:
        conformance = _for_named_standard(job, settings.standard, request, fonts)
    elif request.claims:
        conformance = _for_claimed_standard(job, request, fonts)
    else:
        conformance = _for_plain_file(job, request)

    def make(out: BinaryIO, first_page: int) -> PdfDevice:
        own = conformance()
        own.overrides_title = settings.title is not None
        return PdfDevice(
            out,
            job.notices,
            own.version,
            settings.compression,
            first_page,
            own,
            _encryption(job, request),
            job.may_fork,
        )

    return rendering, make


def _encryption(job: Job, request: FileRequest) -> Encryption | None:
    if request.encryption is None:
        return None
    return request.encryption.completed(job.settings.default_key_bits, job.settings.default_permissions)


def _for_plain_file(job: Job, request: FileRequest) -> Callable[[], Conformance]:
    chosen = job.settings.pdf_version or request.version
    encryption = _encryption(job, request)
    is_long_key = encryption is not None and encryption.key_bits > 128
    version = chosen or max(job.settings.default_pdf_version, "1.7" if is_long_key else "")
    return lambda: Conformance(version, job.notices, chosen is not None)


def _for_named_standard(
    job: Job, name: str, request: FileRequest, fonts: FontLibrary
) -> Callable[[], Conformance]:
    from dvipdf.devices.pdf.standards.levels import named_standard

    standard, given = named_standard(name), job.settings.pdf_version
    if given is not None and given not in standard.versions:
        allowed = " or ".join(sorted(standard.versions))
        raise UsageError(
            f"{standard.name} is PDF {allowed}, so pdf_version cannot be {given}; leave it unset"
        )
    if request.encryption is not None:
        raise UsageError(
            f"{job.name}: {standard.name} does not allow encryption; remove the pdf:encrypt special"
        )
    intent = _output_intent(job, standard)
    return lambda: _under(standard, job, request, fonts, intent)


def _for_claimed_standard(job: Job, request: FileRequest, fonts: FontLibrary) -> Callable[[], Conformance]:
    from dvipdf.devices.pdf.standards.levels import claimed_standards

    known = [claim.checkable() for claim in claimed_standards(request.claims) if claim.versions]
    return (lambda: _under(known[0], job, request, fonts, None)) if known else _for_plain_file(job, request)


def _under(
    standard: Standard, job: Job, request: FileRequest, fonts: FontLibrary, intent: Profile | None
) -> Conformance:
    from dvipdf.devices.pdf.standards.rules import Rules

    settings, notices = job.settings, job.notices
    rules = Rules(
        standard,
        settings.pdf_version,
        notices,
        creation_date(notices),
        intent,
        settings.output_intent is not None,
        fonts.type1_program,
        request.version,
    )
    if request.encryption is not None:
        rules.findings.fault("it is encrypted", "remove the pdf:encrypt special")
    conformance = Conformance(rules.version, notices)
    conformance.rules = rules
    return conformance


def _output_intent(job: Job, standard: Standard) -> Profile:
    from dvipdf.devices.pdf.standards.identification import intent_problem
    from dvipdf.graphics.color.profiles import srgb
    from dvipdf.job.output_intent import press_profile

    name = job.settings.output_intent
    # Colours that are converted to CMYK are meant for the press whose profile converts them.
    if name is None and not standard.is_for_print and job.settings.colors != "cmyk":
        return srgb()
    profile = press_profile(name, job.finder)
    if problem := intent_problem(profile, standard):
        raise UsageError(f"{name or profile.description}: {problem}; name another with --output-intent")
    return profile
