"""The TUG DVI Driver Standard, Level 0: a test for each clause."""

import math
import random
import re

import pytest
from pytest import approx

import dvipdf
from dvipdf import Rule, Special
from tests.support.dvi import (
    NOP,
    POP,
    PT,
    PUSH,
    Converted,
    block,
    block_font,
    char,
    define,
    down,
    dvi,
    op,
    pk,
    put_rule,
    right,
    save,
    select,
    set_rule,
    special,
    tfm,
    use,
    virtual_font,
    walk,
)

HALF_EM = 5 * PT
PIXEL = 72.27 * PT / 600
BP = 72 / 72.27


@pytest.fixture
def folder(tmp_path):
    block_font(tmp_path)
    return tmp_path


def pixels(events):
    return [(round(event[2] / PIXEL), round(event[3] / PIXEL)) for event in events]


@pytest.mark.parametrize("width", [1, 2, 3, 4])
def test_2_1_every_command_is_interpreted_in_every_width(folder, width):
    def sized(first, value, signed=True):
        return op(first, value, width, signed)

    font = define(70, "blocks", width=width) + sized(235, 70, False) + NOP
    characters = sized(133, 66, False) + sized(128, 200, False) + b"A"
    across = sized(143, -3) + sized(148, 10) + sized(153, -20) + b"\x93\x98"
    downward = sized(157, -5) + sized(162, 100) + sized(167, 7) + b"\xa1\xa6"
    rules = PUSH + set_rule(4, 6) + put_rule(2, 3) + POP + sized(239, 2, False) + b"hi"
    h, v = 2 * HALF_EM - 3 + 20 - 40, -5 + 200 + 14
    assert walk(folder, font, characters, across, downward, rules) == [
        ("blocks", 66, 0, 0),
        ("blocks", 200, 0, 0),
        ("blocks", 65, HALF_EM, 0),
        Rule(h, v, 6, 4),
        Rule(h + 6, v, 3, 2),
        Special(h, v, b"hi"),
    ]


def test_2_2_1_a_font_has_256_characters(folder):
    lines = [
        PUSH + down(code * 10 * PT) + b"".join(map(char, range(code * 16, code * 16 + 16))) + POP
        for code in range(16)
    ]
    page = use("blocks") + b"".join(lines)
    assert [glyph[1] for glyph in walk(folder, page)] == list(range(256))
    picture = Converted(folder, dvi(page)).picture(scale=4)
    centres = [
        (72 + (5 * column + 2) * BP, 72 + (10 * row - 2) * BP) for row in range(16) for column in range(16)
    ]
    assert {picture.getpixel((4 * x, 4 * y)) for x, y in centres} == {(0, 0, 0)}


def test_2_2_2_a_character_may_measure_600_by_800_pt(tmp_path):
    (tmp_path / "giant.tfm").write_bytes(tfm({65: 0.5}))
    (tmp_path / "giant.600pk").write_bytes(pk({65: block(4982, 6642, 42)}))
    page = Converted(tmp_path, dvi(use("giant") + down(800 * PT) + b"A"), paper_size="1000bp,1000bp")
    assert page.ink(scale=1) == approx((72, 72, 72 + 600 * BP, 72 + 800 * BP), abs=1.5)


def test_2_2_3_a_page_may_hold_20000_characters(folder):
    line = PUSH + b"A" * 200 + POP + down(10 * PT)
    page = Converted(folder, dvi(use("blocks") + line * 100), paper_size="1200bp,1200bp")
    assert page.text().count("A") == 20_000


def test_2_2_4_characters_may_be_empty_overhanging_or_of_negative_width(tmp_path):
    glyphs = {65: block(0, 0, 0, 0), 66: block(830, 83, 42), 67: block(83, 166, -166, -2)}
    (tmp_path / "odd.tfm").write_bytes(tfm({65: 0, 66: 0.5, 67: -2}))
    (tmp_path / "odd.600pk").write_bytes(pk(glyphs))
    assert [glyph[2] for glyph in walk(tmp_path, use("odd"), b"ABCC")] == [0, 0, 5 * PT, -15 * PT]
    page = Converted(tmp_path, dvi(use("odd") + b"ABCC"))
    assert page.ink() == approx((72 - 15 * BP, 72 - 20 * BP, 72 + 100 * BP, 72), abs=1)
    assert page.warnings == []


def test_2_3_1_a_rule_may_measure_600_by_800_pt(tmp_path):
    page = Converted(tmp_path, dvi(down(800 * PT) + put_rule(800 * PT, 600 * PT)), paper_size="1000bp,1000bp")
    assert page.ink() == approx((72, 72, 72 + 600 * BP, 72 + 800 * BP), abs=0.6)


def test_2_3_2_rules_round_their_corner_and_round_up_their_sides(tmp_path):
    place = right(round(10.4 * PIXEL)) + down(round(20.6 * PIXEL))
    rules = put_rule(round(3.1 * PIXEL), 1) + put_rule(0, PT) + put_rule(PT, -PT)
    (rule,) = walk(tmp_path, place, rules, pixel_rounding=True)
    assert [side / PIXEL for side in rule] == approx([10, 21, 1, 4], abs=0.001)


def test_2_4_a_page_may_hold_1000_rules(tmp_path):
    row = PUSH + (set_rule(5 * PT, 5 * PT) + right(5 * PT)) * 40 + POP + down(10 * PT)
    assert len(list(Converted(tmp_path, dvi(row * 25)).pdf[0].get_objects())) == 1000


@pytest.mark.parametrize("depth", [100, 50_000])
def test_2_5_the_stack_may_be_100_deep(tmp_path, depth):
    rules = walk(tmp_path, (PUSH + right(1)) * depth, (put_rule(1, 1) + POP) * depth)
    assert [rule.h for rule in rules] == list(range(depth, 0, -1))


@pytest.mark.parametrize("paper", ["a4", "letter"])
def test_2_6_1_the_origin_is_an_inch_from_the_top_and_the_left(tmp_path, paper):
    left, _, _, bottom = Converted(tmp_path, dvi(put_rule(20 * PT, 20 * PT)), paper=paper).ink(scale=4)
    assert (left, bottom) == approx((72, 72), abs=0.3)


def test_2_6_2_characters_advance_by_their_escapement_within_max_drift(tmp_path):
    block_font(tmp_path, escapement=43)  # the true width is 41.511 pixels
    glyphs = walk(tmp_path, use("blocks"), b"AAAAA", pixel_rounding=True)
    assert [hh for hh, _ in pixels(glyphs)] == [0, 43, 83 + 2, 125 + 2, 166 + 2]


def test_2_6_2_small_moves_add_to_the_pixel_and_large_ones_absorb_the_error(tmp_path):
    block_font(tmp_path, escapement=43, params=(0, 0.4, 0, 0.1, 0, 1))
    kern, space = right(round(1.4 * PIXEL)), right(3 * PT + 1)
    # The kern leads to 42.9 and the space to 109.3; 0.4 pixels down round to none, each time.
    small_steps, leap = down(round(0.4 * PIXEL)) * 2, down(8 * PT)
    glyphs = walk(
        tmp_path, use("blocks"), b"A", kern, small_steps, b"A", space, leap, b"A", pixel_rounding=True
    )
    assert pixels(glyphs) == [(0, 0), (44, 0), (109, 67)]


@pytest.mark.parametrize(("dpi", "drift"), [(200, 2), (150, 1), (100, 1), (90, 0)])
def test_2_6_2_max_drift_depends_on_the_resolution(tmp_path, dpi, drift):
    block_font(tmp_path, dpi=dpi, escapement=50)
    second = walk(tmp_path, use("blocks"), b"AA", pixel_rounding=True, resolution=dpi)[1]
    assert round(second[2] / PT / 72.27 * dpi) == round(5 / 72.27 * dpi) + drift


@pytest.mark.parametrize("font", ["outline", "virtual"])
def test_2_6_2_a_bitmap_in_postscript_follows_the_drift_of_the_words_before_it(folder, font):
    widths = {97: 0.5, 98: 0.25, 99: 0.7}  # 41.51, 20.76 and 58.12 pixels
    (folder / "outline.tfm").write_bytes(tfm(widths))
    (folder / "own.map").write_text("outline Times-Roman\n")
    virtual_font(folder, "virtual", {0: ("outline", 1.0)}, {code: bytes([code]) for code in widths})
    (folder / "virtual.tfm").write_bytes(tfm(widths))
    chance = random.Random(1)
    words = [bytes(chance.choices(list(widths), [5, 1, 2], k=chance.randint(1, 14))) for _ in range(400)]
    expected = []
    for word in words:
        h = hh = 0
        for code in word:
            h += round(widths[code] * 10 * PT)
            hh = min(
                max(hh + round(widths[code] * 10 * PT / PIXEL), round(h / PIXEL) - 2), round(h / PIXEL) + 2
            )
        expected.append(10 * hh)
    lines = [PUSH + select(0) + word + down(20 * PT) + select(1) + b"A" + POP for word in words]
    # The bitmaps come only after some pages of outlines, on which no pixels are counted.
    plain = select(0) + b"abc"
    pages = [
        define(0, font) + plain,
        plain,
        define(1, "blocks") + b"".join(lines[:200]),
        b"".join(lines[200:]),
    ]
    source = save(folder, dvi(*pages))
    dvipdf.convert(source, folder / "out.ps", extra_maps=[folder / "own.map"], make_fonts=False)
    assert list(map(int, re.findall(rb"(\d+) \d+\{\(A\)", (folder / "out.ps").read_bytes()))) == expected


def test_2_6_3_moves_may_reach_2_to_the_31_minus_1(folder):
    most = 2**31 - 1
    trips = [PUSH + right(h) + down(v) + op(133, 65) + POP for h in (most, -most) for v in (most, -most)]
    page = use("blocks") + b"".join(trips) + right(most) + right(-most) + b"A"
    assert [glyph[2:] for glyph in walk(folder, page)] == [
        (most, most),
        (most, -most),
        (-most, most),
        (-most, -most),
        (0, 0),
    ]
    assert Converted(folder, dvi(page)).ink() == approx((72, 68, 76, 72), abs=0.6)


def test_2_6_4_objects_off_the_page_are_clipped_and_still_move_the_position(folder):
    page = use("blocks") + right(-200 * PT) + b"A" * 20 + set_rule(10 * PT, 110 * PT)
    assert Converted(folder, dvi(page)).ink() == approx((0, 62, 82, 72), abs=0.6)


def test_2_7_1_font_numbers_run_to_255_and_beyond(folder):
    numbers = [*range(256), 70_000, -1]
    glyphs = walk(folder, *[use("blocks", number=number) + b"A" for number in numbers])
    assert len(glyphs) == len(numbers)


def test_2_7_2_a_document_may_have_64_fonts(tmp_path):
    names = [f"font{number}" for number in range(64)]
    for name in names:
        block_font(tmp_path, name, codes=[65])
    page = Converted(tmp_path, dvi(b"".join(use(name, number=at) + b"A" for at, name in enumerate(names))))
    assert (page.result.fonts, page.warnings, page.text()) == (tuple(names), [], "A" * 64)


def test_2_8_an_ignored_special_warns_unless_that_is_turned_off(tmp_path):
    data = dvi(special("mystery 1") + special("mystery 2") + special("src:1 a.tex"))
    (warning,) = Converted(tmp_path, data).result.warnings
    assert ("mystery 1" in warning.message, warning.page, warning.count) == (True, 1, 2)
    assert Converted(tmp_path, data, warn_specials=False).warnings == []


def test_3_font_places_font_names_and_paper_are_configured_without_code(tmp_path):
    (tmp_path / "store" / "600").mkdir(parents=True)
    block_font(tmp_path / "store")
    (tmp_path / "store" / "blocks.600pk").rename(tmp_path / "store" / "600" / "blocks.pk")
    (tmp_path / "site.yaml").write_text(
        "paper: a5\npaths: {fonts: [store]}\nbitmap_names: ['{dpi}/{name}.pk']\n"
    )
    page = Converted(tmp_path, dvi(use("blocks") + b"A"), config=tmp_path / "site.yaml")
    assert (page.warnings, page.pdf[0].get_size()) == ([], approx((419.5, 595.3), abs=0.1))


def test_4_1_pk_fonts_are_read_from_a_place_given_at_run_time(tmp_path):
    (tmp_path / "elsewhere").mkdir()
    block_font(tmp_path / "elsewhere")
    page = Converted(tmp_path, dvi(use("blocks") + b"A"), paths={"fonts": [tmp_path / "elsewhere"]})
    assert (page.warnings, page.ink()) == ([], approx((72, 68, 76, 72), abs=0.6))


@pytest.mark.parametrize("name", ["blocks.720pk", "dpi720/blocks.pk", "blocks.3600pk"])
def test_4_2_a_font_is_named_by_resolution_or_by_magnification_number(tmp_path, name):
    block_font(tmp_path, dpi=720, codes=[65])
    (tmp_path / name).parent.mkdir(exist_ok=True)
    (tmp_path / "blocks.720pk").rename(tmp_path / name)
    assert Converted(tmp_path, dvi(use("blocks", 12 * PT) + b"A")).warnings == []


@pytest.mark.parametrize("step", [0, 0.5, *range(1, 10)])
def test_4_3_1_every_magstep_is_usable(tmp_path, step):
    factor = round(1.2**step, 3)
    block_font(tmp_path, dpi=math.floor(600 * 1.2**step + 0.5), codes=[65])
    page = Converted(tmp_path, dvi(use("blocks", round(10 * PT * factor)) + b"A"))
    assert (page.warnings, page.ink()) == ([], approx((72, 72 - 4 * factor, 72 + 4 * factor, 72), abs=0.7))


@pytest.mark.parametrize(("error", "warns"), [(0.0019, False), (-0.0019, False), (0.01, True)])
def test_4_3_2_a_size_within_two_thousandths_is_used_without_warning(tmp_path, error, warns):
    block_font(tmp_path, dpi=3000, codes=[65])
    page = Converted(tmp_path, dvi(use("blocks", round(50 * PT * (1 + error))) + b"A"))
    assert (bool(page.warnings), page.ink()) == (warns, approx((72, 52, 92, 72), abs=0.7))


@pytest.mark.parametrize("policy", ["blank", "box", "stand-in"])
def test_4_4_a_missing_font_warns_and_keeps_its_room(folder, policy):
    (folder / "lost.tfm").write_bytes(tfm({72: 1.0}))
    data = dvi(use("lost", 100 * PT) + b"H" + use("blocks", number=1) + b"A")
    page = Converted(folder, data, missing_font=policy)
    assert len(page.warnings) == 1 and "lost" in page.warnings[0]
    left, top, end, bottom = page.ink()
    assert end == approx(72 + 104 * BP, abs=1)
    wanted = {
        "blank": (72 + 100 * BP, 68, 72),
        "box": (72, 72 - 70 * BP, 72 + 20 * BP),
        "stand-in": (74, 6, 72),
    }
    assert (left, top, bottom) == approx(wanted[policy], abs=1.5)


def test_4_4_a_font_with_no_files_at_all_is_not_fatal(folder):
    page = Converted(folder, dvi(use("nothing") + b"H" + use("blocks", number=1) + select(1) + b"A"))
    assert page.text() == "HA" and "nothing" in page.warnings[0]
