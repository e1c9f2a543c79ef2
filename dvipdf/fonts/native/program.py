"""One font of a TrueType or OpenType file: its metrics, outlines and subsets."""

from __future__ import annotations

import contextlib
import functools
import marshal
import zlib
from collections.abc import Callable, Iterator

from dvipdf.errors import FormatError, reraise_at_memory_limit
from dvipdf.fonts.native import cjk_tables
from dvipdf.formats.cff.cid_subset import subset_cid_keyed
from dvipdf.formats.glyphs import Outline
from dvipdf.formats.sfnt import cff_table
from dvipdf.hints import TYPE_CHECKING, Any, Final, TypeVar, cast
from dvipdf.notices import Notices
from dvipdf.records import NamedTuple
from dvipdf.texmf.cache import Cache, seal
from dvipdf.version import VERSION

if TYPE_CHECKING:
    from dvipdf.fonts.native.colors import ColorGlyph, ColorTable
    from dvipdf.fonts.native.subset import FontSubsets
    from dvipdf.fonts.native.tables import OpenFont

T = TypeVar("T")

LARGEST_FONT_MEGABYTES: Final = 512

_SIGNATURES: Final = (b"\0\1\0\0", b"true", b"OTTO", b"ttcf", b"wOFF", b"wOF2")
_CACHED_SUBSETS: Final = 16  # of one font


class FontInfo(NamedTuple):
    """All that typesetting needs, as plain data for the cache. Lengths are in the font's units."""

    name: str
    is_truetype: bool
    units_per_em: int
    advances: list[int]  # by glyph id
    packed_texts: bytes  # `NativeProgram.texts`, marshalled, as a CJK font's are many and seldom needed
    box: tuple[int, int, int, int]
    ascent: int
    descent: int
    cap_height: int
    italic_angle: float
    weight: int
    is_fixed_pitch: bool
    is_instance: bool  # a named instance of a variable font
    has_color_glyphs: bool
    picture_tables: list[str]  # those that hold glyphs as bitmaps or SVG
    unread_tables: list[str]  # damaged tables that would have given the glyphs' Unicode text


class NativeProgram:
    """A TrueType or OpenType font, which fontTools opens only when the cache cannot answer.

    `index` picks a font of a collection and a named instance, as tables.py describes. `data` may be a
    function, which is called when the bytes are needed. Any method may raise FormatError if the file is
    damaged.
    """

    def __init__(self, data: bytes | Callable[[], bytes], file: str, index: int, cache: Cache | None) -> None:
        self.file = file
        self._data = data
        self._index = index
        self._cache = cache
        self._color_glyphs: dict[int, ColorGlyph | None] = {}
        self._tables: dict[tuple[str, ...], Any] = {}
        self._size, self.checksum = (
            self._cached("native-checksum", self._fingerprint) if callable(data) else self._fingerprint()
        )
        self.info = FontInfo(*self._cached("native-summary", self._read_info, str(index)))

    @functools.cached_property
    def texts(self) -> dict[int, str]:
        """The Unicode text of the glyphs, by glyph id."""
        return cast("dict[int, str]", marshal.loads(self.info.packed_texts))

    def widths(self) -> list[float]:
        """The advances in em, by glyph id."""
        return [advance / self.info.units_per_em for advance in self.info.advances]

    def ordering(self) -> str:
        """The character collection of a CID-keyed CFF font, or "" for any other font."""
        return self._table(cjk_tables.read_ordering)

    def cid_map(self) -> bytes:
        """The glyph id of each CID, in two bytes. The font must have an `ordering`."""
        return self._table(cjk_tables.read_cid_map)

    def characters(self) -> dict[int, int]:
        """The glyph id of each Unicode character."""
        return self._table(cjk_tables.read_characters)

    def variations(self, selector: int) -> dict[int, int]:
        """The glyph id of each character when a variation selector follows it."""
        return self._table(cjk_tables.read_variations).get(selector, {})

    def ligatures(self) -> dict[tuple[int, ...], int]:
        """The glyph ids that take the place of several."""
        return self._table(cjk_tables.read_ligatures)

    def feature(self, tag: str) -> dict[int, int]:
        """The single substitutions of a GSUB feature, by glyph id."""
        return self._table(cjk_tables.read_feature, tag)

    def vertical_metrics(self, glyph_id: int) -> tuple[float, float, float]:
        """A glyph's advance in vertical text, and the x and y of its origin there, in em."""
        usual, others = self._table(cjk_tables.read_vertical_metrics)
        advance, height = others.get(glyph_id, usual)
        em = self.info.units_per_em
        return advance / em, self.info.advances[glyph_id] / em / 2, height / em

    def outline(self, glyph_id: int) -> Outline:
        with damage_in(self.file):
            return self._opened.outline(glyph_id, self.info.units_per_em)

    def color_glyph(self, glyph_id: int) -> ColorGlyph | None:
        """The glyph's layers, if the COLR table gives it any."""
        if self.info.has_color_glyphs and glyph_id not in self._color_glyphs:
            with damage_in(self.file):
                self._color_glyphs[glyph_id] = self._color_table.glyph(glyph_id)
        return self._color_glyphs.get(glyph_id)

    def warn_of_lost_colors(self, notices: Notices) -> None:
        """Warn of any colour glyphs, which are not drawn for a font that a map line or a figure names."""
        if self.info.has_color_glyphs or set(self.info.picture_tables) - {"EBLC"}:
            message = (
                f"{self.file} has colour glyphs, but only their plain outlines are drawn, which may be "
                "blank; COLR layers are drawn only for fonts that XeTeX or LuaTeX loads by file name"
            )
            notices.warn("unsupported", message)

    def damaged_glyphs(self, glyph_ids: list[int]) -> dict[int, str]:
        """What is wrong with each of these glyphs that cannot be drawn."""

        def find() -> dict[int, str]:
            problems = {}
            for glyph_id in glyph_ids:
                try:
                    self.outline(glyph_id)
                except FormatError as error:
                    problems[glyph_id] = error.problem
            return problems

        return self._remembered("damage", repr(glyph_ids), find)

    def truetype_subset(self, glyph_ids: list[int]) -> tuple[bytes, dict[int, int]]:
        """A font of these glyphs, and the id that each has in it."""
        return self._remembered("subset", repr(glyph_ids), lambda: self._subsets().truetype(glyph_ids))

    def quick_subset(self, glyph_ids: dict[int, int], name: str) -> bytes | None:
        """Like `cff_subset`, without fontTools. It is None unless the font is CID-keyed, and sound."""

        def build() -> bytes | None:
            table = cff_table(self._content(), self._index & 0xFFFF)
            return subset_cid_keyed(table, glyph_ids, name, self.info.advances)

        if self.info.is_truetype or self.info.is_instance:
            return None
        return self._remembered("cid-subset", repr((glyph_ids, name)), build)

    def cff_subset(self, glyph_ids: dict[int, int], name: str) -> bytes:
        """A CID-keyed CFF font in which each key of `glyph_ids` is the CID of that glyph."""
        request = repr((glyph_ids, name))
        return self._remembered("subset", request, lambda: self._subsets().cff(glyph_ids, name))

    def redrawn_subset(self, glyph_ids: dict[int, int], name: str) -> bytes:
        """Like `cff_subset`, but made of the outlines alone, without hints. Damaged glyphs are blank."""
        with damage_in(self.file):
            return self._subsets().redrawn(glyph_ids, name)

    def consult(self, read: Callable[[Any], T]) -> T:
        """Call `read` with fontTools' font, which it must not change. Any failure becomes a FormatError."""
        with damage_in(self.file):
            return read(self._opened.font)

    def open(self) -> OpenFont:
        """The font opened anew, for a caller that changes it. On damage, fontTools may raise anything."""
        from dvipdf.fonts.native.tables import OpenFont

        return OpenFont(self._content(), self._index)

    def _remembered(self, kind: str, request: str, build: Callable[[], T]) -> T:
        """The result of `build`, from the cache if it is there.

        A few results are kept for each font, so converting a document again seldom needs fontTools.
        """
        cache, slot = self._cache, zlib.crc32(request.encode()) % _CACHED_SUBSETS
        path = None if cache is None else cache.entry_path(kind, f"{self.file} {self._index} {slot}")
        identity = (VERSION, self._size, self.checksum, self._index, request)
        if cache and path and (entry := cache.fetch(path)) and entry[0] == identity:
            return cast("T", entry[1])
        with damage_in(self.file):
            subset = build()
        if cache and path:
            cache.store(path, seal((identity, subset)))
        return subset

    def _table(self, reader: Callable[..., T], *arguments: str) -> T:
        """The result of a function in cjk_tables.py, which is read only once."""
        key = (reader.__name__, *arguments)
        if key not in self._tables:
            read = functools.partial(self.consult, lambda font: reader(font, *arguments))
            self._tables[key] = self._cached("native-table", read, repr((key, self._index)))
        return cast("T", self._tables[key])

    def _cached(self, kind: str, read: Callable[[], T], key: str = "") -> T:
        return read() if self._cache is None else self._cache.load(kind, [self.file], read, key)

    def _content(self) -> bytes:
        if callable(self._data):
            self._data = self._data()
        return self._data

    def _fingerprint(self) -> tuple[int, int]:
        data = self._content()
        if not data.startswith(_SIGNATURES):
            problem = "expected a TrueType, OpenType or WOFF font, or a collection of them"
            raise FormatError(self.file, 0, problem)
        return len(data), zlib.crc32(data)

    def _read_info(self) -> tuple[Any, ...]:
        with damage_in(self.file):
            return self._opened.info(self.file)

    @functools.cached_property
    def _opened(self) -> OpenFont:
        return self.open()

    @functools.cached_property
    def _color_table(self) -> ColorTable:
        from dvipdf.fonts.native.colors import ColorTable

        draw = functools.partial(self._opened.outline, units_per_em=self.info.units_per_em)
        return ColorTable(self._opened.font, draw, self.info.is_instance)

    def _subsets(self) -> FontSubsets:
        from dvipdf.fonts.native.subset import FontSubsets

        return FontSubsets(self)


@contextlib.contextmanager
def damage_in(file: str, failure: str = "cannot read the font") -> Iterator[None]:
    """Turn any exception into a FormatError. On a damaged font, fontTools may raise any."""
    try:
        yield
    except Exception as error:
        reraise_at_memory_limit(error)
        raise FormatError(file, None, f"{failure} ({str(error)[:200] or type(error).__name__})") from None
