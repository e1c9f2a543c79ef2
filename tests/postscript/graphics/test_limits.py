"""Runaway graphics are stopped, and wrong operands give errors of the language."""

import io
from random import Random

import pikepdf
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dvipdf.postscript.errors import BudgetError
from dvipdf.postscript.graphics.operators import OPERATORS
from tests.support.painting import interpret, operations_of, pdf_of, stack_of

LOOP = "<< /FunctionType 3 /Domain [0 1] /Bounds [] /Encode [0 1] >> dup dup /Functions exch [ exch ] put"


@pytest.mark.parametrize(
    ("code", "reason"),
    [
        ("0 0 moveto {1 1 lineto} loop", "1000 points"),
        ("0 0 moveto {1 1 2 2 3 3 curveto} loop", "1000 points"),
        ("{0 0 moveto closepath} loop", "1000 points"),
        ("0 0 1 0 1e12 arc", "1000 points"),
        ("0 0 1e5 0 360 arc flattenpath", "1000 points"),
        ("0 0 moveto 1e5 0 lineto [.001] 0 setdash strokepath", "1000 points"),
        ("1001 1000 1 [1 0 0 1 0 0] (a) image", "1000000 pixels"),
        ("{gsave} loop", "100 graphics states"),
        ("{clipsave} loop", "100 clips"),
        ("{<<>> 0 0 9 9 .begintransparencygroup} loop", "50 transparency groups"),
    ],
)
def test_a_budget_stops_even_code_inside_stopped(code, reason):
    with pytest.raises(BudgetError, match=reason):
        interpret(f"{{ {code} }} stopped", path_points=1000, image_pixels=10**6, depth=100, seconds=5)


@pytest.mark.parametrize(
    "code",
    [
        f"<< /ShadingType 2 /ColorSpace /DeviceGray /Coords [0 0 1 1] /Function {LOOP} >> shfill",
        "[/DeviceN [17 {/Ink} repeat] /DeviceGray {}] setcolorspace",
    ],
)
def test_endless_functions_and_too_many_inks_are_refused(code):
    assert stack_of(code) == ["limitcheck"]


def test_a_point_at_infinity_is_brought_near():
    ((path, _),) = operations_of("0 0 moveto 1e30 -1e30 lineto stroke")
    assert path.points == [0, 0, 800_000, -800_000]


OPERANDS = [
    *(
        "0",
        "1",
        "-1",
        "8",
        ".5",
        "1e30",
        "true",
        "null",
        "/DeviceRGB",
        "/Pattern",
        "(abc)",
        "()",
        "{}",
        "{pop}",
    ),
    *("[]", "[0 0 0 0 0 0]", "[1e30 0 0 1e30 0 0]", "matrix", "[1 2 3 4]", "[()()]", "<<>>", "gstate"),
    *("1 1 moveto 9 5 lineto", "<< /ImageType 1 /Width 1 /Height 1 >>", "[/Indexed /DeviceGray 0 (a)]"),
]


@given(st.integers().map(Random))
def test_any_operands_for_any_operators_leave_a_sound_file(random):
    names = sorted(OPERATORS.operators)
    steps = [
        f"{{{' '.join(random.choices(OPERANDS, k=6))} {random.choice(names)}}} stopped clear"
        for _ in range(40)
    ]
    with pikepdf.open(io.BytesIO(pdf_of([" ".join(steps)]))) as pdf:
        assert pdf.check_pdf_syntax() == []
