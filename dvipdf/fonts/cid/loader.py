"""Faces for fonts that are reached through a CMap or through Unicode."""

from __future__ import annotations

import functools
from collections.abc import Callable
from functools import partial
from typing import Final

from dvipdf.errors import DvipdfError
from dvipdf.fonts.cid.cmaps import IDENTITY_CMAPS, CMapFiles
from dvipdf.fonts.cid.collection import Collection
from dvipdf.fonts.cid.glyph_choice import Characters, GlyphChooser, warn_of_plain_form
from dvipdf.fonts.cid.resident import ResidentCidFace
from dvipdf.fonts.cid.sequences import plain_form
from dvipdf.fonts.faces import Face, WritingMode
from dvipdf.fonts.native.checks import warn_of_lost_colors
from dvipdf.fonts.native.face import NativeFace
from dvipdf.fonts.native.program import LARGEST_FONT_MEGABYTES, NativeProgram
from dvipdf.notices import Notices
from dvipdf.records import NamedTuple
from dvipdf.texmf.finder import Finder
from dvipdf.texmf.gate import read_admitted

_MOST_CODES: Final = 0x10000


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
        characters = Characters(cmap, self._collection(request.ordering), request.vertical)
        if request.path is None:
            return self._load_resident(request, characters)
        shape = request._replace(name="", cmap="", ordering="", features=())
        if shape not in self._embedded:
            self._embedded[shape] = GrowingFace(self.program(request.path, request.index), request)
        face = self._embedded[shape]
        chooser = GlyphChooser(face.program, characters, request.features, self._notices)
        return face, functools.cache(lambda code: face.code_for(*chooser.glyph(code)))

    def _load_resident(
        self, request: CidRequest, characters: Characters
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
            cid, text = characters.cid(code), characters.text(code)
            if not cid and (cid := characters.plain_cid(code)):
                warn_of_plain_form(request.name, text, self._notices)
                text = plain_form(text)  # all that share a CID share its text
            face.texts[cid] = face.texts.get(cid) or text
            return cid

        return face, functools.cache(glyph_code)

    def _collection(self, ordering: str) -> Collection | None:
        if ordering in ("", "Identity"):
            return None
        return self._collections.setdefault(ordering, Collection(ordering, self.cmaps, self._notices))

    def program(self, path: str, index: int) -> NativeProgram:
        """A font of a file. Raises DvipdfError."""
        if (path, index) not in self._programs:
            read = partial(read_admitted, self._finder.gate.admit(path, "font"), LARGEST_FONT_MEGABYTES)
            self._programs[path, index] = NativeProgram(read, path, index, self._finder.cache)
            warn_of_lost_colors(self._programs[path, index], self._notices)
        return self._programs[path, index]
