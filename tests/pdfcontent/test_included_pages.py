"""Looking inside included PDF pages. The expected values follow from ISO 32000-1, clauses 8 and 9."""

import gc
import io
import tracemalloc
from collections import Counter

import pikepdf
import PIL.Image
import pytest
from pikepdf import Dictionary, Name

from dvipdf.fonts.library import FontLibrary
from dvipdf.graphics.drawing import Drawing
from dvipdf.graphics.images.samples import raw_samples
from dvipdf.graphics.matrix import apply, multiply
from dvipdf.graphics.operations import FillPath, PaintForm, PaintGlyphs, PaintImage, StrokePath
from dvipdf.graphics.state import GraphicsState, Surface
from dvipdf.notices import Notices
from dvipdf.pictures import Pictures
from dvipdf.texmf.finder import Finder


class Page:
    """A PDF file of one page, 200 by 100 big points."""

    def __init__(self, folder):
        self.folder, self.pdf, self.notices = folder, pikepdf.new(), Notices()

    def form(self, content, resources=None, **entries):
        page = self.pdf.add_blank_page(page_size=(200, 100))
        page.Contents, page.Resources = self.pdf.make_stream(content), Dictionary(resources or {})
        for key, entry in entries.items():
            page["/" + key] = entry
        self.pdf.save(self.folder / "a.pdf", compress_streams=False)
        finder, surface = Finder.plain(self.folder), Surface(Drawing(), GraphicsState())
        pictures = Pictures(surface, finder, FontLibrary(finder, self.notices), self.notices, 1.0, 10**6)
        return pictures.load(str(self.folder / "a.pdf")).xobject

    def operations(self, *arguments, **entries):
        return list(self.form(*arguments, **entries))

    def warnings(self):
        return [notice.message for notice in self.notices.all()]


@pytest.fixture
def page(tmp_path):
    return Page(tmp_path)


def test_paths_have_their_colours_and_places(page):
    fill, stroke = page.operations(b"q 2 0 0 2 5 5 cm 1 0 0 rg 0 0 m 10 0 l 0 10 l f* Q 3 w 1 2 m 3 4 l S")
    assert isinstance(fill, FillPath) and fill.even_odd and fill.state.fill.values == (1, 0, 0)
    assert fill.path.points == [5, 5, 25, 5, 5, 25]
    assert isinstance(stroke, StrokePath) and stroke.state.line_width == 3
    assert stroke.path.points == [1, 2, 3, 4]
    assert page.warnings() == []


def test_a_rotated_page_is_turned_clockwise(page):
    (stroke,) = page.operations(b"0 0 m 200 100 l S", Rotate=90)
    assert stroke.path.points == [0, 200, 100, 0]


def test_a_page_is_interpreted_once_and_only_on_demand(page):
    form = page.form(b"nonsense 0 0 1 1 re f")
    assert page.warnings() == []
    assert form.interpreted() is form.interpreted()
    assert len(list(form)) == 1
    (warning,) = page.warnings()
    assert "a.pdf: the figure is damaged ('nonsense' is not a PDF operator)" in warning


def test_an_inner_form_inherits_the_colour_of_each_use(page):
    inner = page.pdf.make_stream(b"0 0 1 1 re f", Subtype=Name.Form, BBox=[0, 0, 1, 1])
    uses = page.operations(b"0 1 0 rg /X Do 0 0 0 1 k /X Do", {"/XObject": {"/X": inner}})
    assert all(isinstance(use, PaintForm) for use in uses)
    assert [next(iter(use.drawing)).state.fill.values for use in uses] == [(0, 1, 0), (0, 0, 0, 1)]


def test_an_inline_image_has_its_samples_and_size(page):
    (painted,) = page.operations(b"20 0 0 10 0 0 cm BI /W 2 /H 1 /BPC 8 /CS /G /F /AHx ID 00ff> EI")
    assert isinstance(painted, PaintImage) and painted.image.data == b"\x00\xff"
    assert apply(painted.matrix, 1, 1) == (20, 10)


def test_text_in_a_type_3_font_becomes_glyphs(page):
    font = Dictionary(
        Subtype=Name.Type3,
        FontMatrix=[0.001, 0, 0, 0.001, 0, 0],
        FirstChar=65,
        Widths=[500],
        Encoding=Dictionary(Differences=[65, Name.A]),
        CharProcs=Dictionary(A=page.pdf.make_stream(b"500 0 0 0 400 400 d1 0 0 400 400 re f")),
    )
    texts = page.operations(b"BT /F 10 Tf 30 40 Td (AA) Tj (A) Tj ET", {"/Font": {"/F": font}})
    assert all(isinstance(text, PaintGlyphs) for text in texts)
    assert [apply(text.matrix, 0, 0) for text in texts] == [(30, 40), (40, 40)]
    assert isinstance(next(iter(texts[0].run.font.face.glyphs[65])), FillPath)


def test_a_font_that_only_an_inner_form_names_gives_glyphs_in_their_colour(page):
    glyph = page.pdf.make_stream(b"500 0 0 0 400 400 d1 0 0 400 400 re f")
    font = Dictionary(Subtype=Name.Type3, FontMatrix=[0.001, 0, 0, 0.001, 0, 0], FirstChar=65, Widths=[500])
    font.Encoding, font.CharProcs = Dictionary(Differences=[65, Name.A]), Dictionary(A=glyph)
    inner = page.pdf.make_stream(b"1 0 0 rg BT /F 10 Tf (A) Tj ET", Subtype=Name.Form, BBox=[0, 0, 9, 9])
    inner.Resources = Dictionary(Font=Dictionary(F=font))
    (form,) = page.operations(b"/Inner Do", {"/XObject": {"/Inner": inner}})
    (text,) = form.drawing
    assert isinstance(text, PaintGlyphs) and text.state.fill.values == (1, 0, 0)


def test_a_missing_resource_is_reported_and_the_rest_is_painted(page):
    assert len(page.operations(b"/Gone Do 0 0 1 1 re f")) == 1
    (warning,) = page.warnings()
    assert "a.pdf: the figure is damaged (no XObject resource is named 'Gone')" in warning


def test_an_inherited_pattern_stays_where_it_is_on_the_page(page):
    cell = page.pdf.make_stream(b"0 0 1 1 re f", PatternType=1, BBox=[0, 0, 2, 2], XStep=2, YStep=2)
    inner = page.pdf.make_stream(b"0 0 9 9 re f", Subtype=Name.Form, BBox=[0, 0, 9, 9])
    resources = {"/XObject": {"/X": inner}, "/Pattern": {"/P": cell}}
    (use,) = page.operations(b"/Pattern cs /P scn 4 0 0 4 8 8 cm /X Do", resources)
    (fill,) = use.drawing
    assert multiply(fill.state.fill.pattern.matrix, use.matrix) == (1, 0, 0, 1, 0, 0)


def test_a_form_may_give_the_components_of_a_space_that_it_inherits(page):
    inner = page.pdf.make_stream(b"1 0 0 sc 0 0 9 9 re f", Subtype=Name.Form, BBox=[0, 0, 9, 9])
    (use,) = page.operations(b"/DeviceRGB cs /X Do", {"/XObject": {"/X": inner}})
    assert [fill.state.fill.values for fill in use.drawing] == [(1, 0, 0)]


def test_each_marker_of_a_plot_may_have_its_own_colour(page):
    marker = page.pdf.make_stream(b"0 0 1 1 re B", Subtype=Name.Form, BBox=[0, 0, 9, 9])
    content = b"".join(b"0.%04d g /X Do " % level for level in range(4200))
    assert len(page.operations(content, {"/XObject": {"/X": marker}})) == 4200
    assert page.warnings() == []


def test_a_default_space_takes_the_place_of_the_device_space(page):
    space = [Name.CalGray, Dictionary(WhitePoint=[0.95, 1, 1.09], Gamma=1)]
    content = b".5 g 0 0 1 1 re f 1 0 0 rg 0 0 1 1 re f BI /W 1 /H 1 /BPC 8 /CS /G ID x EI"
    gray, red, image = page.operations(content, {"/ColorSpace": {"/DefaultGray": space}})
    spaces = [gray.state.fill.space, red.state.fill.space, image.image.space]
    assert [space.family for space in spaces] == ["CalGray", "DeviceRGB", "CalGray"]


def test_a_graphics_state_may_select_the_font(page):
    glyph = page.pdf.make_stream(b"500 0 0 0 400 400 d1 0 0 400 400 re f")
    font = Dictionary(Subtype=Name.Type3, FontMatrix=[0.001, 0, 0, 0.001, 0, 0], FirstChar=65, Widths=[500])
    font.Encoding, font.CharProcs = Dictionary(Differences=[65, Name.A]), Dictionary(A=glyph)
    font = page.pdf.make_indirect(font)
    resources = {"/Font": {"/F": font}, "/ExtGState": {"/G": {"/Font": [font, 20]}}}
    _, second = page.operations(b"/G gs BT (A) Tj (A) Tj ET", resources)
    assert apply(second.matrix, 0, 0) == (10, 0)


def test_a_clear_fill_stays_in_a_knockout_group(page):
    group = Dictionary(S=Name.Transparency, K=True)
    (fill,) = page.operations(b"/A gs 0 0 1 1 re f", {"/ExtGState": {"/A": {"/ca": 0}}}, Group=group)
    assert fill.state.fill_alpha == 0


def test_missing_rows_of_an_image_are_white(page):
    image = page.pdf.make_stream(b"ab", Subtype=Name.Image, Width=2, Height=2, BitsPerComponent=8)
    image.ColorSpace = Name.DeviceGray
    (painted,) = page.operations(b"/I Do", {"/XObject": {"/I": image}})
    assert painted.image.data == b"ab\xff\xff"
    assert "2 bytes of samples where it needs 4" in page.warnings()[0]


@pytest.mark.parametrize(("kind", "stored"), [(1, (200, 100, 0)), (2, (40, 20, 0))])
def test_the_alpha_in_jpeg_2000_data_becomes_a_soft_mask(page, kind, stored):
    # In the second kind, the colours have been multiplied by the opacity (table 89).
    PIL.Image.new("RGBA", (2, 1), (*stored, 51)).save(data := io.BytesIO(), "JPEG2000")
    image = page.pdf.make_stream(data.getvalue(), Subtype=Name.Image, Width=2, Height=1, SMaskInData=kind)
    image.Filter = Name.JPXDecode
    (painted,) = page.operations(b"/I Do", {"/XObject": {"/I": image}})
    assert raw_samples(painted.image) == bytes([200, 100, 0] * 2)
    assert raw_samples(painted.image.alpha) == bytes([51, 51])


def test_an_image_past_the_limit_is_not_called_damaged(page):
    assert page.operations(b"BI /W 2000 /H 2000 /IM true /F /Fl ID x EI") == []
    assert [notice.kind for notice in page.notices.all()] == ["limit"]


def test_a_black_that_a_form_sets_is_not_inherited(page):
    inner = page.pdf.make_stream(b"0 0 1 1 re f 0 g 2 2 1 1 re f", Subtype=Name.Form, BBox=[0, 0, 9, 9])
    (use,) = page.operations(b"1 0 0 rg /X Do", {"/XObject": {"/X": inner}})
    assert [fill.state.fill.values for fill in use.drawing] == [(1, 0, 0), (0,)]


def test_replay_paints_an_included_page(page):
    painted = Drawing()
    page.form(b"0 0 1 1 re f 0 0 m 1 1 l S").replay(painted)
    assert [type(operation) for operation in painted] == [FillPath, StrokePath]


def test_a_form_keeps_its_paths_packed_in_every_colour_that_it_inherits(page):
    Page(page.folder).operations(b"0 0 1 1 re f")  # loads the interpreter
    paths = b"".join(b"%d 0 m 0 %d l 5 5 l f " % (n, n) for n in range(1500))
    inner = page.pdf.make_stream(paths, Subtype=Name.Form, BBox=[0, 0, 9, 9])
    form = page.form(b"1 0 0 rg /X Do 0 1 0 rg /X Do", {"/XObject": {"/X": inner}})
    tracemalloc.start()
    try:
        colors = [Counter(fill.state.fill.values for fill in use.drawing) for use in form]
        gc.collect()
        held = tracemalloc.get_traced_memory()[0]
    finally:
        tracemalloc.stop()
    assert colors == [{(1, 0, 0): 1500}, {(0, 1, 0): 1500}]
    assert held < 150 * 1500
