"""A filter passes everything on, and can look inside what is painted as a whole."""

import gc
import io
import weakref

import pikepdf
import pytest

from dvipdf.devices.pdf.device import PdfDevice
from dvipdf.document.data import DocumentData, Sheet
from dvipdf.filters.base import Filter
from dvipdf.filters.bounds import Bounds
from dvipdf.filters.preflight.contents import ContentChecks
from dvipdf.filters.preflight.edges import EdgeChecks
from dvipdf.filters.preflight.rules import Thresholds
from dvipdf.filters.rewriting import RewritingFilter
from dvipdf.fonts.font import Font
from dvipdf.formats.pdf.objects import Stream
from dvipdf.graphics.color import GRAY, Color, rgb
from dvipdf.graphics.drawing import Drawing, DrawnFace, PdfForm
from dvipdf.graphics.events import GlyphRun, Rule
from dvipdf.graphics.image import Image
from dvipdf.graphics.matrix import IDENTITY, scaling, translation
from dvipdf.graphics.path import rectangle
from dvipdf.graphics.patterns import Shading, TilingPattern
from dvipdf.graphics.state import GraphicsState

BOX = (0.0, 0.0, 10.0, 10.0)


def square():
    drawing = Drawing(BOX)
    drawing.fill(rectangle(BOX), False, GraphicsState())
    return drawing


def run_of_squares():
    """One glyph at (5, 7), in a font whose em is 2000 units."""
    font = Font("squares", DrawnFace("squares", [1.0], {0: square()}), 2000, [2000])
    return GlyphRun(font, 5, 7, [b"\0"], [0], 2005)


class Fills(Filter):
    """Notes where each fill lies on the page, however deep it is."""

    def __init__(self, device=None):
        super().__init__(device)
        self.boxes = []

    def fill(self, path, even_odd, state):
        super().fill(path, even_odd, state)
        self.boxes.append(path.transformed(self.to_page).control_box())
        self.look_inside_pattern(state.fill)

    def form(self, drawing, matrix, state):
        super().form(drawing, matrix, state)
        self.look_inside(drawing, matrix)

    def glyphs(self, run, matrix, state):
        self.look_inside_glyphs(run, matrix)


@pytest.mark.parametrize(
    "wrap",
    [
        Filter,
        Bounds,
        lambda device: ContentChecks(device, Thresholds(1, 1, 1), lambda *_: None, bool),
        lambda device: EdgeChecks(device, Thresholds(), lambda *_: None, bool),
    ],
)
def test_every_operation_is_passed_on_once(wrap):
    page, state = Drawing(), GraphicsState()
    page.mark("Span", None)
    page.glyphs(run_of_squares(), IDENTITY, state)
    page.rule(Rule(0, 5, 5, 5), IDENTITY, state)
    page.fill(rectangle(BOX), True, state)
    page.stroke(rectangle(BOX), state)
    page.image(Image(1, 1, 8, GRAY, b"\0"), IDENTITY, state)
    page.shade(Shading({"ShadingType": 2}), IDENTITY, state)
    page.form(square(), IDENTITY, state)
    passed = Drawing()
    page.replay(wrap(passed))
    assert [(type(each), each[0]) for each in passed] == [(type(each), each[0]) for each in page]


def test_nested_forms_are_placed_on_the_page_and_one_within_itself_ends():
    outer, fills = Drawing(), Fills()
    outer.form(square(), translation(1, 2), GraphicsState())
    outer.form(outer, IDENTITY, GraphicsState())
    fills.form(outer, scaling(2, 2), GraphicsState())
    assert fills.boxes == [(2, 4, 22, 24)]
    assert fills.to_page == IDENTITY


def test_a_filter_looks_inside_pattern_cells_and_type_3_glyphs():
    fills, state = Fills(), GraphicsState()
    state.fill = Color(GRAY, (), TilingPattern(square(), (10, 10), scaling(3, 3)))
    fills.fill(rectangle((0, 0, 99, 99)), False, state)
    fills.glyphs(run_of_squares(), scaling(1, -1), state)
    assert fills.boxes == [(0, 0, 99, 99), (0, 0, 30, 30), (5, -7, 25, 13)]


def test_an_included_page_is_interpreted_once_and_only_on_request():
    asked = []
    page = PdfForm(BOX, Stream({}, b""), lambda form: asked.append(form) or square())
    Bounds().form(page, IDENTITY, GraphicsState())
    assert asked == []
    fills = Fills()
    for x in (0, 20):
        fills.form(page, translation(x, 0), GraphicsState())
    assert (fills.boxes, asked) == ([BOX, (20, 0, 30, 10)], [page])


def test_a_filter_can_pass_on_a_changed_copy_of_a_form():
    class Red(RewritingFilter):
        def color(self, color):
            return rgb(1, 0, 0)

    original, page = square(), Drawing()
    Red(page).form(original, IDENTITY, GraphicsState())
    (form,) = page
    assert [fill.state.fill.values for fill in form.drawing] == [(1, 0, 0)]
    assert next(iter(original)).state.fill.values == (0,)


def test_an_image_is_freed_with_its_page():
    device, sheet = PdfDevice(io.BytesIO()), Sheet(100, 100)
    form, image = Drawing(BOX), Image(1, 1, 8, GRAY, b"\0")
    form.image(image, IDENTITY, GraphicsState())
    device.begin_page(sheet)
    device.form(form, scaling(9, 9), GraphicsState())
    device.end_page(sheet)
    alive = weakref.ref(image)
    del form, image
    device.begin_page(sheet)
    gc.collect()
    assert alive() is None


def test_two_open_files_each_hold_a_shared_image_once():
    image, outs = Image(1, 1, 8, GRAY, b"\0"), [io.BytesIO(), io.BytesIO()]
    devices = [PdfDevice(out) for out in outs]
    for index in range(2):
        for device in devices:
            device.begin_page(Sheet(100, 100, index))
            device.image(image, IDENTITY, GraphicsState())
            device.end_page(Sheet(100, 100, index))
    for device, out in zip(devices, outs, strict=True):
        device.finish(DocumentData())
        with pikepdf.open(out) as pdf:
            assert (
                len({each.objgen for page in pdf.pages for each in page.Resources.XObject.as_dict().values()})
                == 1
            )
