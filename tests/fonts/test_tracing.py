"""The tracer, on shapes whose outlines are known from geometry, and on Metafont's glyphs."""

import cmath
import math
from itertools import pairwise

import pytest
from hypothesis import given, settings

from dvipdf.fonts.tracing.boundaries import pixel_outline
from dvipdf.fonts.tracing.tracer import smooth_outline
from dvipdf.formats.bitmap_font import RasterBudget, glyph_rows
from dvipdf.formats.gf import decode_gf
from dvipdf.foundry.conversion.shapes import rasterize
from tests.support.bitmaps import glyph, ink, pictures
from tests.support.tools import run, texlive_file


def sampled(is_inside, reach):
    """The pixels whose centres are inside a shape that lies around the origin."""
    span = [index + 0.5 for index in range(-reach, reach)]
    rows = ["".join("#" if is_inside(complex(x, y)) else "." for x in span) for y in reversed(span)]
    return glyph(rows, -reach, -reach)


def polygon(corners):
    sides = list(pairwise([*corners, corners[0]]))
    return lambda point: all(((point - start) / (end - start)).imag > 0 for start, end in sides)


def segments(contour):
    """Each line or curve as all its points, with the closing line."""
    steps = [[complex(*step[at : at + 2]) for at in range(0, len(step), 2)] for step in contour]
    if steps[-1][-1] != steps[0][0]:
        steps.append(steps[0])
    return [[before[-1], *step] for before, step in pairwise(steps)]


def points_on(contour):
    for segment in segments(contour):
        for t in [step / 16 for step in range(16)]:
            points = segment
            while len(points) > 1:
                points = [a + (b - a) * t for a, b in pairwise(points)]
            yield points[0]


def area(contour):
    points = list(points_on(contour))
    return sum((a.conjugate() * b).imag for a, b in pairwise([*points, points[0]])) / 2


def kinks(contour):
    """The turn, in degrees, at each joint."""
    parts = segments(contour)
    joints = pairwise([*parts, parts[0]])
    return [abs(math.degrees(cmath.phase((b[1] - b[0]) / (a[-1] - a[-2])))) for a, b in joints]


def repainted(outline):
    return rasterize(outline, 0, RasterBudget("test"))


def stray_pixels(outline, bitmap):
    """The pixels that the outline gets wrong, other than those beside an edge of the bitmap."""
    black = ink(bitmap)
    around = [(dx, dy) for dx in (-1, 0, 1) for dy in (-1, 0, 1)]
    wrong = black ^ ink(repainted(outline))
    return [(x, y) for x, y in wrong if len({(x + dx, y + dy) in black for dx, dy in around}) == 1]


def test_a_blank_glyph_has_no_contours():
    assert smooth_outline(glyph([])) == smooth_outline(glyph(["...", "..."])) == ()


@pytest.mark.parametrize(("width", "height"), [(1, 1), (2, 1), (3, 3), (1, 9), (40, 1), (40, 2), (25, 200)])
def test_a_rectangle_keeps_its_four_corners(width, height):
    (contour,) = smooth_outline(glyph(["#" * width] * height, 3, -5))
    assert sorted(contour) == [(x, y) for x in (3, 3 + width) for y in (-5, height - 5)]
    assert area(contour) == pytest.approx(width * height)


@pytest.mark.parametrize("radius", [6.2, 11.0, 20.4, 47.7, 100.0, 160.3])
def test_a_disc_is_a_few_smooth_curves_with_points_at_its_extrema(radius):
    centre = 0.2 + 0.35j
    (contour,) = smooth_outline(sampled(lambda point: abs(point - centre) < radius, int(radius) + 2))
    assert 4 <= len(segments(contour)) <= 8
    assert max(kinks(contour)) < 1e-6
    assert max(abs(abs(point - centre) - radius) for point in points_on(contour)) < 0.6
    handles = [segment[1] - segment[0] for segment in segments(contour)]
    assert sum(handle.real == 0 or handle.imag == 0 for handle in handles) == 4


def test_holes_run_clockwise_and_islands_anticlockwise():
    outline = smooth_outline(sampled(lambda point: abs(point) < 20 or 40 < abs(point) < 60, 62))
    assert sorted(map(area, outline)) == pytest.approx([math.pi * n for n in (-1600, 400, 3600)], rel=0.02)


@pytest.mark.parametrize("degrees", [2, 5, 9, 14.04, 21, 26.57, 30, 37, 43, 45, 52, 66, 75, 81, 87])
def test_a_turned_rectangle_is_four_lines(degrees):
    turn = cmath.rect(1, math.radians(degrees))
    corners = [corner * turn + 0.13 + 0.3j for corner in (-80 - 30j, 80 - 30j, 80 + 30j, -80 + 30j)]
    (contour,) = smooth_outline(sampled(polygon(corners), 88))
    assert [len(step) for step in contour] == [2] * 4
    assert all(min(abs(complex(*step) - corner) for step in contour) < 0.8 for corner in corners)


@pytest.mark.parametrize("sides", [3, 5, 6, 8])
def test_a_regular_polygon_keeps_its_corners(sides):
    corners = [cmath.rect(90, 0.2 + math.tau * index / sides) for index in range(sides)]
    (contour,) = smooth_outline(sampled(polygon(corners), 92))
    assert [len(step) for step in contour] == [2] * sides
    assert all(min(abs(complex(*step) - corner) for step in contour) < 1 for corner in corners)


@pytest.mark.parametrize("degrees", [0, 90, 8, 20, 33, 45, 60, 75.96, 84])
def test_a_stroke_with_round_ends_has_two_straight_sides_that_join_them_smoothly(degrees):
    turn = cmath.rect(1, math.radians(degrees))

    def distance(point):
        point /= turn
        return abs(point - min(max(point.real, -80), 80))

    (contour,) = smooth_outline(sampled(lambda point: distance(point) < 14, 96))
    sides = [part[1] - part[0] for part in segments(contour) if len(part) == 2]
    assert len(sides) == 2 and min(map(abs, sides)) > 140
    assert all(abs((side / turn).imag) < 0.4 for side in sides)
    assert degrees % 90 or all(side.real == 0 or side.imag == 0 for side in sides)
    assert max(kinks(contour)) < 1e-6
    assert max(abs(distance(point) - 14) for point in points_on(contour)) < 0.75


def test_two_arcs_meet_at_true_corners():
    turn = cmath.rect(1, 0.5)
    (contour,) = smooth_outline(sampled(lambda z: max(abs(z - 60 * turn), abs(z + 60 * turn)) < 100, 82))
    # The circles cross 80 from the centre, where the outline turns by twice the arcsine of 60/100.
    corners = [
        (part[-1], kink) for part, kink in zip(segments(contour), kinks(contour), strict=True) if kink > 1
    ]
    assert len(corners) == 2
    for point, kink in corners:
        assert min(abs(point - 80j * turn), abs(point + 80j * turn)) < 1
        assert kink == pytest.approx(math.degrees(2 * math.asin(0.6)), abs=10)


def test_a_diagonal_hairline_stays_in_one_piece():
    bitmap = glyph(["." * index + "#" + "." * (19 - index) for index in range(20)])
    (contour,) = outline = smooth_outline(bitmap)
    assert ink(repainted(outline)) == ink(bitmap)
    assert area(contour) == pytest.approx(20, rel=0.25)


def test_enlarged_pixel_art_keeps_its_steps():
    art = ["..#..", ".###.", "##.##", "#...#"]
    bitmap = glyph(["".join(pixel * 2 for pixel in row) for row in art for _ in range(2)])
    (contour,) = smooth_outline(bitmap)
    assert all(len(part) == 2 and abs(part[1] - part[0]) % 2 == 0 for part in segments(contour))
    assert ink(repainted((contour,))) == ink(bitmap)


@given(pictures())
@settings(deadline=None)
def test_the_pixel_outline_is_exact(rows):
    bitmap = glyph(rows, -3, 2)
    assert ink(repainted(pixel_outline(bitmap))) == ink(bitmap)


@given(pictures())
@settings(deadline=None)
def test_even_noise_is_traced_within_a_pixel(rows):
    bitmap = glyph(rows, -3, 2)
    assert stray_pixels(smooth_outline(bitmap), bitmap) == []


@pytest.mark.parametrize(
    ("name", "mode", "most_wrong"),
    [("cmr10", "supre", 0.01), ("cmti10", "supre", 0.01), ("cmr10", "ljfour", 0.03), ("cmr10", "cx", 0.03)],
)
def test_metafonts_glyphs_are_true_with_few_segments(tmp_path, name, mode, most_wrong):
    texlive_file(f"{name}.mf")
    run("mf", f"\\mode:={mode}; batchmode; input {name}", cwd=tmp_path)
    (file,) = tmp_path.glob("*gf")
    bitmaps = list(decode_gf(file.read_bytes(), file.name).glyphs.values())[::6]
    outlines = [smooth_outline(bitmap) for bitmap in bitmaps]
    pairs = list(zip(outlines, bitmaps, strict=True))
    wrong = sum(len(ink(repainted(outline)) ^ ink(bitmap)) for outline, bitmap in pairs)
    assert wrong < most_wrong * sum(row.bit_count() for bitmap in bitmaps for row in glyph_rows(bitmap))
    assert not any(stray_pixels(*pair) for pair in pairs)
    assert sum(len(segments(contour)) for outline in outlines for contour in outline) < 35 * len(outlines)
