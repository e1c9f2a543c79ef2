import pytest

from dvipdf.errors import FormatError
from dvipdf.fonts.xerox.sizing import load_xerox_face
from tests.support import xerox
from tests.support.bitmaps import ink, picture
from tests.support.tools import outside_files


def segment(advance, **fields):
    return {"type": 3, "data": xerox.words(advance, 0) + xerox.AC_F[4:], **fields}


# The advance of each font's F tells which was chosen.
DICTIONARY = xerox.prepress(
    segment(1),
    segment(2, micas=423),
    segment(3, micas=423, face=2),
    segment(4, family=1, rotation=5400),
    segment(5, family=1, micas=352),
    segment(6, family=2, face=234, micas=422),
    segment(7, family=2, face=230, micas=422),
    names=("HELVETICA", "GACHA", "CMR"),
)


def face(data, file="font", name="x", options="", size=10.0):
    return load_xerox_face(data, file, name, tuple(options.split()), size)


@pytest.mark.parametrize(
    ("name", "options", "size", "advance"),
    [
        ("Helvetica10", "", 10, 1),
        ("Helvetica10", "", 11.5, 2),
        ("Helvetica12B", "", 12, 3),
        ("gacha10", "", 10, 5),
        ("cmr10", "", 12, 6),
        ("cmr12", "", 12, 7),
        ("x", "Family=helvetica face=brr", 10, 3),
        ("x", "family=Helvetica size=12pt", 10, 2),
        ("x", "family=gacha rotation=90", 10, 4),
        ("gacha10", "index=1", 10, 2),
    ],
)
def test_a_dictionary_gives_the_font_that_the_options_and_the_name_ask_for(name, options, size, advance):
    assert face(DICTIONARY, name=name, options=options, size=size).glyphs[70].dx == advance


@pytest.mark.parametrize(
    ("name", "options", "problem"),
    [
        ("x", "", "could be meant"),
        ("Gacha10B", "", "none of its 7 fonts"),
        ("x", "family=gacha size=18", "none of its 7 fonts"),
        ("x", "index=7", "none of its 7 fonts"),
        ("x", "colour=red", "colour= is not an option"),
        ("x", "size=big", "size=big is not a number"),
        ("x", "resolution=nan", "resolution must be from 1 to 10000"),
        ("x", "size=3000", "size must be from 1 to 2047"),
        ("x", "face=bold", "is not three letters"),
    ],
)
def test_a_choice_that_fits_no_single_font_is_an_error(name, options, problem):
    with pytest.raises(FormatError, match=f"^all.fonts: .*{problem}"):
        face(DICTIONARY, "all.fonts", name, options)


@pytest.mark.parametrize(
    ("sample", "file", "options", "points", "dpi"),
    [
        ("AL", "Test12.al", "", 12, 72),
        ("AL", "Test12.al", "resolution=300 size=8", 8, 300),
        ("AL", "font", "", 4, 72),
        ("AL", "font1", "", 4, 72),  # as 1 pt, its widest character would be 21 em
        ("AC", "Test99.ac", "", 10, 72),
        ("EP", "Test8.ep", "", 8, 500),
        ("XH", "Test8.xh", "", 8, 200),
    ],
)
def test_the_em_comes_from_the_options_the_file_its_name_or_its_height(sample, file, options, points, dpi):
    found = face(xerox.SAMPLES[sample], file, options=options)
    assert found.pixels_per_em == pytest.approx((points * dpi / 72.27,) * 2, rel=1e-4)
    for code, glyph in found.glyphs.items():
        assert found.widths[code] == pytest.approx(glyph.dx * 72.27 / dpi / points, abs=1e-5)


def test_a_nonsensical_resolution_discredits_the_size_beside_it():
    path = outside_files("xerox") / "ac/CLASSIC72-MRR-C0.DISPLAYFONT"
    assert face(path.read_bytes(), path.name).pixels_per_em[0] == pytest.approx(72 * 72 / 72.27, rel=1e-4)


def test_a_rotated_font_is_set_upright():
    turned = face(xerox.prepress({"type": 3, "data": xerox.AC_F_TURNED, "rotation": 5400})).glyphs[70]
    assert (picture(turned), turned.left, turned.bottom, turned.dx, turned.dy) == (xerox.F, 1, -1, 5.5, 0)


def test_a_font_with_no_baseline_can_be_raised():
    assert ink(face(xerox.al_file(baseline=0), options="raise=3").glyphs[71]) == {(x, 0) for x in range(20)}


@pytest.mark.parametrize(
    ("name", "texts"),
    [
        ("al/GACHA10.AL", ["A", "↑", "←", "_"]),
        ("al/TIMESROMAN10.AL", ["A", "↑", "←", None]),
        ("ac/CLASSIC72-MRR-C0.DISPLAYFONT", ["A", "^", "_", None]),
        ("ac/MODERN06-BIR-C357.DISPLAYFONT", [None] * 4),
    ],
)
def test_codes_copy_as_ascii_with_the_altos_arrows_where_the_font_has_them(name, texts):
    found = face((outside_files("xerox") / name).read_bytes(), name)
    assert [found.texts.get(code) for code in (65, 94, 95, 24)] == texts


def test_widths_alone_make_no_face():
    with pytest.raises(FormatError, match="has widths but no glyphs"):
        face(xerox.SAMPLES["Widths"])
