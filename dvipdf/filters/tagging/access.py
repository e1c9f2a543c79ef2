"""Mends tags, annotations and the catalogue for PDF/UA or PDF/A's level a, and notes what it cannot."""

from __future__ import annotations

import re
from collections.abc import Sequence

from dvipdf.document.data import DocumentData, Sheet
from dvipdf.document.descriptions import DECORATIVE, Descriptions
from dvipdf.document.findings import Findings
from dvipdf.document.standards import PRIVATE_USE
from dvipdf.document.tag_rules import HEADING, LANGUAGE, rows_of, tag_faults
from dvipdf.document.tags import Mark, Tag, TagTree, listed, own_entries
from dvipdf.errors import DvipdfError
from dvipdf.filters.tagging.annotations import describe, role_of
from dvipdf.filters.tagging.destinations import StructureDestinations, refer_contents
from dvipdf.filters.tagging.spans import run_text
from dvipdf.filters.tagging.tidying import TagTidying
from dvipdf.filters.tagging.tree import readable
from dvipdf.formats.pdf.objects import Dictionary, Shared, Value
from dvipdf.formats.pdf.streams import data_of
from dvipdf.formats.pdf.syntax import text_string
from dvipdf.formats.pdf.values import HIDDEN, annotation_flags, entries_of, followed, items_of, text_of
from dvipdf.formats.xmp import XmpPacket
from dvipdf.graphics.events import GlyphRun
from dvipdf.graphics.imposed import Cell, ImposingDevice
from dvipdf.graphics.matrix import Matrix, apply
from dvipdf.graphics.state import GraphicsState
from dvipdf.hints import Final

_RETAG: Final = "correct the document's tags"
_TITLE_LENGTH: Final = 60
_MOST_TEXTS: Final = 500
_LONGEST_TEXT: Final = 300
_FORBIDDEN_ANNOTATIONS: Final = ("TrapNet", "Sound", "Movie", "Screen")


class AccessMending(TagTidying):
    """The last filter before the writer of a file whose standard, that of `findings`, needs tags."""

    def __init__(self, writer: ImposingDevice, findings: Findings) -> None:
        super().__init__(writer)
        self._writer, self._findings, self._standard = writer, findings, findings.standard
        self._starts: dict[Mark, tuple[float, float]] = {}
        self._texts: dict[Mark, str] = {}  # the first words of each marked content near the start
        self._numbers: dict[int, int | None] = {}  # the DVI page of each page of the output, from 1
        self._keys: dict[int, Value] = {}  # the StructParents of each page

    def glyphs(self, run: GlyphRun, matrix: Matrix, state: GraphicsState) -> None:
        owner = self.owner()
        if owner is None:
            self._findings.mended("text outside the tags", "it becomes an artifact, which is not read aloud")
            super().glyphs(run, matrix, state)
            return
        if isinstance(owner, int):
            mark = (self.page, owner)
            if mark not in self._starts:
                self._starts[mark] = apply(matrix, run.h, run.v)
            if len(self._texts.get(mark, "")) < _LONGEST_TEXT and (
                mark in self._texts or len(self._texts) < _MOST_TEXTS
            ):
                self._texts[mark] = self._texts.get(mark, "") + run_text(run)
        self.device.glyphs(run, matrix, state)

    def mark(self, tag: str | None, properties: Value) -> None:
        outer = self.owner()
        super().mark(tag, properties)
        inner = None if tag is None else self.open_marks[-1]
        if (
            self._standard.name == "PDF/UA-1"
            and None not in (outer, inner)
            and type(outer) is not type(inner)
        ):
            self._findings.fault("an artifact and tagged content lie one inside the other", _RETAG)

    def end_page(self, sheet: Sheet) -> None:
        self._numbers[sheet.index] = self._findings.notices.page
        self._keys[sheet.index] = sheet.entries.get("StructParents")
        if sheet.mirror or sheet.negative:
            self._findings.fault("a page for film has no tags", "do without --mirror and --negative")
        # As named objects they are written last, and so can be mended when the tree is known.
        sheet.annotations = list(map(_named, sheet.annotations))
        if sheet.annotations:
            sheet.entries["Tabs"] = "S"
        super().end_page(sheet)

    def store_page(self, sheet: Sheet) -> None:
        self.end_stray()
        self._writer.store_page(sheet)

    def add_side(self, side: Sheet, cells: Sequence[Cell]) -> None:
        self._writer.add_side(side, cells)

    def finish(self, marks: DocumentData) -> None:
        for page, late in marks.page_annotations.items():
            late[:] = map(_named, late) if page in self._numbers else []
            if late:
                marks.page_entries.setdefault(page, {})["Tabs"] = "S"
        tree = self.pruned_tree(marks)
        if tree.tags:
            self._mend(tree, marks)
        else:
            self._findings.fault(
                "it has no tags", f"convert a DVI file with --standard {self._standard.setting}"
            )
        self.device.finish(marks)

    def _mend(self, tree: TagTree, marks: DocumentData) -> None:
        catalog, parents = marks.catalog, tree.parents()
        catalog["MarkInfo"] = {**entries_of(catalog.get("MarkInfo")), "Marked": True}
        for tag in tree.tags:
            self._mend_element(tag, tree)
        self._check_content(tree, parents, marks)
        self._describe_figures(tree, marks.descriptions or Descriptions())
        language = text_of(catalog.get("Lang"))
        if (language or self._standard.is_for_access) and not re.fullmatch(LANGUAGE, language):
            self._findings.fault(
                "the document's language is not known", "give --language, as in --language en"
            )
        if self._standard.is_for_access:
            preferences = entries_of(catalog.get("ViewerPreferences"))
            catalog["ViewerPreferences"] = {**preferences, "DisplayDocTitle": True}
            self._find_title(tree, marks)
            self._mend_annotations(tree, parents)
            if entries_of(catalog["MarkInfo"]).get("Suspects"):
                self._findings.fault("the document calls its own tags suspect", _RETAG)
        if self._standard.name == "PDF/UA-2":
            self._redirect(tree, marks)
        for cause, where in tag_faults(tree, self._standard):
            self._findings.fault(cause, _RETAG, self._page_of(where))

    def _page_of(self, tag: Tag | None) -> int | None:
        page = None if tag is None else tag.page()
        return None if page is None else self._numbers.get(page)

    def _mend_element(self, tag: Tag, tree: TagTree) -> None:
        entries = tag.entries
        if followed(entries.get("P")) is None and tag.parent is not None:
            entries["P"] = tag.parent.reference
        for key in ("Alt", "ActualText", "T", "E"):
            if key in entries and re.search(PRIVATE_USE, tag.text(key)):
                entries[key] = readable(tag.text(key))
        if tag.role == "Table":
            # The document has said which cells are headers, and their places say what they head.
            for number, row in enumerate(rows_of(tag)):
                scope = "Column" if number == 0 or all(cell.role == "TH" for cell in row) else "Row"
                for cell in row:
                    if cell.role == "TH" and tree.attribute(cell, "Scope") is None:
                        cell.entries["A"] = [*listed(cell.entries.get("A")), {"O": "Table", "Scope": scope}]

    def _check_content(self, tree: TagTree, parents: dict[int, Value], marks: DocumentData) -> None:
        """Check that the tree has all marked content, and that the parent tree leads back to it."""
        owners = {mark: tag.entries for tag in tree.tags for mark in tag.marks()}
        arrays: dict[int, list[Value]] = {}
        for page, key in self._keys.items():
            key = followed(marks.page_entries.get(page, {}).get("StructParents", key))
            arrays[page] = items_of(parents.get(key)) if isinstance(key, int) else []
        for page, identifier in sorted(self.painted):
            owner, array = owners.get((page, identifier)), arrays.get(page, [])
            if owner is None or not 0 <= identifier < len(array) or array[identifier] is not owner:
                remedy = f"run TeX again, or {_RETAG}"
                self._findings.fault(
                    "marked content is missing from the tree", remedy, self._numbers.get(page)
                )
        notes = [tag for tag in tree.tags if tag.role == "Note"]
        if self._standard.name == "PDF/UA-1" and len({tag.text("ID") for tag in notes} - {""}) < len(notes):
            self._findings.fault("a Note has no ID of its own", _RETAG)

    def _describe_figures(self, tree: TagTree, descriptions: Descriptions) -> None:
        """Level a of PDF/A only recommends descriptions, but a figure without one is lost to its reader."""
        roles = ("Figure", "Formula") if self._standard.name == "PDF/UA-1" else ("Figure",)
        for tag in () if descriptions.are_applied else tree.tags:
            if tag.role in roles and not tag.text("Alt") and followed(tag.entries.get("ActualText")) is None:
                figure = descriptions.take("", self._page_of(tag) or 0, tag.role.lower())
                if figure.description == DECORATIVE:
                    tag.entries["ActualText"] = b""
                elif figure.description:
                    tag.entries["Alt"] = readable(figure.description)
        if not descriptions.are_applied:
            descriptions.warn_of_unused(self._findings.notices)
        remedy = f"describe it in {descriptions.file or 'a file for --alt-text'}"
        if descriptions.are_applied and not descriptions.file:
            remedy += ", which --inspect --tag --alt-text FILE starts"
        for figure in descriptions.lacking():
            self._findings.fault(f"{figure.key!r} has no description", remedy, figure.page)

    def _find_title(self, tree: TagTree, marks: DocumentData) -> None:
        if text_of(marks.info.get("Title")).strip() or _has_title(marks.catalog.get("Metadata")):
            return
        title, is_heading = self._title(tree)
        marks.info["Title"] = text_string(title)
        if not title:
            self._findings.fault("the document has no title", "give -title")
        elif not is_heading:
            message = f"the document has no title and no heading, so {title!r} stands in; give -title"
            self._findings.notices.warn("option", message)

    def _title(self, tree: TagTree) -> tuple[str, bool]:
        """A title for a document that gives none, and whether it comes from a heading."""
        titles = [tag for tag in tree.tags if "Title" in (tag.role, str(followed(tag.entries["S"])).title())]
        headings = titles + [tag for tag in tree.tags if re.fullmatch(HEADING, tag.role)]
        for tag in [*headings[:1], *[tag for tag in tree.tags if tag.role in ("P", "TD", "Caption")]]:
            words = "".join(self._texts.get(mark, "") for inner in tag.within() for mark in inner.marks())
            if tag in headings[:1] and (tag.text("T") or words.strip()):
                return text_of(readable(tag.text("T") or words)), True
            if words.strip():
                cut = words[:_TITLE_LENGTH].rpartition(" ")[0] if len(words) > _TITLE_LENGTH else words
                return text_of(readable(cut or words[:_TITLE_LENGTH])), False
        return "", False

    def _mend_annotations(self, tree: TagTree, parents: dict[int, Value]) -> None:
        tags = {id(tag.entries): tag for tag in tree.tags}
        is_first_part = self._standard.part == 1
        for page, annotation in self.annotations:
            entries, number = own_entries(annotation), self._numbers.get(page)
            kind, key = followed(entries.get("Subtype")), followed(entries.get("StructParent"))
            if not entries or annotation_flags(entries) & HIDDEN or kind == "PrinterMark":
                continue
            if kind == "Popup" and not is_first_part:
                entries.pop("StructParent", None)  # it is read with its parent (ISO 14289-2, 8.9.2.4.9)
                continue
            owner = tags.get(id(parents.get(key))) if isinstance(key, int) else None
            roles = [role_of(entries), *(["Reference"] if kind == "Link" and not is_first_part else [])]
            if kind in _FORBIDDEN_ANNOTATIONS:
                self._findings.fault(f"a {kind} annotation cannot be made accessible", "remove it", number)
            elif owner is None or owner.role not in roles:
                self._findings.fault(f"a {kind} annotation lies in no {roles[0]} element", _RETAG, number)
            elif owner.text("Alt") and (not is_first_part or "Contents" not in entries):
                entries["Contents"] = owner.entries["Alt"]
            if not describe(entries):
                self._findings.fault(f"a {kind} annotation has no description", "give it /Contents", number)
            if not is_first_part:
                entries.pop("RC", None)  # a rich text could differ from Contents

    def _redirect(self, tree: TagTree, marks: DocumentData) -> None:
        places = StructureDestinations(tree, self._starts, marks)
        targets: dict[int, Tag] = {}
        for _, annotation in self.annotations:
            entries = own_entries(annotation)
            target, key = places.redirect(entries), followed(entries.get("StructParent"))
            if target is not None and isinstance(key, int):
                targets[key] = target
        for bookmark in marks.outline():
            places.redirect(bookmark.entries)
        opening: Dictionary = {"OpenAction": marks.catalog.get("OpenAction")}
        places.redirect(opening, "OpenAction")
        marks.catalog["OpenAction"] = opening.get("OpenAction")
        refer_contents(tree, targets)


def _has_title(metadata: Value) -> bool:
    try:
        return bool(XmpPacket(data_of(followed(metadata)) or None).get("dc:title"))
    except DvipdfError:
        return False  # the writer warns of damaged metadata


def _named(annotation: Value) -> Value:
    return Shared(dict(annotation)) if isinstance(annotation, dict) else annotation
