"""The CMaps of the TeX installation, and those of PDF fonts, which may use them."""

from __future__ import annotations

import re

from dvipdf.errors import DvipdfError, FormatError
from dvipdf.formats.cmap import CMap, decode_cmap, identity_cmap
from dvipdf.formats.pdf.objects import Stream, Value
from dvipdf.formats.pdf.streams import data_of
from dvipdf.formats.pdf.values import entries_of
from dvipdf.hints import Any, Final
from dvipdf.notices import Notices
from dvipdf.texmf.finder import Finder

IDENTITY_CMAPS: Final = ("Identity-H", "Identity-V")
LARGEST_CMAP_MEGABYTES: Final = 4  # Adobe's largest has a tenth of that
DEEPEST_USECMAP: Final = 8

# The word in a CMap's name that says its codes are Unicode (Adobe Technical Note 5094), and their encoding.
_UNICODE_FORMS: Final = {"UCS2": "utf-16-be", "UTF16": "utf-16-be", "UTF32": "utf-32-be", "UTF8": "utf-8"}


class CMapFiles:
    """Finds CMaps by name, and joins each to the one that it uses. Parsed files are kept in the cache."""

    def __init__(self, finder: Finder, notices: Notices) -> None:
        self._finder = finder
        self._notices = notices
        self._found: dict[str, CMap | None] = {name: identity_cmap(name) for name in IDENTITY_CMAPS}

    def find(self, name: str, depth: int = 0) -> CMap | None:
        """The CMap of a name, or None if there is no such file. Raises DvipdfError if it is unusable."""
        if name not in self._found:
            is_name = re.fullmatch(r"[\w+-][\w+.-]{0,126}", name, re.ASCII)
            path = self._finder.find(name, "cmap") if is_name else None
            self._found[name] = self._load(path, depth) if path and self._finder.may_read(path) else None
        return self._found[name]

    def usable(self, name: str) -> CMap | None:
        """Like `find`, but a CMap that is damaged counts as missing, after a warning."""
        try:
            return self.find(name)
        except DvipdfError as error:
            self._notices.warn("damaged-file", f"{error}; it counts as missing", name)
            return None

    def _load(self, path: str, depth: int) -> CMap:
        def parse() -> tuple[Any, ...]:
            return decode_cmap(self._finder.gate.read(path, "data", LARGEST_CMAP_MEGABYTES), path).as_data()

        return self._joined(
            CMap.from_data(self._finder.cache.load("cmap-rows", [path], parse)), None, path, depth
        )

    def of_pdf_font(self, encoding: Value, depth: int = 0) -> CMap:
        """The CMap that a Type 0 font names or holds (ISO 32000-1, 9.7.5). Raises DvipdfError."""
        if not isinstance(encoding, Stream):
            if cmap := self.find(str(encoding), depth):
                return cmap
            raise DvipdfError(
                f"its CMap {str(encoding)[:60]!a} was not found; install the TeX package adobemapping"
            )
        entries, cmap = entries_of(encoding), decode_cmap(data_of(encoding), "its Encoding")
        cmap.is_vertical = entries.get("WMode", int(cmap.is_vertical)) == 1
        return self._joined(cmap, entries.get("UseCMap"), "its Encoding", depth)

    def _joined(self, cmap: CMap, used: Value, file: str, depth: int) -> CMap:
        """Give a CMap its parent: the one in a PDF stream's UseCMap, or else the one that it names."""
        if used or cmap.parent_name:
            if depth == DEEPEST_USECMAP:
                problem = f"CMaps use each other in a circle, or more than {DEEPEST_USECMAP} deep"
                raise FormatError(file, None, problem)
            cmap.parent = (
                self.of_pdf_font(used, depth + 1) if used else self.find(cmap.parent_name, depth + 1)
            )
            if cmap.parent is None:
                problem = f"it uses the CMap {cmap.parent_name[:60]!a}, which was not found"
                raise FormatError(file, None, problem)
            cmap.ordering = cmap.ordering or cmap.parent.ordering
        return cmap


def unicode_form(cmap: CMap) -> str | None:
    """The Python codec of a CMap whose codes are Unicode, or None for any other CMap."""
    words = (word for used in cmap.lineage() for word in used.name.split("-"))
    return next((_UNICODE_FORMS[word] for word in words if word in _UNICODE_FORMS), None)


def is_character(code: int) -> bool:
    """Whether a number is a Unicode scalar value."""
    return 0 <= code < 0xD800 or 0xE000 <= code < 0x110000


def cid_of_code(cmap: CMap, code: int) -> int:
    """The CID for the code of a character in a DVI file, or 0 if it has none."""
    if form := unicode_form(cmap):
        return cmap.cid(chr(code).encode(form)) if is_character(code) else 0
    lengths = (length for length in (2, 1, 3, 4) if 0 <= code < 256**length)
    return next(filter(None, (cmap.cid(code.to_bytes(length)) for length in lengths)), 0)
