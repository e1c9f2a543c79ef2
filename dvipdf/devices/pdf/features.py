"""Recognizes the features that came after PDF 1.3, by the version notes in the tables of ISO 32000."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Final

from dvipdf.formats.pdf.objects import Value
from dvipdf.formats.pdf.transparency import is_transparent
from dvipdf.formats.pdf.values import entries_of, followed, items_of

TRANSPARENCY: Final = "transparency"
ATTACHMENTS: Final = "attachments to the whole document"
LAYERS: Final = "layers (optional content)"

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


def features_of(entries: Mapping[str, Value]) -> Iterator[tuple[str, str]]:
    """The version and the name of each such feature that a dictionary uses."""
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
