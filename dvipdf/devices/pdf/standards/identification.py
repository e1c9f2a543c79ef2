"""What makes a file say that it keeps a standard: its output intent and its metadata."""

from __future__ import annotations

import os

from dvipdf.devices.pdf.standards.colors import ColorChecks
from dvipdf.document.findings import Findings
from dvipdf.document.metadata import Metadata, is_date
from dvipdf.document.standards import Standard
from dvipdf.errors import DvipdfError
from dvipdf.formats.icc import Profile, read_profile
from dvipdf.formats.pdf.objects import Dictionary, Value
from dvipdf.formats.pdf.streams import data_of
from dvipdf.formats.pdf.syntax import text_string
from dvipdf.formats.pdf.values import entries_of, followed, items_of, text_of
from dvipdf.graphics.color.profiles import profile_stream


def intent_problem(profile: Profile, standard: Standard) -> str | None:
    """Why a profile cannot be the output intent under a standard, if it cannot."""
    if profile.version > (2 if standard.is_early else 4):
        return f"{standard.name} does not allow an ICC profile of version {profile.version}"
    if profile.space == "lab" or profile.device_class not in ("prtr", "mntr"):
        return "an output intent must be the profile of a printer or a screen"
    if standard.is_for_print and profile.device_class != "prtr":
        return f"{standard.name} needs the profile of a printer, and this is one of a screen"
    if standard.name == "PDF/X-1a" and profile.space == "rgb":
        return "PDF/X-1a needs a CMYK or gray profile"
    return None


def _subtype(standard: Standard) -> str:
    return "GTS_PDFX" if standard.is_for_print else "GTS_PDFA1"


def output_intents(profile: Profile, standard: Standard) -> list[Value]:
    """The catalogue's OutputIntents (ISO 32000-1, section 14.11.5)."""
    description = text_string(profile.description)
    intent: Dictionary = {
        "Type": "OutputIntent",
        "S": _subtype(standard),
        "OutputConditionIdentifier": b"Custom" if standard.is_for_print else description,
        "OutputCondition": description,
        "Info": description,
        "DestOutputProfile": profile_stream(profile),
    }
    return [intent]


def own_intent(intents: Value, standard: Standard) -> Profile | None:
    """The profile of the document's own output intent for the standard, if it has a sound one."""
    for intent in map(entries_of, items_of(intents)):
        if intent.get("S") == _subtype(standard):
            try:
                return read_profile(data_of(intent.get("DestOutputProfile")), "")
            except DvipdfError:
                return None
    return None


def legal_own_intents(intents: Value, standard: Standard) -> Value:
    """The document's intents, which all have one sound profile, with that profile's stream made anew."""
    profile = own_intent(intents, standard)
    if profile is None:
        return intents
    stream = profile_stream(profile)
    return [
        {
            **intent,
            "DestOutputProfile": stream if "DestOutputProfile" in intent else None,
            "DestOutputProfileRef": None,
        }
        for intent in map(entries_of, items_of(intents))
        if intent
    ]


def check_own_claim(claim: Standard, catalog: Dictionary, metadata: Metadata, findings: Findings) -> None:
    """Check what a document must bring for its claim, apart from the output intent."""
    if not claim.exists:
        findings.needs_flag(f"there is no level {claim.name}")
    if metadata.packet is None and not (claim.is_for_print and claim.is_early):
        findings.needs_flag("the document has no sound XMP metadata")
    is_marked = entries_of(catalog.get("MarkInfo")).get("Marked")
    if claim.is_level_a and not (is_marked and entries_of(catalog.get("StructTreeRoot"))):
        findings.needs_flag(f"{claim.name} needs tags, and the document has none")


def check_own_intent(intents: Value, colors: ColorChecks, findings: Findings) -> None:
    standard, profile = findings.standard, own_intent(intents, findings.standard)
    listed = [entries_of(intent) for intent in items_of(intents)]
    if profile is None:
        # The first levels of PDF/X may name a registered printing condition instead.
        is_named = any(intent.get("S") == "GTS_PDFX" and "RegistryName" in intent for intent in listed)
        if not (standard.is_for_print and standard.is_early and is_named):
            findings.needs_flag("the document has no output intent with a sound profile")
        return
    if problem := intent_problem(profile, standard):
        findings.needs_flag(problem)
    if len({id(intent["DestOutputProfile"]) for intent in listed if "DestOutputProfile" in intent}) > 1:
        findings.needs_flag("the document's output intents have different profiles")
    for space, page in colors.used.items():
        if space.components != profile.components or profile.space == "lab":
            findings.needs_flag(
                f"{space.family.removeprefix('Device')} colour does not suit the output intent", page
            )


def complete_for_print(metadata: Metadata, file_name: str, now: bytes) -> None:
    """Add the entries that PDF/X demands of the information dictionary (ISO 15930-7, section 6.10)."""
    info = metadata.info
    if not text_of(info.get("Title")).strip():
        info["Title"] = text_string(os.path.splitext(os.path.basename(file_name))[0] or "Untitled")
    if not is_date(info.get("ModDate")):
        info["ModDate"] = now
    if followed(info.get("Trapped")) not in ("True", "False"):
        info["Trapped"] = "False"


def _identifier(packet: bytes) -> str:
    # These two are slow to import, and only PDF/X needs an identifier.
    import hashlib
    import uuid

    return f"uuid:{uuid.UUID(bytes=hashlib.sha256(packet).digest()[:16], version=4)}"


def identify(metadata: Metadata, standard: Standard, version: str) -> None:
    """Make the metadata claim the standard. The packet and the information must agree already."""
    packet, info = metadata.packet, metadata.info
    assert packet is not None
    if not standard.is_for_print:
        packet.set("pdfaid:part", str(standard.part))
        if standard.level:
            packet.set("pdfaid:conformance", standard.level.upper())
        else:
            packet.remove("pdfaid:conformance")
        if standard.is_pdfa_4:
            packet.set("pdfaid:rev", "2020")  # older LaTeX follows a draft, which called it the year
        return
    # Each of the first two parts has an edition for PDF 1.3, and one of 2003 for PDF 1.4.
    name = standard.name
    if standard.part == 1 and version == "1.3":
        name, info["GTS_PDFXConformance"] = "PDF/X-1:2001", b"PDF/X-1a:2001"
        packet.set("pdfx:GTS_PDFXConformance", "PDF/X-1a:2001")
    elif standard.is_early:
        name += ":2002" if version == "1.3" else ":2003"
    info["GTS_PDFXVersion"] = name.encode("ascii")
    packet.set("pdfxid:GTS_PDFXVersion", name)
    packet.set("pdf:Trapped", str(followed(info["Trapped"])))
    identifier = _identifier(packet.serialize())
    for key, value in (
        ("xmp:MetadataDate", packet.get("xmp:ModifyDate")[0]),
        ("xmpMM:DocumentID", identifier),
        ("xmpMM:InstanceID", identifier),
        ("xmpMM:VersionID", "1"),
        ("xmpMM:RenditionClass", "default"),
    ):
        if not packet.get(key):
            packet.set(key, value)
