"""Every kind of face answers the same questions, so that other packages need not know the kinds."""

import pytest

from dvipdf.fonts.bitmaps import BitmapFace
from dvipdf.fonts.cid.resident import ResidentCidFace
from dvipdf.fonts.faces import ContourFace, Type1Face
from dvipdf.formats.glyphs import BitmapGlyph, transform_outline
from dvipdf.formats.type1.encodings import STANDARD_ENCODING
from dvipdf.graphics.drawing import Drawing, DrawnFace

WIDTHS = [0.5] * 256
BOX = (-0.25, -0.5, 1.75, 1.0)
CORNERS = ((-0.25, -0.5), (1.75, -0.5), (1.75, 1.0), (-0.25, 1.0))


def bitmaps():
    block = BitmapGlyph(8, 3, -1, -1, b"\xff\xff\xff", 8.0, 0.0, 0)
    return BitmapFace("block", WIDTHS, {65: block}, (4.0, 2.0))


def contours():
    return ContourFace("block", WIDTHS, {65: (CORNERS,)})


def drawings():
    drawing = Drawing()
    drawing.box = (-250.0, -500.0, 1750.0, 1000.0)
    return DrawnFace("block", WIDTHS, {65: drawing})


@pytest.mark.parametrize("make", [bitmaps, contours, drawings])
def test_one_block_has_one_ink_box_however_it_is_stored(make):
    face = make()
    assert face.ink_box(65) == pytest.approx(BOX)
    assert (face.ink_box(66), face.is_embedded) == (None, True)


def test_the_outline_of_a_bitmap_is_the_edge_of_its_pixels():
    (contour,) = bitmaps().outline(65)
    assert set(contour) == set(CORNERS)


def test_a_type_1_font_that_is_only_named_still_knows_its_text():
    # StandardEncoding has quoteright at 39, which the Adobe Glyph List gives as U+2019.
    face = Type1Face("Times-Roman", WIDTHS, STANDARD_ENCODING, None)
    assert (face.is_embedded, face.text(39), face.text(65), face.own_width(65)) == (False, "’", "A", None)


@pytest.mark.parametrize(("vertical", "box"), [(False, (0, -0.12, 1, 0.88)), (True, (0, -0.5, 1, 0.5))])
def test_a_cid_font_that_is_only_named_fills_the_em_square(vertical, box):
    # ISO 32000-1, 9.7.4.3: the vertical origin lies at 880, halfway across the glyph.
    face = ResidentCidFace("Ryumin-Light", "Japan1", vertical, 1.0)
    assert not face.is_embedded
    assert face.ink_box(1125) == pytest.approx(box)


def test_an_outline_is_transformed_as_postscript_transforms_a_point():
    # PLRM 4.3.3: (x, y) goes to (a x + c y + tx, b x + d y + ty).
    assert transform_outline((((1, 10),),), 2, 3, 5, 7, 100, 1000) == (((152, 1073),),)
