"""EP and EL (section 7.5), the portrait and landscape fonts of the EARS printer."""

from collections.abc import Iterator

from dvipdf.formats.bitmap_font import glyph_from_rows
from dvipdf.formats.xerox.model import RasterFont
from dvipdf.formats.xerox.words import Words, binary_digits, rows_of_columns

_CODES = 128
_DESCRIPTIONS = 64  # the places of Record1 and Record2
_ENCODINGS = _DESCRIPTIONS + 8 * _CODES
_SUMMARY_WORDS = 4 * _CODES
_LARGEST = 1024  # what the printer's own table, Record3, has room for


def is_ears(data: bytes) -> bool:
    return len(data) == 2 * (_ENCODINGS + int.from_bytes(data[:2]) + _SUMMARY_WORDS)


def decode_ears(data: bytes, file: str) -> RasterFont:
    """Read an EP or EL font. Landscape glyphs stay as they are stored, with their advance up the page."""
    words = Words(data, file)
    length, max_width, max_height = words.unsigned(0, 3, "the header")
    summaries = words.unsigned(_ENCODINGS + length, _SUMMARY_WORDS, "the font specification table")
    descriptions = [words.fields(_DESCRIPTIONS + 8 * code, "5H3h", "the header") for code in range(_CODES)]
    # Only in a landscape font are the printer's baselines all 0 while the characters' own are not.
    landscape = any(description[5] for description in descriptions if description[6]) and not any(
        summary >> 3 for summary in summaries[::4]
    )
    glyphs = {}
    for code, (address, size, advance, width, height, offset, coding, _) in enumerate(descriptions):
        rows = []
        if coding:
            what = f"character {code}"
            if max(width, height) > _LARGEST or address + size > length:
                raise words.error(_DESCRIPTIONS + 8 * code, f"{what} has an impossible place or size")
            try:
                rows = _rows(words.raw(_ENCODINGS + address, size, what), coding, width, height)
            except ValueError as error:
                raise words.error(_ENCODINGS + address, f"{what} {error}") from None
        # The space has the coding of an absent character, but an advance.
        if coding or advance:
            place = (offset, 0, 0.0, float(advance)) if landscape else (0, offset, float(advance), 0.0)
            glyphs[code] = glyph_from_rows(rows, width, *place)
    return RasterFont(glyphs, {"max_width": max_width, "max_height": max_height, "landscape": int(landscape)})


def _rows(encoding: bytes, coding: int, width: int, height: int) -> list[int]:
    if coding > 0:
        if len(encoding) < coding * width or 8 * coding < height:
            raise ValueError("has a matrix smaller than its box")
        return rows_of_columns(binary_digits(encoding), width, height, 8 * coding)
    source = iter(encoding)
    runs: list[int] = []
    columns = []
    for _ in range(width):
        runs = _next_runs(source, runs)
        column = "".join(["01"[index % 2] * run for index, run in enumerate(runs)])
        if min(runs) < 0 or "1" in column[height:]:
            raise ValueError("has runs that leave its box")
        columns.append(column[:height].ljust(height, "0"))
    return rows_of_columns("".join(columns), width, height, height)


def _next_runs(source: Iterator[int], before: list[int]) -> list[int]:
    """A column's runs, white first: given outright, or as increments on those of the column before."""
    numbers: list[int] = []
    increments = False
    for byte in source:
        increments = increments or (not numbers and byte >= 0x80)
        if increments:
            numbers += [(nybble & 3) - (nybble & 4) for nybble in divmod(byte, 16)]
        else:
            numbers.append(byte & 0x7F)
        if byte & (0x08 if increments else 0x80):
            break
    else:
        raise ValueError("ends before its last column")
    if not increments:
        return numbers
    if len(numbers) != len(before):
        raise ValueError(f"has {len(numbers)} increments for {len(before)} runs")
    return [run + increment for run, increment in zip(before, numbers, strict=True)]
