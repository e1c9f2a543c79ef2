"""pTeX's `dir` command. Positions are compared with pDVItype's and upDVItype's."""

import re
import sys
from itertools import chain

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
    flatten,
    op,
    put_rule,
    right,
    save,
    special,
    use,
    virtual_font,
    walk,
)
from tests.support.tools import run, texlive_file, typeset

ACROSS, DOWN, UP = b"\xff\0", b"\xff\1", b"\xff\3"
CIDS = {"横": 1315, "向": 1970, "漢": 1533, "字": 2248, "𠮷": 13706}  # in Adobe-Japan1
NESTED = r"""\nopagenumbers\def\bar{\vrule width 1cm height 2pt depth 1pt}
\noindent %s\bar\hbox{\tate %s\raise 3pt\hbox{\bar}\hbox{\yoko in\bar\hbox{\dtou up\bar}}$x^2_i$}
\hbox{\dtou office\hbox{\tate back}\vbox{\hrule width 3pt\hbox{\bar a}}} end\vfill\eject
\vbox{\tate\hsize 4cm %s\par\hrule}\bye"""


def by_dvitype(program, path):
    """The glyphs and rules of each page, where pTeX's DVItype places them."""
    pages, place, font = [], {}, ""
    listing = run(program, path, encoding="utf-8", errors="replace").stdout
    for line in re.sub(r"\n (?=[hv]:=)", " ", listing).splitlines():
        if "beginning of page" in line:
            pages.append([])
            place = dict.fromkeys("hvd", 0)
        elif found := re.search(r"current font is (\S+)", line):
            font = found[1]
        elif found := re.match(r"\d+: dir (\d)", line):
            place["d"] = int(found[1])
        elif found := re.match(r"\d+: (?:setchar|set\d |put\d )(\d+)", line):
            pages[-1].append((font, int(found[1]), place["h"], place["v"]))
        elif found := re.match(r"\d+: (?:set|put)rule height (\d+), width (\d+) \(\d", line):
            h, v, height, width = place["h"], place["v"], int(found[1]), int(found[2])
            # A rule's width lies along the line, and its height is towards the line before.
            sides = {
                0: (h, v, width, height),
                1: (h, v + width, height, width),
                3: (h - height, v, height, width),
            }
            pages[-1].append(Rule(*sides[place["d"]]))
        for register, value in re.findall(r"\b([hvd])(?::=(?:-?\d+[-+]+\d+=)?|=)(-?\d+)", line):
            place[register] = int(value)
    return pages


@pytest.fixture
def folder(tmp_path):
    block_font(tmp_path)
    return tmp_path


@pytest.mark.parametrize(("engine", "lister"), [("ptex", "pdvitype"), ("uptex", "updvitype")])
def test_latin_text_and_rules_in_nested_directions_are_where_dvitype_has_them(tmp_path, engine, lister):
    path = typeset(tmp_path, NESTED % ("across", "down", "A paragraph of several lines. " * 4), engine)
    expected = by_dvitype(lister, path)
    assert len(expected) == 2 and len(expected[0]) > 30
    assert [flatten(page.events) for page in dvipdf.read(path)] == expected


@pytest.mark.parametrize(
    ("engine", "lister", "words", "encoding"),
    [("ptex", "pdvitype", "横向漢字", "euc_jp"), ("uptex", "updvitype", "横向𠮷漢字", "utf-32-be")],
)
def test_kanji_have_the_codes_and_places_that_dvitype_gives(tmp_path, engine, lister, words, encoding):
    maps = [texlive_file(f"{name}-haranoaji.map").read_text() for name in ("ptex", "uptex")]
    (tmp_path / "kanjix.map").write_text("".join(maps))
    # pTeX's JIS code is EUC's without the high bits.
    mask = 0x7F7F if engine == "ptex" else -1
    kanji = {int.from_bytes(letter.encode(encoding)) & mask: (letter, CIDS[letter]) for letter in words}
    path = typeset(tmp_path, NESTED % (words, words, f"{words}a" * 12), f"{engine} -kanji=utf8")
    # The kanji fonts are virtual, so the fonts' names are not compared.
    expected = [
        event if isinstance(event, Rule) else (kanji.get(event[1], event[1]), *event[2:])
        for event in chain(*by_dvitype(lister, path))
    ]
    document, ours = dvipdf.read(path), []
    for event in chain(*[page.events for page in document]):
        if isinstance(event, Rule):
            ours.append(event)
            continue
        face = event.font.face
        for code, h in event.glyphs():
            # In the Harano Aji fonts, a glyph's id is its CID.
            ours.append(
                ((face.texts[code], face.glyph_id(code)) if face.code_bytes == 2 else code, h, event.v)
            )
    assert {event[0] for event in expected} >= set(kanji.values())
    assert ours == expected and not document.warnings
    assert repr(words) in run(sys.executable, "-Xutf8", "-m", "dvipdf", "--dump", path).stdout.decode()


def test_inspect_and_dump_name_the_directions(folder):
    path = save(folder, dvi(use("blocks") + right(7) + PUSH + DOWN + b"ab" + put_rule(1, 2) + POP + b"c"))
    command = (sys.executable, "-m", "dvipdf")
    assert "Direction: across, down" in run(*command, "--inspect", path, text=True).stdout
    assert run(*command, "--dump", path, text=True).stdout.splitlines()[1:] == [
        "  direction down",
        f"  glyphs h=7 v=0 font=blocks size={10 * PT} 'ab'",
        f"  rule h=7 v={10 * PT + 2} width=1 height=2",
        "  direction across",
        f"  glyphs h=7 v=0 font=blocks size={10 * PT} 'c'",
    ]


def test_pop_restores_the_direction_and_the_spacings_keep_their_sizes(folder):
    w3, w0 = op(148, PT, 3), b"\x93"
    events = walk(folder, use("blocks"), w3, PUSH, DOWN, w0, b"a", down(2 * PT), b"b", POP, w0, b"c")
    assert events == [("blocks", 97, PT, PT), ("blocks", 98, -PT, 6 * PT), ("blocks", 99, 2 * PT, 0)]


def test_each_page_begins_across(folder):
    pages = dvipdf.read(save(folder, dvi(use("blocks") + UP + b"ab", use("blocks") + b"ab"))).pages
    assert [[(run.direction, run.h, run.v) for run in page.events] for page in pages] == [
        [(3, 0, 0), (3, 0, -5 * PT)],
        [(0, 0, 0)],
    ]


def test_a_packet_follows_the_direction_and_its_own_change_ends_with_it(folder):
    packets = {65: right(UNITY) + b"x" + special("a"), 66: ACROSS + right(UNITY) + b"y"}
    virtual_font(folder, "v", {0: ("blocks", 1)}, packets)
    assert walk(folder, use("v"), DOWN, b"AB", put_rule(1, 2)) == [
        ("blocks", 120, 0, 10 * PT),
        Special(0, 15 * PT, b"a"),
        ("blocks", 121, 10 * PT, 10 * PT),
        Rule(0, 20 * PT + 2, 1, 2),
    ]


def test_pixels_are_rounded_along_each_axis_at_that_axis_resolution(folder):
    commands = (right(7 * PT), DOWN, right(20 * PT), down(-6 * PT), special("here"))
    (event,) = walk(folder, *commands, resolution=100, vertical_resolution=10, pixel_rounding=True)
    # 13 pt is 17.99 pixels at 100 dpi, and 20 pt is 2.77 pixels at 10 dpi.
    assert (event.h / PT, event.v / PT) == pytest.approx((18 * 0.7227, 3 * 7.227), abs=1e-4)


def test_an_unknown_direction_is_ignored_with_a_warning(folder):
    page = Converted(folder, dvi(b"\xff\2" + put_rule(10 * PT, 50 * PT)))
    assert page.ink() == pytest.approx((72, 62, 122, 72), abs=0.6)
    assert "writing direction 2" in page.warnings[0]
