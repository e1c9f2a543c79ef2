"""Images, forms, patterns, shadings and transparency. Sections are those of ISO 32000-1."""

import itertools

import pytest

from dvipdf.document.data import Sheet
from dvipdf.graphics.color import GRAY, RGB, Color, gray, rgb
from dvipdf.graphics.drawing import Drawing
from dvipdf.graphics.image import Image
from dvipdf.graphics.matrix import IDENTITY
from dvipdf.graphics.path import rectangle
from dvipdf.graphics.patterns import Shading, ShadingPattern, TilingPattern
from dvipdf.graphics.state import SoftMask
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
    with_fields,
    write,
)

OVER_THE_PAGE = (100.0, 0.0, 0.0, 100.0, 0.0, 0.0)
TOP_AND_BOTTOM = ((50, 90), (50, 10))


def moved(x, y):
    return (1.0, 0.0, 0.0, 1.0, float(x), float(y))


def square(color, side=10.0, **fields):
    drawing = Drawing((0.0, 0.0, side, side))
    drawing.fill(WHOLE_PAGE, False, state(fill=color))
    return with_fields(drawing, **fields)


def red_over_blue(**fields):
    return with_fields(Image(1, 100, 8, RGB, bytes(RED) * 50 + bytes(BLUE) * 50), **fields)


def file_of(image):
    return write(lambda device: device.image(image, OVER_THE_PAGE, state(fill=rgb(1, 0, 0))))


def resource(page, operator, category):
    """The resource that the first such operator names."""
    return page.Resources[category][operands(page, operator)[0][-1]]


def test_an_image_fills_the_unit_square_from_the_top():
    """Sections 8.9.4 and 8.9.5, table 89."""
    file = file_of(red_over_blue())
    pdf = read(file)
    required = {"Subtype": "/Image", "Width": 1, "Height": 100, "BitsPerComponent": 8}
    entries = plain(resource(pdf.pages[0], "Do", "/XObject"))
    assert required.items() <= entries.items() and entries["ColorSpace"] == "/DeviceRGB"
    assert colors_at(file, *TOP_AND_BOTTOM) == [RED, BLUE]


@pytest.mark.parametrize("width", [8, 800], ids=["inline", "xobject"])
@pytest.mark.parametrize(("decode", "expected"), [(None, [RED, WHITE]), ((1.0, 0.0), [WHITE, RED])])
def test_a_stencil_paints_the_fill_colour_where_it_decodes_to_zero(width, decode, expected):
    """Sections 8.9.6.2 and 8.9.7."""
    half = width // 8 * 50
    stencil = with_fields(Image(width, 100, 1, None, bytes(half) + b"\xff" * half), decode=decode)
    assert colors_at(file_of(stencil), *TOP_AND_BOTTOM) == expected


@pytest.mark.parametrize(
    "mask",
    [
        {"stencil": Image(1, 100, 1, None, bytes(50) + b"\x80" * 50)},
        {"color_key": (0, 0, 0, 0, 255, 255)},
        {"alpha": Image(1, 100, 8, GRAY, b"\xff" * 50 + bytes(50))},
    ],
    ids=["explicit", "colour key", "soft"],
)
def test_each_kind_of_mask_hides_its_part_of_an_image(mask):
    """Sections 8.9.6.3, 8.9.6.4 and 11.6.5.3."""
    assert colors_at(file_of(red_over_blue(**mask)), *TOP_AND_BOTTOM) == [RED, WHITE]


def test_an_xobject_is_stored_once_in_each_file_that_uses_it():
    """Section 8.8."""
    image, form = red_over_blue(), square(gray(0.5))

    def paint(device):
        device.image(image, OVER_THE_PAGE, state())
        device.form(form, IDENTITY, state())

    for _ in range(2):
        pdf = read(write(paint, sheets=[Sheet(9, 9), Sheet(9, 9, 1)]))
        used = [item for page in pdf.pages for _, item in page.Resources.XObject.items()]
        assert sorted(str(item.Subtype) for item in used) == ["/Form", "/Form", "/Image", "/Image"]
        assert len({item.objgen for item in used}) == 2


def test_nothing_is_painted_through_a_matrix_that_has_no_inverse():
    """Section 8.3.4."""
    flat = (1.0, 1.0, 2.0, 2.0, 0.0, 0.0)
    pdf = read(write(lambda device: device.form(square(gray(0)), flat, state())))
    assert operations(pdf.pages[0]) == []


def test_a_form_is_clipped_to_its_box_and_has_its_own_resources():
    """Section 8.10, table 95."""
    outer = Drawing((0.0, 0.0, 50.0, 50.0))
    outer.image(red_over_blue(), OVER_THE_PAGE, state())
    file = write(lambda device: device.form(outer, moved(20, 20), state()))
    pdf = read(file)
    form = resource(pdf.pages[0], "Do", "/XObject")
    assert (plain(form.BBox), resource(form, "Do", "/XObject").Subtype) == ([0, 0, 50, 50], "/Image")
    assert colors_at(file, (10, 30), (30, 30), (80, 30)) == [WHITE, BLUE, WHITE]


def test_the_cells_of_an_enlarged_form_are_rectangles_that_meet():
    """Section 8.5.2.1."""
    edges = [99 + 0.123456789 * step for step in range(20)]
    grid = Drawing((0.0, 0.0, 200.0, 200.0))
    for left, right in itertools.pairwise(edges):
        grid.fill(rectangle((left, 0.0, right, 0.00025)), False, state())
    pdf = read(write(lambda device: device.form(grid, (10.0, 0.0, 0.0, 10.0, 0.0, 0.0), state())))
    cells = [step[1:] for step in operations(resource(pdf.pages[0], "Do", "/XObject")) if step[0] == "re"]
    assert [x for x, *_ in cells] == pytest.approx(edges[:-1], abs=5e-5)
    assert [x + width for x, _, width, _ in cells[:-1]] == pytest.approx([x for x, *_ in cells[1:]], abs=1e-9)
    assert {height for *_, height in cells} == {0.00025}


@pytest.mark.parametrize(("colored", "expected"), [(True, (0, 0, 0)), (False, RED)])
def test_a_form_inherits_the_colour_only_if_it_has_none(colored, expected):
    """Section 8.10.1."""

    def paint(device):
        device.fill(WHOLE_PAGE, False, state(fill=rgb(0, 0, 1)))
        device.form(square(gray(0), colored=colored), IDENTITY, state(fill=rgb(1, 0, 0)))

    assert colors_at(write(paint), (5, 5)) == [expected]


@pytest.mark.parametrize(("ink", "paint_type", "expected"), [((), 1, BLUE), ((1.0, 0.0, 0.0), 2, RED)])
def test_a_tiling_pattern_repeats_its_cell_in_its_own_colour_or_the_given_one(ink, paint_type, expected):
    """Sections 8.7.3.1 to 8.7.3.3, table 75."""
    pattern = TilingPattern(square(rgb(0, 0, 1), colored=not ink), (20.0, 40.0), moved(10, 0))
    file = write(lambda device: device.fill(WHOLE_PAGE, False, state(fill=Color(RGB, ink, pattern))))
    pdf = read(file)
    entries = plain(resource(pdf.pages[0], "scn", "/Pattern"))
    assert (entries["PatternType"], entries["PaintType"]) == (1, paint_type)
    assert {"TilingType", "BBox", "XStep", "YStep", "Resources"} <= set(entries)
    assert colors_at(file, (15, 5), (35, 45), (25, 5), (15, 25)) == [expected, expected, WHITE, WHITE]


@pytest.mark.parametrize("as_pattern", [False, True])
def test_a_shading_is_placed_by_its_matrix(as_pattern):
    """Sections 8.7.4.1, 8.7.4.2 and 8.7.4.5.3."""
    blend = {"FunctionType": 2, "Domain": [0, 1], "N": 1, "C0": [1, 0, 0], "C1": [0, 0, 1]}
    axis = {"ShadingType": 2, "ColorSpace": "DeviceRGB", "Coords": [0, 0, 10, 0], "Extend": [True, True]}
    shading = Shading({**axis, "Function": blend})

    def paint(device):
        if as_pattern:
            device.fill(WHOLE_PAGE, False, state(fill=Color(RGB, (), ShadingPattern(shading, moved(50, 0)))))
        else:
            device.shade(shading, moved(50, 0), state())

    left, right = colors_at(write(paint), (40, 50), (70, 50))
    assert (*left, *right) == pytest.approx((*RED, *BLUE), abs=2)


def test_opacity_and_blend_mode_are_set_and_set_back():
    """Sections 8.4.5, 11.6.3 and 11.6.4.4."""
    states = [state(fill_alpha=0.25, stroke_alpha=0.5, blend_mode="Multiply"), state()]
    pdf = read(write(lambda device: [device.fill(WHOLE_PAGE, False, now) for now in states]))
    found = [plain(pdf.pages[0].Resources.ExtGState[name]) for (name,) in operands(pdf.pages[0], "gs")]
    assert found == [{"ca": 0.25, "CA": 0.5, "BM": "/Multiply"}, {"ca": 1, "CA": 1, "BM": "/Normal"}]


def test_a_group_takes_its_opacity_as_a_whole():
    """Section 11.6.6, table 147."""
    group = square(rgb(1, 0, 0), group={"I": True})
    group.fill(WHOLE_PAGE, False, state(fill=rgb(0, 0, 1)))
    file = write(lambda device: device.form(group, IDENTITY, state(fill_alpha=0.5)))
    pdf = read(file)
    assert plain(resource(pdf.pages[0], "Do", "/XObject").Group) == {"S": "/Transparency", "I": True}
    assert colors_at(file, (5, 5))[0] == pytest.approx((127.5, 127.5, 255), abs=1)


def test_a_soft_mask_is_a_placed_group_and_ends_when_the_state_has_none():
    """Section 11.6.5.2, table 144."""
    mask = SoftMask({"S": "Luminosity", "G": square(gray(1))}, moved(40, 40))

    def paint(device):
        device.fill(WHOLE_PAGE, False, state(fill=rgb(1, 0, 0), soft_mask=mask))
        device.fill(rectangle((80.0, 80.0, 90.0, 90.0)), False, state(fill=rgb(0, 0, 1)))

    file = write(paint)
    pdf = read(file)
    group = resource(pdf.pages[0], "gs", "/ExtGState").SMask.G.Group
    assert group.S == "/Transparency" and "/CS" in group
    assert colors_at(file, (45, 45), (5, 5), (85, 85)) == [RED, WHITE, BLUE]
