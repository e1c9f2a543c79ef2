"""Leaves out of pages and of the catalogue what a standard does not allow."""

from __future__ import annotations

import copy
from collections.abc import Sequence

from dvipdf.document.data import DocumentData, Sheet
from dvipdf.document.findings import Findings
from dvipdf.filters.base import SheetFilter
from dvipdf.formats.pdf.objects import Dictionary, Value
from dvipdf.formats.pdf.values import (
    HIDDEN,
    PRINTED,
    UNSEEN,
    annotation_flags,
    entries_of,
    followed,
    items_of,
)
from dvipdf.graphics.imposed import Cell, ImposingDevice
from dvipdf.hints import Final

_DROPPED_FROM_CATALOG: Final = ("Version", "NeedsRendering", "Requirements", "Perms")
_DROPPED_PREFERENCES: Final = ("ViewArea", "ViewClip", "PrintArea", "PrintClip")


class DocumentMending(SheetFilter):
    """The first of the filters that mend one file. It follows imposition, so it sees the final pages."""

    def __init__(self, writer: ImposingDevice, findings: Findings, is_accessible: bool) -> None:
        super().__init__(writer)
        self._is_accessible = is_accessible  # the file is to be PDF/UA, alone or as well
        self._writer, self._findings, self._standard = writer, findings, findings.standard
        self._keeps_links = not self._standard.is_for_print
        self._page_count = 0

    def end_page(self, sheet: Sheet) -> None:
        super().end_page(self._legal_sheet(sheet))

    def store_page(self, sheet: Sheet) -> None:
        self._writer.store_page(sheet)

    def add_side(self, side: Sheet, cells: Sequence[Cell]) -> None:
        self._writer.add_side(self._legal_sheet(side), cells)

    def finish(self, marks: DocumentData) -> None:
        legal = copy.copy(marks)
        catalog = legal.catalog = {
            key: value
            for key, value in marks.catalog.items()
            if key not in _DROPPED_FROM_CATALOG and followed(value) is not None
        }
        names = legal.names = {**entries_of(catalog.pop("Names", None)), **entries_of(marks.names)}
        trees = legal.name_trees = dict(marks.name_trees)
        for category, what in (("JavaScript", "scripts"), ("AlternatePresentations", "slide shows")):
            if not self._standard.is_for_access and any(
                [names.pop(category, None), trees.pop(category, None)]
            ):
                self._findings.mended(what)
        self._mend_catalog(catalog)
        late = [item for item in marks.page_annotations.items() if 0 <= item[0] < self._page_count]
        legal.page_annotations = {page: self._kept(annotations) for page, annotations in late}
        super().finish(legal)

    def _legal_sheet(self, sheet: Sheet) -> Sheet:
        self._page_count += 1
        legal = copy.copy(sheet)
        legal.annotations = self._kept(sheet.annotations)
        return legal

    def _kept(self, annotations: list[Value]) -> list[Value]:
        return list(filter(self._is_kept, annotations))

    def _is_kept(self, annotation: Value) -> bool:
        """Whether an annotation stays on its page."""
        is_link = type(annotation) is dict and annotation.get("Subtype") == "Link" and "F" not in annotation
        if is_link and self._keeps_links:
            return True  # a book has thousands
        entries, findings = entries_of(annotation), self._findings
        kind, flags = str(entries.get("Subtype")), annotation_flags(entries)
        if not entries:
            return True  # it is defined later, and checked when it is written
        if "Subtype" not in entries:
            findings.mended("annotations of no kind")
            return False
        if self._standard.is_for_print:
            if kind in ("PrinterMark", "TrapNet"):
                return True
            if kind != "Link" and flags & PRINTED and not flags & UNSEEN:
                findings.fault(f"a {kind} annotation would be printed", "remove it, or typeset what it shows")
            elif kind == "Link":
                findings.mended("links", "they are left out; set links to false to say that this is wanted")
            else:
                findings.mended("annotations on the printed page")
            return False
        if self._standard.is_for_access and flags & HIDDEN:
            return True
        if flags & UNSEEN and kind != "Widget":
            findings.mended("hidden annotations")
            return False
        return True

    def _mend_catalog(self, catalog: Dictionary) -> None:
        if catalog.get("OCProperties") is not None:
            catalog["OCProperties"] = self._legal_layers(catalog["OCProperties"])
        if form := entries_of(catalog.get("AcroForm")):
            if "XFA" in form:
                self._findings.mended("XFA forms")
            dropped = ["XFA"] if self._standard.is_for_access else ["NeedAppearances", "XFA"]
            is_kept = not self._standard.is_for_print and items_of(form.get("Fields"))
            catalog["AcroForm"] = {**form, **dict.fromkeys(dropped)} if is_kept else None
        if self._standard.is_for_print and (preferences := entries_of(catalog.get("ViewerPreferences"))):
            catalog["ViewerPreferences"] = {**preferences, **dict.fromkeys(_DROPPED_PREFERENCES)}

    def _legal_layers(self, given: Value) -> Dictionary:
        """Each configuration gets a name, and orders all layers or none (ISO 19005-2, section 6.9)."""
        properties = entries_of(given)
        groups = properties.get("OCGs")
        configurations = [
            entries_of(item) for item in (properties.get("D"), *items_of(properties.get("Configs")))
        ]
        names: list[Value] = []
        for number, configuration in enumerate(configurations, 1):
            if not configuration.get("Name") or configuration["Name"] in names:
                configuration["Name"] = b"Configuration %d" % number
            names.append(configuration["Name"])
            may_switch = self._standard.is_pdfa_4 and not self._is_accessible
            if not may_switch and items_of(configuration.pop("AS", None)):
                self._findings.mended("layers that switch by themselves", "they print as they are shown")
            order = configuration.get("Order")
            if isinstance(order, list) and isinstance(groups, list):
                ordered = _identities(order)
                configuration["Order"] = [
                    *order,
                    *[group for group in groups if id(followed(group)) not in ordered],
                ]
        return {**properties, "D": configurations[0], "Configs": list(configurations[1:]) or None}


def _identities(order: list[Value]) -> set[int]:
    found: set[int] = set()
    waiting = list(order)
    while waiting:
        item = followed(waiting.pop())
        if isinstance(item, list) and id(item) not in found:
            waiting += item
        found.add(id(item))
    return found
