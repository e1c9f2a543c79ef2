import itertools
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dvipdf.graphics.curves import add_arc, exact_box, polylines, reverse
from dvipdf.graphics.matrix import IDENTITY
from dvipdf.graphics.path import CLOSE, CURVE, LINE, MOVE, Path


def arc(radius, start, end):
    path = Path()
    path.move_to(radius * math.cos(math.radians(start)), radius * math.sin(math.radians(start)))
    add_arc(path, IDENTITY, 0, 0, radius, start, end)
    return path


@pytest.mark.parametrize(("start", "end", "curves"), [(0, 360, 4), (45, 135, 2), (90, -90, 2), (10, 10, 0)])
def test_an_arc_has_a_curve_for_each_quadrant_it_enters(start, end, curves):
    assert arc(1, start, end).steps.count(CURVE) == curves


@pytest.mark.parametrize("tolerance", [5, 0.5, 0.05])
def test_chords_stay_within_the_tolerance_of_a_circle(tolerance):
    (line,) = polylines(arc(100, 0, 360), tolerance)
    points = list(zip(line.xs, line.ys, strict=True))
    for (x0, y0), (x1, y1) in itertools.pairwise(points):
        assert 100 - tolerance <= math.hypot((x0 + x1) / 2, (y0 + y1) / 2) <= 100.03


def test_flattening_stops_at_the_limit_of_points():
    with pytest.raises(OverflowError):
        polylines(arc(1e6, 0, 360), 0.01, most_points=100)


def test_exact_bounds_leave_out_control_points_and_a_last_move():
    path = Path()
    path.move_to(0, 0)
    path.curve_to(0, 40, 30, 40, 30, 0)  # its top is 3/4 of the control points' height
    path.move_to(500, 500)
    assert exact_box(path) == pytest.approx((0, 0, 30, 30))


@given(st.lists(st.integers(-100, 100).map(float), min_size=8, max_size=8))
def test_exact_bounds_are_those_of_dense_samples(numbers):
    path = Path()
    path.move_to(*numbers[:2])
    path.curve_to(*numbers[2:])
    weights = [
        [math.comb(3, k) * (t / 200) ** k * (1 - t / 200) ** (3 - k) for k in range(4)] for t in range(201)
    ]
    xs, ys = (
        [sum(w * p for w, p in zip(row, numbers[axis::2], strict=True)) for row in weights] for axis in (0, 1)
    )
    assert exact_box(path) == pytest.approx((min(xs), min(ys), max(xs), max(ys)), abs=0.02)


def test_a_reversed_subpath_starts_at_its_last_point_and_stays_closed():
    path = Path()
    path.move_to(0, 1)
    path.line_to(2, 3)
    path.curve_to(4, 5, 6, 7, 8, 9)
    path.close()
    turned = reverse(path)
    assert turned.steps == [MOVE, CURVE, LINE, CLOSE]
    assert turned.points == [8, 9, 6, 7, 4, 5, 2, 3, 0, 1]
