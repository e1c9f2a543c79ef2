"""Looking inside included PDF pages. The expected values follow from ISO 32000-1, clauses 8 and 9."""

import gc
import tracemalloc
from collections import Counter

import pikepdf
import pytest
from pikepdf import Dictionary, Name

from dvipdf.errors import ContentError
from dvipdf.fonts.library import FontLibrary
from dvipdf.graphics.drawing import Drawing
from dvipdf.graphics.matrix import apply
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
        self.pdf.save(self.folder / "a.pdf")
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
    assert page.warnings() == ["in the stream of a form or pattern, 'nonsense' is not a PDF operator"]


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
    assert page.warnings() == ["in the stream of a form or pattern, no XObject resource is named 'Gone'"]


def test_resources_of_the_wrong_type_are_an_error(page):
    with pytest.raises(ContentError, match="'XObject' must be a dictionary"):
        page.operations(b"", {"/XObject": 3})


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
