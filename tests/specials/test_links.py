import pytest

from dvipdf.fonts.faces import Face
from dvipdf.fonts.font import Font
from dvipdf.formats.tfm import decode_metrics
from dvipdf.graphics.events import GlyphRun, Rule
from dvipdf.graphics.matrix import multiply, rotation, scaling
from dvipdf.specials.dialect import SpecialError
from dvipdf.specials.links import Links
from dvipdf.specials.pdfmark import PdfmarkRunner
from tests.support.pictures import bare_context
from tests.support.tools import texlive_file

# With no metrics to be found, text is taken to reach 7 up and 2 down at this size.
FONT = Font("no-such-font", Face("", [0.5] * 256), 10, [5] * 256)


@pytest.fixture
def context():
    context = bare_context()
    context.position.depth = 4
    return context


def put(context, item, depth=4):
    context.position.depth = depth
    for watcher in context.hooks.watchers:
        watcher(item)
    context.position.depth = 4


def text(context, h, v, end, depth=4):
    put(context, GlyphRun(FONT, h, v, [b"x"], [0], end), depth)


def rectangles(annotations):
    return [[round(number, 2) for number in annotation["Rect"]] for annotation in annotations]


def linked(context, *runs):
    links = context.part(Links)
    links.begin({"Subtype": "Link"})
    for run in runs:
        text(context, *run)
    links.end()
    return rectangles(context.page.sheet.annotations)


def test_a_link_gets_one_area_a_line(context):
    areas = linked(context, (100, 0, 150), (155, 0, 200), (0, 12, 30))
    assert areas == [[172, 718, 272, 727], [72, 706, 102, 715]]
    assert context.hooks.watchers == []


def test_scripts_and_fractions_stay_on_their_line(context):
    runs = [(0, 0, 20), (20, -4, 25, 5), (30, -7, 40, 6), (30, 7, 40, 6), (45, 0, 60)]
    assert linked(context, *runs) == [[72, 711, 132, 734]]


def test_rules_count_only_in_a_link_that_has_nothing_else(context):
    links = context.part(Links)
    for runs in ([], [(5, -5, 15)]):
        links.begin({})
        put(context, Rule(0, 0, 20, 20))
        for run in runs:
            text(context, *run)
        links.end()
    assert rectangles(context.page.sheet.annotations) == [[72, 720, 92, 740], [77, 723, 87, 732]]


def test_heights_come_from_the_fonts_metrics(context):
    font = Font("cmr10", FONT.face, 100, [50] * 256)
    font.metrics = decode_metrics(texlive_file("cmr10.tfm").read_bytes(), "cmr10.tfm")
    links = context.part(Links)
    links.begin({})
    put(context, GlyphRun(font, 0, 0, [b"ap"], [0], 100))
    links.end()
    # tftopl gives 0.430555 for the height of both letters, and 0.194445 for the depth of p.
    assert rectangles(context.page.sheet.annotations) == [[72, 700.56, 172, 763.06]]


def test_a_link_follows_a_scaled_box(context):
    context.surface.state.ctm = multiply(scaling(2, 3), context.page.matrix)
    assert linked(context, (0, 0, 10)) == [[72, 714, 92, 741]]
    assert "QuadPoints" not in context.page.sheet.annotations[0]


def test_a_turned_link_has_its_corners_anticlockwise(context):
    context.surface.state.ctm = multiply(scaling(1, -1), rotation(30))
    linked(context, (0, 0, 100))
    corners = [1, -1.732, 87.603, 48.268, 83.103, 56.062, -3.5, 6.062]
    assert context.page.sheet.annotations[0]["QuadPoints"] == pytest.approx(corners, abs=0.001)


def test_a_picture_counts_and_paused_text_does_not(context):
    links = context.part(Links)
    links.begin({}, margin=1.0)
    links.include((0, 0, 30, 40), context.local_matrix())
    links.paused = True
    text(context, 0, 100, 10)
    links.end()
    assert rectangles(context.page.sheet.annotations) == [[71, 719, 103, 761]]


def test_a_link_that_never_ends_warns_and_keeps_its_first_line(context):
    links = context.part(Links)
    links.begin({})
    text(context, 0, 0, 10)
    text(context, 0, 12, 10)
    links.finish()
    assert rectangles(context.document_data.page_annotations[0]) == [[72, 718, 82, 727]]
    assert [notice.kind for notice in context.notices.all()] == ["bad-special"]
    with pytest.raises(SpecialError, match="no link is open"):
        links.end()


def test_links_past_their_limits_are_cut_or_refused(context):
    assert len(linked(context, *[(0, 0, 9)] * 99_999, (0, 12, 9), (0, 24, 9))) == 2
    assert [notice.kind for notice in context.notices.all()] == ["limit"]
    with pytest.raises(SpecialError, match="32 links are open"):
        for _ in range(33):
            context.part(Links).begin({})


def hyperref_link(context, *runs, rectangle=(1, 2, 3, 4)):
    pdfmarks = context.part(PdfmarkRunner)
    pdfmarks.start_link()
    for run in runs:
        text(context, *run)
    pdfmarks.run("ANN", ["Subtype", "Link", "Rect", list(rectangle)])
    return rectangles(context.page.sheet.annotations)


def test_hyperrefs_link_that_wraps_gets_one_area_a_line(context):
    areas = hyperref_link(context, (100, 0, 200), (0, 12, 30))
    assert areas == [[171, 717, 273, 728], [71, 705, 103, 716]]


def test_a_rectangle_that_is_not_hyperrefs_is_left_alone():
    runs = [(100, 0, 200), (0, 12, 30)]
    assert hyperref_link(bare_context(), *runs, rectangle=(50, 0, 60, 9)) == [[122, 711, 132, 720]]


def test_hyperrefs_link_around_a_box_of_several_lines_keeps_its_rectangle(context):
    assert hyperref_link(context, (0, 0, 200, 6), (0, 12, 30, 6)) == [[73, 716, 75, 718]]
