"""The sheets of a document, and all that its specials say about the whole of it."""

from __future__ import annotations

import os
import time
from collections.abc import Callable, Iterator, Mapping

from dvipdf.formats.pdf.objects import Dictionary, Shared, Value
from dvipdf.formats.pdf.values import followed, references_in
from dvipdf.hints import TYPE_CHECKING, Any, Final
from dvipdf.notices import Notices
from dvipdf.records import NamedTuple

if TYPE_CHECKING:
    from dvipdf.document.descriptions import Descriptions
    from dvipdf.document.labels import LabelRange
    from dvipdf.document.navigation import Thread
    from dvipdf.document.structure import StructureTree

Rectangle = tuple[float, float, float, float]  # left, bottom, right, top
_KEYS_A_LEAF: Final = 256


class Sheet:
    """One page of output, `width` by `height` big points. Specials may change it until the page ends."""

    def __init__(self, width: float, height: float, index: int = 0, label: str = "1") -> None:
        self.width = width
        self.height = height
        self.index = index  # in the output, from 0
        self.label = label  # TeX's page number
        self.media: Rectangle | None = None  # the part of page space that is output, if not the sheet itself
        # The document's own TrimBox and BleedBox, and the paper around them, if the job has need of them.
        self.own_trim: Rectangle | None = None
        self.own_bleed: Rectangle | None = None
        self.own_paper: Rectangle | None = None
        self.mirror = False
        self.negative = False
        self.annotations: list[Value] = []  # PDF annotation dictionaries, in page space
        self.entries: Dictionary = {}  # further entries of the PDF page, such as Rotate or TrimBox
        self.resources: dict[str, Dictionary] = {}  # by category, as the document named them

    def __copy__(self) -> Sheet:
        """Filters copy every sheet, and the general way is slower."""
        twin = object.__new__(type(self))
        twin.__dict__.update(self.__dict__)
        return twin

    def media_box(self) -> Rectangle:
        return self.media or (0.0, 0.0, self.width, self.height)

    def trim_box(self) -> Rectangle:
        """Where the page is cut. Ask before the sheet is enlarged for bleed and marks."""
        return self.own_trim or self.media_box()

    def bleed_box(self, bleed: float) -> Rectangle:
        """How far ink may reach: to the page's own BleedBox, or else `bleed` past the trim."""
        left, bottom, right, top = self.trim_box()
        return self.own_bleed or (left - bleed, bottom - bleed, right + bleed, top + bleed)


class Bookmark:
    """An outline item (ISO 32000-1, section 12.3.3). `entries` has Title, Dest or A, and perhaps C and F."""

    def __init__(self, entries: Dictionary, is_open: bool) -> None:
        self.entries = entries
        self.is_open = is_open
        self.children: list[Bookmark] = []


class NamedObject(Shared):
    """An object to which specials have given a name. It may be mentioned before it is defined."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.name = name
        self.is_defined = False

    def define(self, value: Value) -> NamedObject:
        self.value, self.is_defined = value, True
        return self


class Encryption(NamedTuple):
    """How a file is to be encrypted. `permissions` has the bits of ISO 32000-1, table 22."""

    user_password: str
    owner_password: str
    key_bits: int
    permissions: int


class FileRequest:
    """What a document asks of its PDF file as a whole. It is known before the first page."""

    def __init__(self) -> None:
        self.version: str | None = None
        self.claims = b""  # the metadata in which the document says that it is PDF/A, PDF/UA or PDF/X
        self.is_tagged = False  # the document builds a structure tree of its own
        self.encryption: Encryption | None = None
        self.is_encryption_damaged = False

    def note_claim(self, text: bytes) -> None:
        """Keep the text of a special or of a metadata file, if it claims a standard. Note any tags."""
        # A document may have thousands of specials, and `find` is several times as fast as `in`.
        if text.find(b"StructTreeRoot") >= 0 or text.find(b"StPNE") >= 0:
            self.is_tagged = True
        if max(text.find(b"pdfaid:part"), text.find(b"pdfuaid:part"), text.find(b"GTS_PDFXVersion")) >= 0:
            self.claims += text


class DocumentData:
    """What specials say about the whole document. A device gets it when the last page is done."""

    def __init__(self) -> None:
        self.request = FileRequest()
        self.info: Dictionary = {}
        self.identifier: tuple[bytes, bytes] | None = None  # the file's ID, if the document names it
        self.catalog: Dictionary = {}  # the entries that the document itself gives
        self.page_tree: Dictionary = {}  # entries for all pages
        self.bookmarks: list[Bookmark] = []
        # A link names one of these with a string, as its Dest or as the D of a GoTo action.
        self.destinations: dict[bytes, Value] = {}
        self.name_trees: dict[str, dict[bytes, Value]] = {}  # other name trees, such as EmbeddedFiles
        self.names: Dictionary = {}  # entries of the Names dictionary that are given whole
        self.page_labels: dict[int, LabelRange] = {}  # by the output page where each range starts
        self.threads: dict[bytes | str, Thread] = {}  # by a pdfmark's title, or by dvipdfmx's name
        self.structure: StructureTree | None = None  # unless the catalogue has one, given as objects
        self.descriptions: Descriptions | None = None  # of the figures, if the job has to do with tags
        # What specials add to a page other than the open one, by the index of that page.
        self.page_entries: dict[int, Dictionary] = {}
        self.page_annotations: dict[int, list[Value]] = {}
        # Each page whose Annots is a named array, which may still grow, and the items that it has had.
        self._named_annots: list[tuple[int, Shared, list[Value]]] = []

    def add_name(self, category: str, name: bytes, value: Value, replaces: bool = False) -> None:
        """Add to a name tree. For a repeated name, distillers keep the last value and dvipdfmx the first."""
        tree = self.destinations if category == "Dests" else self.name_trees.setdefault(category, {})
        if replaces or name not in tree:
            tree[name] = value

    def attach(self, name: bytes, specification: Value) -> None:
        """List a file among the document's attachments, in the place of any other of that name."""
        self.add_name("EmbeddedFiles", name, specification, replaces=True)

    def set_view(self, entries: Dictionary, keeps_preferences: bool = False) -> None:
        """Say how the file opens. dvipdfmx adds to earlier ViewerPreferences, and distillers replace them."""
        earlier, added = self.catalog.get("ViewerPreferences"), entries.get("ViewerPreferences")
        self.catalog.update(entries)
        if keeps_preferences and isinstance(earlier, dict) and isinstance(added, dict):
            self.catalog["ViewerPreferences"] = earlier | added

    def add_bookmark(self, bookmark: Bookmark, parent: Bookmark | None) -> None:
        (self.bookmarks if parent is None else parent.children).append(bookmark)

    def outline(self) -> Iterator[Bookmark]:
        """All bookmarks in reading order. Recursion would fail on a document that nests them deeply."""
        waiting = self.bookmarks[::-1]
        while waiting:
            yield (bookmark := waiting.pop())
            waiting += bookmark.children[::-1]

    def entries_of_page(self, page: int, open_sheet: Sheet) -> Dictionary:
        """The dictionary to which a special adds the entries of any page of the output."""
        return open_sheet.entries if page == open_sheet.index else self.page_entries.setdefault(page, {})

    def full_catalog(self) -> Dictionary:
        """The catalogue's entries, with the articles that have beads after any that it lists itself."""
        threads: list[Value] = [thread for thread in self.threads.values() if thread.beads]
        given = followed(self.catalog.get("Threads"))
        listed = Shared(given + threads if isinstance(given, list) else threads)
        return {**self.catalog, "Threads": listed} if threads else self.catalog

    def label_tree(self) -> Value:
        """The catalogue's PageLabels. The tree must start at the first page (ISO 32000-1, 12.4.2)."""
        if not self.page_labels:
            return self.catalog.get("PageLabels")
        ranges: dict[int, Value] = {start: labels.entries() for start, labels in self.page_labels.items()}
        ranges.setdefault(0, {"S": "D"})
        return {"Nums": [item for start in sorted(ranges) for item in (start, ranges[start])]}

    def end_page(self, sheet: Sheet) -> None:
        """Move any Annots among a page's entries to its annotations, where filters and writers look."""
        for entries in (sheet.entries, self.page_entries.get(sheet.index, {})):
            sheet.annotations[:0] = self._take_annots(sheet.index, entries)

    def finish(self) -> None:
        """Do the same for the Annots that came after their page, and for named arrays that have grown."""
        if self.structure is not None:
            self.structure.complete(self.catalog)
        for page, entries in self.page_entries.items():
            self.page_annotations.setdefault(page, []).extend(self._take_annots(page, entries))
        for page, array, taken in self._named_annots:
            if not isinstance(followed(array), list | None):
                self.page_entries.setdefault(page, {})["Annots"] = array
            known = set(map(id, taken))
            added = [item for item in references_in(array) if id(item) not in known]
            self.page_annotations.setdefault(page, []).extend(added)

    def _take_annots(self, page: int, entries: Dictionary) -> list[Value]:
        """What is neither an array nor a name still to be defined stays, for the writer to warn of."""
        if "Annots" not in entries or not isinstance(followed(entries["Annots"]), list | None):
            return []
        given = entries.pop("Annots")
        if isinstance(given, Shared):
            self._named_annots.append((page, given, references_in(given)))
        return references_in(given)


def lookup_tree(kind: str, entries: Mapping[Any, Value], indirect: Callable[[Dictionary], Value]) -> Value:
    """A tree of one or two levels, whose `kind` is Names or Nums (ISO 32000-1, sections 7.9.6 and 7.9.7).

    `indirect` makes an indirect object of each node.
    """

    def pairs(keys: list[Any]) -> list[Value]:
        return [item for key in keys for item in (key, entries[key])]

    keys = sorted(entries)
    if len(keys) <= _KEYS_A_LEAF:
        return indirect({kind: pairs(keys)})
    parts = [keys[start : start + _KEYS_A_LEAF] for start in range(0, len(keys), _KEYS_A_LEAF)]
    return indirect(
        {"Kids": [indirect({"Limits": [part[0], part[-1]], kind: pairs(part)}) for part in parts]}
    )


def creation_date(notices: Notices) -> bytes:
    """The time of creation as a PDF date (ISO 32000-1, section 7.9.4)."""
    return time.strftime("D:%Y%m%d%H%M%SZ", creation_time(notices)).encode("ascii")


def creation_time(notices: Notices | None = None) -> time.struct_time:
    """The time that SOURCE_DATE_EPOCH gives, or else the present, in UTC."""
    given = os.environ.get("SOURCE_DATE_EPOCH")
    try:
        return time.gmtime(int(given) if given else None)
    except (ValueError, OverflowError, OSError):
        if notices is not None:
            notices.warn("option", f"SOURCE_DATE_EPOCH is {given!r}, not a count of seconds; it is ignored")
        return time.gmtime()
