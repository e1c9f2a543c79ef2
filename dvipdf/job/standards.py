"""Wires a job to PDF/A, PDF/UA or PDF/X: the filters that mend its files, and the verdict on each."""

from __future__ import annotations

from collections.abc import Callable

from dvipdf.devices.pdf.conformance import Conformance
from dvipdf.devices.pdf.device import PdfDevice
from dvipdf.devices.pdf.standards.checks import FileChecks
from dvipdf.devices.pdf.standards.identification import intent_problem
from dvipdf.devices.pdf.standards.verdict import AccessVerdict, Verdict
from dvipdf.document.data import FileRequest, creation_date
from dvipdf.document.findings import Findings, StandardChoice
from dvipdf.document.standards import (
    Standard,
    claimed_access,
    claimed_standards,
    common_versions,
    named_standard,
    named_standards,
)
from dvipdf.errors import UsageError
from dvipdf.filters.standards.document import DocumentMending
from dvipdf.filters.standards.filter import StandardMending
from dvipdf.filters.standards.lettering import Lettering
from dvipdf.fonts.library import FontLibrary
from dvipdf.formats.icc import Profile
from dvipdf.graphics.color.profiles import srgb
from dvipdf.graphics.device import Device
from dvipdf.graphics.imposed import ImposingDevice
from dvipdf.hints import BinaryIO, Final
from dvipdf.job.output_intent import press_profile
from dvipdf.job.rendering import Job
from dvipdf.job.settings import Settings

_READABLE_ALOUD: Final = 512  # the permission that PDF/UA demands of an encrypted file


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
        intent = None if standard.is_for_access else _output_intent(job, standard)
    elif (claimed := _claimed_standard(request) or claimed_access(request.claims)) is not None:
        standard = claimed
    else:
        return None
    asked = next((each for each in named_standards(settings.standard or "") if each.is_for_access), None)
    access = asked or _own_access(standard, request)

    def make(out: BinaryIO, first_page: int) -> Device:
        choice = StandardChoice(
            standard, settings.pdf_version, request.version, None if access == standard else access
        )
        rules = FileChecks(Findings(choice, notices), intent)
        now, lettering = creation_date(notices), Lettering(fonts.type1_program)
        if _forbids_encryption(standard, request):
            rules.findings.fault("it is encrypted", "remove the pdf:encrypt special")
        conformance = Conformance(choice.version, notices)
        verdict = Verdict(rules, settings.output_intent is not None, settings.flatten is not False)
        conformance.rules, conformance.verdict = rules, verdict
        findings = rules.findings  # those of the standard that has the rules for tags
        if access is not None:
            findings = findings if access == standard else Findings(StandardChoice(access), notices)
            verdict.access = AccessVerdict(findings, asked is not None)
        writer: ImposingDevice = make_writer(out, first_page, conformance)
        writer = StandardMending(writer, rules.findings, intent, lettering, now, access, first_page)
        if findings.standard.needs_tags:
            from dvipdf.filters.tagging.access import AccessMending

            writer = AccessMending(writer, findings)
        return DocumentMending(writer, rules.findings, access is not None)

    return make


def opaque_standard(settings: Settings, request: FileRequest) -> Standard | None:
    """The standard that a PDF file is to keep, if it allows neither transparency nor layers."""
    standard = _claimed_standard(request) if settings.standard is None else named_standard(settings.standard)
    return standard if standard is not None and standard.is_early else None


def _own_access(standard: Standard, request: FileRequest) -> Standard | None:
    """The part of PDF/UA that the document claims, if it can be checked beside the file's standard."""
    claim = claimed_access(request.claims)
    if claim is None or claim == standard:
        return claim
    is_apart = standard.is_for_print or standard.needs_tags or not common_versions([standard, claim])
    return None if is_apart else claim


def _forbids_encryption(standard: Standard, request: FileRequest) -> bool:
    encryption = request.encryption
    return encryption is not None and not (
        standard.is_for_access and encryption.permissions & _READABLE_ALOUD
    )


def _claimed_standard(request: FileRequest) -> Standard | None:
    return next((claim.checkable() for claim in claimed_standards(request.claims) if claim.versions), None)


def _named_standard(job: Job, name: str, request: FileRequest) -> Standard:
    """Raises UsageError if the settings or the document contradict the standard."""
    standard, given = named_standard(name), job.settings.pdf_version
    versions = common_versions(named_standards(name))
    if given is not None and given not in versions:
        allowed = " or ".join(sorted(versions))
        raise UsageError(
            f"{standard.name} is PDF {allowed}, so pdf_version cannot be {given}; leave it unset"
        )
    if _forbids_encryption(standard, request):
        if standard.is_for_access:
            cause = f"{standard.name} needs the permission to read aloud"
            raise UsageError(f"{job.name}: {cause}; add {_READABLE_ALOUD} to the perm of pdf:encrypt")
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
