"""A font of bitmaps, as PK and GF files hold it, and the arithmetic on its glyphs."""

from collections.abc import Iterable, Mapping, Sequence

from dvipdf.errors import LimitError
from dvipdf.formats.glyphs import BitmapGlyph
from dvipdf.hints import Final
from dvipdf.records import NamedTuple

# The driver standard asks for glyphs of 600 by 800 pt, which take 71 MiB at 2540 dpi.
MAX_GLYPH_SIDE: Final = 1 << 17
MAX_GLYPH_BYTES: Final = 128 << 20
MAX_FONT_BYTES: Final = 512 << 20

POINTS_PER_INCH: Final = 72.27


class FontSpecial(NamedTuple):
    """A `special` (bytes) or `numspecial` (int) of METAFONT's, which follows `position` glyphs."""

    position: int
    value: bytes | int


class BitmapFont(NamedTuple):
    """The contents of a PK or GF file."""

    comment: bytes
    design_size: int  # in 2**-20 pt
    checksum: int
    hppp: int  # pixels per point, times 2**16
    vppp: int
    glyphs: Mapping[int, BitmapGlyph]
    specials: tuple[FontSpecial, ...] = ()


class RasterBudget:
    """A limit on the size of each bitmap and of all together, checked before any is unpacked."""

    def __init__(self, file: str) -> None:
        self._file = file
        self._spent = 0

    def spend(self, code: int, width: int, height: int) -> None:
        size = (width + 7) // 8 * height
        if max(width, height) > MAX_GLYPH_SIDE or size > MAX_GLYPH_BYTES:
            raise LimitError(
                f"{self._file}: character {code} is {width} by {height} pixels; "
                f"the limit is {MAX_GLYPH_SIDE} a side and {MAX_GLYPH_BYTES >> 20} MiB"
            )
        self._spent += size
        if self._spent > MAX_FONT_BYTES:
            raise LimitError(f"{self._file}: the bitmaps pass the limit of {MAX_FONT_BYTES >> 20} MiB a font")


def in_file_order(font: BitmapFont) -> list[tuple[list[bytes | int], int | None]]:
    """Each code with the specials that precede it, and then the specials that follow the last glyph."""
    order: list[tuple[list[bytes | int], int | None]] = [([], code) for code in font.glyphs]
    order.append(([], None))
    for position, value in font.specials:
        order[min(position, len(order) - 1)][0].append(value)
    return order


def glyph_rows(glyph: BitmapGlyph) -> list[int]:
    """Each row from the top as a number of `width` bits, the leftmost pixel highest."""
    stride = (glyph.width + 7) // 8
    padding = -glyph.width % 8
    return [
        int.from_bytes(glyph.rows[row * stride : (row + 1) * stride]) >> padding
        for row in range(glyph.height)
    ]


def glyph_from_rows(
    rows: Sequence[int], width: int, left: int, bottom: int, dx: float, dy: float = 0.0, tfm_width: int = 0
) -> BitmapGlyph:
    """The glyph that has these rows, in the form that `glyph_rows` gives, cropped to its ink."""
    ink = 0
    for row in rows:
        ink |= row
    if not ink:
        return BitmapGlyph(0, 0, 0, 0, b"", dx, dy, tfm_width)
    first = next(index for index, row in enumerate(rows) if row)
    blank_below = next(index for index, row in enumerate(reversed(rows)) if row)
    inked = rows[first : len(rows) - blank_below]
    blank_right = (ink & -ink).bit_length() - 1
    ink_width = ink.bit_length() - blank_right
    stride = (ink_width + 7) // 8
    padding = -ink_width % 8
    packed = b"".join([(row >> blank_right << padding).to_bytes(stride) for row in inked])
    left += width - ink.bit_length()
    return BitmapGlyph(ink_width, len(inked), left, bottom + blank_below, packed, dx, dy, tfm_width)


def cropped(glyph: BitmapGlyph) -> BitmapGlyph:
    return glyph_from_rows(
        glyph_rows(glyph), glyph.width, glyph.left, glyph.bottom, glyph.dx, glyph.dy, glyph.tfm_width
    )


def font_box(glyphs: Iterable[BitmapGlyph]) -> tuple[int, int, int, int]:
    """The left, bottom, right and top of all the glyphs and their origin."""
    left = bottom = right = top = 0
    for glyph in glyphs:
        left, right = min(left, glyph.left), max(right, glyph.left + glyph.width)
        bottom, top = min(bottom, glyph.bottom), max(top, glyph.bottom + glyph.height)
    return left, bottom, right, top


def row_runs(row: int, width: int) -> list[int]:
    """The lengths of a row's runs, white and black in turn. Only the first, which is white, may be 0."""
    pixels = format(row, f"0{width}b")
    runs: list[int] = []
    start = 0
    while (end := pixels.find("0" if len(runs) % 2 else "1", start)) >= 0:
        runs.append(end - start)
        start = end
    runs.append(width - start)
    return runs
