import pytest

import dvipdf
from tests.support.dvi import PT, Converted, dvi, put_rule, special

INK = put_rule(20 * PT, 20 * PT)


class Inks(dvipdf.NullDevice):
    def __init__(self):
        self.seen = []

    def rule(self, rule, matrix, state):
        self.seen.append(state.fill.values)


def inks(*pages, **options):
    device = Inks()
    data = dvi(*[b"".join(INK if text == "ink" else special(text) for text in page) for page in pages])
    result = dvipdf.convert(data, device, **options)
    return device.seen, [warning.message for warning in result.warnings]


@pytest.mark.parametrize(
    ("color", "values"),
    [
        ("gray .25", (0.25,)),
        ("rgb 1 0.5 0", (1, 0.5, 0)),
        ("cmyk 0 1 0.2 1", (0, 1, 0.2, 1)),
        ("hsb 0.5 1 0.5", (0, 0.5, 0.5)),
        ("BurntOrange", (0, 0.51, 1, 0)),
        ("rgb 7 -1 0", (1, 0, 0)),
        ('" 0.1 0.2 0.3 setrgbcolor', (0.1, 0.2, 0.3)),
    ],
)
def test_each_model_gives_its_colour_until_the_pop(color, values):
    assert inks([f"color push {color}", "ink", "color pop", "ink"]) == ([pytest.approx(values), (0,)], [])


def test_setting_a_colour_empties_the_stack_and_a_surplus_pop_is_ignored():
    page = ["color push gray .1", "color gray .2", "color pop", "color pop", "ink"]
    assert inks(page) == ([(0.2,)], [])


def test_colour_carries_over_pages_that_are_skipped_or_reversed():
    pages = [["color push gray .1"], ["ink", "color push gray .2"], ["ink", "color pop"], ["ink"]]
    assert inks(*pages, first_page=3)[0] == [(0.2,), (0.1,)]
    assert inks(*pages, reverse=True)[0] == [(0.1,), (0.2,), (0.1,)]


def test_a_bad_colour_warns_and_keeps_the_stack_balanced():
    seen, warnings = inks(["color push gray .1", "color push rgb 1", "ink", "color pop", "ink"])
    assert seen == [(0.1,), (0.1,)] and "rgb takes 3 numbers" in warnings[0]


def test_a_background_lies_under_its_whole_page_and_persists(tmp_path):
    pages = [INK, INK + special("background rgb 0 1 0"), INK, special("background White") + INK]
    converted = Converted(tmp_path, dvi(*pages))
    corners = [converted.picture(page).getpixel((1, 1)) for page in range(4)]
    assert corners == [(255, 255, 255), (0, 255, 0), (0, 255, 0), (255, 255, 255)]
    assert converted.picture(1).getpixel((80, 62)) == (0, 0, 0)
    assert Converted(tmp_path, dvi(*pages), first_page=3).picture().getpixel((1, 1)) == (0, 255, 0)
