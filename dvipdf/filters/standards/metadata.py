"""Leaves out of a document's own XMP what the standard does not allow."""

from __future__ import annotations

from dvipdf.document.findings import Findings
from dvipdf.document.metadata import Metadata, packet_stream
from dvipdf.document.xmp_schemas import illegal_properties
from dvipdf.formats.pdf.objects import Dictionary
from dvipdf.formats.xmp import XmpPacket
from dvipdf.notices import Notices


def mend_metadata(
    catalog: Dictionary, info: Dictionary, findings: Findings, is_asked: bool, checks_access: bool
) -> None:
    """Give the catalogue a legal packet. Unless the standard `is_asked` for, the document claims it."""
    standard, metadata = findings.standard, Metadata(catalog, info, Notices())  # the writer warns of damage
    packet, main = metadata.packet, metadata.main_properties()
    if packet is None or standard.is_for_access:
        return
    # PDF/A-4 takes properties of any schema, such as the one in which LaTeX claims PDF/UA.
    if is_asked and not standard.is_pdfa_4 and metadata.claims() != [standard]:
        if len(packet.properties()) > len(main):
            findings.notices.warn(
                "unsupported",
                "of the document's own XMP, only the title, author, subject, keywords and dates are kept, "
                "as the rest was not written for this standard",
            )
        packet = XmpPacket()
    elif not standard.is_for_print:
        packet.unify()
    illegal = illegal_properties(packet, standard, checks_access)
    for found in illegal:
        found.remove()
    for name, value in main.items():
        if not packet.get(name):  # a title or an author of the wrong type comes back in the right one
            packet.set(name, value)
    if lost := sorted({found.name for found in illegal} - main.keys()):
        change = f"these are left out: {', '.join(lost)[:200]}"
        findings.mended("XMP properties that keep to no known or declared schema", change)
    for found in illegal_properties(packet, standard, checks_access):
        found.remove()  # a date that is none; the information dictionary gives it
    catalog["Metadata"] = packet_stream(packet)
