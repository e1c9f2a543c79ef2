"""The pdfmarks St..., which build a structure tree (pdfmark Reference, "Logical Structure")."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable

from dvipdf.document.data import Bookmark
from dvipdf.document.structure import StructureElement, StructureTree
from dvipdf.formats.pdf.objects import Dictionary, Shared, Stream, Value
from dvipdf.graphics.drawing import Drawing
from dvipdf.hints import Final
from dvipdf.specials.context import Context
from dvipdf.specials.dialect import SpecialError
from dvipdf.specials.pdfmark.navigation import DEEPEST_BOOKMARK, settle_target
from dvipdf.specials.pdfmark.objects import PdfmarkObjects
from dvipdf.specials.pdfmark.operands import as_integer, as_pairs, as_string, as_text

DEEPEST_ELEMENT: Final = 1000
_SHORT_KEYS: Final = {"Subtype": "S", "Title": "T", "Class": "C"}
_TEXT_KEYS: Final = ("T", "Alt", "ActualText", "E")
_KEPT_KEYS: Final = ("K", "P")  # these hold the tree together
_OPENING: Final = ("StBMC", "StBDC")

# An element, and the dictionary among its kids that is filled in when the content is painted.
_Place = tuple[StructureElement, Dictionary]


class StructurePdfmarks:
    """Builds the tree by way of the stack of parents.

    Pages first run in the order of the file, if only as skipped pages, and that run makes the elements and
    keeps a place for each content. The first painting of a page fills its places, in whatever order the
    pages are printed. Further copies of it are artifacts.
    """

    def __init__(
        self, context: Context, objects: PdfmarkObjects, open_marked: Callable[[str, Value], None]
    ) -> None:
        self._context = context
        self._objects = objects
        self._open_marked = open_marked
        self._tree = StructureTree()
        self._parents: list[StructureElement] = []
        self._stored: dict[tuple[int, bytes], list[StructureElement]] = {}
        self._elements: list[StructureElement] = []
        self._identifiers: set[bytes] = set()
        self._unfilled: dict[int | None, deque[_Place]] = {}  # by DVI page
        self._bookmark_root: Bookmark | None = None
        self._bookmarks: dict[StructureElement, tuple[Bookmark, int]] = {}  # the nearest, and its depth
        self._building: dict[str, Callable[[Dictionary], None]] = {
            "StRoleMap": self._tree.role_map.update,
            "StClassMap": self._tree.class_map.update,
            "StPNE": self._new_element,
            "StBookmarkRoot": self._root_bookmark,
            "StPush": self._push,
            "StPop": self._pop,
            "StPopAll": lambda pairs: self._parents.clear(),
            "StUpdate": lambda pairs: _update(self._top(), pairs),
            "StAttr": self._attribute,
            "StStore": self._store,
            "StRetrieve": self._retrieve,
        }
        context.hooks.after_pages.append(self._finish)

    def run(self, kind: str, operands: list[Value]) -> None:
        context = self._context
        given = operands[0] if len(operands) == 1 and isinstance(operands[0], dict) else as_pairs(operands)
        pairs = {
            key: value if key == "_objdef" else self._objects.resolve(value) for key, value in given.items()
        }
        if kind not in self._building and kind not in (*_OPENING, "StOBJ"):
            context.notices.warn("unsupported", f"the pdfmark {kind!a} is ignored")
        elif context.notices.figure or isinstance(context.surface.painter, Drawing):
            message = "structure pdfmarks in a figure or a form are ignored; tag it as a whole, from outside"
            context.notices.warn("unsupported", message)
            if kind in _OPENING:
                self._open_marked("Span", None)  # for its EMC to close
        elif kind in _OPENING:
            self._marked_content(pairs)
        elif kind == "StOBJ":
            self._object(pairs)
        elif not context.page.repeating:
            self._building[kind](pairs)

    def _top(self) -> StructureElement:
        if not self._parents or self._parents[-1] is self._tree.root:
            raise SpecialError("no structure element is open; begin one with StPNE")
        return self._parents[-1]

    def _new_element(self, pairs: Dictionary) -> None:
        name, bookmark = pairs.pop("_objdef", None), pairs.pop("Bookmark", None)
        parent = self._parents[-1] if self._parents else self._tree.root
        place = _index(pairs, parent)
        element = StructureElement(as_string(pairs.pop("Subtype", None), "/Subtype").decode("latin-1"))
        self._enter(element)
        self._elements.append(element)
        parent.add_child(element, place)
        if name is not None:
            self._objects.give_name(name, element)
        if parent in self._bookmarks:
            self._bookmarks[element] = self._bookmarks[parent]
        identifier = as_string(pairs.pop("ID"), "/ID") if "ID" in pairs else None
        _update(element, pairs)
        if isinstance(bookmark, dict) and self._context.page.sheet.index >= 0:
            self._bookmark(element, bookmark)
        if identifier in self._identifiers:
            raise SpecialError("another structure element has this /ID already")
        if identifier is not None:
            self._identifiers.add(identifier)
            element.entries["ID"] = identifier

    def _enter(self, element: StructureElement) -> None:
        if len(self._parents) >= DEEPEST_ELEMENT:
            raise SpecialError(f"more than {DEEPEST_ELEMENT} structure elements are open at once")
        self._parents.append(element)

    def _push(self, pairs: Dictionary) -> None:
        element = pairs.get("E", self._tree.root)
        if not isinstance(element, StructureElement):
            raise SpecialError("/E must name an element that StPNE has made")
        self._enter(element)

    def _pop(self, pairs: Dictionary) -> None:
        if not self._parents:
            raise SpecialError("no structure element is open")
        self._parents.pop()

    def _attribute(self, pairs: Dictionary) -> None:
        entries, attribute = self._top().entries, pairs.get("Obj")
        if not isinstance(attribute, (Shared, dict)):
            raise SpecialError("/Obj must name a dictionary")
        earlier = entries.get("A")
        if isinstance(earlier, list):
            earlier.append(attribute)
        else:
            entries["A"] = attribute if earlier is None else [earlier, attribute]

    def _store_key(self, pairs: Dictionary) -> tuple[int, bytes]:
        return self._objects.namespace_depth(), as_string(pairs.get("StoreName"), "/StoreName")

    def _store(self, pairs: Dictionary) -> None:
        self._stored[self._store_key(pairs)] = self._parents.copy()

    def _retrieve(self, pairs: Dictionary) -> None:
        stored = self._stored.get(self._store_key(pairs))
        if stored is None:
            raise SpecialError("StStore has stored nothing under this /StoreName")
        self._parents = stored.copy()

    def _root_bookmark(self, pairs: Dictionary) -> None:
        if self._bookmark_root is None:
            self._bookmark_root = self._new_bookmark({"Title": b"Untitled", **pairs}, None)

    def _bookmark(self, element: StructureElement, pairs: Dictionary) -> None:
        self._root_bookmark({})
        parent, depth = self._bookmarks.get(element, (self._bookmark_root, 1))
        if depth >= DEEPEST_BOOKMARK:
            raise SpecialError(f"bookmarks nest more than {DEEPEST_BOOKMARK} deep")
        pairs.setdefault("Title", element.entries.get("T", element.entries["S"]))
        if not pairs.keys() & {"Action", "A", "Dest"}:
            pairs.setdefault("Page", 0)
        self._bookmarks[element] = (self._new_bookmark(pairs, parent), depth + 1)

    def _new_bookmark(self, pairs: Dictionary, parent: Bookmark | None) -> Bookmark:
        pairs["Title"] = as_text(as_string(pairs["Title"], "/Title"))
        settle_target(pairs, self._context.page.sheet.index)
        bookmark = Bookmark(pairs, pairs.pop("Open", False) is True)
        self._context.document_data.add_bookmark(bookmark, parent)
        return bookmark

    def _place(self, pairs: Dictionary) -> _Place | None:
        """The place of the next content in the tree, or None if it is not to be filled now."""
        page = self._context.page
        unfilled = self._unfilled.setdefault(self._context.notices.page, deque())
        if not page.repeating:
            element, kid = self._top(), dict[str, Value]()
            element.kids.insert(_index(pairs, element), kid)
            unfilled.append((element, kid))
        return unfilled.popleft() if unfilled and not page.skipping else None

    def _marked_content(self, pairs: Dictionary) -> None:
        try:
            place = self._place(pairs)
        except SpecialError:
            self._open_marked("Span", None)
            raise
        if place is None:
            self._open_marked("Artifact", None)
            return
        (element, kid), sheet, own = place, self._context.page.sheet, pairs.get("P")
        identifier = self._tree.new_identifier(element, sheet.index, sheet.entries)
        kid.update({"Type": "MCR", "Pg": self._tree.page(sheet.index), "MCID": identifier})
        own = own.value if isinstance(own, Shared) else own
        tag = as_string(pairs.get("T", element.entries["S"]), "/T").decode("latin-1")
        self._open_marked(tag, {**(own if isinstance(own, dict) else {}), "MCID": identifier})

    def _object(self, pairs: Dictionary) -> None:
        if (place := self._place(pairs)) is None:
            return
        (element, kid), item = place, pairs.get("Obj")
        value = item.value if isinstance(item, Shared) else None
        entries = value.dictionary if isinstance(value, Stream) else value
        if not isinstance(entries, dict):
            raise SpecialError("/Obj must name a dictionary or a stream that is defined already")
        self._tree.add_object(element, item, entries, self._context.page.sheet.index)
        reference = element.kids.pop()
        assert isinstance(reference, dict)
        kid.update(reference)

    def _finish(self) -> None:
        """Take out what lies on pages that were not printed, and give the tree to the document."""
        emptied: set[Shared] = set()
        for element in [*reversed(self._elements), self._tree.root]:
            kept = [kid for kid in element.kids if (kid not in emptied if isinstance(kid, Shared) else kid)]
            if element.kids and not kept:
                emptied.add(element)
            element.kids[:] = kept
        if self._tree.root.kids:
            self._context.document_data.structure = self._tree


def _index(pairs: Dictionary, parent: StructureElement) -> int:
    """Remove /At, and return the index among the parent's kids that it gives."""
    return max(as_integer(pairs.pop("At", len(parent.kids)), "/At"), 0)


def _update(element: StructureElement, pairs: Dictionary) -> None:
    for given, value in pairs.items():
        key = _SHORT_KEYS.get(given, given)
        if key not in _KEPT_KEYS:
            element.entries[key] = as_text(value) if key in _TEXT_KEYS else value
