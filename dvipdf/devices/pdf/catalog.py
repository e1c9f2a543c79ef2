"""The document's catalogue, with its outline and name trees."""

from __future__ import annotations

from dvipdf.devices.pdf.writer import PdfWriter
from dvipdf.document.data import Bookmark, DocumentData, lookup_tree
from dvipdf.formats.pdf.objects import Dictionary, Ref
from dvipdf.formats.pdf.values import followed


def catalog_entries(writer: PdfWriter, data: DocumentData, pages: Ref) -> Dictionary:
    """The document catalogue (ISO 32000-1, section 7.7.2). Its name trees and outline are written now."""
    catalog: Dictionary = {**data.full_catalog(), "Type": "Catalog", "Pages": pages}
    names = dict(data.names)
    for category, tree in {**data.name_trees, "Dests": data.destinations}.items():
        if tree:
            names[category] = lookup_tree("Names", tree, writer.write)
    if names:
        given = followed(catalog.get("Names"))
        catalog["Names"] = {**given, **names} if isinstance(given, dict) else names
    if data.bookmarks:
        catalog["Outlines"] = _write_outlines(writer, data.bookmarks)
    if data.page_labels:
        catalog["PageLabels"] = data.label_tree()
    return catalog


def _write_outlines(writer: PdfWriter, bookmarks: list[Bookmark]) -> Ref:
    """Write the bookmarks as a document outline (ISO 32000-1, section 12.3.3)."""
    root = Bookmark({"Type": "Outlines"}, True)
    root.children = bookmarks
    # List parents before their children. Recursion would fail on a document that nests them deeply.
    order = [root]
    for bookmark in order:
        order.extend(bookmark.children)
    refs = {bookmark: writer.reserve() for bookmark in order}
    links: dict[Bookmark, Dictionary] = {bookmark: {} for bookmark in order}
    shown: dict[Bookmark, int] = {}
    for parent in reversed(order):
        children = parent.children
        shown[parent] = sum(1 + (shown[child] if child.is_open else 0) for child in children)
        for index, child in enumerate(children):
            links[child]["Parent"] = refs[parent]
            links[child]["Prev"] = refs[children[index - 1]] if index else None
            links[child]["Next"] = refs[children[index + 1]] if index + 1 < len(children) else None
        if children:
            count = shown[parent] if parent.is_open else -shown[parent]
            links[parent].update({"First": refs[children[0]], "Last": refs[children[-1]], "Count": count})
    for bookmark in order:
        writer.write({**bookmark.entries, "Count": None, **links[bookmark]}, refs[bookmark])
    return refs[root]
