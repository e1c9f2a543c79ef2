"""Orbitized rasters (sections 7.3 and 7.4): as AC, but with no padding between columns."""

from dvipdf.formats.xerox.ac import decode_characters
from dvipdf.formats.xerox.model import RasterFont
from dvipdf.formats.xerox.words import Words, rows_of_columns


def decode_orbit_segment(words: Words, start: int, codes: range) -> RasterFont:
    return decode_characters(words, start, codes, _read_raster)


def _read_raster(words: Words, at: int, width: int, height: int, what: str) -> list[int]:
    if words.signed(at, 2, what) != (-height, width - 1):
        raise words.error(at, f"{what} does not match its box of {width} by {height} pixels")
    return rows_of_columns(words.bits(at + 2, (width * height + 15) // 16, what), width, height, height)
