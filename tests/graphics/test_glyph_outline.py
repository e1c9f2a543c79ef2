"""Drawn glyphs as outlines. The answer comes from geometry, or from how a viewer shows the drawing."""

import io
import math
import random

import pypdfium2
import pytest
from fontTools.pens.areaPen import AreaPen
from PIL import Image, ImageChops, ImageFilter

from dvipdf.graphics.drawing import Drawing, PdfForm
from dvipdf.graphics.events import Rule
from dvipdf.graphics.glyph_outline import outline_of_drawing
from dvipdf.graphics.matrix import IDENTITY, scaling
from dvipdf.graphics.path import Path, from_outline, rectangle
from dvipdf.graphics.state import Clip
from tests.support.pdf_device import Sheet, state, write
from tests.support.tools import run


def path(*steps, closed=False):
    made = Path()
    made.move_to(*steps[0])
    for step in steps[1:]:
        (made.line_to if len(step) == 2 else made.curve_to)(*step)
    if closed:
        made.close()
    return made


def boxes(*corners):
    made = Path()
    for box in corners:
        made.extend(rectangle(box))
    return made


def drawn(paint):
    glyph = Drawing()
    glyph.colored = False
    paint(glyph)
    return glyph


def areas(outline):
    """The area of each contour, which is positive if it runs anticlockwise."""
    found = []
    for start, *steps in outline:
        pen = AreaPen()
        pen.moveTo(start)
        for step in steps:
            (pen.lineTo if len(step) == 2 else pen.curveTo)(*zip(step[::2], step[1::2], strict=True))
        pen.closePath()
        found.append(pen.value)
    return sorted(found)


def by_pdfium(file):
    return pypdfium2.PdfDocument(file)[0].render(scale=0.5, grayscale=True).to_pil().convert("L")


def by_ghostscript(file):
    options = ["-q", "-sDEVICE=pgmraw", "-r144", "-sOutputFile=-", "-sstdout=%stderr", "-"]
    return Image.open(io.BytesIO(run("gs", *options, input=file).stdout)).reduce(4)


def assert_same_ink(paint, render=by_pdfium):
    outline = from_outline(outline_of_drawing(drawn(paint)))
    sheets = [Sheet(1000, 1000)]
    wanted = render(write(paint, sheets=sheets))
    assert wanted.getextrema()[0] == 0
    # Contours that neither overlap nor run the wrong way cover the same by both rules.
    for even_odd in (False, True):
        ours = render(write(lambda page, rule=even_odd: page.fill(outline, rule, state()), sheets=sheets))
        difference = ImageChops.difference(wanted, ours).filter(ImageFilter.BoxBlur(1))
        assert difference.getextrema()[1] < 100


ZIGZAG = path((150, 150), (300, 800), (500, 200), (600, 700, 900, 900, 850, 300), (200, 500))
STAR = path((500, 900), (260, 170), (880, 620), (120, 620), (740, 170), closed=True)


def test_crossing_bars_become_one_contour():
    bars = boxes((0, 400, 1000, 600), (400, 0, 600, 1000))
    outline = outline_of_drawing(drawn(lambda glyph: glyph.fill(bars, False, state())))
    assert areas(outline) == [2 * 200 * 1000 - 200 * 200]
    assert len(outline[0]) == 12


@pytest.mark.parametrize(("even_odd", "wanted"), [(True, [-160000, 640000]), (False, [640000])])
def test_the_fill_rule_decides_whether_an_inner_contour_is_a_hole(even_odd, wanted):
    frame = boxes((0, 0, 800, 800), (200, 200, 600, 600))
    assert areas(outline_of_drawing(drawn(lambda glyph: glyph.fill(frame, even_odd, state())))) == wanted


def test_fills_that_run_opposite_ways_do_not_cancel():
    def paint(glyph):
        glyph.fill(rectangle((0, 0, 600, 100)), False, state())
        glyph.fill(rectangle((900, 0, 300, 100)), False, state())

    assert areas(outline_of_drawing(drawn(paint))) == [90000]


@pytest.mark.parametrize("even_odd", [False, True])
def test_a_path_that_crosses_itself(even_odd):
    assert_same_ink(lambda page: page.fill(STAR, even_odd, state()))


@pytest.mark.parametrize("cap", range(3))
@pytest.mark.parametrize("join", range(3))
@pytest.mark.parametrize("dash", [(), (150.0, 90.0, 40.0)])
def test_caps_joins_and_dashes(cap, join, dash):
    pen = state(line_width=50.0, line_cap=cap, line_join=join, dash=dash, dash_offset=35.0)
    assert_same_ink(lambda page: page.stroke(ZIGZAG, pen), by_ghostscript)


@pytest.mark.parametrize("limit", [1.5, 10.0])
def test_the_miter_limit(limit):
    assert_same_ink(lambda page: page.stroke(STAR, state(line_width=40.0, miter_limit=limit)))


@pytest.mark.parametrize(
    "ctm", [(900.0, 300.0, -100.0, 250.0, 7.0, 9.0), (-800.0, 0.0, 0.0, 300.0, 0.0, 0.0)]
)
def test_a_pen_matrix_shapes_the_pen_and_its_dashes(ctm):
    pen = state(ctm=ctm, line_width=0.08, line_cap=1, line_join=1, dash=(0.7, 0.2))
    assert_same_ink(lambda page: page.stroke(ZIGZAG, pen))


def test_dashes_of_no_length_are_dots():
    pen = state(line_width=40.0, line_cap=1, dash=(0.0, 100.0))
    outline = outline_of_drawing(drawn(lambda glyph: glyph.stroke(path((0, 0), (450, 0)), pen)))
    assert areas(outline) == pytest.approx([math.pi * 400] * 5, rel=0.01)


@pytest.mark.parametrize(("cap", "wanted"), [(0, []), (1, [math.pi * 2500]), (2, [])])
def test_a_subpath_of_no_length_shows_only_with_round_caps(cap, wanted):
    # ISO 32000-1, section 8.5.3.2.
    pen = state(line_width=100.0, line_cap=cap)
    outline = outline_of_drawing(drawn(lambda glyph: glyph.stroke(path((5, 5), (5, 5)), pen)))
    assert areas(outline) == pytest.approx(wanted, rel=0.01)


def test_clips_confine_only_their_own_operations():
    clip = Clip(STAR, True, Clip(rectangle((0, 0, 620, 1000)), False, None))

    def paint(page):
        page.fill(rectangle((100, 300, 900, 800)), False, state(clip=clip))
        page.stroke(ZIGZAG, state(line_width=20.0))

    assert_same_ink(paint)


def test_forms_are_placed_and_clipped_and_rules_are_filled():
    form = Drawing((0, 0, 600, 700))
    form.stroke(ZIGZAG, state(line_width=60.0))

    def paint(page):
        page.form(form, (0.9, 0.3, -0.2, 1.1, 200.0, 0.0), state(clip=Clip(STAR, False, None)))
        page.rule(Rule(100, -100, 700, 50), scaling(1.0, -1.0), state())

    assert_same_ink(paint)


@pytest.mark.parametrize("seed", range(12))
def test_scribbles(seed):
    numbers = random.Random(seed)

    def scribble():
        sizes = [2, *numbers.choices([2, 6], k=4)]
        return path(*[[numbers.uniform(150, 850) for _ in range(size)] for size in sizes], closed=True)

    filled, stroked = scribble(), scribble()

    def paint(page):
        page.fill(filled, seed % 2 == 0, state())
        page.stroke(filled, state(line_width=12.0, line_join=1))
        page.stroke(stroked, state(line_width=45.0, line_join=1))

    assert_same_ink(paint, by_ghostscript)


def test_a_coloured_glyph_is_declined_unless_it_is_blank():
    glyph = Drawing()
    assert outline_of_drawing(glyph) == ()
    glyph.fill(STAR, False, state())
    assert outline_of_drawing(glyph) is None


@pytest.mark.parametrize(
    "paint",
    [
        lambda glyph: glyph.image(object(), IDENTITY, state()),
        lambda glyph: glyph.shade(object(), IDENTITY, state()),
        lambda glyph: glyph.glyphs(object(), IDENTITY, state()),
        lambda glyph: glyph.form(PdfForm((0, 0, 1, 1), object()), IDENTITY, state()),
        lambda glyph: glyph.form(glyph, IDENTITY, state()),
        lambda glyph: glyph.fill(STAR, False, state(fill_alpha=0.5)),
        lambda glyph: glyph.fill(rectangle((0, 0, 1e30, 1)), False, state()),
        lambda glyph: glyph.stroke(STAR, state(line_width=0.0)),
        lambda glyph: glyph.stroke(STAR, state(dash=(1e-6,))),
    ],
)
def test_what_an_outline_cannot_show_is_declined(paint):
    glyph = drawn(lambda glyph: glyph.fill(STAR, False, state()))
    assert outline_of_drawing(glyph)
    paint(glyph)
    assert outline_of_drawing(glyph) is None
