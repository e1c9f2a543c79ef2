"""The specials of drivers other than dvips.

Places are in big points from the sheet's top left corner. The DVI origin is at (72, 72).
"""

import pytest
from pytest import approx

EPS = "%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: 10 10 30 20\n%%EndProlog\n10 10 20 10 rectfill\n"


@pytest.mark.parametrize(
    ("special", "box"),
    [
        ("epsfile=f.eps", (72, 72, 92, 82)),
        ("epsfile=f.eps hscale=2 vscale=3 hoffset=5", (77, 72, 117, 102)),
        ("epsfile=f.eps hsize=60", (72, 72, 132, 102)),
        ("postscriptbox{72.27pt}{36.135pt}{f.eps}", (72, 36, 144, 72)),
        ("illustration f.eps", (72, 62, 92, 72)),
        ("illustration f.eps scaled 2000", (72, 52, 112, 72)),
        ("postscript 0 0 5 5 rectfill", (72, 67, 77, 72)),
        ("postscriptfile f.eps", (82, 52, 102, 62)),
        ('epsf="f.eps" scale=2', (72, 52, 112, 72)),
        ("epsf=f.eps width=1in", (72, 36, 144, 72)),
        ("ps: epsfile f.eps 500", (72, 67, 82, 72)),
        ("dvitops: import f.eps 40bp 40bp fill", (72, 32, 112, 72)),
        ("dvitops: import f.eps 40bp 40bp", (72, 42, 112, 62)),
        ("dvitops: import f.eps 40bp 40bp top", (72, 32, 112, 52)),
        ('language "PS", include "f.eps"', (72, 72, 92, 82)),
        ('language "PS", literal "2 3 scale", position = "bottom left", include "f.eps "', (72, 42, 112, 72)),
    ],
)
def test_a_figure_lies_where_its_driver_put_it(convert, tmp_path, special, box):
    (tmp_path / "f.eps").write_text(EPS)
    done = convert([special])
    assert done.warnings == []
    assert done.ink() == approx(box, abs=0.6)


@pytest.mark.parametrize(
    ("special", "words"),
    [
        ("illustration absent.eps", "absent.eps was not found"),
        ("dvitops: rotate a 90", "only 'import"),
        ("epsfile=f.eps voffset=3", "voffset"),
        ("illustration f.eps scaled x", "must be a number"),
    ],
)
def test_what_is_not_understood_is_reported(convert, tmp_path, special, words):
    (tmp_path / "f.eps").write_text(EPS)
    assert words in convert([special]).warnings[0]


@pytest.mark.parametrize(
    ("written", "name"),
    [
        ('""f".eps"', "f.eps"),
        ('""my f".eps"', "my f.eps"),
        ('"my f".eps', "my f.eps"),
        ('"figs/"my f".eps"', "figs/my f.eps"),
        ('figs/"my f".eps', "figs/my f.eps"),
        ('"{f.1}.eps"', "f.1.eps"),
        ("my f.eps", "my f.eps"),
        ('"a b=c.eps"', "a b=c.eps"),
        ("figs\\f.eps", "figs/f.eps"),
        (":figs:f.eps", "figs/f.eps"),
    ],
)
def test_a_name_is_found_however_it_is_quoted(convert, tmp_path, written, name):
    (tmp_path / "figs").mkdir()
    (tmp_path / name).write_text(EPS)
    done = convert([f"PSfile={written} llx=10 lly=10 urx=30 ury=20 rwi=400"])
    assert done.warnings == []
    assert done.ink() == approx((72, 52, 112, 72), abs=0.6)


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("gsave 1 2", "may be cut short"),
        ("2 2 8 [2 0 0 2 0 0] (ab) 0 () /SubFileDecode filter image", "after 1 of its 2 rows"),
        ("{1 (a) add} stopped {handleerror} if clear", "typecheck in add"),
    ],
)
def test_a_figure_that_is_incomplete_is_named(convert, tmp_path, code, words):
    (tmp_path / "f.eps").write_text(EPS + code)
    [warning] = convert(["psfile=f.eps"]).warnings
    assert words in warning
    assert "f.eps" in warning
