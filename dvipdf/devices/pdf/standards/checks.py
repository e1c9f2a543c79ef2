"""The checks that every PDF object passes on its way into a file that keeps to a standard."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from collections.abc import Mapping

from dvipdf.devices.pdf.conformance import features_of
from dvipdf.devices.pdf.standards.colors import ColorChecks
from dvipdf.devices.pdf.standards.limits import ImplementationLimits
from dvipdf.devices.pdf.standards.streams import check_encoding, check_raw_form
from dvipdf.document import standard_rules
from dvipdf.document.findings import Demand, Findings
from dvipdf.document.standard_rules import attachment_name, embeds_file
from dvipdf.fonts.faces import Face
from dvipdf.formats.icc import Profile
from dvipdf.formats.pdf.objects import Dictionary, Ref, Stream, Value
from dvipdf.formats.pdf.values import (
    PRINTED,
    UNSEEN,
    annotation_flags,
    entries_of,
    followed,
    is_group,
    text_of,
)
from dvipdf.graphics.color import RGB
from dvipdf.graphics.page_boxes import box_of
from dvipdf.hints import Final

_NEVER_DRAWN: Final = ("Caret", "Watermark", "Redact")
_ATTACHING: Final = Demand(lambda standard: standard.allows_attachments)


def _is_legal_link(entries: Dictionary) -> bool:
    """Whether a dictionary is a plain link that is printed, or the action of one."""
    if standard_rules.is_jump(entries):
        return True
    return entries.get("F") == PRINTED and standard_rules.is_plain_link(entries)


class FileChecks:
    """Notes in `findings` what breaks the standard, whether filters could not mend it or have missed it.

    `intent` is the output intent of a standard that the user asked for. It is None if the document itself
    makes the claim.
    """

    def __init__(self, findings: Findings, intent: Profile | None) -> None:
        self.findings, self.standard = findings, findings.standard
        self.colors = ColorChecks(findings, intent)
        self.limits = ImplementationLimits(findings)
        self._is_for_access = self.standard.is_for_access
        self._allows_links = standard_rules.allows_plain_links(self.standard)

    def review(self, given: Mapping[str, Value]) -> Mapping[str, Value]:
        """Check a dictionary. Return it with its numbers as the standard has them written."""
        if self._allows_links and isinstance(given, dict) and _is_legal_link(given):
            for value in given.values():
                self.limits.scalar(value)
            return given
        entries: Dictionary = {key: value for key, value in given.items() if value is not None}
        for key, _ in standard_rules.forbidden_entries(entries, self.standard):
            self.findings.unmended(f"the entry /{key}")
        if "EF" in entries and embeds_file(entries):
            cause = f"the file {text_of(attachment_name(entries))!r} is attached"
            if self.findings.demand(_ATTACHING, cause, "remove it") and "AFRelationship" not in entries:
                self.findings.unmended("an attachment without a relationship")
        if self._is_for_access:
            return entries
        subtype = followed(entries.get("Subtype"))
        if subtype == "PS":
            self.findings.fault("a PostScript XObject is not allowed", "remove the special that defines it")
        elif isinstance(subtype, str) and "Rect" in entries:
            self._check_annotation(subtype, entries_of(entries))
        self._check_colors(entries)
        self.limits.check_size(entries, False)
        self.limits.scalar(max(entries, key=len, default=""))
        return {key: self.limits.scalar(value) for key, value in entries.items()}

    def review_array(self, items: list[Value]) -> list[Value]:
        self.limits.check_size(items, True)
        return [self.limits.scalar(item) for item in items]

    def check_content(self, data: bytes, saves: int) -> None:
        self.limits.check_content(data, saves)

    def check_boxes(self, given: Dictionary, page: int) -> None:
        self.limits.check_boxes(given, page)

    def check_face(self, face: Face) -> None:
        if not face.is_embedded:
            remedy = "install its font file and map line, or embed it in the figure that uses it"
            if face.code_bytes == 2:
                remedy = "install a font to take its place"
            remedy += "; if embedding was turned off, give --embed-resident"
            self.findings.fault(f"the font {face.name} is not embedded", remedy)

    def check_stream(self, stream: Stream, is_ours: bool) -> None:
        """`is_ours` says that the device has just made the stream from a drawing."""
        check_encoding(stream, self.findings)
        entries = stream.dictionary
        is_form = "BBox" in entries and "ShadingType" not in entries
        # Only the device can give a form resources that have their object number already.
        if is_form and not is_ours and not isinstance(entries.get("Resources"), Ref):
            check_raw_form(stream, self.colors, self.limits, self.findings)

    def _check_colors(self, entries: Dictionary) -> None:
        for key in ("ColorSpace", "Colorants", "CS"):
            if key in entries and (key != "CS" or is_group(entries)):
                named = followed(entries[key])
                for space in named.values() if isinstance(named, dict) else [named]:
                    self.colors.check_value(space)
        if "OPM" in entries and followed(entries["OPM"]) == 1:
            self.colors.overprints_inks |= bool(followed(entries.get("OP")) or followed(entries.get("op")))

    def _check_annotation(self, kind: str, entries: Dictionary) -> None:
        """ISO 19005-2, section 6.3; ISO 15930-7, section 6.17."""
        standard, findings, allows = self.standard, self.findings, standard_rules.allows_annotation
        normal = entries_of(entries.get("AP")).get("N")
        if not allows(standard, kind):
            # No standard is advised that would only go on to ask for an appearance which we cannot draw.
            can_show = kind not in _NEVER_DRAWN or normal is not None
            version = max([version for version, _ in features_of(entries)], default="")
            demand = Demand(lambda other: can_show and allows(other, kind), version)
            findings.demand(demand, f"a {kind} annotation is not allowed", "remove it")
            return
        if standard.is_for_print:
            return
        if annotation_flags(entries) & UNSEEN:
            findings.fault(f"a {kind} annotation is hidden", "remove it, or let it show")
        if not annotation_flags(entries) & PRINTED:
            findings.unmended("an annotation that is not printed")
        if standard.is_pdfa_1 and (entries.get("C") or entries.get("IC")):
            self.colors.check(RGB)
        shown = entries_of(normal).get(str(entries.get("AS"))) if isinstance(normal, dict) else normal
        if shown is None and standard_rules.needs_appearance(standard, kind) and box_of(entries.get("Rect")):
            cause = f"a {kind} annotation has no appearance, and dvipdf cannot draw one for it"
            findings.fault(cause, "remove it, or typeset what it shows")
