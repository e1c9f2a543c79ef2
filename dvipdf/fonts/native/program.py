"""One font of a TrueType or OpenType file: its facts, outlines and subsets."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Final, NamedTuple, TypeVar

from dvipdf.errors import FormatError
from dvipdf.formats.glyphs import Outline
from dvipdf.texmf.cache import Cache

T = TypeVar("T")

_SIGNATURES: Final = (b"\0\1\0\0", b"true", b"OTTO", b"ttcf")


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
        self._data = data
        self._index = index
        self._font: Any = None
        self._glyph_set: Any = None
        self._spans: dict[int, tuple[float, float]] = {}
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

    def span(self, glyph_id: int) -> tuple[float, float]:
        """The lowest and highest y of a glyph, in em, or the font's if the glyph is damaged."""
        if glyph_id not in self._spans:
            try:
                levels = [step[-1] for contour in self.outline(glyph_id) for step in contour]
            except FormatError:
                levels = [
                    level / self.facts.units_per_em for level in (self.facts.descent, self.facts.ascent)
                ]
            self._spans[glyph_id] = (min(levels, default=0.0), max(levels, default=0.0))
        return self._spans[glyph_id]

    def truetype_subset(self, glyph_ids: list[int]) -> tuple[bytes, dict[int, int]]:
        """A font of these glyphs, and the id that each has in it."""
        from dvipdf.fonts.native.subset import truetype_subset

        return self._guarded(lambda: truetype_subset(self._open(), glyph_ids))

    def cff_subset(self, glyph_ids: dict[int, int], name: str) -> bytes:
        """A CID-keyed CFF font in which each key of `glyph_ids` is the CID of that glyph."""
        from dvipdf.fonts.native.subset import cff_subset

        return self._guarded(lambda: cff_subset(self._open(), glyph_ids, name))

    def consult(self, read: Callable[[Any], T]) -> T:
        """What `read` makes of fontTools' font, which it must leave as it is."""
        if self._font is None:
            self._font = self._guarded(self._open)
        return self._guarded(lambda: read(self._font))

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
