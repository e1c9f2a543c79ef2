"""Paths, clips, pens, colours, text and marked content. Sections are those of ISO 32000-1."""

import random
import re

import pytest

from dvipdf.document.data import Sheet
from dvipdf.fonts.bitmaps import BitmapFace
from dvipdf.fonts.faces import Type1Face
from dvipdf.fonts.font import Font
from dvipdf.formats.glyphs import BitmapGlyph
from dvipdf.formats.pdf.objects import Shared
from dvipdf.graphics.color import Color, cmyk, gray, rgb
from dvipdf.graphics.color.spaces import read_space
from dvipdf.graphics.events import GlyphRun, Rule
from dvipdf.graphics.path import Path, rectangle
from dvipdf.graphics.state import Clip
from tests.support.pdf_device import (
    BLUE,
    RED,
    WHITE,
    WHOLE_PAGE,
    colors_at,
    operands,
    operations,
    plain,
    read,
    state,
    write,
)
from tests.support.type1 import SQUARE, program_of

UPRIGHT = (0.01, 0.0, 0.0, -0.01, 0.0, 100.0)  # from DVI units, with v pointing down, to the page


def painted(paint):
    with read(write(paint)) as pdf:
        return operations(pdf.pages[0])


def outline_face():
    names = ["A" if code == 65 else ".notdef" for code in range(256)]
    return Type1Face("Trial", [0.6] * 256, names, program_of({"A": SQUARE}))


def run_of(face, h=0, v=0, gaps=(0,)):
    """A word "A" after each gap, in type of 1000 units whose glyphs are 600 wide."""
    font = Font(face.name, face, 1000, [600] * 256)
    return GlyphRun(font, h, v, [b"A"] * len(gaps), list(gaps), h + sum(gaps) + 600 * len(gaps))


@pytest.mark.parametrize(("even_odd", "operator"), [(False, "f"), (True, "f*")])
def test_a_path_is_built_step_by_step_and_filled_by_its_rule(even_odd, operator):
    """Sections 8.5.2 and 8.5.3, tables 59 and 60."""
    path = Path()
    path.move_to(-0.5, 2000.125)
    path.line_to(0.001, 0.0)
    path.curve_to(1.0, 2.0, 3.0, 4.0, 5.0, 6.0)
    path.close()
    expected = [("m", -0.5, 2000.125), ("l", 0.001, 0), ("c", 1, 2, 3, 4, 5, 6), ("h",), (operator,)]
    assert painted(lambda device: device.fill(path, even_odd, state())) == expected


def test_no_painting_operator_is_written_without_a_path():
    """Section 8.5.3.1."""
    assert painted(lambda device: (device.fill(Path(), False, state()), device.stroke(Path(), state()))) == []


def test_a_rule_is_a_filled_rectangle():
    """Section 8.5.2.1."""
    steps = painted(lambda device: device.rule(Rule(1000, 3000, 500, 40), UPRIGHT, state()))
    assert steps == [("re", 10, 70, 5, 0.4), ("f",)]


def test_a_rectangle_that_starts_upward_keeps_its_direction_where_that_shows():
    """Section 8.5.2.1: `re` starts across, and a dash pattern follows the path."""
    path = Path()
    path.move_to(1.0, 2.0)
    for corner in [(1.0, 9.0), (4.0, 9.0), (4.0, 2.0)]:
        path.line_to(*corner)
    path.close()
    assert painted(lambda device: device.fill(path, False, state())) == [("re", 1, 2, 3, 7), ("f",)]
    assert painted(lambda device: device.stroke(path, state()))[:2] == [("m", 1, 2), ("l", 1, 9)]


def test_clips_intersect_and_a_colour_is_set_again_after_a_restore():
    """Sections 8.4.2 and 8.5.4."""
    left = Clip(rectangle((0.0, 0.0, 50.0, 100.0)), False, None)
    corner = Clip(rectangle((0.0, 0.0, 100.0, 50.0)), False, left)

    def paint(device):
        device.fill(WHOLE_PAGE, False, state(clip=corner, fill=rgb(1, 0, 0)))
        device.fill(rectangle((60.0, 60.0, 90.0, 90.0)), False, state(fill=rgb(1, 0, 0)))
        device.fill(WHOLE_PAGE, False, state(clip=Clip(Path(), False, None)))

    assert colors_at(write(paint), (25, 25), (75, 25), (25, 75), (75, 75)) == [RED, WHITE, WHITE, RED]


@pytest.mark.parametrize("seed", range(5))
def test_operators_nest_properly_and_each_paints_in_the_state_that_was_asked(seed):
    """Section 8.2, figure 9, and sections 8.4.2 and 14.6."""
    chance, face, asked = random.Random(seed), outline_face(), []
    clips = [(None, 0)]
    for _ in range(6):
        outer, depth = chance.choice(clips)
        clips.append((Clip(WHOLE_PAGE, chance.random() < 0.5, outer), depth + 1))

    def paint(device):
        for _ in range(200):
            (clip, depth), level = chance.choice(clips), chance.choice([0, 0.5, 1])
            now, is_tagged = state(clip=clip, fill=gray(level)), chance.random() < 0.2
            asked.append((level, depth))
            if is_tagged:
                device.mark("P", None)
            if chance.random() < 0.5:
                device.glyphs(run_of(face), UPRIGHT, now)
            else:
                device.fill(WHOLE_PAGE, False, now)
            if is_tagged:
                device.mark(None, None)

    opened, found, level, depth = [], [], 0, 0
    for operator, *values in painted(paint):
        in_text = any(opener == "BT" for opener, _ in opened)
        if operator in ("q", "m", "f", "BT", "Tj", "Td"):
            assert in_text == (operator in ("Tj", "Td"))
        if operator in ("q", "BT", "BMC"):
            opened.append((operator, (level, depth)))
        elif operator in ("Q", "ET", "EMC"):
            opener, saved = opened.pop()
            assert opener == {"Q": "q", "ET": "BT", "EMC": "BMC"}[operator]
            level, depth = saved if operator == "Q" else (level, depth)
        elif operator == "g":
            (level,) = values
        elif operator in ("W", "W*"):
            depth += 1
        elif operator in ("f", "Tj"):
            found.append((level, depth))
    assert (opened, found) == ([], asked)


def test_the_pen_is_scaled_from_user_space():
    """Section 8.4.3, table 57."""
    pen = state(line_width=1.5, line_cap=1, line_join=2, miter_limit=4.0, dash=(3.0, 1.0), dash_offset=2.0)
    pen.ctm = (0.0, 2.0, -2.0, 0.0, 7.0, 7.0)
    steps = painted(lambda device: device.stroke(WHOLE_PAGE, pen))
    assert sorted(steps[:5]) == [("J", 1), ("M", 4), ("d", [6, 2], 4), ("j", 2), ("w", 3)]


def test_a_pen_in_an_unevenly_scaled_space_is_elliptical():
    """Section 8.4.3.2."""
    pen = state(ctm=(4.0, 0.0, 0.0, 1.0, 0.0, 0.0), line_width=4.0, stroke=rgb(0, 0, 1))
    file = write(lambda device: device.stroke(rectangle((20.0, 20.0, 80.0, 80.0)), pen))
    assert colors_at(file, (26, 50), (30, 50), (50, 20), (50, 24)) == [BLUE, WHITE, BLUE, WHITE]


@pytest.mark.parametrize(("dash", "expected"), [((0.0, 0.0), []), ((3.0,), [([3], 5)])])
def test_a_dash_is_never_all_zeros_and_its_phase_is_not_negative(dash, expected):
    """Section 8.4.3.6."""
    pdf = read(write(lambda device: device.stroke(WHOLE_PAGE, state(dash=dash, dash_offset=-1.0))))
    assert operands(pdf.pages[0], "d") == expected


@pytest.mark.parametrize(
    ("color", "operator"), [(gray(0.5), "g"), (rgb(1, 0.25, 0), "rg"), (cmyk(0, 0.1, 0.2, 1), "k")]
)
def test_device_colours_have_their_own_operators_for_filling_and_stroking(color, operator):
    """Section 8.6.8, table 74."""
    now = state(fill=color, stroke=color)
    steps = painted(lambda device: (device.fill(WHOLE_PAGE, False, now), device.stroke(WHOLE_PAGE, now)))
    assert (operator, *color.values) in steps and (operator.upper(), *color.values) in steps


def test_each_page_starts_from_the_initial_state_and_names_its_own_resources():
    """Sections 7.8.3, 8.4.1 and 8.6.6.4."""
    tint = {"FunctionType": 2, "Domain": [0, 1], "N": 1, "C0": [1], "C1": [0]}
    spot = state(fill=Color(read_space(["Separation", "Warm Red", "DeviceGray", tint]), (0.5,)))
    pdf = read(write(lambda device: device.fill(WHOLE_PAGE, False, spot), sheets=[Sheet(9, 9), Sheet(9, 9)]))
    for page in (pdf.pages[0], pdf.pages[1]):
        ((name,),) = operands(page, "cs")
        assert plain(page.Resources.ColorSpace[name]) == ["/Separation", "/Warm Red", "/DeviceGray", tint]
        assert operands(page, "scn") == [(0.5,)]


def test_glyphs_stay_within_a_hundredth_of_a_point_over_many_moves():
    """Sections 9.4.2 to 9.4.4: Td moves from the line's start, and TJ subtracts thousandths of the size."""
    chance, face = random.Random(3), outline_face()
    gaps = [0, *[chance.randint(-300, 3000) for _ in range(80)]]
    runs = [run_of(face, chance.randrange(9999), chance.randrange(9999), gaps) for _ in range(30)]
    for run in runs:
        run.font = Font(face.name, face, 1095, [657] * 256)  # so that no gap is a whole thousandth
    found, line, y = [], 0, 0
    for operator, *values in painted(lambda device: [device.glyphs(run, UPRIGHT, state()) for run in runs]):
        if operator == "Tf":
            size = values[1]
        elif operator == "Td":
            x = line = line + values[0]
            y += values[1]
        elif operator == "TJ":
            for item in values[0]:
                for _ in item if isinstance(item, bytes) else ():
                    found += [x, y]
                    x += 0.6 * size
                x -= 0 if isinstance(item, bytes) else item * size / 1000
    expected = [place for run in runs for _, h in run.glyphs() for place in (h / 100, 100 - run.v / 100)]
    assert found == pytest.approx(expected, abs=0.01)


def test_turned_text_has_a_text_matrix():
    """Section 9.4.2, table 108."""
    turned = (0.0, 0.01, 0.01, 0.0, 30.0, 40.0)
    steps = painted(lambda device: device.glyphs(run_of(outline_face(), h=100), turned, state()))
    assert ("Tm", 0, 1, -1, 0, 30, 41) in steps


def test_replacement_text_is_a_span_around_the_glyphs():
    """Section 14.9.4."""
    run = run_of(outline_face())
    run.text = "č)"
    first, *_, last = painted(lambda device: device.glyphs(run, UPRIGHT, state()))
    assert (first, last) == (("BDC", "/Span", {"ActualText": b"\xfe\xff\x01\x0d\x00)"}), ("EMC",))


def test_a_property_list_with_an_indirect_object_is_a_named_resource():
    """Section 14.6.2."""
    properties = {"Type": "OCMD", "OCGs": Shared({"Type": "OCG", "Name": b"layer"})}
    pdf = read(write(lambda device: (device.mark("OC", properties), device.mark(None, None))))
    ((tag, name),) = operands(pdf.pages[0], "BDC")
    assert (tag, plain(pdf.pages[0].Resources.Properties[name].OCGs.Name)) == ("/OC", b"layer")


def font_of(face):
    with read(write(lambda device: device.glyphs(run_of(face), UPRIGHT, state()))) as pdf:
        ((name, _),) = operands(pdf.pages[0], "Tf")
        return plain(pdf.pages[0].Resources.Font[name])


def test_a_type_1_font_has_the_required_entries_and_a_subset_tag():
    """Sections 9.6.2, 9.6.4, 9.8 and 9.9, tables 111, 122 and 126."""
    font = font_of(outline_face())
    descriptor = font["FontDescriptor"]
    assert (font["Type"], font["Subtype"], descriptor["Type"]) == ("/Font", "/Type1", "/FontDescriptor")
    assert (font["FirstChar"], font["LastChar"], font["Widths"]) == (65, 65, [600])
    assert re.fullmatch(r"/[A-Z]{6}\+\w+", font["BaseFont"]) and descriptor["FontName"] == font["BaseFont"]
    assert {"FontBBox", "ItalicAngle", "Ascent", "Descent", "CapHeight", "StemV"} <= set(descriptor)
    assert descriptor["Flags"] & 36 in (4, 32)  # symbolic or nonsymbolic, and not both
    assert descriptor["FontFile3"]["Subtype"] == "/Type1C"


def test_a_type_3_font_has_a_procedure_for_its_code_and_widths_in_glyph_space():
    """Section 9.6.5, table 112."""
    glyph = BitmapGlyph(8, 2, 0, 0, b"\xff\xff", 8, 0, 0)
    font = font_of(BitmapFace("bits", [0.6] * 256, {65: glyph}, (50.0, 50.0)))
    assert (font["Subtype"], len(font["FontBBox"])) == ("/Type3", 4)
    assert len(font["Widths"]) == font["LastChar"] - font["FirstChar"] + 1
    assert font["Widths"][65 - font["FirstChar"]] * font["FontMatrix"][0] == pytest.approx(0.6)
    differences = font["Encoding"]["Differences"]
    assert differences[differences.index(65) + 1][1:] in font["CharProcs"]
