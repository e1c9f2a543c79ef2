"""PostScript output in which the page that defines a name is left out, or comes later."""

import pytest

import dvipdf
from tests.support.dvi import dvi, save, special
from tests.support.printing import distil, ink_box, pdf_picture, raster


def define(side):
    code = f"ps: save true setglobal globaldict begin /box {{0 0 {side} dup rectfill}} bind def end restore"
    return special(code)


def printed(folder, pages, **options):
    out = folder / "out.ps"
    result = dvipdf.convert(save(folder, dvi(*pages)), out, default_paper="letter", **options)
    return out, [warning.message for warning in result.warnings]


USE = special('" box')
PAGES = (define(10) + USE, USE, define(30) + USE, USE)


@pytest.mark.parametrize(
    ("options", "sides"),
    [
        ({}, [10, 10, 30, 30]),
        ({"page_ranges": "2"}, [10]),
        ({"page_ranges": "4"}, [30]),
        ({"parity": "even"}, [10, 30]),
        ({"reverse": True}, [30, 30, 10, 10]),
    ],
)
def test_each_page_gets_the_definition_that_came_last_before_it(tmp_path, options, sides):
    out, warnings = printed(tmp_path, PAGES, **options)
    boxes = [ink_box(raster(out, page + 1)) for page in range(len(sides))]
    assert [right - left for left, _, right, _ in boxes] == pytest.approx(sides, abs=1)
    assert warnings == []


@pytest.mark.parametrize("options", [{"page_ranges": "2"}, {"reverse": True}])
def test_a_form_of_an_earlier_page_is_shown_without_the_rest_of_that_page(tmp_path, options):
    form = [
        "ps: 0 0 3000 3000 rectfill",
        "ps: [/_objdef {a} /BBox [0 0 600 600] /BP pdfmark",
        "ps: 0 0 600 300 rectfill",
        "ps: [/EP pdfmark",
    ]
    out, warnings = printed(
        tmp_path, (b"".join(map(special, form)), special("ps: [{a} /SP pdfmark")), **options
    )
    assert ink_box(pdf_picture(distil(out), 0, 72)) == pytest.approx((72, 72, 144, 108), abs=1)
    assert warnings == []


def test_a_definition_that_cannot_be_copied_is_reported(tmp_path):
    pages = (special("ps: globaldict /x currentpoint pop put"), special("ps: x pop"))
    assert printed(tmp_path, pages)[1] == printed(tmp_path, pages, page_ranges="1")[1] == []
    assert "without what the code of page 1" in printed(tmp_path, pages, page_ranges="2")[1][0]
