"""Keeps a structure tree true to the pages that are written."""

from __future__ import annotations

from dvipdf.document.data import DocumentData, Sheet
from dvipdf.document.tags import Mark, Tag, TagTree, own_entries
from dvipdf.filters.base import Filter
from dvipdf.formats.pdf.objects import Value
from dvipdf.formats.pdf.values import entries_of, followed
from dvipdf.graphics.device import Device
from dvipdf.graphics.operations import Operation, OperationPainter


class TagTidying(OperationPainter, Filter):
    """Makes an artifact of what is painted outside all tags, and prunes what is not painted from the tree."""

    def __init__(self, device: Device) -> None:
        Filter.__init__(self, device)
        self.painted: set[Mark] = set()
        self.annotations: list[tuple[int, Value]] = []  # each with its page
        self.page = 0
        # For each open mark: its MCID, "Artifact", or None for one that does not bear on the structure.
        self.open_marks: list[int | str | None] = []
        self._is_straying = False

    def begin_page(self, sheet: Sheet) -> None:
        self.page, self.open_marks = sheet.index, []
        self.device.begin_page(sheet)

    def owner(self) -> int | str | None:
        """The innermost open mark that bears on the structure."""
        return next((mark for mark in reversed(self.open_marks) if mark is not None), None)

    def take(self, operation: Operation) -> None:
        if not self._is_straying and self.owner() is None:
            self._is_straying = True
            self.device.mark("Artifact", None)
        operation.paint(self.device)

    def mark(self, tag: str | None, properties: Value) -> None:
        self.end_stray()
        if tag is None:
            del self.open_marks[-1:]
        elif isinstance(identifier := followed(own_entries(properties).get("MCID")), int):
            self.open_marks.append(identifier)
            self.painted.add((self.page, identifier))
        else:
            self.open_marks.append(tag if tag == "Artifact" else None)
        self.device.mark(tag, properties)

    def end_stray(self) -> None:
        if self._is_straying:
            self._is_straying = False
            self.device.mark(None, None)

    def end_page(self, sheet: Sheet) -> None:
        self.end_stray()
        self.annotations += [(sheet.index, annotation) for annotation in sheet.annotations]
        self.device.end_page(sheet)

    def finish(self, marks: DocumentData) -> None:
        self.pruned_tree(marks)
        self.device.finish(marks)

    def pruned_tree(self, marks: DocumentData) -> TagTree:
        """Take from the tree the content and annotations that no page has, and the elements so emptied."""
        self.annotations += [(page, item) for page, late in marks.page_annotations.items() for item in late]
        keys = {entries_of(annotation).get("StructParent") for _, annotation in self.annotations}
        tree = TagTree(marks.catalog)
        emptied: set[int] = set()
        is_changed = False
        for tag in reversed(tree.tags):
            kept = [kid for kid in tag.kids if id(followed(kid)) not in emptied and self._has(tag, kid, keys)]
            if len(kept) < len(tag.kids):
                tag.entries["K"], is_changed = kept, True
                # A table must keep its shape.
                if not kept and tag.role not in ("TD", "TH", "Document"):
                    emptied.add(id(tag.entries))
        return TagTree(marks.catalog) if is_changed else tree

    def _has(self, tag: Tag, kid: Value, keys: set[Value]) -> bool:
        entries = own_entries(kid)
        if "Obj" in entries:
            target = entries_of(entries["Obj"])
            return bool(target) and ("Rect" not in target or target.get("StructParent") in keys)
        mark = tag.mark_of(kid)
        return mark is None or mark in self.painted or "Stm" in entries


class WithoutTags(Filter):
    """Drops the structure tree, for pages in which it could not find its content."""

    def finish(self, marks: DocumentData) -> None:
        for key in ("StructTreeRoot", "MarkInfo"):
            marks.catalog.pop(key, None)
        super().finish(marks)
