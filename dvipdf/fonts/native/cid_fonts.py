"""Faces for fonts that are reached through a CMap or through Unicode, and the choice of their glyphs."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Final

from dvipdf.errors import DvipdfError, FormatError
from dvipdf.fonts.faces import Face, WritingMode
from dvipdf.fonts.native.checks import warn_of_lost_colors
from dvipdf.fonts.native.cid.cmaps import IDENTITY_CMAPS, CMapFiles, cid_of_code, is_character, unicode_form
from dvipdf.fonts.native.cid.collection import Collection
from dvipdf.fonts.native.cid.resident import ResidentCidFace
from dvipdf.fonts.native.face import NativeFace
from dvipdf.fonts.native.program import NativeProgram
from dvipdf.formats.cmap import CMap
from dvipdf.notices import Notices
from dvipdf.records import NamedTuple
from dvipdf.texmf.finder import Finder

_MOST_CODES: Final = 0x10000
# Pairs of characters that the JIS standards' and Microsoft's tables give for one and the same sign.
_PAIRS: Final = (
    "\u301c\uff5e \u2014\u2015 \u2016\u2225 \u2212\uff0d \xa2\uffe0 \xa3\uffe1 \xac\uffe2 \xa5\uffe5 "
    "\u203e\uffe3 \u2026\u22ef"
)
_TWINS: Final = {pair[side]: pair[1 - side] for pair in _PAIRS.split() for side in (0, 1)}


class CidRequest(NamedTuple):
    """A font, and the way in which character codes select its glyphs."""

    name: str  # the PostScript name, which counts only if there is no `path`
    path: str | None  # None leaves the font to the reader
    index: int  # type: ignore[assignment]  # in a collection of fonts
    cmap: str  # the name of a CMap, or "unicode"
    ordering: str = ""  # the character collection, where the CMap does not tell it
    vertical: bool = False  # a vertical CMap makes the face vertical too
    style: str = ""  # Bold, Italic or BoldItalic, which a reader imitates
    slant: float = 0.0
    extend: float = 1.0
    embolden: float = 0.0
    features: tuple[str, ...] = ()  # the tags of GSUB features to apply


class GrowingFace(NativeFace):
    """A native face that numbers its glyphs from 1 as they are first used.

    A glyph that stands for several characters gets a code for each, so that each copies as it was typed.
    """

    def __init__(self, program: NativeProgram, request: CidRequest) -> None:
        self._ids, self._widths = [0], [0.0]
        super().__init__(program, self._widths, self._ids)
        self.code_bytes = 2
        self.slant, self.extend, self.embolden = request.slant, request.extend, request.embolden
        self.writing_mode = WritingMode(request.vertical)
        self._codes: dict[tuple[int, str], int] = {}
        self._widths[0] = self.extend * self.own_advance(0)

    def code_for(self, glyph_id: int, text: str) -> int:
        """The code of a glyph with this text. It is 0 if the font has no such glyph."""
        if not 0 < glyph_id < len(self.program.info.advances):
            return 0
        if (glyph_id, text) not in self._codes and len(self._ids) < _MOST_CODES:
            code = self._codes[glyph_id, text] = len(self._ids)
            self._ids.append(glyph_id)
            self._widths.append(self.extend * self.own_advance(glyph_id))
            self.texts[code] = text
        return self._codes.get((glyph_id, text), 0)


class CidFontLoader:
    """Loads the CID-keyed and Unicode fonts of one job. Requests that differ only in CMap share a face."""

    def __init__(self, finder: Finder, notices: Notices) -> None:
        self.cmaps = CMapFiles(finder)
        self._finder = finder
        self._notices = notices
        self._collections: dict[str, Collection] = {}
        self._programs: dict[tuple[str, int], NativeProgram] = {}
        self._embedded: dict[CidRequest, GrowingFace] = {}
        self._resident: dict[CidRequest, ResidentCidFace] = {}

    def load(self, request: CidRequest) -> tuple[Face, Callable[[int], int]]:
        """The face, and a function from a character code to its glyph code, which is 0 if there is none.

        Raises DvipdfError if the font or the CMap is missing or damaged.
        """
        cmap = None if request.cmap == "unicode" else self.cmaps.find(request.cmap)
        if cmap is None and request.cmap != "unicode":
            raise DvipdfError(f"its CMap {request.cmap[:60]} was not found")
        if cmap is not None:
            ordering = ("" if request.cmap in IDENTITY_CMAPS else cmap.ordering) or request.ordering
            request = request._replace(ordering=ordering, vertical=request.vertical or cmap.is_vertical)
        characters = _Characters(cmap, self._collection(request.ordering), request.vertical)
        if request.path is None:
            return self._load_resident(request, characters)
        shape = request._replace(name="", cmap="", ordering="", features=())
        if shape not in self._embedded:
            self._embedded[shape] = GrowingFace(self.program(request.path, request.index), request)
        face = self._embedded[shape]
        return face, functools.cache(_GlyphChooser(face, request, characters, self._notices).glyph_code)

    def _load_resident(
        self, request: CidRequest, characters: _Characters
    ) -> tuple[Face, Callable[[int], int]]:
        if characters.collection is None:
            raise DvipdfError(f"{request.name} is not embedded, and its character collection is unknown")
        shape = request._replace(cmap="", features=())
        if shape not in self._resident:
            name = f"{request.name},{request.style}" if request.style else request.name
            self._resident[shape] = ResidentCidFace(name, request.ordering, request.vertical, request.extend)
        face = self._resident[shape]
        face.slant, face.embolden = request.slant, request.embolden
        for used in characters.cmap.lineage() if characters.cmap else ():
            face.supplement = max(face.supplement, used.supplement)

        def glyph_code(code: int) -> int:
            cid = characters.cid(code)
            face.texts[cid] = face.texts.get(cid) or characters.text(code)
            return cid

        return face, functools.cache(glyph_code)

    def _collection(self, ordering: str) -> Collection | None:
        if ordering in ("", "Identity"):
            return None
        return self._collections.setdefault(ordering, Collection(ordering, self.cmaps, self._notices))

    def program(self, path: str, index: int) -> NativeProgram:
        """A font of a file. Raises DvipdfError."""
        if (path, index) not in self._programs:
            self._programs[path, index] = NativeProgram(None, path, index, self._finder.cache)
            warn_of_lost_colors(self._programs[path, index], self._notices)
        return self._programs[path, index]


class _Characters:
    """What the codes of a TeX font mean: their CIDs and their text. With no CMap they are Unicode."""

    def __init__(self, cmap: CMap | None, collection: Collection | None, vertical: bool) -> None:
        self.cmap = cmap
        self.collection = collection
        is_ucs = collection is not None and collection.ordering == "UCS"
        self.are_unicode = cmap is None or is_ucs or unicode_form(cmap) is not None
        self._vertical = vertical

    def cid(self, code: int) -> int:
        if self.cmap is not None:
            return cid_of_code(self.cmap, code)
        return self.collection.cid(self.text(code), self._vertical) if self.collection else 0

    def text(self, code: int) -> str:
        if self.are_unicode:
            return chr(code) if is_character(code) else ""
        cid = self.cid(code)
        return self.collection.text(cid) if cid and self.collection else ""


class _GlyphChooser:
    """Finds a font's glyph for a character code: by CID if the font has those CIDs, or else by Unicode."""

    def __init__(
        self, face: GrowingFace, request: CidRequest, characters: _Characters, notices: Notices
    ) -> None:
        self._face = face
        self._program = program = face.program
        self._characters = characters
        self._notices = notices
        self._vertical = request.vertical
        self._names_cids = request.cmap in IDENTITY_CMAPS and not characters.are_unicode
        self._features = [program.feature(tag) for tag in request.features]
        collection, own = characters.collection, program.ordering()
        if collection is None:
            self._by_cid = characters.cmap is not None and bool(own or not characters.are_unicode)
        else:
            self._by_cid = characters.cmap is not None and own == collection.ordering
        # Every table is read now, so that a damaged one is reported as the font's fault.
        self._cid_map = program.cid_map() if self._by_cid and own else None
        self._by_character = {} if self._by_cid else program.characters()
        needs_forms = not self._by_cid and (request.vertical or self._names_cids)
        self._vertical_forms = (program.feature("vert") or program.feature("vrt2")) if needs_forms else {}
        if self._by_cid:
            return
        if not self._by_character:
            raise FormatError(program.file, None, "the font has no Unicode cmap table")
        if collection is not None and not characters.are_unicode and not collection.has_texts():
            problem = f"it is reached through the CMap {collection.unicode_map_name}, which was not found"
            raise FormatError(program.file, None, problem)

    def glyph_code(self, code: int) -> int:
        text = self._characters.text(code)
        if self._by_cid:
            cid = self._characters.cid(code)
            table = self._cid_map
            glyph_id = self._substituted(
                cid if table is None else int.from_bytes(table[2 * cid : 2 * cid + 2])
            )
        else:
            glyph_id = self._substituted(self._glyph_of_text(text))
            if glyph_id and self._is_vertical_form(code, text):
                glyph_id = self._vertical_forms.get(glyph_id, glyph_id)
        return self._face.code_for(glyph_id, text)

    def _glyph_of_text(self, text: str) -> int:
        if len(text) != 1:
            return 0
        return self._by_character.get(ord(text)) or self._by_character.get(ord(_TWINS.get(text, text)), 0)

    def _substituted(self, glyph_id: int) -> int:
        for feature in self._features:
            glyph_id = feature.get(glyph_id, glyph_id)
        return glyph_id

    def _is_vertical_form(self, code: int, text: str) -> bool:
        """Whether a code wants its character's vertical form. Warn of a form that Unicode cannot ask for."""
        collection = self._characters.collection
        if not self._names_cids or collection is None:
            return self._vertical
        if code == collection.cid(text, vertical=False):
            return False
        if code == collection.cid(text, vertical=True):
            return True
        message = (
            f"{self._program.file} is no Adobe-{collection.ordering} font, so CID {code} is shown as the "
            f"usual form of U+{ord(text):04X}; map a font of that collection to get the variant"
        )
        self._notices.warn("missing-character", message, key=f"{self._program.file} variants")
        return self._vertical
