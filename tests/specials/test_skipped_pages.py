"""What a page defines serves other pages, whichever are printed and in whatever order."""

import pikepdf
import pytest

from tests.support.pages import convert
from tests.support.special_pages import color_at, converted, rule, write_dvi

RED = (255, 0, 0)
SQUARE = "0 0 moveto 0 -200 rlineto 200 0 rlineto 0 200 rlineto fill"
DEFINITIONS = {
    "form": (["pdf:bxobj @f width 20bp height 20bp", "color push rgb 1 0 0", rule(20, 20), "color pop",
              "pdf:exobj"], ["pdf:uxobj @f"]),
    "PostScript": (["ps: save true setglobal globaldict begin /red {1 0 0 setrgbcolor} def end restore"],
                   ["ps: red " + SQUARE]),
    "pdfmark": ([f"ps: [/_objdef {{f}} /BBox [0 -200 200 0] /BP pdfmark 1 0 0 setrgbcolor {SQUARE}"
                 " [/EP pdfmark"], ["ps: [{f} /SP pdfmark"]),
    "colour stack": (["pdfcolorstackinit 1 page direct (0 g)", "pdfcolorstack 1 push (1 0 0 rg)"],
                     [rule(20, 20)]),
}  # fmt: skip


@pytest.mark.parametrize("kind", DEFINITIONS)
@pytest.mark.parametrize(
    "options, place",
    [({"page_ranges": "2"}, 0), ({"parity": "even"}, 0), ({"reverse": True}, 0), ({"copies": 2}, 3)],
)
def test_the_second_page_has_what_the_first_defines(tmp_path, kind, options, place):
    pdf, warnings = converted(tmp_path, *DEFINITIONS[kind], **options)
    assert color_at(pdf, 10, 10, place) == RED and warnings == []


@pytest.mark.parametrize(
    "options", [{"reverse": True}, {"copies": 2}, {"page_ranges": "1"}, {"page_ranges": "2"}]
)
def test_an_array_gets_each_pages_element_once(tmp_path, options):
    first = [
        "pdf:obj @a []",
        "pdf:put @a 1",
        "ps: [/_objdef {b} /type /array /OBJ pdfmark [{b} 1 /APPEND pdfmark",
    ]
    second = ["pdf:put @a 2", "pdf:put @catalog << /A @a >>", "ps: [{Catalog} << /B {b} >> /PUT pdfmark"]
    pdf, warnings = converted(tmp_path, first, second, **options)
    assert (list(pdf.Root.A), list(pdf.Root.B), warnings) == ([1, 2], [1], [])


def test_a_skipped_page_leaves_no_marks_and_no_complaints(tmp_path):
    first = [
        "pdf:obj @a []",
        "pdf:image (gone.png)",
        "pdf:outline 1 << /Title (t) >>",
        "ps: [/Rect [0 0 9 9] /ANN pdfmark [/Title (t) /OUT pdfmark nonsense",
        rule(20, 20),
    ]
    pdf, warnings = converted(tmp_path, first, [], page_ranges="2")
    assert color_at(pdf, 10, 10) == (255, 255, 255) and warnings == []
    assert "/Annots" not in pdf.pages[0] and "/Outlines" not in pdf.Root


def test_a_section_has_earlier_forms_and_its_own_destinations(tmp_path):
    first, second = DEFINITIONS["form"]
    pages = [*first, "pdf:dest (a) [@thispage /Fit]"], [*second, "pdf:dest (b) [@thispage /Fit]"]
    convert(write_dvi(tmp_path, *pages), split=True)
    with pikepdf.open(tmp_path / "ours.002.pdf") as pdf:
        name, view = pdf.Root.Names.Dests.Names
        assert color_at(pdf, 10, 10) == RED and (name, view[0]) == ("b", pdf.pages[0].obj)
