"""Decides whether a file keeps to PDF/A, PDF/X or PDF/UA, and writes or withdraws each claim."""

from __future__ import annotations

from dvipdf.devices.pdf.conformance import ATTACHMENTS, LAYERS, TRANSPARENCY
from dvipdf.devices.pdf.standards import identification
from dvipdf.devices.pdf.standards.checks import FileChecks
from dvipdf.document.findings import Demand, Findings
from dvipdf.document.metadata import Metadata
from dvipdf.document.standard_rules import allows_annotation
from dvipdf.document.standards import Standard
from dvipdf.document.xmp_schemas import illegal_properties
from dvipdf.formats.icc import Profile
from dvipdf.formats.pdf.objects import Dictionary
from dvipdf.formats.pdf.values import items_of
from dvipdf.formats.xmp import XmpPacket
from dvipdf.graphics.color.profiles import srgb
from dvipdf.hints import Final

# PDF/A before part 4 knows this schema only if the file declares it (ISO 14289-1, section 5).
_PROPERTIES: Final = {"part": ("Integer", "The part of ISO 14289 that the file keeps to")}


class Verdict:
    """Judges a file by what was found while it was mended and written.

    If the document itself makes the claim, `checks` has no output intent, and a fault withdraws the claim
    and does not fail the job. Unless `intent_is_named`, the document's own intent is preferred where it fits.
    """

    def __init__(self, checks: FileChecks, intent_is_named: bool = False, flattens: bool = False) -> None:
        self._checks, self._intent_is_named, self._flattens = checks, intent_is_named, flattens
        self._standard, self._version = checks.standard, checks.findings.version
        self._findings, self._colors = checks.findings, checks.colors
        self.access: AccessVerdict | None = None  # set if the file is to be PDF/UA, alone or as well

    def check_feature(self, version: str, feature: str) -> None:
        """Refuse a feature that the standard forbids, or that came after the file's version of PDF."""
        standard, kind = self._standard, feature.removesuffix(" annotations")
        # An annotation or a file that the standard forbids has a fault of its own, with its own remedy.
        if kind != feature and not allows_annotation(standard, kind):
            return
        if feature == ATTACHMENTS and not standard.allows_attachments:
            return
        is_late = feature in (TRANSPARENCY, LAYERS)
        demand = Demand(lambda other: not (is_late and other.is_early), version)
        if demand.allows(standard):
            self._findings.demand(demand, f"PDF {self._version} lacks {feature}", "do without")
        else:
            remedy = (
                "remove it from annotations, which are not flattened" if self._flattens else "give --flatten"
            )
            self._findings.demand(demand, f"{standard.name} does not allow {feature}", remedy)

    def finish(self, catalog: Dictionary, info: Dictionary, now: bytes, overrides_title: bool) -> None:
        """Give the verdict. Only a file without faults gets, or keeps, the claim to the standard."""
        standard, findings, intent = self._standard, self._findings, self._colors.intent
        self._colors.check_overprinting()
        self._checks.review(info)
        metadata = Metadata(catalog, info, findings.notices)
        if metadata.packet and illegal_properties(metadata.packet, standard, self.access is not None):
            findings.unmended("XMP that keeps to no schema")
        if self.access is not None:
            self.access.judge(findings)
        if self.access is not None and standard.is_for_access:
            metadata.settle_other_claims(None)
            metadata.packet = metadata.packet or XmpPacket()
            metadata.reconcile(self._version, now, overrides_title)
            self.access.identify(metadata, False)
            metadata.store()
            return
        if intent is None:
            claim = self._upheld_claim(catalog, metadata)
        elif findings.faults():
            raise findings.error()
        else:
            claim = standard
            self._choose_intent(catalog, intent)
            if metadata.packet is None or metadata.claims() != [standard]:
                metadata.packet = metadata.packet or XmpPacket()
                metadata.withdraw_claims()
        is_kept = claim is not None
        if is_kept and standard.is_for_print:
            identification.complete_for_print(metadata, findings.notices.file, now)
        metadata.reconcile(self._version, now, overrides_title, standard.is_pdfa_1)
        if claim is not None and not (standard.is_for_print and intent is None):
            identification.identify(metadata, claim, self._version)
        if self.access is not None:
            self.access.identify(metadata, is_kept and not standard.is_pdfa_4)
        if is_kept and not standard.is_for_print:
            catalog["OutputIntents"] = identification.legal_own_intents(catalog["OutputIntents"], standard)
        metadata.store()
        if is_kept and standard.is_pdfa_4:
            modified = info.get("ModDate") or info["CreationDate"]
            info.clear()  # PDF/A-4 keeps all metadata in XMP (ISO 19005-4, section 6.1.3)
            if catalog.get("PieceInfo") is not None:
                info["ModDate"] = modified

    def _upheld_claim(self, catalog: Dictionary, metadata: Metadata) -> Standard | None:
        """The document's own claim to the standard, if it holds. If not, it is withdrawn."""
        standard, findings = self._standard, self._findings
        claim = next((claim for claim in metadata.claims() if claim.checkable() == standard), None)
        if claim is None:
            metadata.settle_other_claims(None)
            return None
        # hyperxmp writes the claim, and leaves the output intent to the driver.
        if not standard.is_for_print and not any(items_of(catalog.get("OutputIntents"))):
            catalog["OutputIntents"] = identification.output_intents(srgb(), standard)
        identification.check_own_intent(catalog.get("OutputIntents"), self._colors, findings)
        identification.check_own_claim(claim, catalog, metadata, findings)
        if not findings.faults():
            metadata.settle_other_claims(standard)
            return claim
        metadata.withdraw_claims()
        head = f"the document says that it is {claim.name}, but it is not, so the claim is removed:"
        findings.notices.warn("unsupported", "\n  ".join([head, *findings.faults()]))
        return None

    def _choose_intent(self, catalog: Dictionary, intent: Profile) -> None:
        given = items_of(catalog.get("OutputIntents"))
        if given and not self._intent_is_named:
            message = f"the document's own output intent is replaced by {intent.description}"
            own = identification.own_intent(given, self._standard)
            if own is not None and not identification.intent_problem(own, self._standard):
                if own.space == intent.space and len(given) == 1:
                    return
                message += "; name its profile with --output-intent to keep it"
            self._findings.notices.warn("option", message)
        catalog["OutputIntents"] = identification.output_intents(intent, self._standard)


class AccessVerdict:
    """`findings` has the faults against PDF/UA. Unless it `is_asked` for, the claim is the document's own."""

    def __init__(self, findings: Findings, is_asked: bool) -> None:
        self.findings = findings
        self._is_asked = is_asked
        self._faults: list[str] = []

    def judge(self, others: Findings) -> None:
        """Raise ConformanceError if a standard that was asked for is broken.

        `others` are those of the file's main standard, which include the rules for fonts.
        """
        both = list(dict.fromkeys([self.findings, others]))
        self._faults = [fault for findings in both for fault in findings.faults()]
        if self._faults and self._is_asked:
            raise self.findings.error(*both[1:])

    def identify(self, metadata: Metadata, needs_schema: bool) -> None:
        standard, packet = self.findings.standard, metadata.packet
        if not self._is_asked and (packet is None or not packet.get("pdfuaid:part")):
            return
        assert packet is not None
        metadata.withdraw_access_claim()
        if self._faults:
            head = f"the document says that it is {standard.name}, but it is not, so the claim is removed:"
            self.findings.notices.warn("unsupported", "\n  ".join([head, *self._faults]))
            return
        metadata.is_access_checked = True
        packet.set("pdfuaid:part", str(standard.part))
        if standard.part == 2:
            packet.set("pdfuaid:rev", "2024")
        if needs_schema:
            packet.declare_schema("pdfuaid", "PDF/UA identification", _PROPERTIES)
