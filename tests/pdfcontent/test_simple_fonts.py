"""Simple fonts in PDF figures that are redrawn. PDFium's view of the figure itself is the judge."""

import io
from pathlib import Path

import pypdfium2
import pytest
from pikepdf import Dictionary, Name

from dvipdf.pdfcontent.fonts.installed import metric_twin
from tests.fonts.test_cid_fonts import fonts_of, text_of
from tests.pdfcontent.font_figures import (
    FontFigure,
    assert_redrawn_alike,
    cff,
    opentype,
    poppler_view,
    raw_cff,
    truetype,
)
from tests.support.pages import convert
from tests.support.tools import run, texlive_file

WIDTHS = {"FirstChar": 0, "LastChar": 255, "Widths": [1000] * 256}
WINDOWS, MACINTOSH = Name.WinAnsiEncoding, Name.MacRomanEncoding
SYMBOLIC, NONSYMBOLIC = 4, 32
ABC = {65: 1, 66: 2, 67: 3}
RENAMED = Dictionary(Differences=[65, Name.C, Name.A, Name.B])
STRANGE_NAMES = [".notdef", "one.alt", "two.alt", "three.alt"]


@pytest.fixture
def figure(tmp_path):
    return FontFigure(tmp_path)


def assert_alike(figure, shown, font, prints=False):
    return assert_redrawn_alike(
        figure.showing(b"<%s> Tj" % shown.hex().encode(), font), figure.folder, prints
    )


def overlong_subtable(cmap):
    return cmap[:14] + b"\x7f\xf0" + cmap[16:]


# The flags, the encoding, the codes that are shown and the arguments of `truetype`.
TRUETYPE = {
    "only a Macintosh cmap": (
        NONSYMBOLIC,
        WINDOWS,
        b"A\xe9\x93",
        {(1, 0): (6, {65: 1, 0x8E: 2, 0xD2: 3})},
        {},
    ),
    "a symbol cmap": (SYMBOLIC, None, b"ABC", {(3, 0): (4, {0xF041: 2, 0xF042: 3, 0xF043: 1})}, {}),
    "a symbol cmap in a text font": (NONSYMBOLIC, WINDOWS, b"AB", {(3, 0): (4, {0xF041: 2, 0xF042: 3})}, {}),
    "a text font flagged symbolic": (SYMBOLIC, WINDOWS, b"A\x93", {(3, 1): (4, {65: 1, 0x201C: 2})}, {}),
    "differences": (NONSYMBOLIC, RENAMED, b"ABC", {(3, 1): (4, ABC)}, {}),
    "both flags": (SYMBOLIC | NONSYMBOLIC, RENAMED, b"ABC", {(3, 1): (4, ABC)}, {}),
    "differences that only name": (SYMBOLIC, RENAMED, b"ABC", {(1, 0): (6, ABC)}, {}),
    "format 12": (SYMBOLIC, None, b"ABC", {(3, 10): (12, {65: 3, 66: 1, 67: 2})}, {}),
    "a listed segment": (NONSYMBOLIC, WINDOWS, b"ABC", {(3, 1): (4, {65: 3, 66: 1, 67: 2})}, {}),
    "no cmap": (SYMBOLIC, None, b"\1\3\2", {}, {}),
    "names in post": (
        NONSYMBOLIC,
        Dictionary(Differences=[65, Name("/two.alt"), Name("/three.alt")]),
        b"AB",
        {(3, 1): (4, {120: 1})},
        {"names": STRANGE_NAMES},
    ),
    "a short hmtx": (NONSYMBOLIC, WINDOWS, b"AB", {(3, 1): (4, ABC)}, {"hmtx": lambda table: table[:12]}),
    "a short post": (NONSYMBOLIC, WINDOWS, b"ABC", {(3, 1): (4, ABC)}, {"post": lambda table: table[:9]}),
    "a wrong length in cmap": (NONSYMBOLIC, WINDOWS, b"ABC", {(3, 1): (4, ABC)}, {"cmap": overlong_subtable}),
    "a missing glyph": (NONSYMBOLIC, WINDOWS, b"AxB", {(3, 1): (4, ABC)}, {}),
}


@pytest.mark.parametrize("case", TRUETYPE)
def test_a_code_finds_its_truetype_glyph(figure, case):
    flags, encoding, shown, cmaps, changes = TRUETYPE[case]
    descriptor = figure.descriptor("/Shapes", truetype(cmaps, **changes), "/FontFile2", Flags=flags)
    font = figure.simple_font("/TrueType", "/Shapes", descriptor, **WIDTHS)
    if encoding is not None:
        font.Encoding = encoding
    assert_alike(figure, shown, font)


def test_quartz_uses_the_signs_of_the_macintosh_encoding(figure):
    program = truetype({(1, 0): (0, {65: 1, 0xB2: 2, 0xB9: 3})})
    descriptor = figure.descriptor("/Shapes", program, "/FontFile2", Flags=NONSYMBOLIC)
    font = figure.simple_font("/TrueType", "/Shapes", descriptor, Encoding=MACINTOSH, **WIDTHS)
    source = figure.showing(b"<41b2b9> Tj", font)
    copied = poppler_view(convert(source)[0])  # PDFium shows boxes
    archived, _ = convert(source, standard="pdfa-2b")
    assert (poppler_view(archived).tobytes(), text_of(archived)) == (copied.tobytes(), "A≤π")


def whole_opentype():
    opentype(2048).save(out := io.BytesIO())
    return out.getvalue()


LETTERS = b"\0\0\x22\0\x23\0\x24"  # a charset of A, B and C
CFF = {
    "the default charset": (raw_cff(), b' !"'),
    "a range past the last glyph": (raw_cff(b"\1\0\x22\x40"), b"ABC"),
    "the code 0": (raw_cff(LETTERS, b"\0\3\7\0\5"), b"\0\5\7"),
    "ranges of codes and a supplement": (raw_cff(LETTERS, b"\x81\1\x61\2\1\x30\0\x23"), b"abc0"),
    "an unknown entry": (raw_cff(LETTERS, private=b"\x8b\x0c\x3f"), b"ABC"),
    "a slanting matrix": (
        raw_cff(LETTERS, top=b"\x1e\xa0\x01\xff\x8b\x1e\x5c\x4f\x1e\xa0\x01\xff\x8b\x8b\x0c\x07"),
        b"ABC",
    ),
    "a whole OpenType font": (whole_opentype(), b"ABC"),
    "other spellings": (cff(names=(".notdef", "uni0041", "uni0042", "uni0043")), b"ABC"),
    "a missing glyph": (cff(), b"AxB"),
}


@pytest.mark.parametrize("case", CFF)
def test_a_code_finds_its_cff_glyph(figure, case):
    program, shown = CFF[case]
    is_spelt = case == "other spellings"
    descriptor = figure.descriptor("/Shapes", program, Flags=NONSYMBOLIC if is_spelt else SYMBOLIC)
    font = figure.simple_font("/Type1", "/Shapes", descriptor, **WIDTHS)
    assert_alike(figure, shown, font, prints=case == "a missing glyph")


@pytest.mark.parametrize(
    ("subtype", "key", "program"),
    [("/Type1", "/FontFile", cff()), ("/Type1", "/FontFile3", truetype({(3, 1): (4, ABC)}))],
    ids=["CFF", "TrueType"],
)
def test_a_program_is_known_by_its_bytes(figure, subtype, key, program):
    descriptor = figure.descriptor("/Shapes", program, key, Flags=NONSYMBOLIC)
    assert_alike(
        figure, b"ABC", figure.simple_font(subtype, "/Shapes", descriptor, Encoding=WINDOWS, **WIDTHS)
    )


@pytest.mark.parametrize(
    "widths",
    [{}, {"FirstChar": 65, "LastChar": 65, "Widths": [1300]}, {"FirstChar": 65, "Widths": [1300, None, 900]}],
    ids=["the program's", "MissingWidth", "a null"],
)
def test_a_width_that_is_not_listed(figure, widths):
    descriptor = figure.descriptor("/Shapes", cff(), **({"MissingWidth": 1700} if widths else {}))
    assert_alike(figure, b"ABCA", figure.simple_font("/Type1", "/Shapes", descriptor, **widths))


def test_a_type_1_program_keeps_its_look_and_its_text(figure):
    descriptor = figure.descriptor("/CMR10", Path(texlive_file("cmr10.pfb")).read_bytes(), "/FontFile")
    archived = assert_alike(figure, b"\0\x0cx", figure.simple_font("/Type1", "/CMR10", descriptor, **WIDTHS))
    assert text_of(archived) == "Γfix"


@pytest.mark.parametrize(
    ("name", "twin"),
    [
        ("ArialMT", "Helvetica"),
        ("Arial,BoldItalic", "Helvetica-BoldOblique"),
        ("Arial-ItalicMT", "Helvetica-Oblique"),
        ("ArialNarrow-Bold", "Helvetica-Narrow-Bold"),
        ("TimesNewRomanPSMT", "Times-Roman"),
        ("TimesNewRomanPS-BoldItalicMT", "Times-BoldItalic"),
        ("Times New Roman,Italic", "Times-Italic"),
        ("CourierNewPS-BoldMT", "Courier-Bold"),
        ("SymbolMT", "Symbol"),
        ("CenturySchoolbook,Bold", "NewCenturySchlbk-Bold"),
        ("Arial-Black", None),
        ("ArialRoundedMTBold", None),
    ],
)
def test_a_font_has_its_metric_twin(name, twin):
    assert metric_twin(name) == twin


def left_edges(pdf):
    page = pypdfium2.PdfDocument(pdf)[0].get_textpage()
    return [page.get_charbox(at, loose=True)[0] for at in range(page.count_chars())]


def test_a_metric_twin_is_embedded_without_a_warning(figure):
    texlive_file("uhvr8a.pfb")
    font = figure.simple_font("/TrueType", "/Arial,Bold", Encoding=WINDOWS)
    archived, warnings = convert(figure.showing(b"(Wi\xe9\x80) Tj", font), standard="pdfa-2b")
    assert (warnings, text_of(archived)) == ([], "Wié€")
    edges = left_edges(archived)  # Adobe's metrics of Helvetica-Bold give 944, 278 and 556
    assert [edge - edges[0] for edge in edges] == pytest.approx([0, 18.88, 24.44, 35.56], abs=0.3)


def test_the_symbol_font_keeps_its_own_encoding(figure):
    texlive_file("uhvr8a.pfb")
    font = figure.simple_font("/TrueType", "/SymbolMT", Encoding=WINDOWS)
    archived, warnings = convert(figure.showing(b"(ab) Tj", font), standard="pdfa-2b")
    assert (warnings, text_of(archived)) == ([], "\N{GREEK SMALL LETTER ALPHA}β")


@pytest.mark.parametrize(
    ("program", "flags", "words"),
    [
        (None, NONSYMBOLIC, "is not embedded; Helvetica stands in"),
        (None, NONSYMBOLIC | 2 | 64, "is not embedded; Times-Italic stands in"),
        (cff()[:40], NONSYMBOLIC | 1, "is damaged"),
    ],
    ids=["sans serif", "serif", "damaged"],
)
def test_another_font_gets_a_stand_in_and_a_warning(figure, program, flags, words):
    texlive_file("uhvr8a.pfb")
    descriptor = figure.descriptor("/Unheard", program, Flags=flags)
    font = figure.simple_font("/Type1", "/Unheard", descriptor, **WIDTHS)
    archived, (warning,) = convert(figure.showing(b"(Word) Tj", font), standard="pdfa-2b")
    assert words in warning and text_of(archived) == "Word"


def test_an_installed_truetype_font_of_that_name_is_embedded(figure):
    (figure.folder / "Unheard.ttf").write_bytes(truetype({(3, 1): (4, ABC)}))
    descriptor = figure.descriptor("/Unheard", Flags=NONSYMBOLIC)
    font = figure.simple_font("/TrueType", "/Unheard", descriptor, Encoding=WINDOWS, **WIDTHS)
    archived, warnings = convert(figure.showing(b"(CAB) Tj", font), standard="pdfa-2b")
    assert (warnings, text_of(archived), fonts_of(archived)[0][0]) == ([], "CAB", "Unheard")


def test_a_character_that_the_twin_lacks_is_reported(figure):
    texlive_file("uhvr8a.pfb")
    font = figure.simple_font("/Type1", "/ArialMT", Encoding=Dictionary(Differences=[1, Name.uni0915]))
    archived, (warning,) = convert(figure.showing(b"(A\1) Tj", font), standard="pdfa-2b")
    assert "lacks 'uni0915'" in warning
    assert "\u0915" in run("pdftotext", archived, "-").stdout.decode()  # PDFium passes over blank text


def test_a_font_that_shows_nothing_is_not_read(figure):
    unused = figure.simple_font("/Type1", "/Unheard", figure.descriptor("/Unheard", b"\1\0\4\4"))
    source = figure.save(b"BT /F 9 Tf ET 0 0 9 9 re f", Font=Dictionary(F=unused))
    assert convert(source, standard="pdfa-2b")[1] == []


def test_text_in_a_soft_mask_keeps_its_colour(figure):
    font = figure.simple_font("/Type1", "/Shapes", figure.descriptor("/Shapes", cff()), **WIDTHS)
    mask = figure.pdf.make_stream(b"1 g BT /F 40 Tf 30 120 Td (ABC) Tj ET", Subtype=Name.Form)
    mask.BBox, mask.Resources = [0, 0, 200, 200], Dictionary(Font=Dictionary(F=font))
    mask.Group = Dictionary(S=Name.Transparency, CS=Name.DeviceGray)
    states = Dictionary(M=Dictionary(SMask=Dictionary(S=Name.Luminosity, G=mask)))
    assert_redrawn_alike(figure.save(b"/M gs 0 0 200 200 re f", ExtGState=states), figure.folder, False)
