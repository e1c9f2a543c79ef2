"""Makes the information dictionary and the XMP metadata agree (ISO 32000-1, section 14.3)."""

from __future__ import annotations

import datetime
import re

from dvipdf.document.standards import OFFERED, Standard, claimed_standards
from dvipdf.errors import DvipdfError
from dvipdf.formats.pdf.objects import Dictionary, Stream, Value
from dvipdf.formats.pdf.streams import data_of
from dvipdf.formats.pdf.syntax import text_string
from dvipdf.formats.pdf.values import followed, text_of
from dvipdf.formats.xmp import XmpPacket
from dvipdf.hints import Final
from dvipdf.notices import Notices

# The property that matches each entry (ISO 19005-1, section 6.7.3).
_TEXTS: Final = {
    "Title": "dc:title",
    "Author": "dc:creator",
    "Subject": "dc:description",
    "Keywords": "pdf:Keywords",
    "Creator": "xmp:CreatorTool",
    "Producer": "pdf:Producer",
}
_DATES: Final = {"CreationDate": "xmp:CreateDate", "ModDate": "xmp:ModifyDate"}
_CLAIMING_ENTRIES: Final = ("GTS_PDFXVersion", "GTS_PDFXConformance", "GTS_PDFA1Version")
_CLAIMING_PROPERTIES: Final = (
    *[f"pdfaid:{name}" for name in ("part", "conformance", "rev", "year", "amd", "corr")],
    *[f"{prefix}:{name}" for prefix in ("pdfx", "pdfxid") for name in _CLAIMING_ENTRIES[:2]],
)
_PDF_DATE: Final = r"(?:D:)?(\d{4})(\d\d)?(\d\d)?(\d\d)?(\d\d)?(\d\d)?(?:Z.*|([-+]\d\d)'?(\d\d)?'?)?"
XMP_DATE: Final = (
    r"(\d{4})(?:-(\d\d)(?:-(\d\d)(?:T(\d\d):(\d\d)(?::(\d\d)(?:\.\d+)?)?(?:Z|([-+]\d\d):(\d\d))?)?)?)?"
)


class Metadata:
    """The two forms of a file's metadata. `packet` is None if there is no XMP, or if it is damaged."""

    def __init__(self, catalog: Dictionary, info: Dictionary, notices: Notices) -> None:
        self._catalog = catalog
        self._notices = notices
        self.info = info
        self.packet: XmpPacket | None = None
        self.is_access_checked = False  # the file has been found to keep the part of PDF/UA that it claims
        self._data = b""
        try:
            self._data = data_of(followed(catalog.get("Metadata")))
            self.packet = XmpPacket(self._data) if self._data else None
        except DvipdfError as error:
            notices.warn("bad-special", f"the document's metadata is damaged ({error})")

    def claims(self) -> list[Standard]:
        """The standards that the document says it keeps to."""
        given = followed(self.info.get("GTS_PDFXVersion"))
        return claimed_standards(
            self._data + b"GTS_PDFXVersion(%s)" % (given if isinstance(given, bytes) else b"")
        )

    def settle_other_claims(self, checked: Standard | None) -> None:
        """Warn of each claim but that of the `checked` standard. If none was checked, withdraw them."""
        others = [claim for claim in self.claims() if claim != checked]
        is_withdrawn = checked is None and any(claim.family == "A" or claim in OFFERED for claim in others)
        for claim in others:
            message = f"the document says that it is {claim.name}, which was not checked"
            message += ", so the claim is removed" if is_withdrawn else ""
            setting = claim.setting if claim in OFFERED else "pdfa-2b"
            remedy = f"use --standard {setting}" if is_withdrawn else "check it with a validator"
            self._notices.warn("unsupported", f"{message}; {remedy}")
        if is_withdrawn:
            self.withdraw_claims()

    def withdraw_claims(self) -> None:
        for key in _CLAIMING_ENTRIES:
            self.info.pop(key, None)
        if self.packet is None:
            self._catalog["Metadata"] = None
            return
        for name in _CLAIMING_PROPERTIES:
            self.packet.remove(name)

    def withdraw_access_claim(self) -> None:
        for name in ("part", "rev", "amd", "corr"):
            if self.packet is not None:
                self.packet.remove(f"pdfuaid:{name}")

    def main_properties(self) -> dict[str, str]:
        """The packet's values of those properties that the information dictionary has too."""
        found = {name: self.packet.get(name) for name in (*_TEXTS.values(), *_DATES.values()) if self.packet}
        return {name: _joined(name, items) for name, items in found.items() if items}

    def reconcile(self, version: str, now: bytes, overrides_title: bool, one_author: bool = False) -> None:
        """Give both forms the same values. Where they differ, XMP counts, except for what dvipdf sets."""
        packet, info = self.packet, self.info
        if packet is None:
            info.setdefault("CreationDate", now)
            return
        for key, name in _TEXTS.items():
            items, own = packet.get(name), text_of(info.get(key))
            is_ours = key == "Producer" or (key == "Title" and overrides_title)
            text = _legal(own if is_ours or not items else _joined(name, items))
            info[key] = text_string(text) if text else None
            if not text:
                packet.remove(name)
            elif is_ours or not items or (key == "Author" and one_author) or text != _joined(name, items):
                packet.set(name, text)
        for key, name in _DATES.items():
            moment = _moment(XMP_DATE, "".join(packet.get(name))) or _moment(
                _PDF_DATE, text_of(info.get(key))
            )
            if moment is None and key == "CreationDate":
                moment = _moment(_PDF_DATE, now.decode("ascii"))
            info[key] = None if moment is None else _pdf_date(moment)
            if moment is None:
                packet.remove(name)
            else:
                packet.set(name, moment.isoformat().replace("+00:00", "Z"))
        if packet.get("pdf:PDFVersion"):
            packet.set("pdf:PDFVersion", version)

    def store(self) -> None:
        if (
            self.packet is not None
            and not self.is_access_checked
            and (part := self.packet.get("pdfuaid:part"))
        ):
            self.withdraw_access_claim()
            number = "2" if part[0].strip() == "2" else "1"
            message = "the document says that it is PDF/UA, which was not checked, so the claim is removed"
            self._notices.warn("unsupported", f"{message}; use --standard pdfua-{number}")
        if self.packet is not None:
            self._catalog["Metadata"] = packet_stream(self.packet)


def packet_stream(packet: XmpPacket) -> Stream:
    return Stream({"Type": "Metadata", "Subtype": "XML"}, packet.serialize())


def is_date(value: Value) -> bool:
    return _moment(_PDF_DATE, text_of(value)) is not None


def _joined(name: str, items: list[str]) -> str:
    """All the authors, but only the first translation of a title or a subject."""
    return ", ".join(items) if name == "dc:creator" else items[0]


def _legal(text: str) -> str:
    """The text without the characters that XML cannot hold or would change."""
    return re.sub("[\0-\x1f\ufffe\uffff]+", " ", text).strip()


def _moment(pattern: str, text: str) -> datetime.datetime | None:
    """The time that a date gives, if it is valid. One without a time zone is taken as UTC."""
    found = re.fullmatch(pattern, text.strip())
    if found is None:
        return None
    year, month, day = [int(part or 1) for part in found.groups()[:3]]
    hour, minute, second = [int(part or 0) for part in found.groups()[3:6]]
    hours, minutes = found[7] or "+00", found[8] or "00"
    try:
        zone = datetime.timezone(datetime.timedelta(hours=int(hours), minutes=int(hours[0] + minutes)))
        return datetime.datetime(year, month, day, hour, minute, second, tzinfo=zone)
    except ValueError:
        return None


def _pdf_date(moment: datetime.datetime) -> bytes:
    offset = f"{moment:%z}"
    zone = "Z" if offset == "+0000" else f"{offset[:3]}'{offset[3:]}'"
    return f"D:{moment.year:04}{moment:%m%d%H%M%S}{zone}".encode("ascii")
