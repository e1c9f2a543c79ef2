"""Makes PDF's structure tree from the elements that layout/ has inferred and the content that was painted."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

import re
from collections import defaultdict
from collections.abc import Iterator

from dvipdf.document.data import Bookmark, DocumentData, Sheet
from dvipdf.document.descriptions import DECORATIVE, Descriptions, FigureEntry
from dvipdf.document.navigation import Destination
from dvipdf.document.standards import PRIVATE_USE
from dvipdf.document.structure import StructureElement, StructureTree
from dvipdf.document.tags import NAMESPACE_2_0
from dvipdf.formats.pdf.objects import Dictionary, Shared
from dvipdf.formats.pdf.syntax import text_string
from dvipdf.formats.pdf.values import text_of
from dvipdf.hints import Final
from dvipdf.layout.elements import Element, Passage
from dvipdf.layout.structure import Structure
from dvipdf.notices import Notices

_ROLES_OF_2_0: Final = {"Document": "Document", "Title": "Title", "Note": "FENote"}
_OLDER_ROLES: Final = {"Title": "P", "FENote": "Note"}  # for readers that know only the roles of PDF 1.7
# The ListNumbering of a list, by a pattern for its first label (ISO 32000-1, table 347).
_NUMBERINGS: Final = {
    r"\W*\d.*": "Decimal",
    r"\W*i\W*": "LowerRoman",
    r"\W*I\W*": "UpperRoman",
    r"\W*[a-z]\W*": "LowerAlpha",
    r"\W*[A-Z]\W*": "UpperAlpha",
    r"\W*": "Disc",
}
_FLOATS: Final = ("Figure", "Table")


class TreeBuilder:
    """Collects the marked content of each passage, and builds the tree when the last page is done.

    If `uses_2_0`, it has the roles of PDF 2.0, which PDF/UA-2 demands. Elements with no content are dropped.
    """

    def __init__(
        self, structure: Structure, descriptions: Descriptions, uses_2_0: bool, notices: Notices
    ) -> None:
        self._notices = notices
        self.tree = StructureTree()
        self.structure = structure
        self.descriptions = descriptions
        self.figures: dict[Element, FigureEntry] = {}
        self.headings: list[Element] = []  # those that the finished tree has, with their levels in it
        self.places: dict[Element, Destination] = {}  # where each heading begins
        self._namespace = Shared({"Type": "Namespace", "NS": NAMESPACE_2_0.encode()}) if uses_2_0 else None
        self._made: dict[Element, StructureElement] = {}
        self._content: dict[Passage, list[tuple[int, int] | StructureElement]] = defaultdict(list)
        self._followers: dict[Element | None, list[Element | StructureElement]] = defaultdict(list)
        self._notes = 0

    def is_decorative(self, element: Element) -> bool:
        """Whether the user calls a figure an ornament. The first question about a figure numbers it."""
        if element.role != "Figure":
            return False
        if element not in self.figures:
            self.figures[element] = self.descriptions.take(element.text, element.page + 1)
        return self.figures[element].description == DECORATIVE

    def mark(self, passage: Passage, link: StructureElement | None, sheet: Sheet) -> tuple[str, int]:
        """Add marked content to a passage, or to a link in it. Return its tag and its MCID."""
        owner = self._element(passage.element) if link is None else link
        identifier = self.tree.new_identifier(owner, sheet.index, sheet.entries)
        if link is None:
            self._content[passage].append((sheet.index, identifier))
        else:
            link.add_content(self.tree.page(sheet.index), identifier)
        return str(owner.entries["S"]), identifier

    def add_inside(self, passage: Passage, element: StructureElement) -> None:
        self._content[passage].append(element)

    def add_after(self, passage: Passage | None, element: Element | StructureElement) -> None:
        """Add what layout/ did not see, after the whole block of a passage, or else at the very start."""
        block = passage and passage.element
        while block is not None and block.parent is not None and block.parent is not self.structure.root:
            block = block.parent
        self._followers[block].append(element)

    def finish(self, data: DocumentData) -> None:
        root = self.structure.root
        self.structure.follow_bookmarks(list(_outline_titles(data)))
        self.descriptions.warn_of_unused(self._notices)
        parts = list(self._followers[None])
        for block in [part for part in root.content if isinstance(part, Element)]:
            parts += self._with_followers(block)
        document = self._element(root)
        self._add_parts(document, list(parts))
        self.tree.root.add_child(document)
        if self._namespace is not None:
            self.tree.root.entries["Namespaces"] = [self._namespace]
        data.catalog["MarkInfo"] = {"Marked": True}
        self.tree.complete(data.catalog)
        if not data.bookmarks and data.catalog.get("Outlines") is None:
            self._add_bookmarks(data)

    def _with_followers(self, block: Element) -> list[Element | StructureElement]:
        parts: list[Element | StructureElement] = []
        waiting: list[Element | StructureElement] = [block]
        while waiting:
            parts.append(part := waiting.pop())
            waiting += self._followers.get(part, [])[::-1] if isinstance(part, Element) else []
        return parts

    def _element(self, element: Element) -> StructureElement:
        made = self._made.get(element)
        if made is None:
            role, is_new = element.role, self._namespace is not None and element.role in _ROLES_OF_2_0
            if role == "H":
                role = f"H{element.level}"
            elif role == "TOCI":
                role = "Reference"  # an entry may hold neither content nor a link directly
            elif is_new:
                role = _ROLES_OF_2_0[role]
            made = self._made[element] = StructureElement(role)
            if is_new:
                made.entries["NS"] = self._namespace
            if role in _OLDER_ROLES:
                self.tree.role_map[role] = _OLDER_ROLES[role]
        return made

    def _built(self, element: Element) -> StructureElement | None:
        made, role = self._element(element), element.role
        self._add_parts(made, list(element.content))
        if not made.kids:
            return made if role == "TD" else None
        if role == "TR" and not any(isinstance(cell, StructureElement) and cell.kids for cell in made.kids):
            return None
        made.entries.update(self._entries(element))
        if role == "Table":
            _fill_rows(made)
        elif role == "TOCI":
            return _group("TOCI", [made])
        return made

    def _add_parts(self, made: StructureElement, parts: list[Element | StructureElement | Passage]) -> None:
        children: list[tuple[Element | None, StructureElement]] = []  # those since the latest content
        for part in parts:
            if isinstance(part, Passage):
                for item in self._content.pop(part, []):
                    _add_children(made, children)
                    if isinstance(item, StructureElement):
                        made.add_child(item)
                    else:
                        made.add_content(self.tree.page(item[0]), item[1])
            elif isinstance(part, StructureElement):
                children.append((None, part))
            elif (child := self._built(part)) is not None:
                children.append((part, child))
        _add_children(made, children)

    def _entries(self, element: Element) -> Dictionary:
        role = element.role
        if role == "H":
            # Headings on pages that are left out must leave no gap in the levels.
            element.level = min(element.level, self.headings[-1].level + 1 if self.headings else 1)
            self.headings.append(element)
            return {"S": f"H{element.level}"}
        if role == "Formula":
            return {"Alt": readable(element.text)} if element.text.strip() else {"S": "Span"}
        if role == "Figure" and element in self.figures and self.figures[element].description:
            return {"Alt": readable(self.figures[element].description)}
        if role == "Note":
            self._notes += 1
            return {"ID": b"note.%d" % self._notes}
        if role == "L":
            label = next((inner.text for inner in element.descendants() if inner.role == "Lbl"), "")
            kinds = [kind for pattern, kind in _NUMBERINGS.items() if re.fullmatch(pattern, label.strip())]
            other = "None" if self._namespace is None else "Description"
            return {"A": {"O": "List", "ListNumbering": kinds[0] if kinds else other}}
        return {}

    def _add_bookmarks(self, data: DocumentData) -> None:
        parents: list[Bookmark] = []
        for heading in [heading for heading in self.headings if heading in self.places]:
            entries: Dictionary = {"Title": readable(heading.text), "Dest": self.places[heading].as_array()}
            bookmark = Bookmark({**entries, "SE": self._made[heading]}, False)
            del parents[heading.level - 1 :]
            data.add_bookmark(bookmark, parents[-1] if parents else None)
            parents.append(bookmark)


def readable(text: str) -> bytes:
    """A text string without private characters, which mean nothing to a screen reader."""
    return text_string(re.sub(PRIVATE_USE, "\ufffd", text.strip()))


def _outline_titles(data: DocumentData) -> Iterator[tuple[int, str]]:
    """The level and the title of each bookmark, in reading order."""
    levels: dict[Bookmark, int] = {}
    for bookmark in data.outline():
        level = levels.get(bookmark, 1)
        levels.update(dict.fromkeys(bookmark.children, level + 1))
        yield level, text_of(bookmark.entries.get("Title"))


def _group(role: str, children: list[StructureElement]) -> StructureElement:
    group = StructureElement(role)
    for child in children:
        group.add_child(child)
    return group


def _fill_rows(table: StructureElement) -> None:
    """Add empty cells, since PDF/UA wants as many in each row."""
    rows = [row for row in table.kids if isinstance(row, StructureElement)]
    width = max(len(row.kids) for row in rows)
    for row in rows:
        for _ in range(width - len(row.kids)):
            row.add_child(StructureElement("TD"))


def _add_children(parent: StructureElement, children: list[tuple[Element | None, StructureElement]]) -> None:
    """Move `children` to an element. Each caption joins the table or the figures beside it on its page."""

    def is_float(place: int, page: int) -> bool:
        source = children[place][0] if 0 <= place < len(children) else None
        return source is not None and source.role in _FLOATS and source.page == page

    for at, (source, _) in enumerate(children):
        if source is None or source.role != "Caption":
            continue
        start, stop, page = at, at + 1, source.page
        while is_float(start - 1, page):
            start -= 1
        is_before_table = is_float(stop, page) and children[stop][1].entries["S"] == "Table"
        if start == at or (is_before_table and source.text.lower().startswith("tab")):
            start, stop = at, stop + is_float(stop, page)
        members = [child for _, child in children[start:stop]]
        tables = [child for child in members if child.entries["S"] == "Table"]
        if tables and len(members) == 2:
            tables[0].add_child(children[at][1], 0 if start == at else None)
        # A figure's description stands for all inside it, so its caption must be its sibling.
        joined = tables[0] if tables and len(members) == 2 else _group("Sect", members)
        children[start:stop] = [(None, joined)] * (stop - start)
    for child in dict.fromkeys(child for _, child in children):
        parent.add_child(child)
    children.clear()
