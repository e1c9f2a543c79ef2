import math

import pytest

from dvipdf.graphics.curves import exact_box, polylines
from dvipdf.graphics.path import Path, rectangle
from dvipdf.graphics.state import GraphicsState
from dvipdf.graphics.stroker import stroke_outline


def through(*points):
    path = Path()
    path.move_to(*points[0])
    for point in points[1:]:
        path.line_to(*point)
    return path


def outline(path, most_points=10**6, **settings):
    state = GraphicsState()
    state.line_width = 10.0
    for name, value in settings.items():
        setattr(state, name, value)
    return stroke_outline(path, state, 0.01, most_points)


def area(path):
    return (
        sum(
            line.xs[i - 1] * line.ys[i] - line.xs[i] * line.ys[i - 1]
            for line in polylines(path, 0.001)
            for i in range(len(line.xs))
        )
        / 2
    )


@pytest.mark.parametrize(("cap", "ends"), [(0, 0), (1, math.pi * 25), (2, 100)])
def test_caps_add_their_area_to_a_line(cap, ends):
    assert area(outline(through((0, 0), (60, 80)), line_cap=cap)) == pytest.approx(1000 + ends, abs=0.1)


@pytest.mark.parametrize(("join", "corner"), [(0, 25), (1, math.pi * 25 / 4), (2, 12.5)])
@pytest.mark.parametrize("turn", [100, -100])
def test_joins_fill_the_outer_corner_of_either_turn(join, corner, turn):
    bent = outline(through((0, 0), (100, 0), (100, turn)), line_join=join)
    assert area(bent) == pytest.approx(2000 - 25 + corner, abs=0.1)


@pytest.mark.parametrize(("limit", "corner"), [(1.415, 25), (1.414, 12.5)])
def test_a_right_angle_is_bevelled_below_a_miter_limit_of_root_two(limit, corner):
    bent = outline(through((0, 0), (100, 0), (100, 100)), miter_limit=limit)
    assert area(bent) == pytest.approx(1975 + corner)


def test_a_closed_path_is_joined_at_its_start():
    assert exact_box(outline(rectangle((0.0, 0.0, 50.0, 50.0)))) == pytest.approx((-5, -5, 55, 55))


def test_dashes_start_at_their_offset():
    # The reference's example for setdash: [3 5] 6 is 2 off, 3 on, 5 off, 3 on.
    dashes = polylines(outline(through((0, 0), (15, 0)), dash=(3.0, 5.0), dash_offset=6.0), 1)
    assert [(min(dash.xs), max(dash.xs)) for dash in dashes] == [(2, 5), (10, 13)]


@pytest.mark.parametrize(("cap", "ink"), [(0, 0), (1, math.pi * 25), (2, 0)])
def test_a_line_of_no_length_shows_only_with_round_caps(cap, ink):
    assert area(outline(through((5, 5), (5, 5)), line_cap=cap)) == pytest.approx(ink, abs=0.1)


def test_the_pen_is_shaped_by_the_matrix():
    stretched = outline(through((0, 0), (100, 0)), ctm=(1.0, 0.0, 0.0, 3.0, 7.0, 7.0), line_cap=2)
    assert exact_box(stretched) == pytest.approx((-5, -15, 105, 15))


@pytest.mark.parametrize("dash", [(1e-6,), (0.0, 1e-6)])
def test_endless_dashes_stop_at_the_limit_of_points(dash):
    with pytest.raises(OverflowError):
        outline(through((0, 0), (1e6, 0)), most_points=1000, dash=dash)
