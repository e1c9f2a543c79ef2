"""Reads a structure tree from its PDF objects, whether specials, pdfmarks or inference made them."""

from __future__ import annotations

import re
from collections.abc import Iterator

from dvipdf.formats.pdf.objects import Dictionary, PageRef, Shared, Value
from dvipdf.formats.pdf.values import (
    MAX_REFERENCE_CHAIN,
    entries_of,
    followed,
    items_of,
    number_tree,
    text_of,
)
from dvipdf.hints import Final

NAMESPACE_1_7: Final = "http://iso.org/pdf/ssn"
NAMESPACE_2_0: Final = "http://iso.org/pdf2/ssn"
_MATHML: Final = "http://www.w3.org/1998/Math/MathML"

_IN_BOTH: Final = (
    "Document|Part|Sect|Div|NonStruct|P|H|Lbl|Span|Link|Annot|Form|Ruby|RB|RT|RP|Warichu|WT|WP|L|LI|LBody|"
    "Table|TR|TH|TD|THead|TBody|TFoot|Caption|Figure|Formula"
)
# The standard roles of each namespace (ISO 32000-2, section 14.8.4 and annex M).
_STANDARD_ROLES: Final = {
    NAMESPACE_1_7: _IN_BOTH
    + "|H[1-6]|Art|BlockQuote|TOC|TOCI|Index|Private|Quote|Note|Reference|BibEntry|Code",
    NAMESPACE_2_0: _IN_BOTH + r"|H[1-9]\d*|DocumentFragment|Aside|Title|FENote|Sub|Em|Strong|Artifact",
}

Mark = tuple[int, int]  # marked content, by its page and its MCID


class Tag:
    """An element of the tree. Changing its `entries` changes the element itself.

    `role` is the standard role that it maps to, or "" if there is none. `kids` holds the items of K.
    """

    __slots__ = ("children", "entries", "kids", "namespace", "parent", "reference", "role")

    def __init__(self, reference: Value, entries: Dictionary, parent: Tag | None) -> None:
        self.reference = reference
        self.entries = entries
        self.parent = parent
        self.children: list[Tag] = []
        self.kids = listed(entries.get("K"))
        self.role = ""
        self.namespace = NAMESPACE_1_7

    def text(self, key: str) -> str:
        return text_of(self.entries.get(key)).strip()

    def mark_of(self, kid: Value) -> Mark | None:
        """The marked content that a kid stands for, if it does. Its page is -1 if the output lacks it."""
        kid = followed(kid)
        entries = kid if isinstance(kid, dict) else {"MCID": kid}
        identifier = followed(entries.get("MCID"))
        if not isinstance(identifier, int):
            return None
        page = followed(entries.get("Pg", self.entries.get("Pg")))
        return (page.index if isinstance(page, PageRef) else -1), identifier

    def marks(self) -> list[Mark]:
        return [mark for kid in self.kids if (mark := self.mark_of(kid)) is not None]

    def within(self) -> Iterator[Tag]:
        """This element and all inside it, in reading order. Recursion would fail on deep nesting."""
        waiting = [self]
        while waiting:
            yield (tag := waiting.pop())
            waiting += tag.children[::-1]

    def page(self) -> int | None:
        """The page of the output where its content begins."""
        return next((mark[0] for tag in self.within() for mark in tag.marks()), None)


class TagTree:
    """The elements of a catalogue's tree. `root` is the StructTreeRoot, and is not among `tags`."""

    def __init__(self, catalog: Dictionary) -> None:
        reference = catalog.get("StructTreeRoot")
        entries = followed(reference)
        self.root = Tag(reference, entries if isinstance(entries, dict) else {}, None)
        self.role_map = entries_of(self.root.entries.get("RoleMap"))
        self.has_repeats = False  # an element stands in two places, or within itself
        self._classes = entries_of(self.root.entries.get("ClassMap"))
        self._roles: dict[tuple[str, int], tuple[str, str]] = {}
        seen, found = {id(entries)}, [self.root]
        for parent in found:
            for kid in parent.kids:
                if not isinstance(entries := followed(kid), dict) or "S" not in entries:
                    continue
                if id(entries) in seen:
                    self.has_repeats = True
                    continue
                seen.add(id(entries))
                tag = Tag(kid, entries, parent)
                tag.role, tag.namespace = self._standard_role(entries)
                parent.children.append(tag)
                found.append(tag)
        self.tags = list(self.root.within())[1:]

    def attribute(self, tag: Tag, name: str) -> Value:
        """An attribute that an element has itself, or else through one of its classes."""
        classes = [self._classes.get(str(followed(item))) for item in listed(tag.entries.get("C"))]
        owners = [owner for given in (tag.entries.get("A"), *classes) for owner in listed(given)]
        return next((entries[name] for entries in map(entries_of, owners) if name in entries), None)

    def parents(self) -> dict[int, Value]:
        """The parent tree: an array of elements for each page's key, and an element for each object's."""
        return number_tree(self.root.entries.get("ParentTree"))

    def _standard_role(self, entries: Dictionary) -> tuple[str, str]:
        role, namespace = str(followed(entries["S"])), followed(entries.get("NS"))
        key = (role, id(namespace))
        if key not in self._roles:
            self._roles[key] = self._mapped(role, namespace)
        return self._roles[key]

    def _mapped(self, role: str, namespace: Value) -> tuple[str, str]:
        """Follow the role maps to a standard role (ISO 32000-2, section 14.8.6.2)."""
        for _ in range(MAX_REFERENCE_CHAIN):
            entries = entries_of(namespace)
            name = text_of(entries.get("NS")) or NAMESPACE_1_7
            if name == _MATHML:
                return "MathML", name
            if name in _STANDARD_ROLES and re.fullmatch(_STANDARD_ROLES[name], role):
                return role, name
            mapped = (entries_of(entries.get("RoleMapNS")) if entries else self.role_map).get(role)
            target, namespace, *_ = [*(items_of(mapped) or [mapped]), None]
            if not isinstance(target, str):
                break
            role = target
        return "", ""


def is_standard_role(role: str) -> bool:
    """Whether PDF 1.7 defines a role."""
    return re.fullmatch(_STANDARD_ROLES[NAMESPACE_1_7], role) is not None


def listed(value: Value) -> list[Value]:
    """The items of an array, or one value alone. Named objects keep their identity."""
    found = followed(value)
    return list(found) if isinstance(found, list) else [] if found is None else [value]


def own_entries(value: Value) -> Dictionary:
    """The dictionary itself that a value stands for, to be changed in place, or else an empty one."""
    found = followed(value) if isinstance(value, Shared) else value
    return found if isinstance(found, dict) else {}
