"""Bitmap faces as faces of traced outlines."""

from __future__ import annotations

from dvipdf.errors import FormatError
from dvipdf.fonts.faces import Face
from dvipdf.fonts.tracing.tracer import smooth_outline
from dvipdf.formats.glyphs import Outline, transform_outline
from dvipdf.hints import Final
from dvipdf.notices import Notices
from dvipdf.texmf.cache import Cache

_FEWEST_FOR_CURVES: Final = 20  # pixels to the em; the square pixels of a screen font are its design
_FEWEST_FOR_PRINT: Final = 160  # pixels to the em, which 5 pt type has at 2400 dpi
_LARGEST_SMOOTHED: Final = 1 << 22  # bytes of one bitmap, whose pixels are then too small to see
_BATCH_SIZE: Final = 8  # of the glyphs in one entry of the cache


def traced_outline(face: Face, code: int) -> Outline:
    """A glyph's outline in em, with a bitmap's steps smoothed away. Raises FormatError."""
    glyph, em = face.bitmap(code), face.pixels_per_em
    if glyph is None or em is None or min(em) < _FEWEST_FOR_CURVES or len(glyph.rows) > _LARGEST_SMOOTHED:
        return face.outline(code)
    return transform_outline(smooth_outline(glyph), wide=1 / em[0], tall=1 / em[1])


def traced_face(bitmaps: Face, notices: Notices, cache: Cache | None = None, file: str = "") -> Face:
    """A face whose glyphs are traced when they are first used. A `cache` needs the bitmaps' `file`."""
    assert bitmaps.pixels_per_em is not None
    if (pixels := min(bitmaps.pixels_per_em)) < _FEWEST_FOR_PRINT:
        message = (
            f"the font {bitmaps.name} is traced from a coarse bitmap of {pixels:.0f} pixels to the em, so "
            "its outlines are rough; install its Metafont source and leave out -M, or use another font"
        )
        notices.warn("option", message, key=f"coarse {bitmaps.name}")
    face = _TracedFace(bitmaps, cache or Cache(None), file)
    face.slant, face.extend, face.embolden = bitmaps.slant, bitmaps.extend, bitmaps.embolden
    face.texts, face.traced_pixels = bitmaps.texts, pixels
    return face


class _TracedFace(Face):
    def __init__(self, bitmaps: Face, cache: Cache, file: str) -> None:
        super().__init__(bitmaps.name, bitmaps.widths)
        self._bitmaps, self._cache, self._file = bitmaps, cache, file
        self._traced: dict[int, Outline] = {}

    def has_glyph(self, code: int) -> bool:
        return self._bitmaps.has_glyph(code)

    def outline(self, code: int) -> Outline:
        if not self.has_glyph(code):
            return ()
        if code not in self._traced and self._cache.folder is not None:
            first = code - code % _BATCH_SIZE
            key = repr((first, self._bitmaps.pixels_per_em))
            self._traced.update(self._cache.load("traced", [self._file], lambda: self._batch(first), key))
        if code not in self._traced:
            self._traced[code] = traced_outline(self._bitmaps, code)
        return self._traced[code]

    def _batch(self, first: int) -> dict[int, Outline]:
        traced = {}
        for code in range(first, first + _BATCH_SIZE):
            try:
                traced[code] = traced_outline(self._bitmaps, code)
            except FormatError:  # it is reported if the glyph is used
                continue
        return traced
