"""Links, destinations, bookmarks and document information as pdfmarks (Adobe's pdfmark Reference).

A distiller reads them, and a printer ignores them.
"""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from collections.abc import Mapping, Sequence

from dvipdf.devices.postscript.requirements import Requirements
from dvipdf.devices.postscript.syntax import Unprintable, filled, name
from dvipdf.devices.postscript.values import serialize
from dvipdf.document.data import DocumentData
from dvipdf.formats.pdf.objects import Dictionary, Value
from dvipdf.formats.pdf.values import entries_of
from dvipdf.hints import Final

# pdfmark's names for the entries of PDF's annotations and actions.
_ANNOTATION_KEYS: Final = {"C": "Color", "T": "Title"}
_ACTION_KEYS: Final = {"S": "Subtype", "D": "Dest", "F": "File"}
_LEFT_TO_DISTILLER: Final = ("Type", "P", "Parent", "Count", "StructParent")
_VIEW_KEYS: Final = ("PageMode", "PageLayout", "ViewerPreferences", "Lang", "URI")
# Entries of the catalogue that are translated or warned of elsewhere, or that say nothing of the document.
_HANDLED_APART: Final = ("OpenAction", "AcroForm", "OCProperties", "PageLabels", "Type", "Version")


class PdfmarkWriter:
    """Translates the PDF objects of a document into pdfmarks.

    `origins` holds, for each page of the file, the point of page space at its lower left corner.
    """

    def __init__(
        self, requirements: Requirements, first_page: int, origins: Sequence[tuple[float, float]]
    ) -> None:
        self._requirements = requirements
        self._first_page = first_page
        self._origins = origins

    def annotation(self, annotation: Value) -> bytes:
        entries = self._with_target(entries_of(annotation))
        return self.pdfmark("ANN", {_ANNOTATION_KEYS.get(key, key): entry for key, entry in entries.items()})

    def destinations(self, data: DocumentData) -> dict[int, list[bytes]]:
        """The DEST pdfmarks of each page. They are written on that page, so that they move with it."""
        by_page: dict[int, list[bytes]] = {}
        for label, destination in data.destinations.items():
            target = self._target(destination)
            page = target.pop("Page", None)
            if isinstance(page, int):
                by_page.setdefault(page - 1, []).append(
                    self.pdfmark("DEST", {**self._target(label), **target})
                )
        return by_page

    def document(self, data: DocumentData) -> bytes:
        """The pdfmarks for the document's information, opening view, page labels and bookmarks."""
        code = [self.pdfmark("DOCINFO", data.info)] if data.info else []
        view = {key: entry for key, entry in data.catalog.items() if key in _VIEW_KEYS}
        view.update(self._target(data.catalog.get("OpenAction")))
        if view:
            code.append(self.pdfmark("DOCVIEW", view))
        for key in sorted(entries_of(data.full_catalog()).keys() - {*_VIEW_KEYS, *_HANDLED_APART}):
            self._requirements.cannot_hold(f"the PDF catalogue's {key!r} entries")
        if data.names or any(data.name_trees.values()) or "AcroForm" in data.catalog:
            self._requirements.cannot_hold("attachments, scripts and forms to fill in")
        if (labels := data.label_tree()) is not None and (put := self._code({"PageLabels": labels})):
            code.append(b"[ {Catalog} %s\n/PUT .pdfmark\n" % put)
        for bookmark in data.outline():
            entries = self._with_target(entries_of(bookmark.entries))
            if bookmark.children:
                entries["Count"] = len(bookmark.children) * (1 if bookmark.is_open else -1)
            code.append(self.pdfmark("OUT", entries))
        return b"".join(code)

    def _code(self, value: Value) -> bytes:
        """A value in PostScript. One that PostScript cannot express is left out with a warning."""
        try:
            return serialize(value)
        except Unprintable as things:
            self._requirements.cannot_hold(str(things))
            return b""

    def pdfmark(self, kind: str, entries: Mapping[str, Value]) -> bytes:
        pairs = [(name(key), self._code(entry)) for key, entry in entries_of(entries).items()]
        tokens = [token for key, code in pairs if code for token in (key, code)]
        return b"[ %s\n%s .pdfmark\n" % (filled(tokens), name(kind))

    def _with_target(self, given: Dictionary) -> Dictionary:
        """The entries of an annotation or a bookmark, with its action or destination in pdfmark's form."""
        entries = {key: entry for key, entry in given.items() if key not in _LEFT_TO_DISTILLER}
        action = entries_of(entries.pop("A", None))
        if action.get("S") == "GoTo" or "Dest" in entries:
            destination = entries.pop("Dest", None)
            return {**entries, **self._target(action.get("D", destination))}
        if action:
            entries["Action"] = {_ACTION_KEYS.get(key, key): entry for key, entry in action.items()}
        return entries

    def _target(self, destination: Value) -> Dictionary:
        """The pdfmark entries that lead to a destination.

        There are none if it cannot be reached from this file.
        """
        if destination is None:
            return {}
        if isinstance(destination, (bytes, str)):
            return {"Dest": destination.decode("latin-1") if isinstance(destination, bytes) else destination}
        from dvipdf.document.navigation import destination_of

        place = destination_of(destination)
        if place is None or (page := place.page - self._first_page) < 0:
            return {}
        origin = self._origins[page] if page < len(self._origins) else (0.0, 0.0)
        # Distillers take a view in default coordinates, whatever the current matrix.
        return {"Page": page + 1, "View": place.view_from(*origin)}
