"""Reads the pdfmarks for bookmarks, articles, labels and the opening view, and the target of any link."""

from __future__ import annotations

from dvipdf.document.data import Bookmark
from dvipdf.document.labels import label_page
from dvipdf.document.navigation import Destination, Thread
from dvipdf.formats.pdf.objects import Dictionary
from dvipdf.graphics.matrix import transform_box
from dvipdf.hints import Final
from dvipdf.specials.context import Context
from dvipdf.specials.dialect import SpecialError
from dvipdf.specials.pdfmark.operands import as_box, as_integer, as_string, as_text

DEEPEST_BOOKMARK: Final = 100
_ACTION_KEYS: Final = {"Subtype": "S", "Dest": "D", "File": "F"}
_WINDOWS_KEYS: Final = {"WinFile": "F", "Dir": "D", "Op": "O", "Params": "P"}


class NavigationPdfmarks:
    """Carries out OUT, DOCVIEW, PAGELABEL and ARTICLE."""

    def __init__(self, context: Context) -> None:
        self._document, self._page, self._surface = context.document_data, context.page, context.surface
        self._parents: list[tuple[Bookmark, int]] = []  # each with the number of children it has announced

    def bookmark(self, pairs: Dictionary) -> None:
        count = as_integer(pairs.pop("Count", 0), "/Count")
        pairs["Title"] = as_text(as_string(pairs.get("Title"), "/Title"))
        if "Color" in pairs:
            pairs["C"] = pairs.pop("Color")
        if not pairs.keys() & {"Action", "A", "Dest"}:
            pairs.setdefault("Page", 0)
        settle_target(pairs, self._page.sheet.index)
        parents = self._parents
        while parents and len(parents[-1][0].children) >= parents[-1][1]:
            parents.pop()
        bookmark = Bookmark(pairs, count > 0)
        self._document.add_bookmark(bookmark, parents[-1][0] if parents else None)
        if count and len(parents) + 1 >= DEEPEST_BOOKMARK:
            raise SpecialError(f"bookmarks nest more than {DEEPEST_BOOKMARK} deep")
        if count:
            parents.append((bookmark, abs(count)))

    def opening_view(self, pairs: Dictionary) -> None:
        settle_target(pairs, self._page.sheet.index)
        if "Dest" in pairs:
            target = pairs.pop("Dest")
            pairs["OpenAction"] = {"S": "GoTo", "D": target} if isinstance(target, bytes) else target
        if "A" in pairs:
            pairs["OpenAction"] = pairs.pop("A")
        self._document.set_view(pairs)

    def page_label(self, pairs: Dictionary) -> None:
        if "Label" in pairs:
            label = as_text(as_string(pairs["Label"], "/Label"))
            label_page(self._document, self._page.sheet.index, label, self._page.total)

    def article(self, pairs: Dictionary) -> None:
        title = as_string(pairs.get("Title"), "/Title")
        box = transform_box(as_box(pairs.pop("Rect", None), "/Rect"), self._surface.state.ctm)
        page = take_page(pairs, self._page.sheet.index)
        thread = self._document.threads.setdefault(title, Thread())
        thread.information.update({key: as_text(value) for key, value in pairs.items()})
        thread.add_bead(page, self._document.entries_of_page(page, self._page.sheet), box)


def take_page(pairs: Dictionary, current: int) -> int:
    """Remove /Page and return its index. A missing /Page, or 0, means the `current` page."""
    page = pairs.pop("Page", 0)
    if page == "Next":
        return current + 1
    if page == "Prev":
        return current - 1
    number = as_integer(page, "/Page")
    return number - 1 if number else current


def take_destination(pairs: Dictionary, current: int) -> Destination:
    """Remove /Page and /View, and return the place that they name."""
    page, view = take_page(pairs, current), pairs.pop("View", None)
    if view is not None and not (isinstance(view, list) and view):
        raise SpecialError("/View must be an array such as [/Fit]")
    return Destination(page, view or ["XYZ", None, None, None])


def settle_target(pairs: Dictionary, current: int) -> None:
    """Replace the keys that say where `pairs` leads, if it has any, by Dest or A."""
    action = pairs.pop("Action", None)
    if isinstance(action, dict):
        renamed = {_ACTION_KEYS.get(str(key), str(key)): value for key, value in action.items()}
        pairs["A"] = _local_names_as_strings(renamed)
    elif isinstance(action, str) and action != "GoTo":
        pairs["A"] = _take_action(pairs, action)
    elif action is not None and action != "GoTo":
        pairs["A"] = action
    elif isinstance(given := pairs.get("A"), dict):
        _local_names_as_strings(given)
    if "Page" in pairs or "View" in pairs:
        view = take_destination(pairs, current).as_array()
        if "A" not in pairs:
            pairs.setdefault("Dest", view)
    if isinstance(name := pairs.get("Dest"), str):
        pairs["Dest"] = as_string(name, "/Dest")


def _local_names_as_strings(action: Dictionary) -> Dictionary:
    # Destinations are kept in a name tree, whose keys are strings.
    if action.get("S") == "GoTo" and isinstance(name := action.get("D"), str):
        action["D"] = as_string(name, "/D")
    return action


def _take_action(pairs: Dictionary, kind: str) -> Dictionary:
    """Remove the keys that describe an action, and return its dictionary (ISO 32000-1, 12.6.4)."""
    if "URI" in pairs:
        return {"S": "URI", "URI": pairs.pop("URI")}
    action: Dictionary = {"S": "Thread" if kind == "Article" else kind}
    if "File" in pairs:
        action["F"] = pairs.pop("File")
    for key in ("NewWindow", "N"):
        if key in pairs:
            action[key] = pairs.pop(key)
    if windows := {short: pairs.pop(key) for key, short in _WINDOWS_KEYS.items() if key in pairs}:
        action["Win"] = windows
    if "Dest" in pairs:
        action["D"] = pairs.pop("Dest")
    elif kind == "GoToR":
        page, view = take_destination(pairs, 0)
        action["D"] = [page, *view]  # a page of another file goes by its number
    return action
