import random
import re
import struct
from itertools import chain

import pytest

import dvipdf
from dvipdf import FormatError, Rule, Special
from tests.support.dvi import (
    POP,
    PT,
    PUSH,
    Converted,
    block_font,
    char,
    define,
    down,
    dvi,
    flatten,
    put_rule,
    right,
    save,
    select,
    set_rule,
    special,
    use,
    walk,
)
from tests.support.tools import run, typeset

PROSE = r"""\documentclass{article}%s\usepackage{amsmath}\begin{document}\section{Dvo\v r\'ak}
The efficient office---``slowly''---\textsc{Small Caps}, \textsl{slanted}, \L\'od\'z, {\Huge large}.
\[\sum_{k=1}^\infty\frac{\sqrt{1+x^k}}{\left(\int_0^1\Gamma\right)}\]\font\big=cmr17 at 140.1pt{\big Ag}
\newpage\begin{tabular}{|l|r|}\hline a&b\\\hline\end{tabular}\end{document}"""


def by_dvitype(path, *flags):
    """The glyphs and rules of each page, as DVItype places them, with its pixel registers."""
    pages, names, place, font = [], {}, {}, ""
    listing = run("dvitype", *flags, path, text=True).stdout
    for line in re.sub(r"\n (?=h:=)", " ", listing).splitlines():
        if found := re.match(r"Font (\d+): ([\w-]+)", line):
            names[found[1]] = found[2]
        elif "beginning of page" in line:
            pages.append([])
            place = dict.fromkeys(("h", "v", "hh", "vv"), 0)
        elif found := re.search(r"current font is (\S+)", line):
            font = found[1]
        elif found := re.match(r"\d+: (?:setchar|set\d |put\d )(\d+)", line):
            pages[-1].append((font, int(found[1]), place["h"], place["v"]))
        elif found := re.match(r"\d+: (?:set|put)rule height (\d+), width (\d+) \(\d", line):
            pages[-1].append(Rule(place["h"], place["v"], int(found[2]), int(found[1])))
        for register, value in re.findall(r"\b(hh|vv|h|v)(?::=(?:-?\d+[-+]\d+=)?|=)(-?\d+)", line):
            place[register] = int(value)
    return pages


def ink_of(path):
    return [
        [event for event in flatten(page.events) if not isinstance(event, Special)]
        for page in dvipdf.read(path)
    ]


def test_every_glyph_and_rule_is_where_dvitype_has_it(tmp_path):
    path = typeset(tmp_path, PROSE % "", "latex")
    expected = by_dvitype(path)
    assert len(expected[0]) > 60 and ink_of(path) == expected


def test_thousands_of_similar_words_are_told_apart(tmp_path):
    choose = random.Random(1)
    words = [bytes(choose.choices(b"\0\1a\x7f", k=choose.randint(1, 11))) for _ in range(9000)]
    path = save(tmp_path, dvi(use("cmr10") + b"".join(PUSH + word + POP for word in words)))
    assert [code for _, code, _, _ in ink_of(path)[0]] == list(b"".join(words))


def test_virtual_fonts_expand_as_dvicopy_expands_them(tmp_path):
    path = typeset(tmp_path, PROSE % r"\usepackage[T1]{fontenc}\usepackage{mathptmx}", "latex")
    run("dvicopy", path, tmp_path / "plain.dvi")
    ours, theirs = (list(chain(*pages)) for pages in (ink_of(path), by_dvitype(tmp_path / "plain.dvi")))
    assert {"ptmr8r", "psyr"} <= {event[0] for event in theirs}
    assert ours == theirs


def test_groffs_units_are_read_as_dvitype_reads_them(tmp_path):
    path = save(tmp_path, run("groff", "-Tdvi", input=b"Some \\fBbold\\fP words.\n").stdout)
    assert ink_of(path) == by_dvitype(path)
    assert dvipdf.read(path).unit == pytest.approx(72 / 57816)


def test_units_and_magnification_scale_the_page_but_not_its_origin(tmp_path):
    millimetres = dvi(right(10) + put_rule(5, 20), units=(10_000, 1), mag=2000)
    mm = 72 / 25.4
    assert Converted(tmp_path, millimetres).ink() == pytest.approx(
        (72 + 20 * mm, 72 - 10 * mm, 72 + 60 * mm, 72), abs=0.6
    )


@pytest.mark.parametrize("code", [256 + 65, 2**24 + 65, 65 - 256])
def test_a_large_or_negative_code_has_the_width_of_its_remainder(tmp_path, code):
    block_font(tmp_path, codes=[65])
    assert walk(tmp_path, use("blocks"), char(code), b"A") == [
        ("blocks", 65, 0, 0),
        ("blocks", 65, 5 * PT, 0),
    ]


def test_an_unknown_font_with_wide_codes_is_named_and_its_characters_are_square(tmp_path):
    document = dvipdf.read(
        save(tmp_path, dvi(use("nokanji10") + char(0x2422) + special("end"))), make_fonts=False
    )
    assert document.pages[0].events[-1] == Special(10 * PT, 0, b"end")
    assert any("nokanji10" in str(warning) for warning in document.warnings)


def test_a_font_may_be_defined_between_pages_or_on_a_page_that_is_skipped(tmp_path):
    block_font(tmp_path)
    data = dvi(define(1, "blocks"), select(1) + b"A" + select(2) + b"B", between=define(2, "blocks"))
    (page,) = dvipdf.read(save(tmp_path, data), first_page=2)
    assert [glyph[1] for glyph in flatten(page.events)] == [65, 66]


def test_a_rule_of_no_height_draws_nothing_but_still_moves(tmp_path):
    assert walk(tmp_path, set_rule(0, 300), set_rule(5, -100), put_rule(20, 50)) == [Rule(200, 0, 50, 20)]


def test_a_reflected_segment_runs_from_right_to_left_and_nests(tmp_path):
    block_font(tmp_path)
    begin, end = b"\xfa", b"\xfb"
    events = walk(
        tmp_path, use("blocks"), b"a", begin, b"bc", begin, b"12", end, set_rule(1, 10 * PT), end, b"d"
    )
    assert Rule(5 * PT, 0, 10 * PT, 1) in events
    glyphs = sorted((event[2] // (5 * PT), chr(event[1])) for event in events if not isinstance(event, Rule))
    assert glyphs == [(0, "a"), (3, "1"), (4, "2"), (5, "c"), (6, "b"), (7, "d")]


@pytest.mark.parametrize(
    ("commands", "problem"),
    [
        (POP, "pop has no push"),
        (b"A", "before any font"),
        (select(9), "font 9 is selected, but never defined"),
        (b"\xfb", "end_reflect"),
        (b"\xfa" * 101, "nest more than 100"),
        (b"\xfc", "found the byte 252"),
    ],
)
def test_a_senseless_command_is_an_error_with_its_place(tmp_path, commands, problem):
    with pytest.raises(FormatError, match=problem) as caught:
        walk(tmp_path, PUSH, down(1), POP, commands)
    assert caught.value.offset == 15 + 45 + 7 + len(commands) - 1


def test_an_xdv_font_that_is_missing_leaves_its_room(tmp_path):
    font = struct.pack(">B2iHB", 252, 0, 10 * PT, 0, 4) + b"gone" + bytes(4) + select(0)
    glyphs = struct.pack(">BiH2iH", 253, 7 * PT, 1, 0, 0, 3)
    document = dvipdf.read(save(tmp_path, dvi(font + glyphs + special("here"), identity=7)))
    assert document.pages[0].events == [Special(7 * PT, 0, b"here")]
    assert "gone" in document.warnings[0].message
