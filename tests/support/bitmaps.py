"""Bitmap glyphs as pictures, made without the code under test, and as TeX Live's pktype reads them."""

import re

from hypothesis import strategies as st

from dvipdf.formats.bitmap_font import BitmapFont
from dvipdf.formats.glyphs import BitmapGlyph
from tests.support.tools import run


def glyph(rows, left=0, bottom=0, dx=0.0, dy=0.0, tfm_width=0):
    """`rows` are strings of # and dots, from the top."""
    width = len(rows[0]) if rows else 0
    stride = (width + 7) // 8
    digits = [row.replace("#", "1").replace(".", "0").ljust(8 * stride, "0") for row in rows]
    packed = b"".join(int(row, 2).to_bytes(stride) for row in digits)
    return BitmapGlyph(width, len(rows), left, bottom, packed, dx, dy, tfm_width)


def picture(glyph):
    stride = (glyph.width + 7) // 8
    bits = "".join(f"{byte:08b}" for byte in glyph.rows).replace("1", "#").replace("0", ".")
    return [bits[8 * stride * row :][: glyph.width] for row in range(glyph.height)]


def ink(glyph):
    """The black pixels, each by its lower left corner."""
    return {
        (glyph.left + x, glyph.bottom + y)
        for y, row in enumerate(reversed(picture(glyph)))
        for x, pixel in enumerate(row)
        if pixel == "#"
    }


def meaning(glyphs):
    """What must survive a conversion, however loose the boxes were."""
    return {code: (ink(glyph), glyph.dx, glyph.dy) for code, glyph in glyphs.items()}


def font_of(glyphs, specials=()):
    return BitmapFont(b"test", 10 << 20, 0x9ABCDEF0, 272046, 272046, glyphs, specials)


@st.composite
def pictures(draw, widest=40):
    width = draw(st.integers(1, widest))
    rows = draw(st.lists(st.sampled_from([0, 2**width - 1]) | st.integers(0, 2**width - 1), max_size=6))
    repeated = [row for row in rows for _ in range(draw(st.integers(1, 3)))]
    return [f"{row:0{width}b}".replace("1", "#").replace("0", ".") for row in repeated]


_OFFSETS = st.integers(-20, 20) | st.integers(-40000, 40000)
_ESCAPEMENTS = st.integers(0, 300).map(float) | st.integers(-(2**26), 2**26).map(lambda n: n / 65536)
any_glyphs = st.builds(
    glyph,
    pictures(widest=300),
    _OFFSETS,
    _OFFSETS,
    _ESCAPEMENTS,
    st.just(0.0) | _ESCAPEMENTS,
    st.integers(0, 2**21) | st.integers(-(2**25), 2**25),
)


@st.composite
def damaged(draw, data):
    changed = bytearray(data)
    for _ in range(draw(st.integers(1, 4))):
        changed[draw(st.integers(0, len(data) - 1))] = draw(st.integers(0, 255))
    return bytes(changed[: draw(st.just(len(data)) | st.integers(0, len(data)))])


def read_by_tex_live(pk_file):
    """Each character's pixels and advance, from pktype's listing."""
    found = {}
    for packet in run("pktype", pk_file, text=True).stdout.split("Flag byte")[1:]:
        field = {name: int(value) for name, value in re.findall(r"([\w-]+) = (-?\d+)", packet)}
        raster = re.search(r"Y-offset = .*\n((?: .*\n)*)", packet)[1]
        if "Dynamic packing variable = 14" in packet:
            rows = raster.replace("*", "#").split()
        else:
            rows = _rows_of_counts(raster, field["Width"])
        assert len(rows) == field["Height"]
        shape = glyph(rows, -field["X-offset"], field["Y-offset"] + 1 - len(rows))
        found[field["Character"]] = (ink(shape), field["dx"] / 65536)
    return found


def _rows_of_counts(listing, width):
    """pktype writes a black run as 5, a white one as (5), and the repeats of a row as [5]."""
    pixels, repeats = "", {}
    for bracket, count in re.findall(r"([(\[]?)(\d+)", listing):
        if bracket == "[":
            repeats[len(pixels) // width] = int(count)
        else:
            pixels += ("." if bracket else "#") * int(count)
    rows = [pixels[start : start + width] for start in range(0, len(pixels), width)]
    return [row for index, row in enumerate(rows) for _ in range(1 + repeats.get(index, 0))]
