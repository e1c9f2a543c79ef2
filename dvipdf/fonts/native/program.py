"""One font of a TrueType or OpenType file: its facts, outlines and subsets."""

from __future__ import annotations

import contextlib
import zlib
from collections.abc import Callable
from typing import Any, Final, NamedTuple, TypeVar, cast

from dvipdf.errors import FormatError
from dvipdf.formats.glyphs import Outline
from dvipdf.texmf.cache import Cache, seal, unseal
from dvipdf.version import VERSION

T = TypeVar("T")

_SIGNATURES: Final = (b"\0\1\0\0", b"true", b"OTTO", b"ttcf")
_CACHED_SUBSETS: Final = 16  # of one font


class Facts(NamedTuple):
    """All that typesetting needs, as plain data for the cache. Lengths are in the font's units."""

    name: str
    is_truetype: bool
    units_per_em: int
    advances: list[int]  # by glyph id
    texts: dict[int, str]
    box: tuple[int, int, int, int]
    ascent: int
    descent: int
    cap_height: int
    italic_angle: float
    weight: int
    is_fixed_pitch: bool


class NativeProgram:
    """Raises FormatError wherever the file turns out to be damaged."""

    def __init__(self, data: bytes, file: str, index: int, cache: Cache | None) -> None:
        if not data.startswith(_SIGNATURES):
            raise FormatError(file, 0, "expected a TrueType or OpenType font, or a collection of them")
        self.file = file
        self.checksum = zlib.crc32(data)
        self._data = data
        self._index = index
        self._cache = cache
        self._font: Any = None
        self._glyph_set: Any = None
        if cache is None:
            self.facts = Facts(*self._read_facts())
        else:
            self.facts = Facts(*cache.load("native", [file], self._read_facts, str(index)))

    def widths(self) -> list[float]:
        """By glyph id, in em."""
        return [advance / self.facts.units_per_em for advance in self.facts.advances]

    def outline(self, glyph_id: int) -> Outline:
        from dvipdf.fonts.native.outlines import draw_outline

        def draw(font: Any) -> Outline:
            if self._glyph_set is None:
                self._glyph_set = font.getGlyphSet()
            return draw_outline(self._glyph_set, font.getGlyphName(glyph_id), 1.0 / self.facts.units_per_em)

        return self.consult(draw)

    def truetype_subset(self, glyph_ids: list[int]) -> tuple[bytes, dict[int, int]]:
        """A font of these glyphs, and the id that each has in it."""

        def build() -> tuple[bytes, dict[int, int]]:
            from dvipdf.fonts.native.subset import truetype_subset

            return truetype_subset(self._open(), glyph_ids)

        return self._remembered(repr(glyph_ids), build)

    def cff_subset(self, glyph_ids: dict[int, int], name: str) -> bytes:
        """A CID-keyed CFF font in which each key of `glyph_ids` is the CID of that glyph."""

        def build() -> bytes:
            from dvipdf.fonts.native.subset import cff_subset

            return cff_subset(self._open(), glyph_ids, name)

        return self._remembered(repr((glyph_ids, name)), build)

    def consult(self, read: Callable[[Any], T]) -> T:
        """What `read` makes of fontTools' font, which it must leave as it is."""
        if self._font is None:
            self._font = self._guarded(self._open)
        return self._guarded(lambda: read(self._font))

    def _remembered(self, request: str, build: Callable[[], T]) -> T:
        """A font keeps its last few subsets, so converting a document again seldom needs fontTools."""
        cache, slot = self._cache, zlib.crc32(request.encode()) % _CACHED_SUBSETS
        path = None if cache is None else cache.entry_path("subset", f"{self.file} {self._index} {slot}")
        if cache is None or path is None:
            return self._guarded(build)
        identity = (VERSION, len(self._data), self.checksum, self._index, request)
        with contextlib.suppress(OSError), open(path, "rb") as file:
            entry = unseal(file.read())
            if entry and entry[0] == identity:
                return cast("T", entry[1])
        subset = self._guarded(build)
        cache.store(path, seal((identity, subset)))
        return subset

    def _read_facts(self) -> tuple[Any, ...]:
        from dvipdf.fonts.native.tables import read_facts

        return self.consult(lambda font: read_facts(font, self.file))

    def _open(self) -> Any:
        from dvipdf.fonts.native.tables import open_font

        return open_font(self._data, self._index)

    def _guarded(self, action: Callable[[], T]) -> T:
        try:
            return action()
        except Exception as error:  # fontTools meets damage with whatever Python happens to raise
            cause = str(error)[:200] or type(error).__name__
            raise FormatError(self.file, None, f"cannot read the font ({cause})") from None
