"""CID-keyed fonts (PLRM 5.11.3): of charstrings (CIDFontType 0), of TrueType glyphs (2), and installed."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property

from dvipdf.fonts.cid.resident import USUAL_VERTICAL_ORIGIN
from dvipdf.fonts.font import Font
from dvipdf.graphics.matrix import IDENTITY, Matrix, apply, multiply, scaling
from dvipdf.hints import TYPE_CHECKING, final
from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.fonts.charstrings import Type1Source, Type2Source
from dvipdf.postscript.fonts.cmaps import system_info
from dvipdf.postscript.fonts.entries import (
    FACE_KEY,
    array_at,
    constant_array,
    constant_dict,
    dictionary_at,
    font_name,
    item_at,
    number_at,
)
from dvipdf.postscript.fonts.glyphs import (
    NO_CODE,
    UNITS_PER_EM,
    PostScriptGlyph,
    PostScriptGlyphSource,
    blank_glyph,
    missing,
)
from dvipdf.postscript.fonts.metrics import apply_metrics
from dvipdf.postscript.fonts.named import NamedSource
from dvipdf.postscript.fonts.truetype import TrueTypeSource
from dvipdf.postscript.graphics.matrices import to_matrix
from dvipdf.postscript.objects import Array, Dict, String, make_string

if TYPE_CHECKING:
    from dvipdf.fonts.cid.loader import CidFontLoader
    from dvipdf.postscript.interpreter import Interpreter


@final
class CidSource(PostScriptGlyphSource):
    """The glyphs of a CID-keyed font, which are chosen by CID and not by name."""

    def __init__(self, font: Dict) -> None:
        self._font = font
        self._known: dict[int, PostScriptGlyph] = {}
        self._parts: dict[int, NamedSource] = {}  # by index in FDArray
        self._truetype = TrueTypeSource(font) if font.entries.get("CIDFontType") == 2 else None

    def glyph(self, vm: Interpreter, font: Dict, key: str | int, code: int) -> PostScriptGlyph:
        if not isinstance(key, int):
            raise PostScriptError("typecheck", "a CID-keyed font has no glyph names")
        if key not in self._known:
            matrix = IDENTITY
            if self._truetype is None:
                glyph, matrix = self._charstring_glyph(vm, key)
            else:
                glyph = self._truetype.by_index(vm, self._glyph_index(key), "")
            em = glyph.placement[3]
            glyph.vertical = [0.0, -em, glyph.dx / 2.0, USUAL_VERTICAL_ORIGIN * em]  # as PDF has it
            # Metrics and CDevProc are in the charstring's units, so the matrix from FDArray comes after them.
            apply_metrics(vm, glyph, self._font, key)
            _transform(glyph, matrix)
            if glyph.fault is not None:
                return glyph  # not cached, as the program may define it later
            self._known[key] = glyph
        return self._known[key]

    def _integer(self, key: str, default: int) -> int:
        return int(number_at(self._font, key, float(default)))

    def _number_in(self, key: str, offset: int, size: int) -> int:
        return int.from_bytes(self._bytes_in(key, offset, offset + min(size, 4)), "big")

    def _bytes_in(self, key: str, start: int, end: int) -> bytes:
        """A range of bytes from the font's CIDMap or GlyphData, which may be split over several strings."""
        # Printer drivers fill these in after definefont, so they are read afresh.
        value = self._font.entries.get(key)
        parts = []
        for string in value.values() if type(value) is Array else [value]:
            if type(string) is String and end > 0:
                first, last = max(start, 0), min(end, string.length)
                if first < last:
                    parts.append(string.interval(first, last - first).value())
                start, end = start - string.length, end - string.length
        return b"".join(parts)

    def _glyph_index(self, cid: int) -> int:
        table = self._font.entries.get("CIDMap")
        if type(table) is int:
            return cid + table
        if type(table) is Dict:
            index = table.entries.get(cid)
            return index if type(index) is int else 0
        size = self._integer("GDBytes", 2)
        return self._number_in("CIDMap", cid * size, size)

    def _charstring_glyph(self, vm: Interpreter, cid: int) -> tuple[PostScriptGlyph, Matrix]:
        """A glyph in the units of its charstring, and its font's matrix in FDArray."""
        index, charstring = self._charstring(cid)
        if not charstring:
            if not cid:
                return blank_glyph(), IDENTITY
            notdef, matrix = self._charstring_glyph(vm, 0)
            return notdef.in_place_of(missing(font_name(self._font), f"with CID {cid}")), matrix
        if index not in self._parts:
            self._parts[index] = self._part(vm, index)
        part = self._parts[index]
        glyph = part.make(vm, f"cid{cid}", make_string(charstring), NO_CODE)
        given = part.font.entries.get("FontMatrix")
        return glyph, IDENTITY if given is None else to_matrix(given)

    def _charstring(self, cid: int) -> tuple[int, bytes]:
        """Find a glyph's charstring, and the index in FDArray of the font that it belongs to."""
        index_size, offset_size = self._integer("FDBytes", 0), self._integer("GDBytes", 0)
        directory = self._font.entries.get("GlyphDirectory")
        if directory is not None:
            entry = item_at(directory, cid)
            record = entry.value() if type(entry) is String else b""
            return int.from_bytes(record[:index_size], "big"), record[index_size:]
        if not 0 <= cid < self._integer("CIDCount", 0):
            return 0, b""
        step = index_size + offset_size
        place = self._integer("CIDMapOffset", 0) + cid * step
        start = self._number_in("GlyphData", place + index_size, offset_size)
        end = self._number_in("GlyphData", place + step + index_size, offset_size)
        return self._number_in("GlyphData", place, index_size), self._bytes_in("GlyphData", start, end)

    def _part(self, vm: Interpreter, index: int) -> NamedSource:
        given = item_at(array_at(self._font, "FDArray"), index)
        if type(given) is not Dict:
            raise PostScriptError("invalidfont", f"FDArray has no entry {index}")
        private = Dict(dictionary_at(given, "Private").entries.copy())
        if "SubrMapOffset" in private.entries:
            first, size = (int(number_at(private, key, 0.0)) for key in ("SubrMapOffset", "SDBytes"))
            subrs = private.entries["Subrs"] = Dict({})
            for number in range(min(int(number_at(private, "SubrCount", 0.0)), 0xFFFF)):
                start = self._number_in("GlyphData", first + number * size, size)
                end = self._number_in("GlyphData", first + (number + 1) * size, size)
                subrs.entries[number] = make_string(self._bytes_in("GlyphData", start, end))
                vm.budget.charge(max(end - start, 0))
        part = Dict({**given.entries, "Private": private, "FontName": font_name(self._font)})
        return Type2Source(part) if given.entries.get("FontType") == 2 else Type1Source(part)


def _transform(glyph: PostScriptGlyph, matrix: Matrix) -> None:
    """Take a glyph and its metrics, which are distances, to another glyph space."""
    linear = (matrix[0], matrix[1], matrix[2], matrix[3], 0.0, 0.0)
    glyph.placement = multiply(glyph.placement, matrix)
    glyph.dx, glyph.dy = apply(linear, glyph.dx, glyph.dy)
    glyph.shift = apply(linear, *glyph.shift)
    if glyph.vertical is not None:
        dx, dy, x, y = glyph.vertical
        glyph.vertical = [*apply(linear, dx, dy), *apply(linear, x, y)]


def installed_cid_font(loader: CidFontLoader, name: str, ordering: str) -> Dict:
    """The dictionary for a CID-keyed font that a program names but does not define."""
    source = _InstalledCidSource(loader, name, ordering)
    return constant_dict(
        {
            "CIDFontName": name,
            "FontName": name,
            "CIDFontType": 0,
            "FontType": 9,
            "CIDSystemInfo": system_info(ordering, 0),
            "CIDCount": 0xFFFF,
            "FontMatrix": constant_array([0.001, 0.0, 0.0, 0.001, 0.0, 0.0]),
            "FontBBox": constant_array([0, -120, 1000, 880]),
            "FID": source,
            FACE_KEY: source,
        }
    )


@final
class _InstalledCidSource(PostScriptGlyphSource):
    """The glyphs of an installed font by CID. It is loaded late, as prologues ask for many unused fonts."""

    def __init__(self, loader: CidFontLoader, name: str, ordering: str) -> None:
        self._loader = loader
        self._name = name
        self._ordering = ordering

    @cached_property
    def _loaded(self) -> tuple[Font, Callable[[int], int]]:
        face, glyph_code = self._loader.load_named(self._name, self._ordering, "PostScript code")
        return Font(self._name, face, UNITS_PER_EM, []), glyph_code

    def glyph(self, vm: Interpreter, font: Dict, key: str | int, code: int) -> PostScriptGlyph:
        if not isinstance(key, int):
            raise PostScriptError("typecheck", "a CID-keyed font has no glyph names")
        own, glyph_code = self._loaded
        code, widths = glyph_code(key), own.face.widths
        own.widths += [round(width * UNITS_PER_EM) for width in widths[len(own.widths) : code + 1]]
        glyph = PostScriptGlyph(
            own if code else None, code, scaling(1000.0, 1000.0), 1000.0 * widths[code], 0.0
        )
        glyph.vertical = [0.0, -1000.0, glyph.dx / 2.0, 1000.0 * USUAL_VERTICAL_ORIGIN]
        if not code:
            glyph.fault = missing(self._name, f"with CID {key}")
        # A figure may add metrics to its copy of the font.
        return apply_metrics(vm, glyph, font, key)
