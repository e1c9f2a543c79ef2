"""The one loader of installed CID-keyed and Unicode fonts, for TeX's fonts, PostScript and PDF figures."""

from __future__ import annotations

import functools
import os
from collections.abc import Callable

from dvipdf.errors import DvipdfError
from dvipdf.fonts.cid import free_fonts
from dvipdf.fonts.cid.cmaps import IDENTITY_CMAPS, CMapFiles
from dvipdf.fonts.cid.collection import CharacterCollection
from dvipdf.fonts.cid.glyph_choice import CodeMeanings, GlyphChooser, warn_of_plain_form
from dvipdf.fonts.cid.resident import ResidentCidFace
from dvipdf.fonts.cid.sequences import plain_form
from dvipdf.fonts.faces import Face, WritingMode
from dvipdf.fonts.native.face import NativeFace
from dvipdf.fonts.native.program import LARGEST_FONT_MEGABYTES, NativeProgram
from dvipdf.formats.cmap import CMap
from dvipdf.hints import Final
from dvipdf.notices import Notices
from dvipdf.records import NamedTuple
from dvipdf.texmf.finder import Finder
from dvipdf.texmf.gate import read_admitted

_MOST_CODES: Final = 0x10000

# A face, and the function from a character code to its glyph code, which is 0 if there is none.
CodedFace = tuple[Face, Callable[[int], int]]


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
    """Loads the fonts of one job. Requests that differ only in CMap share a face, which is embedded once.

    With `embeds_resident`, a free font takes the place of one that printers and readers are expected to have.
    """

    def __init__(self, finder: Finder, notices: Notices, embeds_resident: bool) -> None:
        self.cmaps = CMapFiles(finder, notices)
        self._embeds_resident = embeds_resident
        self._finder = finder
        self._notices = notices
        self._collections: dict[str, CharacterCollection] = {}
        self._programs: dict[tuple[str, int], NativeProgram] = {}
        self._embedded: dict[CidRequest, GrowingFace] = {}
        self._resident: dict[CidRequest, ResidentCidFace] = {}

    def load(self, request: CidRequest) -> CodedFace:
        """Raises DvipdfError if the font or the CMap is missing or damaged."""
        cmap = None if request.cmap == "unicode" else self.cmaps.find(request.cmap)
        if cmap is None and request.cmap != "unicode":
            raise DvipdfError(f"its CMap {request.cmap[:60]} was not found")
        if cmap is not None:
            ordering = ("" if request.cmap in IDENTITY_CMAPS else cmap.ordering) or request.ordering
            request = request._replace(ordering=ordering, vertical=request.vertical or cmap.is_vertical)
        characters = CodeMeanings(cmap, self.collection(request.ordering), request.vertical)
        if request.path is None:
            return self._load_resident(request, characters)
        shape = request._replace(name="", cmap="", ordering="", features=())
        if shape not in self._embedded:
            self._embedded[shape] = GrowingFace(self._program(request.path, request.index), request)
        face = self._embedded[shape]
        chooser = GlyphChooser(face.program, characters, request.features, self._notices)
        return face, functools.cache(lambda code: face.code_for(*chooser.glyph(code)))

    def load_named(self, name: str, ordering: str, user: str, vertical: bool = False) -> CodedFace:
        """The font that `user`, such as a figure, names and does not hold. Its character codes are CIDs."""

        def warn(fate: str) -> None:
            message = f"{user} uses the font {name[:60]!a}, which it does not hold; {fate}"
            self._notices.warn("missing-font", message, key=f"named {name}")

        request = CidRequest(name, None, 0, IDENTITY_CMAPS[vertical], ordering)
        cause = "no free font can take its place"
        try:
            path = self._own_file(name)
            if path or not self._embeds_resident:
                return self.load(request._replace(path=path))
            if free := free_fonts.free_font(name, ordering, self._finder):
                if not free_fonts.ordering_of(name):
                    warn(f"{os.path.basename(free.path)} stands in for it. Embed the font in the figure.")
                return self.load(request._replace(path=free.path, index=free.index))
        except DvipdfError as error:
            cause = str(error)
        hint = free_fonts.installation_hint(ordering)
        warn(f"only a reader or printer that has it shows its text: {cause}; {hint}")
        return self.load(request)

    def split(self, name: str) -> tuple[str, CMap] | None:
        """The two parts of a name of the form CIDFont-CMap or CIDFont--CMap (PLRM 5.11.1), if it has them."""
        for at in (at for at, letter in enumerate(name[:127]) if letter == "-" and at):
            if cmap := self.cmaps.usable(name[at:].lstrip("-")):
                # V alone is also how the names of some Latin fonts end.
                is_sure = len(cmap.name) > 1 or self.ordering(name[:at], "")
                return (name[:at], cmap) if is_sure and self.ordering(name[:at], cmap.ordering) else None
        return None

    def ordering(self, name: str, of_cmap: str) -> str:
        """The character collection of a font that is used with a CMap of the ordering `of_cmap`, or ""."""
        if of_cmap not in ("", "Identity"):
            return of_cmap
        if known := free_fonts.ordering_of(name):
            return known
        try:
            path = self._own_file(name)
            return "" if path is None else self._program(path, 0).ordering()
        except DvipdfError as error:
            self._notices.warn("damaged-file", f"{error}; it counts as missing", name)
            return ""

    def _own_file(self, name: str) -> str | None:
        is_plain = name.isascii() and name.replace("-", "").replace("_", "").isalnum()
        find = self._finder.find
        return (find(name, "opentype") or find(name, "truetype")) if is_plain else None

    def _load_resident(self, request: CidRequest, characters: CodeMeanings) -> CodedFace:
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

    def collection(self, ordering: str) -> CharacterCollection | None:
        if ordering in ("", "Identity"):
            return None
        return self._collections.setdefault(ordering, CharacterCollection(ordering, self.cmaps))

    def _program(self, path: str, index: int) -> NativeProgram:
        """A font of a file. Raises DvipdfError."""
        if (path, index) not in self._programs:
            admitted = self._finder.gate.admit(path, "font")
            read = functools.partial(read_admitted, admitted, LARGEST_FONT_MEGABYTES)
            self._programs[path, index] = NativeProgram(read, path, index, self._finder.cache)
            self._programs[path, index].warn_of_lost_colors(self._notices)
        return self._programs[path, index]
