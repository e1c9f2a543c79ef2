"""Writes the formats that an Alto reads: AC, AL, PlainStrike and KernedStrike.

Each writer returns the file and warnings about what its format could not hold as it was.
"""

import struct
from collections.abc import Mapping

from dvipdf.errors import LimitError
from dvipdf.formats.bitmap_font import cropped, font_box, glyph_rows
from dvipdf.formats.glyphs import BitmapGlyph
from dvipdf.formats.xerox import ac, al, prepress, strike
from dvipdf.formats.xerox.model import Label
from dvipdf.formats.xerox.words import pack_words

Glyphs = Mapping[int, BitmapGlyph]
Written = tuple[bytes, list[str]]

_WORD = 0xFFFF
_SIGNED_WORD = 0x7FFF


def encode_ac(glyphs: Glyphs, label: Label, file: str) -> Written:
    codes = _codes(glyphs, file)
    table, directory, rasters = bytearray(), bytearray(), bytearray()
    for code in codes:
        if code not in glyphs:
            table += pack_words(*[0] * 7, ac.ABSENT)
            directory += pack_words(ac.ABSENT, ac.ABSENT)
            continue
        glyph = cropped(glyphs[code])
        column_words = (glyph.height + 15) // 16
        _require(file, f"the width of character {code}", glyph.width, 1023)
        _require(file, f"the height of character {code}", glyph.height, 63 * 16)
        reach = max(abs(glyph.left), abs(glyph.bottom), abs(glyph.dx), abs(glyph.dy))
        _require(file, f"the offset or advance of character {code}", reach, _SIGNED_WORD)
        table += struct.pack(">2i", round(glyph.dx * 65536), round(glyph.dy * 65536))
        table += pack_words(glyph.left, glyph.bottom, glyph.width, glyph.height)
        directory += struct.pack(">i", 2 * len(codes) + len(rasters) // 2)
        rasters += pack_words(column_words << 10 | glyph.width)
        bits = "".join([f"{row:0{glyph.width}b}" for row in reversed(glyph_rows(glyph))])
        for column in range(glyph.width):
            rasters += (int(bits[column :: glyph.width], 2) << -glyph.height % 16).to_bytes(2 * column_words)
    segment = bytes(table + directory + rasters)
    return _index(label, codes, len(segment) // 2, file) + segment, []


def _index(label: Label, codes: range, segment_words: int, file: str) -> bytes:
    across, up = (round(10 * side) for side in label.resolution or (0.0, 0.0))
    _require(file, "the resolution in tenths", max(across, up), _WORD)
    _require(file, "the size in micas", label.micas, _WORD)
    entry_words = 11
    family = label.family.upper().encode("ascii", "replace")
    name = struct.pack(">2H20p", prepress.NAME << 12 | prepress.NAME_WORDS, 0, family)
    entry = struct.pack(">H4B", prepress.CHARACTERS << 12 | entry_words, 0, label.face, codes[0], codes[-1])
    start = prepress.NAME_WORDS + entry_words + 1
    entry += struct.pack(">2H2I2H", label.micas, label.rotation, start, segment_words, across, up)
    return name + entry + pack_words(prepress.END << 12 | 1)


def encode_al(glyphs: Glyphs, label: Label, file: str) -> Written:
    _codes(glyphs, file)
    # Ink may pass the advance, but not the end of the last strip.
    fitted, warnings = _fitted(glyphs, strip_width=16)
    _, bottom, _, top = font_box(fitted.values())
    _require(file, "the height above the baseline", top, 127)
    _require(file, "the height", top - bottom, 255)
    max_width = max(int(glyph.dx) for glyph in fitted.values())
    _require(file, "the widest advance", max_width, 255)
    data = [1, 0]  # the dummy, to which absent codes point
    links = [0] * al.CODES  # for each pointer, the place in `data` of its strip's link word
    for code, glyph in fitted.items():
        count = max(1, (max(int(glyph.dx), glyph.left + glyph.width) + 15) // 16)
        rows = [row << 16 * count - glyph.left - glyph.width for row in glyph_rows(glyph)]
        index = code
        for later in range(count - 1, -1, -1):
            strip = [row >> 16 * later & _WORD for row in rows]
            inked = [row for row, bits in enumerate(strip) if bits]
            strip = strip[inked[0] : inked[-1] + 1] if inked else []
            depth = top - glyph.bottom - glyph.height + inked[0] if inked else 0
            link = 2 * len(links) if later else 2 * (int(glyph.dx) - 16 * (count - 1)) + 1
            links[index] = len(data) + len(strip)
            data += [*strip, link, depth << 8 | len(strip)]
            if later:
                index = len(links)
                links.append(0)
    _require(file, "the size in words", al.TABLE + len(links) + len(data), _WORD)
    pointers = [len(links) - index + place for index, place in enumerate(links)]
    proportional = not _is_fixed(fitted)
    return pack_words(
        max(top - bottom, 1), proportional << 15 | top << 8 | max_width, *pointers, *data
    ), warnings


def encode_strike(glyphs: Glyphs, label: Label, file: str) -> Written:
    codes = _codes(glyphs, file)
    fitted, warnings = _fitted(glyphs, strip_width=0)
    cells = {code: (0, int(glyph.dx)) for code, glyph in fitted.items()}
    return _strike_header(fitted, codes, 0, file) + _strike_body(fitted, cells, codes, file), warnings


def encode_kerned_strike(glyphs: Glyphs, label: Label, file: str) -> Written:
    codes = _codes(glyphs, file)
    rounded, warnings = _rounded(glyphs)
    left, bottom, right, top = font_box(rounded.values())
    spacings = [strike.ABSENT] * len(codes) + [0]
    for code, glyph in rounded.items():
        offset = glyph.left - left if glyph.width else 0
        _require(file, f"the advance of character {code}", glyph.dx, 255)
        _require(file, f"the left bearing of character {code}", offset, 254)
        spacings[code - codes[0]] = offset << 8 | int(glyph.dx)
    _require(file, "the width of the font's box", right - left, _SIGNED_WORD)
    cells = {code: (glyph.left, glyph.width) for code, glyph in rounded.items()}
    body = _strike_body(rounded, cells, codes, file)
    box = pack_words(left, bottom, right - left, top - bottom)
    return _strike_header(rounded, codes, strike.KERNED, file) + box + body + pack_words(*spacings), warnings


def _strike_header(glyphs: Glyphs, codes: range, flags: int, file: str) -> bytes:
    max_width = max((int(glyph.dx) for glyph in glyphs.values()), default=0)
    _require(file, "the widest advance", max_width, _WORD)
    flags |= strike.NEW_STYLE | (strike.FIXED if _is_fixed(glyphs) else 0)
    return pack_words(flags, codes[0], codes[-1], max_width)


def _strike_body(glyphs: Glyphs, cells: dict[int, tuple[int, int]], codes: range, file: str) -> bytes:
    """The body of a Strike, in which the dummy character has no columns.

    `cells` gives each glyph's left edge and width in the strike.
    """
    _, bottom, _, top = font_box(glyphs.values())
    columns = [0]
    for code in codes:
        columns.append(columns[-1] + cells.get(code, (0, 0))[1])
    columns.append(columns[-1])
    raster = (columns[-1] + 15) // 16
    length = 5 + raster * (top - bottom) + len(columns)
    _require(file, "the width of the strike", columns[-1], _WORD)
    _require(file, "the height", top - bottom, _SIGNED_WORD)
    _require(file, "the size in words", length, _WORD)
    bitmap = [0] * (top - bottom)
    for code, glyph in glyphs.items():
        right = columns[code - codes[0]] + glyph.left - cells[code][0] + glyph.width
        for row, bits in enumerate(glyph_rows(glyph), top - glyph.bottom - glyph.height):
            bitmap[row] |= bits << 16 * raster - right
    rows = b"".join([row.to_bytes(2 * raster) for row in bitmap])
    return pack_words(length, top, -bottom, 0, raster) + rows + pack_words(*columns)


def _codes(glyphs: Glyphs, file: str) -> range:
    if not glyphs:
        raise LimitError(f"{file}: the format cannot hold a font with no characters")
    for code in (min(glyphs), max(glyphs)):
        _require(file, "a character code", code, 255)
    return range(min(glyphs), max(glyphs) + 1)


def _require(file: str, what: str, value: float, most: int) -> None:
    if not 0 <= value <= most:
        raise LimitError(f"{file}: {what} is {value:g}, but the format holds only 0 to {most}")


def _is_fixed(glyphs: Glyphs) -> bool:
    return len({glyph.dx for glyph in glyphs.values()}) == 1


def _rounded(glyphs: Glyphs) -> tuple[dict[int, BitmapGlyph], list[str]]:
    """The glyphs, with their advances rounded to whole pixels to the right."""
    rounded = {
        code: cropped(glyph)._replace(dx=float(max(round(glyph.dx), 0)), dy=0.0)
        for code, glyph in sorted(glyphs.items())
    }
    lost = [code for code, glyph in glyphs.items() if glyph.dx < -0.5 or abs(glyph.dy) > 0.5]
    return rounded, _warning(lost, "lose an advance that is not to the right; AC keeps it")


def _fitted(glyphs: Glyphs, strip_width: int) -> tuple[dict[int, BitmapGlyph], list[str]]:
    """The glyphs, with no ink left of the origin, nor past the advance or the end of the advance's strip."""
    fitted, warnings = _rounded(glyphs)
    moved, void = [], []
    for code, glyph in list(fitted.items()):
        left = max(glyph.left, 0)
        right = left + glyph.width
        least = (right - 1) // strip_width * strip_width if strip_width else right
        advance = max(glyph.dx + left - glyph.left, float(least))
        if (left, advance) != (glyph.left, glyph.dx):
            moved.append(code)
            fitted[code] = glyph._replace(left=left, dx=advance)
        elif not advance and not glyph.width:
            void.append(code)
    warnings += _warning(
        moved, "overhang, and are widened to keep their ink; KS and AC keep them as they are"
    )
    return fitted, warnings + _warning(void, "have no ink and no advance, and so count as absent")


def _warning(codes: list[int], what: str) -> list[str]:
    shown = ", ".join(str(code) for code in codes[:8]) + (
        f" and {len(codes) - 8} more" if len(codes) > 8 else ""
    )
    return [f"characters {shown} {what}"] if codes else []
