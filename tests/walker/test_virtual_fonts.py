import pytest

import dvipdf
from dvipdf import Rule, Special
from tests.support.dvi import (
    POP,
    PT,
    PUSH,
    UNITY,
    Converted,
    block_font,
    down,
    dvi,
    op,
    right,
    save,
    select,
    set_rule,
    special,
    use,
    virtual_font,
    walk,
)


@pytest.fixture
def folder(tmp_path):
    block_font(tmp_path)
    return tmp_path


@pytest.mark.parametrize("long", [False, True])
def test_a_packet_moves_rules_and_speaks_in_the_size_of_its_font(folder, long):
    packet = (
        PUSH + down(-UNITY // 2) + b"x" + POP + right(UNITY // 4) + set_rule(UNITY, 2 * UNITY) + special("hi")
    )
    virtual_font(folder, "v", {5: ("blocks", 1)}, {65: packet, 66: b"y"}, long)
    assert walk(folder, use("v"), b"AB") == [
        ("blocks", 120, 0, -5 * PT),
        Rule(5 * PT // 2, 0, 20 * PT, 10 * PT),
        Special(45 * PT // 2, 0, b"hi"),
        ("blocks", 121, 10 * PT, 0),
    ]


def test_a_packet_starts_with_the_first_font_and_zero_spacings_and_leaves_no_trace(folder):
    block_font(folder, "other", dpi=1200)
    packet = b"\x93a" + op(148, UNITY) + select(300) + b"bb"
    virtual_font(folder, "v", {7: ("blocks", 1), 300: ("other", 2)}, {65: packet})
    assert walk(folder, use("v"), op(148, 3), b"A\x93A")[:4] == [
        ("blocks", 97, 3, 0),
        ("other", 98, 15 * PT + 3, 0),
        ("other", 98, 25 * PT + 3, 0),
        ("blocks", 97, 10 * PT + 6, 0),
    ]


def test_knuths_font_that_refers_to_itself_doubles_at_each_level(folder):
    virtual_font(folder, "recurse", {0: ("recurse", 2)}, {65: set_rule(UNITY, UNITY), 66: b"A", 67: b"B"})
    assert [rule.width for rule in walk(folder, use("recurse"), b"ABC")] == [10 * PT, 20 * PT, 40 * PT]


def test_a_local_font_that_is_never_used_is_never_looked_for(folder):
    virtual_font(folder, "v", {0: ("blocks", 1), 1: ("absent", 1)}, {65: b"a", 66: select(1) + b"b"})
    page = Converted(folder, dvi(use("v") + b"A"))
    assert (page.result.fonts, page.warnings) == (("v", "blocks"), [])


@pytest.mark.parametrize(
    ("packets", "problem"),
    [
        ({65: b"B", 66: b"AA"}, "calls itself without end"),
        ({code: bytes([code + 1]) * 10 for code in range(65, 80)} | {80: set_rule(1, 1)}, "virtual_commands"),
        ({code: bytes([code + 1]) for code in range(65, 120)} | {120: set_rule(1, 1)}, "virtual_depth"),
        ({65: POP}, "damaged"),
        ({65: b"\x92\0"}, "damaged"),
        ({65: select(4) + b"a"}, "damaged"),
    ],
)
def test_a_runaway_or_damaged_character_is_stopped_and_named(folder, packets, problem):
    virtual_font(folder, "wild", {0: ("wild", 1)}, packets)
    document = dvipdf.read(save(folder, dvi(use("wild") + b"A" * 1000 + special("end"))))
    assert document.pages[0].events == [Special(10_000 * PT, 0, b"end")]
    (warning,) = document.warnings
    assert "wild" in warning.message and problem in warning.message


def test_many_characters_just_under_the_limit_are_stopped_too(folder):
    virtual_font(folder, "wild", {0: ("wild", 1)}, {65: b"B" * 30, 66: set_rule(UNITY, UNITY) * 30})
    data = dvi(use("wild") + b"A" * 500)
    document = dvipdf.read(save(folder, data), limits={"virtual_commands": 1000})
    assert 900 <= len(document.pages[0].events) < 40 * len(data)
    assert "out of all proportion" in document.warnings[0].message
