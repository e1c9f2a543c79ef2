"""What a document holds beside its ink: sheets, links, destinations and bookmarks."""

from __future__ import annotations

from dvipdf.formats.pdf.objects import Dictionary, Value
from dvipdf.graphics.matrix import Box, grown


class Sheet:
    """One page of output, `width` by `height` big points. Specials may change it until the page ends."""

    def __init__(self, width: float, height: float, index: int = 0, label: str = "1") -> None:
        self.width = width
        self.height = height
        self.index = index  # in the output, from 0
        self.label = label  # TeX's page number
        self.media: Box | None = None  # the part of page space that is output, if not the sheet itself
        # The document's own TrimBox and BleedBox, and the paper around them, if the job has need of them.
        self.own_trim: Box | None = None
        self.own_bleed: Box | None = None
        self.own_paper: Box | None = None
        self.mirror = False
        self.negative = False
        self.annotations: list[Value] = []  # PDF annotation dictionaries, in page space
        self.entries: Dictionary = {}  # further entries of the PDF page, such as Rotate or TrimBox
        self.resources: dict[str, Dictionary] = {}  # by category, as the document named them

    def media_box(self) -> Box:
        return self.media or (0.0, 0.0, self.width, self.height)

    def trim_box(self) -> Box:
        """Where the page is cut. Ask before the sheet is enlarged for bleed and marks."""
        return self.own_trim or self.media_box()

    def bleed_box(self, bleed: float) -> Box:
        """How far ink may reach: to the page's own BleedBox, or else `bleed` past the trim."""
        return self.own_bleed or grown(self.trim_box(), bleed)


class Bookmark:
    """An outline item (ISO 32000-1, section 12.3.3). `entries` has Title, Dest or A, and perhaps C and F."""

    def __init__(self, entries: Dictionary, is_open: bool) -> None:
        self.entries = entries
        self.is_open = is_open
        self.children: list[Bookmark] = []


class Encryption:
    """How a file is to be encrypted. `permissions` has the bits of ISO 32000-1, table 22."""

    def __init__(self, user_password: str, owner_password: str, key_bits: int, permissions: int) -> None:
        self.user_password = user_password
        self.owner_password = owner_password
        self.key_bits = key_bits
        self.permissions = permissions


class EncryptionRequest:
    """The encryption that a document asks for. The settings give what it leaves as None."""

    def __init__(
        self, user_password: str, owner_password: str, key_bits: int | None, permissions: int | None
    ) -> None:
        self._passwords = (user_password, owner_password)
        self._key_bits = key_bits
        self._permissions = permissions

    def completed(self, key_bits: int, permissions: int) -> Encryption:
        return Encryption(
            *self._passwords,
            key_bits if self._key_bits is None else self._key_bits,
            permissions if self._permissions is None else self._permissions,
        )


class FileRequest:
    """What a document asks of its PDF file as a whole. It is known before the first page."""

    def __init__(self) -> None:
        self.version: str | None = None
        self.claims = b""  # the metadata in which the document says that it is PDF/A or PDF/X
        self.encryption: EncryptionRequest | None = None
        self.is_encryption_damaged = False

    def note_claim(self, text: bytes) -> None:
        """Keep the text of a special or of a metadata file, if it claims a standard."""
        if b"pdfaid:part" in text or b"GTS_PDFXVersion" in text:
            self.claims += text


class DocumentData:
    """What specials say about the whole document. A device gets it when the last page is done."""

    def __init__(self) -> None:
        self.request = FileRequest()
        self.info: Dictionary = {}
        self.identifier: tuple[bytes, bytes] | None = None  # the file's ID, if the document names it
        self.catalog: Dictionary = {}
        self.page_tree: Dictionary = {}  # entries for all pages
        self.bookmarks: list[Bookmark] = []
        # A link names one of these with a string, as its Dest or as the D of a GoTo action.
        self.destinations: dict[bytes, Value] = {}
        self.name_trees: dict[str, dict[bytes, Value]] = {}  # other name trees, such as EmbeddedFiles
        self.names: Dictionary = {}  # entries of the Names dictionary that are given whole
        self.page_labels: dict[int, Dictionary] = {}  # by the output page where each range starts
        # What specials add to a page other than the open one, by the index of that page.
        self.page_entries: dict[int, Dictionary] = {}
        self.page_annotations: dict[int, list[Value]] = {}
