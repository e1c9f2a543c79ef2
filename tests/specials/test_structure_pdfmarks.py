"""Structure pdfmarks, as the pdfmark Reference describes them and as Poppler reads the result."""

import re

import pytest

from tests.support.special_pages import converted, down, right, text
from tests.support.tools import run


def marks(*codes):
    return "ps:" + " ".join(f"[{code} pdfmark" for code in codes)


def content(letters, keys=""):
    return [marks(f"{keys}/StBMC"), text(letters), marks("/EMC"), down(25)]


def outline(document):
    listing = run("pdfinfo", "-struct-text", document.filename, text=True)
    assert listing.stderr == ""
    return [re.sub(r" \((block|inline)\)", "", line) for line in listing.stdout.splitlines()]


TWO_PAGES = (
    [
        marks("/Subtype/Document/StPNE", "/Subtype/H1/StPNE"),
        *content("Head"),
        marks("/StPop", "/Subtype/P/StPNE"),
        *content("one"),
        marks("/StoreName/body/StStore", "/StPopAll"),
    ],
    [marks("/StoreName/body/StRetrieve"), *content("two"), marks("/StPopAll")],
)
WHOLE = ["Document", "  H1", '    "Head "', "  P", '    "one "', '    "two "']


@pytest.mark.parametrize("options", [{}, {"reverse": True}, {"collated_copies": 2}])
def test_a_paragraph_runs_across_pages_in_whatever_order_they_are_printed(tmp_path, options):
    document, warnings = converted(tmp_path, *TWO_PAGES, **options)
    assert (outline(document), warnings) == (WHOLE, [])
    assert document.Root.MarkInfo.Marked is True


def test_elements_on_pages_that_are_left_out_go_too(tmp_path):
    document, warnings = converted(tmp_path, *TWO_PAGES, pages="2")
    assert (outline(document), warnings) == (["Document", "  P", '    "two "'], [])


def test_named_elements_are_entered_again_and_take_content_at_an_index(tmp_path):
    page = [marks("/Subtype/Document/StPNE")]
    page += [marks("/Subtype/P/_objdef{p}/StPNE"), *content("late"), marks("/StPop", "/Subtype/H/At 0/StPNE")]
    page += [marks("/StBMC"), text("a"), right(7), text("b"), marks("/EMC", "/E{p}/StPush"), down(25)]
    document, _ = converted(tmp_path, [*page, *content("early", "/At 0")])
    assert outline(document) == ["Document", "  H", '    "a b "', "  P", '    "early "', '    "late "']


def test_entries_maps_attributes_objects_and_bookmarks_are_written(tmp_path):
    page = marks(
        "/_objdef{a}/type/dict/OBJ",
        "{a}<</O/Layout/SpaceAfter 5>>/PUT",
        "/Wide{a}/StClassMap",
        "/Web/Link/StRoleMap",
        "/Title(Parts)/Open true/StBookmarkRoot",
        "/Subtype/Web/Title(Home)/Alt(A link)/ID(w1)/Class/Wide/Bookmark<<>>/StPNE",
        "/Obj{a}/StAttr",
        "<</Lang(fr)>>/StUpdate",
        "/_objdef{link}/Subtype/Link/Rect[0 0 9 9]/ANN",
        "/Obj{link}/StOBJ",
        "/T/Span/P<</Lang(de)>>/StBDC",
        "/EMC",
    )
    document, warnings = converted(tmp_path, [page])
    root, first = document.Root.StructTreeRoot, document.pages[0]
    [element], [annotation] = root.K, first.Annots
    assert warnings == []
    assert [str(element[key]) for key in ("/S", "/T", "/Alt", "/C", "/Lang")] == [
        *("/Web", "Home", "A link", "/Wide", "fr")
    ]
    assert (root.RoleMap.Web, root.ClassMap.Wide.SpaceAfter, element.A.SpaceAfter) == ("/Link", 5, 5)
    assert (str(root.IDTree.Names[0]), root.IDTree.Names[1].objgen) == ("w1", element.objgen)
    assert element.K[0].Obj.objgen == annotation.objgen
    assert root.ParentTree.Nums[2 * annotation.StructParent + 1].objgen == element.objgen
    assert root.ParentTree.Nums[2 * first.StructParents + 1][0].objgen == element.objgen
    assert b"/Span<</Lang(de)/MCID 0>>" in first.Contents.read_bytes()
    bookmarks = document.Root.Outlines.First
    assert (str(bookmarks.Title), bookmarks.Count, str(bookmarks.First.Title)) == ("Parts", 1, "Home")


@pytest.mark.parametrize(
    ("codes", "cause"),
    [
        (["/StPop"], "no structure element is open"),
        (["/StBMC", "/EMC"], "begin one with StPNE"),
        (["/StPNE"], "/Subtype must be"),
        (["/StoreName/x/StRetrieve"], "has stored nothing"),
        (["/E 3/StPush"], "/E must name an element"),
        (["/Subtype/P/ID(a)/StPNE"] * 2, "has this /ID already"),
        (["/_objdef{f}/BBox[0 0 9 9]/BP", "/Subtype/P/StPNE", "/EP"], "in a figure or a form"),
    ],
)
def test_a_wrong_structure_pdfmark_gets_a_warning(tmp_path, codes, cause):
    _, [warning] = converted(tmp_path, [marks(*codes)])
    assert cause in warning
