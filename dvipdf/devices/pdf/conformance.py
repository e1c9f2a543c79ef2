"""The conformance profile of a PDF file: its version, and perhaps a standard.

Each part of the PDF device consults it. The checks of PDF/A and PDF/X are in standards/, which is loaded only
for a file that keeps to one of them.
"""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from collections.abc import Iterator, Mapping

from dvipdf.formats.pdf.objects import Dictionary, Value
from dvipdf.formats.pdf.values import entries_of, followed, is_transparent, items_of
from dvipdf.hints import TYPE_CHECKING, Final, Protocol
from dvipdf.notices import Notices

if TYPE_CHECKING:
    from dvipdf.devices.pdf.standards.colors import ColorChecks
    from dvipdf.devices.pdf.standards.verdict import Verdict
    from dvipdf.document.standards import Standard
    from dvipdf.fonts.faces import Face
    from dvipdf.formats.pdf.objects import Stream

TRANSPARENCY: Final = "transparency"
ATTACHMENTS: Final = "attachments to the whole document"
LAYERS: Final = "layers (optional content)"

# These follow the version notes in the tables of ISO 32000.
_BY_KEY: Final = {
    "EmbeddedFiles": ("1.4", ATTACHMENTS),
    "OCProperties": ("1.5", LAYERS),
    "UserUnit": ("1.6", "a page's UserUnit"),
    "Collection": ("1.7", "portfolios"),
    "Namespaces": ("2.0", "namespaces of tags"),
    "UseBlackPtComp": ("2.0", "black point compensation"),
}
_FILTERS: Final = {"JBIG2Decode": ("1.4", "JBIG2 images"), "JPXDecode": ("1.5", "JPEG 2000 images")}
_ANNOTATIONS: Final = {
    **dict.fromkeys(["Squiggly", "PrinterMark"], "1.4"),
    **dict.fromkeys(["Polygon", "PolyLine", "Caret", "Screen"], "1.5"),
    **dict.fromkeys(["Watermark", "3D"], "1.6"),
    **dict.fromkeys(["Redact", "RichMedia"], "1.7"),  # RichMedia is Adobe's extension of 1.7
    "Projection": "2.0",
}
_ACTIONS: Final = {
    **dict.fromkeys(["SetOCGState", "Rendition", "Trans"], "1.5"),
    **dict.fromkeys(["GoToE", "GoTo3DView"], "1.6"),
    "GoToDp": "2.0",
}
# Apart from annotations and actions, only a dictionary with one of these keys can need more than PDF 1.3.
_TELLING_KEYS: Final = frozenset(
    [
        *["ca", "CA", "BM", "SMask", "UseBlackPtComp", "BitsPerComponent", "UserUnit"],
        *["OCProperties", "Collection", "EmbeddedFiles", "Namespaces", "FontFile3"],
    ]
)


def features_of(entries: Mapping[str, Value]) -> Iterator[tuple[str, str]]:
    """The version and the name of each feature after PDF 1.3 that a dictionary uses."""
    for key, feature in _BY_KEY.items():
        if followed(entries.get(key)) is not None:
            yield feature
    if is_transparent(entries):
        yield "1.4", TRANSPARENCY
    subtype, kind = followed(entries.get("Subtype")), followed(entries.get("S"))
    if subtype == "Image":
        if followed(entries.get("BitsPerComponent")) == 16:
            yield "1.5", "16-bit images"
        for name in items_of(entries.get("Filter")) or [followed(entries.get("Filter"))]:
            if isinstance(name, str) and name in _FILTERS:
                yield _FILTERS[name]
    elif isinstance(subtype, str) and subtype in _ANNOTATIONS:
        yield _ANNOTATIONS[subtype], f"{subtype} annotations"
    if isinstance(kind, str) and kind in _ACTIONS:
        yield _ACTIONS[kind], f"{kind} actions"
    if "FontFile3" in entries and entries_of(entries["FontFile3"]).get("Subtype") == "OpenType":
        yield "1.6", "embedded OpenType fonts"


def _may_need_version(entries: dict[str, Value]) -> bool:
    """Whether a dictionary could need more than PDF 1.3. Links do not, and a book has thousands."""
    if entries.get("S") not in (None, "GoTo", "URI"):
        return True
    return ("Rect" in entries and entries.get("Subtype") != "Link") or not _TELLING_KEYS.isdisjoint(entries)


class ObjectChecks(Protocol):
    """What the writer asks of `FileChecks`. Naming that class would load its library in every job."""

    standard: Standard
    colors: ColorChecks

    def review(self, given: Mapping[str, Value]) -> Mapping[str, Value]: ...
    def review_array(self, items: list[Value]) -> list[Value]: ...
    def check_face(self, face: Face) -> None: ...
    def check_stream(self, stream: Stream, is_ours: bool) -> None: ...
    def check_content(self, data: bytes, saves: int) -> None: ...
    def check_boxes(self, given: Dictionary, page: int) -> None: ...


class Conformance:
    """The version that a file's header gives, and under a standard its `rules` and its `verdict`.

    If nobody chose the version (`is_chosen`), a newer feature raises it through the catalogue's Version.
    `overrides_title` says that the title is the user's, which also replaces the one in the document's XMP.
    """

    def __init__(self, version: str, notices: Notices, is_chosen: bool = True) -> None:
        self.version = version
        self.notices = notices
        self.rules: ObjectChecks | None = None
        self.verdict: Verdict | None = None
        self.overrides_title = False
        self._is_chosen = is_chosen
        self._needed = version

    @property
    def lists_subsets(self) -> bool:
        """Whether a font subset needs a CharSet or CIDSet (ISO 19005-1, section 6.3.5)."""
        return self.rules is not None and self.rules.standard.is_pdfa_1

    def need(self, version: str, feature: str) -> None:
        """Note that the file uses a feature that came with `version`."""
        if self.verdict is not None:
            self.verdict.check_feature(version, feature)
        elif self._is_chosen and version > self.version:
            cure = ", or --flatten" if feature in (TRANSPARENCY, LAYERS) else ""
            self.notices.warn(
                "unsupported",
                f"the output is PDF {self.version}, which lacks {feature}; it is written all the same, "
                f"and an old reader may get it wrong; give --pdf-version {version} or later{cure}",
            )
        else:
            self._needed = max(self._needed, version)

    def review(self, entries: Mapping[str, Value]) -> Mapping[str, Value]:
        """Check a dictionary that is about to be written. Return it as it is to be written."""
        if self.rules is not None:
            entries = self.rules.review(entries)
        if _may_need_version(entries if isinstance(entries, dict) else dict(entries)):
            for version, feature in features_of(entries):
                self.need(version, feature)
        return entries

    def finish(self, catalog: Dictionary, info: Dictionary, now: bytes) -> None:
        """Complete the catalogue and the information dictionary, when all else has been written.

        Raises ConformanceError if the file breaks a standard that the user asked for.
        """
        if self._needed > max(self.version, str(catalog.get("Version") or "")):
            catalog["Version"] = self._needed
        if self.verdict is not None:
            self.verdict.finish(catalog, info, now, self.overrides_title)
        elif followed(catalog.get("Metadata")) is not None or "GTS_PDFXVersion" in info:
            from dvipdf.document.metadata import Metadata

            metadata = Metadata(catalog, info, self.notices)
            metadata.reconcile(self.version, now, self.overrides_title)
            metadata.settle_other_claims(None)
            metadata.store()
        else:
            info.setdefault("CreationDate", now)
