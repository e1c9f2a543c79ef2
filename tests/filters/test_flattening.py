"""--flatten. Colours are expected by the formulas of ISO 32000-1, chapter 11, and plates by Ghostscript."""

import io

import pikepdf
import PIL.Image
import pypdfium2
import pytest

import dvipdf
from tests.support.dvi import dvi, special
from tests.support.figures import pdf_figure
from tests.support.printing import GHOSTSCRIPT, Printed, distil, raster
from tests.support.special_pages import color_at, converted, down, picture, right, rule, text, write_dvi
from tests.support.tools import need, run, texlive_file
from tests.support.verapdf import broken_rules

RAMP = "<</FunctionType 2 /Domain [0 1] /N 1 /C0 [%s] /C1 [%s]>>"
STATES = (
    "pdf:put @resources <</ExtGState <</Half <</ca .5 /CA .5>> /Clear <</ca 0>> /NoLine <</CA 0>> "
    "/Multiply <</BM /Multiply>> /Difference <</BM /Difference>> /Over <</op true /OPM 1>> >> >>"
)
GOLD = "pdf:put @resources <</ColorSpace <</Gold [/Separation /Gold /DeviceCMYK %s]>> >>" % (
    RAMP % ("0 0 0 0", "0 .2 .8 .2")
)
BLUE = "pdf:content 0 0 1 rg 0 0 40 40 re f"
RED_GLASS = "pdf:content /Half gs 1 0 0 rg 20 20 40 40 re f"
GLASS = [STATES, BLUE, RED_GLASS]


def paint(content):
    return f"pdf:content {content}"


def near(*levels):
    return pytest.approx(levels, abs=2)


def transparency_in(pdf):
    """The entries of the whole file that tell of transparency or layers."""
    harmless = {"/ca": 1, "/CA": 1, "/BM": "/Normal", "/SMask": "/None", "/Group": None, "/OC": None}
    found, waiting = [], list(pdf.objects)
    while waiting:
        value = waiting.pop()
        if isinstance(value, (pikepdf.Dictionary, pikepdf.Stream)):
            found += [key for key, plain in harmless.items() if value.get(key, plain) != plain]
            found += ["/OCG"] * (value.get("/Type") == "/OCG")
            inner = [entry for _, entry in value.items()]
        else:
            inner = list(value) if isinstance(value, pikepdf.Array) else []
        waiting += [entry for entry in inner if isinstance(entry, pikepdf.Object) and not entry.is_indirect]
    return found


def flattened(folder, *pages, **options):
    pdf, warnings = converted(folder, *pages, **{"flatten": True, "flatten_resolution": 300, **options})
    assert (transparency_in(pdf), warnings) == ([], [])
    return pdf


def patches(pdf, page=0):
    return [
        one for _, one in pdf.pages[page].Resources.get("/XObject", {}).items() if one.Subtype == "/Image"
    ]


def words(file):
    return pypdfium2.PdfDocument(file)[0].get_textpage().get_text_range().split()


def operators(pdf):
    return [str(step.operator) for step in pikepdf.parse_content_stream(pdf.pages[0])]


def test_opacity_is_mixed_with_what_lies_under_it(tmp_path):
    pdf = flattened(tmp_path, GLASS)
    assert color_at(pdf, 10, 10) == (0, 0, 255)
    assert color_at(pdf, 30, 30) == near(128, 0, 128)
    assert color_at(pdf, 50, 50) == near(255, 128, 128)


@pytest.mark.parametrize(("mode", "mixed"), [("Multiply", (0, 51, 102)), ("Difference", (255, 204, 153))])
def test_a_blend_mode_sees_earlier_paint_and_not_the_paper(tmp_path, mode, mixed):
    under, over = paint("0 1 1 rg 0 0 40 40 re f"), paint(f"/{mode} gs 1 .2 .4 rg 20 20 40 40 re f")
    pdf = flattened(tmp_path, [STATES, under, over])
    assert color_at(pdf, 30, 30) == near(*mixed)
    assert color_at(pdf, 50, 50) == near(255, 51, 102)


def test_a_group_is_faded_as_a_whole_and_its_text_still_copies(tmp_path):
    texlive_file("cmr10.pfb")
    group = ["pdf:bxobj @g width 90bp height 60bp", BLUE, paint("1 0 0 rg 20 20 40 40 re f"), text("Inside")]
    group += ["pdf:exobj <</Group <</S /Transparency>> >>"]
    pdf = flattened(tmp_path, [*group, "pdf:bxgstate <</ca .5>>", "pdf:uxobj @g", "pdf:exgstate"])
    assert words(pdf.filename) == ["Inside"]
    colors = {color for count, color in picture(pdf.filename).getcolors(1 << 16) if count > 1000}
    assert sorted(colors) == [near(128, 128, 255), near(255, 128, 128), (255, 255, 255)]


def test_a_soft_mask_fades_what_it_covers(tmp_path):
    mask = ["pdf:bxobj @m width 90bp height 60bp", paint(".25 g 0 0 20 40 re f")]
    mask += ["pdf:exobj <</Group <</S /Transparency /CS /DeviceGray>> >>"]
    masked = ["pdf:bxgstate <</SMask <</S /Luminosity /G @m>> >>", BLUE, "pdf:exgstate"]
    pdf = flattened(tmp_path, [*mask, *masked])
    colors = {color for count, color in picture(pdf.filename).getcolors(1 << 16) if count > 1000}
    assert sorted(colors) == [near(191, 191, 255), (255, 255, 255)]


def test_an_alpha_channel_is_mixed_and_one_that_only_cuts_becomes_a_stencil(tmp_path):
    PIL.Image.new("RGBA", (4, 4), (255, 0, 0, 64)).save(tmp_path / "faint.png")
    cut = PIL.Image.new("RGBA", (4, 4), (0, 255, 0, 255))
    cut.putpixel((0, 0), (0, 0, 0, 0))
    cut.save(tmp_path / "cut.png")
    pdf = flattened(tmp_path, *[[BLUE, f"pdf:image width 30bp ({name}.png)"] for name in ("faint", "cut")])
    assert color_at(pdf, 15, 15) == near(64, 0, 191)
    assert [(image.Width, image.Mask.Width) for image in patches(pdf, 1)] == [(4, 4)]


def test_a_pattern_with_transparency_in_its_cell_is_flattened(tmp_path):
    cell = "pdf:stream @p (/A gs 1 0 0 rg 0 0 20 20 re f) <</PatternType 1 /PaintType 1 /TilingType 1 "
    cell += "/BBox [0 0 20 20] /XStep 20 /YStep 20 /Resources <</ExtGState <</A <</ca .5>> >> >> >>"
    named = "pdf:put @resources <</Pattern <</P @p>> >>"
    pdf = flattened(tmp_path, [cell, named, BLUE, paint("/Pattern cs /P scn 0 0 60 60 re f")])
    assert color_at(pdf, 15, 22) == near(128, 0, 128)


def test_a_figure_keeps_as_vectors_what_it_paints_after_its_transparency(tmp_path):
    content = b"0 0 1 rg 0 0 40 40 re f q /A gs 1 0 0 rg 20 20 40 40 re f Q 0 1 0 RG 8 w 20 50 m 60 50 l S"
    pdf_figure(tmp_path, content, {"ExtGState": ("<</ca .5>>",)})
    pdf = flattened(tmp_path, ["pdf:image width 50bp (figure.pdf)"])
    assert color_at(pdf, 15, 15) == near(128, 0, 128)
    assert [color_at(pdf, 25, y) == (0, 255, 0) for y in (25, 29)] == [True, False]
    assert [name for name in operators(pdf) if name in ("f", "Do", "S")] == ["f", "Do", "S"]


def test_only_what_transparency_touches_becomes_pixels_at_the_given_resolution(tmp_path):
    texlive_file("cmr10.pfb")
    for dpi in (150, 600):
        with flattened(tmp_path, [*GLASS, down(40), text("Below")], flatten_resolution=dpi) as pdf:
            (patch,) = patches(pdf)
            assert 40 < patch.Width * 72 / dpi < 44 and 40 < patch.Height * 72 / dpi < 44


def test_no_seam_shows_where_pixels_meet_vectors(tmp_path):
    ground, glass = (
        paint(".2 .4 .6 rg -60 -60 200 120 re f"),
        paint("/Half gs .2 .4 .8 rg 0 0 m 40 9 l 9 40 l f"),
    )
    shown = picture(flattened(tmp_path, [STATES, ground, glass]).filename, scale=1.7).crop((60, 40, 300, 200))
    assert shown.getextrema() == (near(51, 51), near(102, 102), near(153, 179))


def test_covered_and_faint_words_copy(tmp_path):
    texlive_file("cmr10.pfb")
    faint = ["pdf:bxgstate <</ca .5>>", text("faint"), "pdf:exgstate"]
    pdf = flattened(tmp_path, [STATES, text("covered"), paint("/Half gs -70 0 70 9 re f"), right(9), *faint])
    assert words(pdf.filename) == ["covered", "faint"]
    darkest = picture(pdf.filename, scale=4).crop((600, 200, 800, 300)).convert("L").getextrema()[0]
    assert darkest == pytest.approx(128, abs=2)


def test_a_patch_that_comes_again_is_stored_once(tmp_path):
    pdf = flattened(tmp_path, GLASS, GLASS)
    assert patches(pdf, 0)[0].objgen == patches(pdf, 1)[0].objgen


@pytest.mark.parametrize("name", ["out.pdf", "out.ps"])
def test_a_document_with_no_transparency_keeps_its_bytes(tmp_path, monkeypatch, name):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1000000000")
    pdf_figure(tmp_path, b"0 0 9 9 re f")
    source = write_dvi(tmp_path, [BLUE, text("a"), "ps: 9 9 rlineto stroke", "pdf:image (figure.pdf)"])
    files = []
    for flatten in (False, True):
        dvipdf.convert(source, tmp_path / name, flatten=flatten)
        files.append((tmp_path / name).read_bytes())
    assert files[0] == files[1]


@pytest.mark.parametrize("idle", ["/NoLine gs", "/Clear gs 5 5 9 9 re f 0 0 0 0 re W n"])
def test_transparency_that_changes_nothing_makes_no_pixels_and_no_warning(tmp_path, idle):
    pdf, warnings = converted(tmp_path, [STATES, paint(f"{idle} 0 0 40 40 re f")], standard="pdfa-1b")
    assert (patches(pdf), transparency_in(pdf), warnings) == ([], [], [])


def plates(pdf, points):
    """Ghostscript's ink at each point, in per cent, by plate."""
    for old in pdf.parent.glob("plate*.tif"):
        old.unlink()
    run(*GHOSTSCRIPT, "-sDEVICE=tiffsep", "-r72", f"-sOutputFile={pdf.parent / 'plate.tif'}", pdf)
    inks = {}
    for file in pdf.parent.glob("plate(*).tif"):
        with PIL.Image.open(file) as plate:
            levels = [plate.convert("L").getpixel((72 + x, 72 - y)) for x, y in points]
        inks[file.stem[6:-1]] = [100 - level / 2.55 for level in levels]
    return inks


INKS = {
    "spot": "/Half gs /Gold cs 1 scn 20 20 40 40 re f",
    "product": "/Multiply gs 0 .5 .5 0 k 20 20 40 40 re f",
    "shading": "/Half gs 20 20 40 40 re W n /Ramp sh",
    "image": "/Half gs 40 0 0 40 20 20 cm BI /W 1 /H 1 /BPC 8 /CS /CMYK /F /AHx ID 4080C020> EI",
    "overprint": "q /Over gs 0 0 .6 0 k 20 20 40 40 re f Q /Half gs 0 1 0 0 k 20 20 40 40 re f",
}


@pytest.mark.parametrize("content", INKS.values(), ids=INKS)
def test_each_plate_is_as_ghostscript_separates_the_transparent_page(tmp_path, content):
    need("gs")
    ramp = "<</ShadingType 2 /ColorSpace /DeviceCMYK /Coords [20 0 60 0] /Function %s>>"
    ramp = "pdf:put @resources <</Shading <</Ramp %s>> >>" % (ramp % (RAMP % ("0 1 0 0", "0 0 1 .2")))
    page = [STATES, GOLD, ramp, paint(".8 0 0 0 k 0 0 40 40 re f 0 g 0 45 40 10 re f"), paint(content)]
    points = [(10, 10), (30, 30), (30, 50), (50, 50)]
    converted(tmp_path, page)[0].close()
    expected = plates(tmp_path / "ours.pdf", points)
    flattened(tmp_path, page)
    found = plates(tmp_path / "ours.pdf", points)
    assert ("Gold" in found) == ("Gold" in content)
    assert found == {ink: pytest.approx(levels, abs=1.5) for ink, levels in expected.items()}


def test_a_spot_plate_survives_beside_rgb(tmp_path):
    need("gs")
    flattened(tmp_path, [STATES, GOLD, BLUE, paint(INKS["spot"])])
    assert plates(tmp_path / "ours.pdf", [(10, 10), (30, 30)])["Gold"] == pytest.approx([0, 50], abs=1)


def layered(base="ON"):
    """A shown layer and a hidden one, which the catalogue declares only on the last page."""
    groups = [f"pdf:obj @{name} <</Type /OCG /Name (same)>>" for name in ("on", "off")]
    page = [*groups, "pdf:put @resources <</Properties <</On @on /Off @off>> >>"]
    page += ["pdf:code /OC /On BDC", BLUE, text("shown"), "pdf:code EMC /OC /Off BDC"]
    page += [paint("-70 -40 20 20 re f"), text("hidden"), "pdf:code EMC"]
    page += ["pdf:ann width 9bp height 9bp <</Subtype /Link /OC @off /A <</S /URI /URI (a)>> >>"]
    states = "/OFF [@off]" if base == "ON" else "/BaseState /OFF /ON [@on]"
    return page, [rule(9, 9), f"pdf:put @catalog <</OCProperties <</OCGs [@on @off] /D <<{states}>> >> >>"]


@pytest.mark.parametrize("base", ["ON", "OFF"])
def test_layers_are_fixed_as_first_shown(tmp_path, base):
    texlive_file("cmr10.pfb")
    pdf = flattened(tmp_path, *layered(base))
    assert words(pdf.filename) == ["shown"]
    assert color_at(pdf, 30, 30) == (0, 0, 255)
    assert picture(pdf.filename, scale=1).crop((0, 85, 240, 160)).getcolors() == [(240 * 75, (255, 255, 255))]
    assert "/OCProperties" not in pdf.Root and "/Annots" not in pdf.pages[0]


@pytest.mark.parametrize("standard", ["pdfa-1b", "pdfx-1a", "pdfx-3"])
def test_a_standard_without_transparency_flattens_with_one_warning_that_names_the_pages(tmp_path, standard):
    if standard.startswith("pdfx"):
        texlive_file("FOGRA39L_coated.icc")
    pdf, warnings = converted(tmp_path, GLASS, [BLUE], GLASS, standard=standard, flatten_resolution=150)
    assert len(warnings) == 1 and "flattened into pixels on pages 1, 3;" in warnings[0]
    assert transparency_in(pdf) == [] and patches(pdf, 1) == []


def test_a_long_list_of_pages_is_named_in_ranges(tmp_path):
    _, warnings = converted(tmp_path, GLASS, [], *[GLASS] * 8, standard="pdfa-1b", flatten_resolution=72)
    assert "on pages 1, 3-10;" in warnings[0]


@pytest.mark.parametrize("pages", [[GLASS], layered()], ids=["transparency", "layers"])
def test_no_flatten_refuses_and_names_the_flag(tmp_path, pages):
    with pytest.raises(
        dvipdf.DvipdfError, match=r"does not allow .*; give --flatten, or use --standard pdfa-2b"
    ):
        converted(tmp_path, *pages, standard="pdfa-1b", flatten=False)


def test_a_standard_that_has_transparency_keeps_it(tmp_path):
    pdf, _ = converted(tmp_path, GLASS, standard="pdfa-2b")
    assert "/ca" in transparency_in(pdf) and patches(pdf) == []


def test_verapdf_accepts_flattened_colours_inks_and_layers_as_pdfa_1(tmp_path):
    texlive_file("cmr10.pfb")
    inks = [STATES, GOLD, paint(".8 0 0 0 k 0 0 40 40 re f"), paint(INKS["spot"])]
    flattened(tmp_path, GLASS, inks, *layered(), standard="pdfa-1b")
    assert list(broken_rules([tmp_path / "ours.pdf"]).values()) == [("1b", [])]


def test_a_printer_shows_the_opacity_of_postscript_code_and_its_words_copy(tmp_path):
    need("gs")
    source = write_dvi(
        tmp_path, [BLUE, "ps: .5 .setfillconstantalpha", "color rgb 1 0 0", rule(30, 30), text("a")]
    )
    printed = Printed(tmp_path, source, flatten=True)
    assert printed.warnings == []
    assert raster(printed.path).getpixel((82, 62)) == near(128, 0, 128)
    with pikepdf.open(distil(printed.path)) as pdf:
        assert (transparency_in(pdf), words(pdf.filename)) == ([], ["a"])


def test_the_preflight_accepts_what_is_flattened_but_adds_up_its_inks(tmp_path):
    checked = {"preflight": True, "allow_lost_transparency": False, "pdf_version": "1.3"}
    page = [STATES, paint("1 1 0 0 k 0 0 40 40 re f"), paint("/Multiply gs 0 0 1 1 k 20 20 40 40 re f")]
    with pytest.raises(dvipdf.PreflightError, match=r"Multiply .*; give --flatten"):
        converted(tmp_path, page, **checked)
    flattened(tmp_path, page, **checked).close()
    with pytest.raises(dvipdf.PreflightError, match="page 1: flattened transparency takes 400% ink"):
        flattened(tmp_path, page, max_ink_coverage=330, **checked)


def test_a_form_that_is_recorded_too_late_is_named(tmp_path):
    late = ["pdf:bxobj @late width 90bp height 60bp", STATES, RED_GLASS, "pdf:exobj"]
    _, warnings = converted(tmp_path, ["pdf:uxobj @late"], late, flatten=True)
    assert ["page 1 uses a form before it is recorded" in warning for warning in warnings] == [True]


def test_a_region_of_too_many_pixels_is_refused(tmp_path):
    huge = ["pdf:pagesize width 190in height 190in", STATES, paint("/Half gs 0 -9000 9000 9000 re f")]
    with pytest.raises(dvipdf.LimitError, match=r"page 1 cannot be flattened: .* lower flatten_resolution"):
        dvipdf.convert(io.BytesIO(dvi(b"".join(map(special, huge)))), io.BytesIO(), flatten=True)


def test_an_annotation_with_transparency_is_named(tmp_path):
    note = "pdf:ann width 9bp height 9bp <</Subtype /Square /CA .5 /C [1 0 0]>>"
    _, warnings = converted(tmp_path, [note], flatten=True)
    assert ["an annotation has transparency" in warning for warning in warnings] == [True]
