"""Expected objects are those that Ghostscript 10 writes, or that Adobe's pdfmark Reference describes."""

import pytest

from dvipdf.formats.pdf.objects import PageRef
from dvipdf.graphics.matrix import apply, scaling
from dvipdf.graphics.operations import FillPath, MarkContent
from dvipdf.graphics.path import rectangle
from dvipdf.specials.dialect import SpecialError
from dvipdf.specials.pdfmark import ObjectName, PdfmarkRunner
from tests.support.pictures import bare_context, turn_page

A, B = ObjectName("a"), ObjectName("b")
RECT = ("Rect", [10, 10, 20, 20])


@pytest.fixture
def context():
    context = bare_context()
    context.surface.state.ctm = scaling(2, 2)
    return context


@pytest.fixture
def mark(context):
    return lambda kind, *operands: context.part(PdfmarkRunner).run(kind, list(operands))


def plain(value):
    if isinstance(value, PageRef):
        return f"page {value.index + 1}"
    if isinstance(value, list):
        return [plain(element) for element in value]
    return {key: plain(entry) for key, entry in value.items()} if isinstance(value, dict) else value


def test_an_annotation_is_placed_by_the_matrix_and_its_keys_are_shortened(context, mark):
    mark("ANN", *RECT, "Title", b"t", "Color", [1, 0, 0], "Border", [0, 0, 1])
    expected = {"Rect": [20, 20, 40, 40], "T": b"t", "C": [1, 0, 0], "Border": [0, 0, 1]}
    assert context.page.sheet.annotations == [{"Type": "Annot", "Subtype": "Text", **expected}]


@pytest.mark.parametrize(
    ("operands", "expected"),
    [
        (["Dest", "here"], {"Dest": b"here"}),
        (["Page", "Next"], {"Dest": ["page 2", "XYZ", None, None, None]}),
        (["Page", 3, "View", ["XYZ", 5, 6, None]], {"Dest": ["page 3", "XYZ", 5, 6, None]}),
        (
            ["Action", "GoToR", "File", b"x.pdf", "Page", 3],
            {"A": {"S": "GoToR", "F": b"x.pdf", "D": [2, "XYZ", None, None, None]}},
        ),
        (["Action", "GoToR", "File", b"x", "Dest", "d"], {"A": {"S": "GoToR", "F": b"x", "D": "d"}}),
        (["Action", "Launch", "File", b"x"], {"A": {"S": "Launch", "F": b"x"}}),
        (["Action", "Launch", "URI", b"u:v"], {"A": {"S": "URI", "URI": b"u:v"}}),
        (["Action", {"Subtype": "URI", "URI": b"u:v"}], {"A": {"S": "URI", "URI": b"u:v"}}),
        (["Action", {"Subtype": "GoTo", "Dest": "d"}], {"A": {"S": "GoTo", "D": b"d"}}),
    ],
)
def test_a_links_shorthands_become_dest_or_an_action(context, mark, operands, expected):
    mark("LNK", *RECT, *operands)
    common = {"Type": "Annot", "Subtype": "Link", "Rect": [20, 20, 40, 40]}
    assert plain(context.page.sheet.annotations) == [common | expected]


def test_an_annotation_may_go_to_another_page(context, mark):
    mark("ANN", *RECT, "SrcPg", 2)
    assert (context.page.sheet.annotations, list(context.document_data.page_annotations)) == ([], [1])


def test_a_destinations_view_is_in_default_space(context, mark):
    turn_page(context)
    mark("DEST", "Dest", "d", "View", ["FitH", 700])
    assert plain(context.document_data.destinations) == {b"d": ["page 2", "FitH", 700]}


def test_bookmarks_nest_by_their_counts(context, mark):
    for title, count in [(b"1", 2), (b"1.1", -1), (b"1.1.1", 0), (b"1.2", 0), (b"2", 0)]:
        mark("OUT", "Title", title, "Count", count)

    def tree(bookmarks):
        return [(item.entries["Title"], item.is_open, *tree(item.children)) for item in bookmarks]

    first = (b"1", True, (b"1.1", False, (b"1.1.1", False)), (b"1.2", False))
    assert tree(context.document_data.bookmarks) == [first, (b"2", False)]


@pytest.mark.parametrize(
    ("given", "stored"),
    [("é".encode(), b"\xfe\xff\0\xe9"), (b"\xe9", b"\xe9"), (b"\xfe\xff\0\xe9", b"\xfe\xff\0\xe9")],
)
def test_text_reads_the_same_in_each_encoding(context, mark, given, stored):
    mark("DOCINFO", "Title", given)
    assert context.document_data.info == {"Title": stored}


def test_views_labels_and_page_entries_reach_their_places(context, mark):
    mark("DOCVIEW", "PageMode", "UseOutlines", "Page", 1, "View", ["Fit"])
    mark("PAGELABEL", "Label", b"x")
    mark("PAGE", "Rotate", 90)
    mark("PAGES", "CropBox", [0, 0, 9, 9])
    mark("EMBED", "Name", b"n", "FS", {"F": b"f"})
    document = context.document_data
    assert plain(document.catalog) == {"PageMode": "UseOutlines", "OpenAction": ["page 1", "Fit"]}
    assert document.label_tree() == {"Nums": [0, {"P": b"x"}, 1, {"S": "D", "St": 2}]}
    assert (context.page.sheet.entries, document.page_tree) == ({"Rotate": 90}, {"CropBox": [0, 0, 9, 9]})
    assert document.name_trees == {"EmbeddedFiles": {b"n": {"F": b"f"}}}


def test_the_beads_of_an_article_make_a_ring(context, mark):
    for _ in range(3):
        mark("ARTICLE", "Title", b"t", *RECT)
    (thread,) = context.document_data.full_catalog()["Threads"].value
    beads = context.page.sheet.entries["B"]
    assert thread.value["F"] is beads[0]
    assert [bead.value["N"] for bead in beads] == beads[1:] + beads[:1]
    assert [bead.value["V"] for bead in beads] == beads[-1:] + beads[:-1]


def test_an_array_may_be_mentioned_before_it_is_built(context, mark):
    mark("PUT", ObjectName("Catalog"), {"K": A})
    mark("OBJ", "_objdef", A, "type", "array")
    mark("PUT", A, 1, ObjectName("ThisPage"))
    mark("APPEND", A, b"s")
    mark("PUTINTERVAL", A, 2, [7, 8])
    assert plain(context.document_data.catalog["K"].value) == [None, "page 1", 7, 8]


def test_a_stream_gathers_its_data_and_entries(context, mark):
    mark("OBJ", "_objdef", A, "type", "stream")
    for operand in (b"one ", {"Type": "Metadata"}, b"two"):
        mark("PUT", A, operand)
    mark("CLOSE", A)
    mark("Metadata", ObjectName("Catalog"), A)
    context.part(PdfmarkRunner).end_page()
    stream = context.document_data.catalog["Metadata"].value
    assert (stream.dictionary, stream.data) == ({"Type": "Metadata"}, b"one two")


def test_predefined_names_lead_to_pages_and_the_information(context, mark):
    for name in ("ThisPage", "NextPage", "Page3", "DocInfo"):
        mark("PUT", ObjectName(name), {name: 1})
    assert context.page.sheet.entries == {"ThisPage": 1}
    assert context.document_data.page_entries == {1: {"NextPage": 1}, 2: {"Page3": 1}}
    assert context.document_data.info == {"DocInfo": 1}


def test_a_name_space_hides_the_names_outside_it(mark):
    mark("OBJ", "_objdef", A, "type", "dict")
    mark("NamespacePush")
    with pytest.raises(SpecialError, match="not defined"):
        mark("PUT", A, {})
    mark("NamespacePop")
    mark("PUT", A, {})


def test_a_form_is_recorded_in_user_space_and_shown_under_the_matrix_of_that_time(context, mark):
    page = context.surface.painter
    mark("BP", "BBox", [0, 0, 5, 5], "_objdef", A)
    context.surface.painter.fill(rectangle((0, 0, 10, 10)), False, context.surface.state)
    mark("EP")
    assert list(page) == []
    context.surface.state.ctm = scaling(3, 3)
    mark("SP", A)
    ((form, matrix, _),) = page
    ((inner, to_form, _),) = form
    assert (form.box, apply(matrix, *apply(to_form, 10, 10))) == ((0, 0, 5, 5), (15, 15))
    assert [type(operation) for operation in inner] == [FillPath]


def test_the_end_of_a_page_closes_what_is_open(context, mark):
    page = context.surface.painter
    mark("BDC", "OC", {"K": 1})
    mark("BP", "BBox", [0, 0, 5, 5], "_objdef", A)
    context.part(PdfmarkRunner).end_page()
    assert context.surface.painter is page
    assert list(page) == [MarkContent("OC", {"K": 1}), MarkContent(None, None)]


def test_transparency_goes_to_the_graphics_state(context, mark):
    mark("SetTransparency", "ca", 0.5, "CA", 2, "BM", "Multiply")
    state = context.surface.state
    assert (state.fill_alpha, state.stroke_alpha, state.blend_mode) == (0.5, 1, "Multiply")


@pytest.mark.parametrize(
    ("kind", "operands", "cause"),
    [
        ("ANN", ["Rect"], "a key has no value"),
        ("ANN", ["Rect", [1, 2, 3]], "four numbers"),
        ("DEST", [], "/Dest must be"),
        ("PUT", [B, {}], "{b} is not defined"),
        ("PUT", [A, 10**9, 0], "skip more than 1000000"),
        ("SP", [A], "not made by BP"),
        ("EP", [], "no form was begun"),
    ],
)
def test_a_wrong_mark_names_its_kind_and_the_cause(mark, kind, operands, cause):
    mark("OBJ", "_objdef", A, "type", "array")
    with pytest.raises(SpecialError, match=f"pdfmark {kind}: .*{cause}"):
        mark(kind, *operands)


@pytest.mark.parametrize(
    ("kind", "operands"), [("OUT", ["Title", b"", "Count", 1]), ("BP", ["BBox", [0, 0, 1, 1], "_objdef", A])]
)
def test_nesting_past_the_limit_is_refused(mark, kind, operands):
    with pytest.raises(SpecialError, match="more than"):
        for _ in range(101):
            mark(kind, *operands)
