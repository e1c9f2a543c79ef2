"""The structure tree of a tagged file (ISO 32000-1, section 14.7), as specials or inference build it."""

from __future__ import annotations

from dvipdf.document.data import lookup_tree
from dvipdf.formats.pdf.objects import Dictionary, PageRef, Shared, Value


class StructureElement(Shared):
    """An element, or with no `role` the root. Its `entries` take any others, such as Alt, Lang and ID."""

    def __init__(self, role: str | None = None) -> None:
        self.kids: list[Value] = []
        self.entries: Dictionary = {"Type": "StructTreeRoot"} if role is None else {"S": role}
        self.entries["K"] = self.kids
        super().__init__(self.entries)

    def add_child(self, child: StructureElement, place: int | None = None) -> None:
        child.entries["P"] = self
        self.kids.insert(len(self.kids) if place is None else place, child)

    def add_content(self, page: PageRef, identifier: int) -> None:
        """Add marked content, which needs no dictionary on the page where the element's content began."""
        is_on_own_page = self.entries.setdefault("Pg", page) is page
        self.kids.append(identifier if is_on_own_page else {"Type": "MCR", "Pg": page, "MCID": identifier})


class StructureTree:
    """The elements, and the parent tree that leads back to them from pages and annotations."""

    def __init__(self) -> None:
        self.root = StructureElement()
        self.role_map: Dictionary = {}
        self.class_map: Dictionary = {}
        self._parents: list[Value] = []  # by key
        self._pages: dict[int, PageRef] = {}
        self._owners: dict[int, list[Value]] = {}  # for each page, the element of each marked content

    def page(self, index: int) -> PageRef:
        """The one reference to a page of the output."""
        return self._pages.setdefault(index, PageRef(index))

    def new_identifier(self, owner: StructureElement, page: int, page_entries: Dictionary) -> int:
        """Take the MCID of a page's next marked content. The caller adds it to the `owner`, in its place."""
        if page not in self._owners:
            page_entries.update({"StructParents": len(self._parents), "Tabs": "S"})
            self._parents.append(self._owners.setdefault(page, []))
        self._owners[page].append(owner)
        return len(self._owners[page]) - 1

    def add_object(self, owner: StructureElement, item: Value, entries: Dictionary, page: int) -> None:
        """Make an indirect `item`, such as an annotation, part of an element. `entries` is its dictionary."""
        entries["StructParent"] = len(self._parents)
        self._parents.append(owner)
        owner.kids.append({"Type": "OBJR", "Pg": self.page(page), "Obj": item})

    def complete(self, catalog: Dictionary) -> None:
        """Put the finished tree into the catalogue."""
        parents = [Shared(parent) if isinstance(parent, list) else parent for parent in self._parents]
        named = self._identified()
        self.root.entries.update(
            {
                "ParentTree": lookup_tree("Nums", dict(enumerate(parents)), Shared),
                "ParentTreeNextKey": len(parents),
                "IDTree": lookup_tree("Names", named, Shared) if named else None,
                "RoleMap": self.role_map or None,
                "ClassMap": self.class_map or None,
            }
        )
        catalog["StructTreeRoot"] = self.root
        catalog.setdefault("MarkInfo", {"Marked": True})

    def _identified(self) -> dict[bytes, Value]:
        """The elements that have an ID. Recursion would fail on a document that nests them deeply."""
        elements, seen = [self.root], {self.root}
        for element in elements:
            children = [kid for kid in element.kids if isinstance(kid, StructureElement) and kid not in seen]
            seen.update(children)
            elements += children
        return {key: element for element in elements if isinstance(key := element.entries.get("ID"), bytes)}
