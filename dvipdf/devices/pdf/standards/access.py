"""Decides whether a file keeps to PDF/UA, alone or beside PDF/A, and writes or withdraws that claim."""

from __future__ import annotations

from typing import Final

from dvipdf.document.findings import Findings
from dvipdf.document.metadata import Metadata

# PDF/A before part 4 knows this schema only if the file declares it (ISO 14289-1, section 5).
_PROPERTIES: Final = {"part": ("Integer", "The part of ISO 14289 that the file keeps to")}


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
