"""The rule that XMP keeps to predefined or declared schemas (ISO 19005-1, 6.7.8; ISO 19005-2, 6.6.2.3)."""

from __future__ import annotations

import re

from dvipdf.document.metadata import XMP_DATE
from dvipdf.document.standards import Standard
from dvipdf.formats.xmp import NAMESPACES, XmpPacket, XmpProperty
from dvipdf.hints import Final

# The properties of XMP's edition of 2004 that describe a document, by their types. Those that are structures,
# and those that describe photographs or recordings, are not known here.
_PREDEFINED: Final = {
    "text": "dc:coverage dc:format dc:identifier dc:source pdf:Keywords pdf:PDFVersion pdf:Producer "
    "pdfaid:amd pdfaid:conformance xmp:BaseURL xmp:CreatorTool xmp:Nickname "
    "xmpRights:Certificate xmpRights:WebStatement "
    "xmpMM:DocumentID xmpMM:InstanceID xmpMM:LastURL xmpMM:Manager xmpMM:ManagerVariant xmpMM:ManageTo "
    "xmpMM:ManageUI xmpMM:RenditionClass xmpMM:RenditionParams xmpMM:VersionID photoshop:AuthorsPosition "
    "photoshop:CaptionWriter photoshop:Category photoshop:City photoshop:Country photoshop:Credit "
    "photoshop:Headline photoshop:Instructions photoshop:Source photoshop:State "
    "photoshop:TransmissionReference",
    "date": "xmp:CreateDate xmp:MetadataDate xmp:ModifyDate photoshop:DateCreated",
    "integer": "pdfaid:part xmpMM:SaveID xmpTPg:NPages photoshop:Urgency",
    "boolean": "xmpRights:Marked",
    "bag text": "dc:contributor dc:language dc:publisher dc:relation dc:subject dc:type xmp:Advisory "
    "xmp:Identifier xmpRights:Owner",
    "seq text": "dc:creator",
    "seq date": "dc:date",
    "lang alt": "dc:description dc:rights dc:title xmpRights:UsageTerms",
}
_ADDED_IN_2005: Final = {
    "text": "pdfaid:corr xmp:Label",
    "real": "xmp:Rating",
    "seq text": "xmpTPg:PlateNames",
}
_PATTERNS: Final = {
    **dict.fromkeys(["text", "uri", "url", "agentname", "propername", "locale", "mimetype"], ".*"),
    "date": XMP_DATE,
    "integer": r"[-+]?\d+",
    "real": r"[-+]?(\d+\.?\d*|\.\d+)",
    "boolean": "True|False",
}
_EXTENSIONS: Final = ("http://www.aiim.org/pdfa/ns/extension/", "schemas")

Types = dict[tuple[str, str], str]  # by namespace and name


def illegal_properties(packet: XmpPacket, standard: Standard, checks_access: bool) -> list[XmpProperty]:
    """The properties that no schema defines, or whose value is not of its type.

    Those of the claims that are checked do not count, as they are written anew.
    """
    if standard.family != "A" or standard.is_pdfa_4:
        return []
    properties = packet.properties()
    types: Types = {}
    for extensions in [found for found in properties if found.key == _EXTENSIONS][:1]:
        if (declared := _declared_types(extensions)) is not None:
            types = {**declared, _EXTENSIONS: "bag schema"}
    for table in (_PREDEFINED, _ADDED_IN_2005 if standard.part > 1 else {}):
        for kind, names in table.items():
            for prefix, _, name in [name.partition(":") for name in names.split()]:
                types[NAMESPACES[prefix], name] = kind
    return [
        found
        for found in properties
        if not _is_of_type(found, types.get(found.key))
        and found.key != (NAMESPACES["pdfaid"], "part")
        and not (checks_access and found.key[0] == NAMESPACES["pdfuaid"])
    ]


def _declared_types(extensions: XmpProperty) -> Types | None:
    """The types that the extension schemas give. It is None if a schema lacks a field that it must have."""
    types: Types = {}
    for schema in extensions.items():
        fields = schema.fields()
        if not fields.keys() >= {"schema", "namespaceURI", "prefix"}:
            return None
        for declaration in fields["property"].items() if "property" in fields else []:
            texts = {name: field.text() or "" for name, field in declaration.fields().items()}
            is_whole = texts.keys() >= {"name", "valueType", "description"}
            if not is_whole or texts.get("category") not in ("internal", "external"):
                return None
            kind = re.sub("^(open |closed )?choice( of)? ?", "", texts["valueType"].lower())
            types[fields["namespaceURI"].text() or "", texts["name"]] = kind or "text"
    return types


def _is_of_type(value: XmpProperty, kind: str | None) -> bool:
    if kind is None:
        return False
    if kind == "lang alt":
        return value.array_kind() == "alt" and all(item.language() for item in value.items())
    array, _, item_kind = kind.partition(" ")
    if array in ("bag", "seq", "alt"):
        return value.array_kind() == array and all(_is_of_type(item, item_kind) for item in value.items())
    if kind not in _PATTERNS:
        return True  # it is a structure that the document declares
    text = value.text()
    return text is not None and re.fullmatch(_PATTERNS[kind], text, re.DOTALL | re.ASCII) is not None
