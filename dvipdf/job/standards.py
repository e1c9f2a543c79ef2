"""Wires a job to PDF/A or PDF/X: the filters that mend its files, and the verdict on each."""

from __future__ import annotations

from collections.abc import Callable
from typing import BinaryIO

from dvipdf.devices.pdf.catalog import creation_date
from dvipdf.devices.pdf.conformance import Conformance
from dvipdf.devices.pdf.device import PdfDevice
from dvipdf.devices.pdf.standards.identification import intent_problem
from dvipdf.devices.pdf.standards.mending import ObjectMending
from dvipdf.devices.pdf.standards.verdict import Verdict
from dvipdf.document.data import FileRequest
from dvipdf.document.standards import Standard, claimed_standards, named_standard
from dvipdf.errors import UsageError
from dvipdf.filters.standard import DocumentMending
from dvipdf.fonts.library import FontLibrary
from dvipdf.formats.icc import Profile
from dvipdf.graphics.color.profiles import srgb
from dvipdf.graphics.device import Device
from dvipdf.job.output_intent import press_profile
from dvipdf.job.rendering import Job
from dvipdf.job.settings import Settings


def keeping_standard(
    job: Job,
    request: FileRequest,
    fonts: FontLibrary,
    make_writer: Callable[[BinaryIO, int, Conformance], PdfDevice],
) -> Callable[[BinaryIO, int], Device] | None:
    """A maker of devices that keep the settings' standard, or else the first known one that is claimed."""
    settings, notices, intent = job.settings, job.notices, None
    if settings.standard is not None:
        standard = _named_standard(job, settings.standard, request)
        intent = _output_intent(job, standard)
    elif (claimed := _claimed_standard(request)) is not None:
        standard = claimed
    else:
        return None

    def make(out: BinaryIO, first_page: int) -> Device:
        now, find_font = creation_date(notices), fonts.type1_program
        rules = ObjectMending(
            standard, settings.pdf_version, notices, now, intent, find_font, request.version
        )
        if request.encryption is not None:
            rules.findings.fault("it is encrypted", "remove the pdf:encrypt special")
        conformance = Conformance(rules.version, notices)
        verdict = Verdict(rules, settings.output_intent is not None, settings.flatten is not False)
        conformance.rules, conformance.verdict = rules, verdict
        return DocumentMending(make_writer(out, first_page, conformance), rules.findings)

    return make


def opaque_standard(settings: Settings, request: FileRequest) -> Standard | None:
    """The standard that a PDF file is to keep, if it allows neither transparency nor layers."""
    standard = _claimed_standard(request) if settings.standard is None else named_standard(settings.standard)
    return standard if standard is not None and standard.is_early else None


def _claimed_standard(request: FileRequest) -> Standard | None:
    return next((claim.checkable() for claim in claimed_standards(request.claims) if claim.versions), None)


def _named_standard(job: Job, name: str, request: FileRequest) -> Standard:
    """Raises UsageError if the settings or the document contradict the standard."""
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
    return standard


def _output_intent(job: Job, standard: Standard) -> Profile:
    name = job.settings.output_intent
    # Colours that are converted to CMYK are meant for the press whose profile converts them.
    if name is None and not standard.is_for_print and job.settings.colors != "cmyk":
        return srgb()
    profile = press_profile(name, job.finder)
    if problem := intent_problem(profile, standard):
        raise UsageError(f"{name or profile.description}: {problem}; name another with --output-intent")
    return profile
