"""Each level of PDF/A on each kind of content, judged by veraPDF and compared with the plain page."""

import io
import shutil
import zlib

import pikepdf
import pytest
from fontTools.cffLib import CFFFontSet
from fontTools.ttLib import TTFont
from PIL import Image, ImageChops, ImageCms, ImageStat
from reportlab.pdfgen.canvas import Canvas

import dvipdf
from tests.support.dvi import dvi, save, special, tfm, use
from tests.support.special_pages import converted, picture, right, rule, text, write_dvi
from tests.support.tools import run, texlive_file, typeset
from tests.support.verapdf import broken_rules, find_verapdf

LEVELS = ["1b", "2b", "2u", "3b", "4", "4f"]
LINK = "pdf:ann width 40bp height 10bp <</Subtype/Link/C[1 0 0]/A<</S/URI/URI(https://example.org/)>>>>"
NOTE = "pdf:ann width 20bp height 20bp <</Subtype/%s/Contents(x)/C[1 1 0]%s>>"
FIELD = "pdf:ann width 50bp height 14bp <</Subtype/Widget/FT/Tx/T(a)/V(Caf\\351)/MK<</BC[1 0 0]>>>>"
HIGHLIGHT = "pdf:ann width 1bp height 1bp <</Subtype/Highlight/C[0 0 1]/QuadPoints[9 60 99 60 9 9 99 9]>>"
BOXES = "pdf:ann width 9bp height 9bp <</Subtype/Widget/FT/Btn/T(b)/AS/Yes/AP<</N<</Yes<<>>>>>>>>"
GOLD = "/Separation/Dor#e9/DeviceCMYK<</FunctionType 2/Domain[0 1]/N 1/C0[0 0 0 0]/C1[0 %s 1 0]>>"
# One spot colour with two definitions and a name in Latin-1, overprinted.
SPOTS = [
    f"pdf:put @resources <</ColorSpace<</A[{GOLD % 0.5}]/B[{GOLD % 0.51}]>>>>",
    "pdf:bxgstate <</OP true/OPM 1>>",
    "pdf:literal /A cs 1 scn 0 0 20 20 re f /B cs 1 scn 30 0 20 20 re f 1 1 0 0 k 60 0 20 20 re f",
    "pdf:exgstate",
]
ATTACHMENT = [
    "pdf:stream @data (1,2)",
    "pdf:names /EmbeddedFiles (a) <</Type/Filespec/F(a.csv)/EF<</F @data>>>>",
    "pdf:stream @more (3,4)",
    NOTE % ("FileAttachment", "/FS<</F(b.txt)/EF<</F @more>>>>"),
]
LAYER = [
    "pdf:obj @layer <</Type/OCG/Name(Ink)>>",
    "pdf:put @catalog <</OCProperties<</OCGs[@layer]/D<</Order[]>>>>>>",
    "pdf:put @resources <</Properties<</L @layer>>>>",
    *["pdf:code /OC/L BDC", rule(20, 20), "pdf:code EMC"],
]
OPACITY = ["pdf:bxgstate <</ca .5>>", rule(30, 30), "pdf:exgstate"]


def images(folder):
    gradient = Image.linear_gradient("L").resize((32, 32))
    colored = Image.merge("RGB", [gradient, gradient.rotate(90), gradient.rotate(180)])
    newer_profile = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    colored.save(folder / "profiled.png", icc_profile=newer_profile)
    colored.convert("CMYK").save(folder / "inks.jpg")
    colored.convert("RGBA").save(folder / "opaque.png")
    colored.putalpha(gradient.point(lambda level: 255 * (level > 128)))
    colored.save(folder / "cut.png")
    Image.new("I;16", (8, 8), 30000).save(folder / "deep.png")
    names = ["profiled.png", "inks.jpg", "opaque.png", "cut.png", "deep.png"]
    return write_dvi(
        folder, [item for name in names for item in (f"pdf:image width 25bp ({name})", right(28))]
    )


def included_page(folder):
    """A figure with fonts that are not embedded, CMYK, a smoothed image and a transfer function."""
    canvas = Canvas(str(folder / "made.pdf"), pagesize=(120, 60))
    canvas.setFont("Times-Roman", 16)
    canvas.drawString(5, 40, "Included")
    canvas.setFillColorCMYK(0, 1, 1, 0)
    canvas.rect(5, 5, 30, 20, fill=1)
    canvas.save()
    with pikepdf.open(folder / "made.pdf") as pdf:
        page = pdf.pages[0]
        image = pdf.make_stream(zlib.compress(b"\x80"), Filter=pikepdf.Name.FlateDecode, Interpolate=True)
        image.Subtype, image.ColorSpace = pikepdf.Name.Image, pikepdf.Name.DeviceGray
        image.Width, image.Height, image.BitsPerComponent = 1, 1, 8
        page.Resources.XObject = {"/I": image}
        page.Resources.ExtGState = {"/G": {"/TR": pikepdf.Name.Identity}}
        page.Group = {"/S": pikepdf.Name.Transparency}
        page.contents_add(b"/G gs 20 0 0 20 60 5 cm /I Do")
        pdf.save(folder / "figure.pdf")
    return write_dvi(folder, ["pdf:epdf (figure.pdf)"])


def included_fonts(folder):
    """A figure from xdvipdfmx, whose fonts are CFF."""
    source = r"\nopagenumbers Type one, \font\f=[lmroman10-italic.otf] \f and CID-keyed \bye"
    run("xdvipdfmx", "-o", "figure.pdf", typeset(folder, source, "xetex -no-pdf").name, cwd=folder)
    return write_dvi(folder, ["pdf:epdf bbox 80 740 230 790 (figure.pdf)"])


def japanese(folder):
    texlive_file("HaranoAjiMincho-Regular.otf")
    return typeset(
        folder, r"\font\j=[HaranoAjiMincho-Regular.otf] \j 日本語の文書、かな。\bye", "xetex -no-pdf"
    )


def vertical_japanese(folder):
    texlive_file("HaranoAjiMincho-Regular.otf")
    return typeset(folder, r"日本語の「文書」、かな。\par\hbox{\tate 縦書き、ABC。}\bye", "uptex")


def other_widths(folder):
    """The metrics of cmr10 with the glyphs of cmbx10, so that no width agrees."""
    texlive_file("cmbx10.pfb")
    return write_dvi(folder, ["pdf:mapline =cmr10 CMBX10 <cmbx10.pfb", text("Wide"), right(5), text("words")])


def two_widths(folder):
    """Two fonts and two codes give the glyphs of one program different widths."""
    texlive_file("cmbx10.pfb")
    (folder / "twice.enc").write_text("/Twice [/W /W /o" + " /.notdef" * 253 + "] def")
    (folder / "twice.tfm").write_bytes(tfm({0: 1.2, 1: 0.9, 2: 0.6}))
    line = special('pdf:mapline +twice CMBX10 "Twice ReEncodeFont" <twice.enc <cmbx10.pfb')
    return save(folder, dvi(line + use("cmbx10") + b"Wow" + use("twice", number=1) + bytes([0, 1, 2, 1, 0])))


def specials(*items):
    return lambda folder: write_dvi(folder, list(items))


# How each document is made, the options for it, and the levels that can hold it.
DOCUMENTS = {
    "text": (lambda folder: typeset(folder, r"Caf\'e, {\it fine}: $\sum\sqrt{x^2}$\bye"), {}, LEVELS),
    "circles": (lambda folder: typeset(folder, r"\font\c=lcircle10 \c abcdefg\bye"), {}, ["2u"]),
    "bitmaps": (specials(text("Bitmaps")), {"lookup_order": ["bitmap"]}, LEVELS),
    "japanese": (japanese, {}, LEVELS),
    "ptex": (vertical_japanese, {}, LEVELS),
    "widths": (other_widths, {}, LEVELS),
    "two-widths": (two_widths, {}, LEVELS),
    "cmyk": (
        specials("color push cmyk 1 0 0 0", rule(30, 30), "color push cmyk 0 1 1 0", text("Ink")),
        {},
        LEVELS,
    ),
    "images": (images, {}, LEVELS),
    "links": (
        specials(text("Link"), LINK, "pdf:docinfo <</Title<FEFF00E9003C>/Author(\\223 & B)>>"),
        {},
        LEVELS,
    ),
    "page": (included_page, {}, LEVELS),
    "fonts": (included_fonts, {}, LEVELS),
    "square": (specials(NOTE % ("Square", "/IC[0 0 1]"), right(30), rule(9, 9)), {}, LEVELS),
    "field": (specials(FIELD, right(60), rule(9, 9)), {}, LEVELS),
    "markup": (specials(HIGHLIGHT, BOXES, rule(9, 9)), {}, LEVELS),
    "spots": (specials(*SPOTS), {}, LEVELS),
    "opacity": (specials(*OPACITY), {}, LEVELS[1:]),
    "layer": (specials(*LAYER), {}, LEVELS[1:]),
    "booklet": (
        specials(text("Fold"), "color push cmyk 1 0 0 0", rule(9, 9)),
        {"booklet": True},
        ["1b", "2b"],
    ),
    "attachment": (specials(*ATTACHMENT, right(30), rule(9, 9)), {}, ["3b", "4f"]),
}
CASES = [(name, level) for name, (_, _, levels) in DOCUMENTS.items() for level in levels]


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    """The plain file, the archival file and veraPDF's verdict of each case, or else why it has none."""
    find_verapdf()
    files = {}
    for name, (make, options, levels) in DOCUMENTS.items():
        folder = tmp_path_factory.mktemp(name)
        try:
            source = make(folder)
            dvipdf.convert(source, folder / "plain.pdf", **options)
            for level in levels:
                dvipdf.convert(source, folder / f"{level}.pdf", standard=f"pdfa-{level}", **options)
        except (Exception, pytest.skip.Exception) as error:
            files[name] = error
        else:
            files[name] = folder
    written = [
        files[name] / f"{level}.pdf" for name, level in CASES if not isinstance(files[name], BaseException)
    ]
    # This file shows that the validator can object: its header is not that of PDF/A-4.
    control = tmp_path_factory.mktemp("control") / "control.pdf"
    control.write_bytes((files["cmyk"] / "4.pdf").read_bytes().replace(b"%PDF-2.0", b"%PDF-1.7"))
    verdicts = broken_rules([control, *written])
    assert verdicts[control][1]
    return files, verdicts


@pytest.mark.parametrize("name", DOCUMENTS)
def test_verapdf_accepts_each_level_and_the_page_looks_the_same(results, name):
    files, verdicts = results
    if isinstance(files[name], BaseException):
        raise files[name]
    plain = picture(files[name] / "plain.pdf")
    assert plain.convert("L").getextrema()[0] < 200
    for level in DOCUMENTS[name][2]:
        file = files[name] / f"{level}.pdf"
        assert verdicts[file] == (level, [])
        difference = ImageChops.difference(plain, picture(file)).convert("L")
        wrong = sum(difference.histogram()[80:])
        # An annotation that has no appearance is drawn as the viewer likes, and ours cannot match that.
        assert wrong <= (2000 if name in ("square", "field", "markup", "attachment") else 40), level
        assert ImageStat.Stat(difference).mean[0] < 2, level


def test_a_word_stays_one_string_whatever_the_widths_of_its_font_file(tmp_path):
    dvipdf.convert(other_widths(tmp_path), tmp_path / "out.pdf", standard="pdfa-2b")
    with pikepdf.open(tmp_path / "out.pdf") as pdf:
        assert b"(Wide)" in pdf.pages[0].Contents.read_bytes()


@pytest.mark.parametrize(
    ("standard", "items", "words"),
    [
        (
            "pdfa-1b",
            OPACITY,
            "page 2: PDF/A-1b does not allow transparency; give --flatten, or use --standard pdfa-2b",
        ),
        ("pdfa-1b", LAYER, "does not allow layers"),
        ("pdfa-2b", ATTACHMENT, "the file 'a.csv' is attached; remove it, or use --standard pdfa-3b"),
        ("pdfa-2b", [NOTE % ("Sound", "")], "page 2: a Sound annotation is not allowed; remove it"),
        ("pdfa-2b", [NOTE % ("Stamp", "")], "page 2: a Stamp annotation has no appearance"),
        (
            "pdfa-2b",
            ["pdf:mapline =cmr10 Unheard-Of", text("a")],
            "page 2: the font Unheard-Of is not embedded",
        ),
        (
            "pdfa-2b",
            ["pdf:put @thispage <</CropBox[0 0 2 2]>>"],
            "page 2: a side of the CropBox is not between",
        ),
        ("pdfa-2b", ["pdf:docinfo <</Subject(%s)>>" % ("a" * 32768)], "a string is longer than 32767 bytes"),
        (
            "pdfa-2b",
            ["pdf:code " + "0 0 99 99 re W n " * 257, rule(5, 5)],
            "page 2: clips nest more than 27 deep",
        ),
        ("pdfa-1b", ["pdf:literal 0 0 m 40000.5 9 l S"], "page 2: a drawing has a coordinate past 32767"),
        ("pdfa-2b", ["pdf:encrypt ownerpw (a)"], "does not allow encryption"),
    ],
    ids=range(11),
)
def test_what_cannot_conform_fails_the_job_and_spares_the_old_file(tmp_path, standard, items, words):
    if text("a") in items:
        texlive_file("cmr10.tfm")
    (tmp_path / "ours.pdf").write_bytes(b"old")
    with pytest.raises(dvipdf.DvipdfError) as raised:
        converted(tmp_path, [rule(1, 1)], items, standard=standard, flatten=False)
    assert words in str(raised.value)
    assert (tmp_path / "ours.pdf").read_bytes() == b"old"


def test_a_stream_that_fails_never_gets_the_claim(tmp_path):
    out = io.BytesIO()
    with pytest.raises(dvipdf.DvipdfError):
        dvipdf.convert(write_dvi(tmp_path, OPACITY), out, standard="pdfa-1b", flatten=False)
    assert b"pdfaid" not in out.getvalue()


def test_a_missing_character_of_an_opentype_font_fails(tmp_path):
    source = r"\font\f=[DejaVuSans.ttf] \f a日\bye"
    shutil.copy(
        run("fc-match", "-f", "%{file}", "DejaVu Sans", text=True).stdout, tmp_path / "DejaVuSans.ttf"
    )
    with pytest.raises(dvipdf.DvipdfError, match=r"page 1: the font .* lacks a character"):
        dvipdf.convert(typeset(tmp_path, source, "xetex -no-pdf"), io.BytesIO(), standard="pdfa-2b")


def test_a_forbidden_action_is_left_out_with_a_warning(tmp_path):
    link = "pdf:ann width 9bp height 9bp <</Subtype/Link/A<</S/Launch/F(a.exe)>>>>"
    pdf, warnings = converted(tmp_path, [link], standard="pdfa-2b")
    assert "/A" not in pdf.pages[0].Annots[0]
    assert ["PDF/A-2b does not allow Launch actions" in warning for warning in warnings] == [True]


def test_text_whose_widths_were_mended_still_copies(tmp_path):
    dvipdf.convert(other_widths(tmp_path), tmp_path / "a.pdf", standard="pdfa-2u")
    assert run("pdftotext", tmp_path / "a.pdf", "-", text=True).stdout.split() == ["Wide", "words"]


@pytest.mark.parametrize("slant", [0, 0.0002], ids=["embedded again", "with a slanting matrix"])
def test_the_text_of_a_redrawn_figure_still_copies(tmp_path, slant):
    dvi = included_fonts(tmp_path)
    with pikepdf.open(tmp_path / "figure.pdf", allow_overwriting_input=True) as pdf:
        for stream in pdf.objects:
            if slant and isinstance(stream, pikepdf.Stream) and stream.get("/Subtype") == "/CIDFontType0C":
                fonts, out = CFFFontSet(), io.BytesIO()
                fonts.decompile(io.BytesIO(stream.read_bytes()), None)
                fonts[0].FontMatrix = [0.001, 0, slant, 0.001, 0, 0]
                fonts.compile(out, TTFont(recalcBBoxes=False))
                stream.write(out.getvalue())
        pdf.save()
    dvipdf.convert(dvi, tmp_path / "a.pdf", standard="pdfa-2u")
    copied = run("pdftotext", "-raw", tmp_path / "a.pdf", "-", text=True).stdout
    assert "".join(copied.split()) == "Typeone,andCID-keyed"
    assert "Type 3" not in run("pdffonts", tmp_path / "a.pdf", text=True).stdout


def test_a_field_shows_its_value_without_the_viewers_help(tmp_path):
    texlive_file("uhvr8a.pfb")
    converted(tmp_path, [FIELD], standard="pdfa-2b")
    run("qpdf", "--flatten-annotations=all", tmp_path / "ours.pdf", tmp_path / "flat.pdf")
    assert run("pdftotext", tmp_path / "flat.pdf", "-", text=True).stdout.split() == ["Café"]


def test_a_highlight_is_drawn_at_its_quadrilateral_and_not_its_rectangle(tmp_path):
    pdf, _ = converted(tmp_path, [HIGHLIGHT], standard="pdfa-2b")
    assert picture(pdf.filename, scale=1).getpixel((50, 130)) == (0, 0, 255)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"BT /F 9 Tf (a) Tj ET", r"figure.pdf cannot be redrawn whole .*'Unheard-Of' is left out"),
        (b"BI /W 99999 /H 99999 /IM true /F /Fl ID x EI", r"figure.pdf cannot be redrawn whole .*limit"),
    ],
)
def test_a_figure_that_cannot_be_mended_fails_the_job(tmp_path, content, words):
    with pikepdf.new() as pdf:
        page = pdf.add_blank_page(page_size=(50, 50))
        font = {"/Subtype": pikepdf.Name.Type0, "/Encoding": pikepdf.Name("/Identity-V")}
        font["/DescendantFonts"] = [{"/BaseFont": pikepdf.Name("/Unheard-Of")}]
        page.Resources, page.Contents = {"/Font": {"/F": font}}, pdf.make_stream(content)
        pdf.save(tmp_path / "figure.pdf")
    with pytest.raises(dvipdf.DvipdfError, match=words):
        converted(tmp_path, ["pdf:epdf (figure.pdf)"], standard="pdfa-2b")


def test_each_section_is_an_archive_of_its_own(tmp_path):
    dvi = write_dvi(tmp_path, [rule(5, 5)], [rule(9, 9)])
    for name in dvipdf.convert(dvi, tmp_path / "a.pdf", standard="pdfa-2b", split=True).outputs:
        with pikepdf.open(name) as pdf:
            assert pdf.open_metadata().pdfa_status == "2B"
            assert pdf.Root.OutputIntents[0].DestOutputProfile.N == 3


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"pdf_version": "1.7"}, "PDF/A-1b is PDF 1.3 or 1.4"),
        ({"format": "ps"}, "needs a PDF file"),
        ({"output_intent": "absent.icc"}, "absent.icc: there is no such ICC profile"),
        ({"output_intent": __file__}, "not an ICC colour profile"),
    ],
)
def test_settings_that_contradict_the_standard_get_one_line(tmp_path, options, words):
    with pytest.raises(dvipdf.DvipdfError, match=words) as raised:
        dvipdf.convert(write_dvi(tmp_path, []), io.BytesIO(), standard="pdfa-1b", **options)
    assert "\n" not in str(raised.value)
