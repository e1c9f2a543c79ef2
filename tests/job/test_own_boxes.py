"""A page's own TrimBox and BleedBox, under marks, profiles, the preflight and imposition."""

import pikepdf
import pytest
from pytest import approx

import dvipdf
from dvipdf import PreflightError
from tests.support.dvi import PT, down, dvi, put_rule, right, save, special
from tests.support.printing import distil, pdf_picture
from tests.support.tools import texlive_file, typeset

MM = 72 / 25.4
PAPER = special("papersize=400bp,500bp")
INK = put_rule(10 * PT, 40 * PT)
BOXES = "/TrimBox [40 30 340 450] /BleedBox [25 15 355 465]"
WAYS = {
    "@thispage": f"pdf:put @thispage << {BOXES} >>",
    "@pages": f"pdf:put @pages << {BOXES} >>",
    "PAGE": f"ps:[ {BOXES} /PAGE pdfmark",
    "PAGES": f"ps:[ {BOXES} /PAGES pdfmark",
    "PUT": f"ps:[ {{ThisPage}} << {BOXES} >> /PUT pdfmark",
    "bop-hook": f"! userdict /bop-hook {{ [ {BOXES} /PAGE pdfmark }} put",
    "header": "header=boxes.pro",
}
OWN = special(WAYS["@thispage"])
both_formats = pytest.mark.parametrize("format", ["pdf", "ps"])


class Trimmed:
    """A job's warnings and its PDF, which Ghostscript makes from PostScript output."""

    def __init__(self, folder, data, format="pdf", **options):
        (folder / "boxes.pro").write_text(WAYS["bop-hook"][1:])
        source = save(folder, data) if isinstance(data, bytes) else data
        result = dvipdf.convert(source, folder / f"out.{format}", **options)
        self.warnings = " ".join(map(str, result.warnings))
        path = folder / result.outputs[0]
        self.path = path if format == "pdf" else distil(path)

    def box(self, name, page=0):
        """A box, measured from the corner of the MediaBox."""
        with pikepdf.open(self.path) as pdf:
            found = pdf.pages[page]
            corner = [float(side) for side in found.mediabox][:2]
            return [float(side) - corner[axis % 2] for axis, side in enumerate(found[f"/{name}"])]

    def size(self, name, page=0):
        left, bottom, right, top = self.box(name, page)
        return approx((right - left, top - bottom), abs=0.1)


@both_formats
@pytest.mark.parametrize("way", WAYS)
def test_marks_stand_at_the_documents_own_trim(tmp_path, format, way):
    pages = dvi(PAPER + special("background gray 0.5") + INK + special(WAYS[way]))
    out = Trimmed(tmp_path, pages, format, crop_marks=True, bleed="3mm", marks_margin="50bp")
    assert not out.warnings
    assert out.box("MediaBox") == approx([0, 0, 400, 520], abs=0.1)
    assert out.box("TrimBox") == approx([50, 50, 350, 470], abs=0.1)
    assert out.box("BleedBox") == approx([35, 35, 365, 485], abs=0.1)
    picture = pdf_picture(out.path, dpi=288).convert("L")
    assert picture.crop((4 * 49, 4 * 15, 4 * 51, 4 * 16)).getextrema()[0] < 128  # a crop mark
    in_bleed, past_bleed = (picture.getpixel((4 * x, 4 * 150)) for x in (363, 367))
    assert (in_bleed, past_bleed) == (approx(128, abs=25), 255)


@both_formats
@pytest.mark.parametrize(
    "text", [WAYS["@pages"], WAYS["PAGES"], f"ps:[ {{Page1}} << {BOXES} >> /PUT pdfmark"]
)
@pytest.mark.parametrize("options", [{}, {"split": True}, {"sheet": "a4"}])
def test_a_later_page_may_give_the_boxes(tmp_path, format, text, options):
    out = Trimmed(tmp_path, dvi(PAPER + INK, INK + special(text)), format, profile="camera", **options)
    assert (out.size("TrimBox"), out.size("BleedBox")) == ((300, 420), (330, 450))


@both_formats
def test_each_page_keeps_its_boxes_in_any_order(tmp_path, format):
    pages = dvi(PAPER + INK, INK + special(WAYS["PAGE"]), INK)
    out = Trimmed(tmp_path, pages, format, crop_marks=True, reverse=True, first_page=2, page_copies=2)
    assert [out.size("TrimBox", page) for page in range(4)] == [(400, 500)] * 2 + [(300, 420)] * 2


@pytest.mark.parametrize("way", ["@pages", "PAGES"])
def test_a_page_that_is_left_out_may_give_the_boxes(tmp_path, way):
    out = Trimmed(tmp_path, dvi(PAPER + special(WAYS[way]), INK), crop_marks=True, first_page=2)
    assert out.size("TrimBox") == (300, 420)


def test_a_cover_keeps_its_trim_for_the_print_shop(tmp_path):
    texlive_file("FOGRA39L_coated.icc")
    boxes = "pdf:put @thispage << /TrimBox [8.5 8.5 428.03 603.78] /BleedBox [0 0 436.53 612.28] >>"
    specials = ["papersize=154mm,216mm", "background cmyk 0 .5 1 0", boxes]
    out = Trimmed(tmp_path, dvi(b"".join(map(special, specials))), profile="print-shop")
    assert (out.size("TrimBox"), out.size("BleedBox")) == ((148 * MM, 210 * MM), (154 * MM, 216 * MM))
    assert "Box" not in out.warnings


def test_bleed_alone_starts_at_the_own_trim_and_keeps_the_paper(tmp_path):
    out = Trimmed(tmp_path, dvi(PAPER + special("pdf:put @thispage <</TrimBox [40 30 340 450]>>")), bleed=9)
    assert (out.box("MediaBox"), out.box("BleedBox")) == ([0, 0, 400, 500], [31, 21, 349, 459])


@pytest.mark.parametrize(
    ("boxes", "warning", "bleed"),
    [
        ("/TrimBox [40 30 340 450] /BleedBox [37 27 343 453]", "reaches 1.1 mm past the trim", (306, 426)),
        ("/TrimBox [40 30 340 450] /BleedBox [40 30 340 450]", "", (318, 438)),
        ("/BleedBox [0 0 400 500]", "no TrimBox", (418, 518)),
        ("/TrimBox [500 0 600 100]", "no rectangle on the paper", (418, 518)),
        ("/TrimBox (a4)", "no rectangle on the paper", (418, 518)),
    ],
)
def test_boxes_that_fall_short_get_a_warning(tmp_path, boxes, warning, bleed):
    out = Trimmed(tmp_path, dvi(PAPER + special(f"pdf:put @thispage <<{boxes}>>")), crop_marks=True, bleed=9)
    assert warning in out.warnings and bool(warning) == bool(out.warnings)
    assert out.size("BleedBox") == bleed


def test_a_tight_page_loses_the_boxes_of_the_whole_one(tmp_path):
    pages = dvi(PAPER + INK + special(WAYS["@pages"]) + OWN)
    assert Trimmed(tmp_path, pages, tight=True, crop_marks=True).size("TrimBox") == (39.85, 9.96)
    with pikepdf.open(Trimmed(tmp_path, pages, tight=True).path) as pdf:
        assert "/TrimBox" not in pdf.pages[0] and "/TrimBox" not in pdf.Root.Pages


@both_formats
def test_the_boxes_are_mirrored_with_the_page(tmp_path, format):
    out = Trimmed(tmp_path, dvi(PAPER + INK + special(WAYS["PAGE"])), format, mirror=True)
    assert out.box("TrimBox") == approx([60, 30, 360, 450], abs=0.1)


def faults(folder, commands, **options):
    try:
        Trimmed(folder, dvi(PAPER + commands + OWN), preflight=True, **options)
    except PreflightError as error:
        return " ".join(error.faults)
    return ""


@pytest.mark.parametrize(("shift", "is_lost"), [(-40, False), (-55, True), (-68, True)])
def test_the_preflight_finds_text_past_the_own_bleed(tmp_path, shift, is_lost):
    rule = right(shift * PT) + put_rule(PT, (10 if shift == -68 else 40) * PT)
    assert ("outside the trim" in faults(tmp_path, rule)) == is_lost


@pytest.mark.parametrize(("shift", "falls_short"), [(-20, False), (-32, True), (-50, False)])
def test_the_preflight_finds_art_that_stops_at_the_own_trim(tmp_path, shift, falls_short):
    art = down(100 * PT) + right(shift * PT) + put_rule(50 * PT, 90 * PT)
    assert ("trim at the left" in faults(tmp_path, art, allow_art_at_trim=False)) == falls_short


@both_formats
@pytest.mark.parametrize("driver", ["dvips", "dvipdfmx"])
def test_a_document_with_its_own_marks_passes_as_camera_copy(tmp_path, format, driver):
    text = rf"\documentclass[a5paper,{driver}]{{article}}\usepackage[pdfbox]{{gentombow}}"
    source = typeset(tmp_path, text + r"\begin{document}Text\end{document}", "latex")
    out = Trimmed(tmp_path, source, format, profile="camera", min_line_width=0)
    assert not out.warnings
    assert (out.size("TrimBox"), out.size("BleedBox")) == ((148 * MM, 210 * MM), (154 * MM, 216 * MM))


@both_formats
@pytest.mark.parametrize("way", ["@thispage", "PAGE", "PAGES", "bop-hook"])
def test_imposition_goes_by_the_own_trim(tmp_path, format, way):
    pages = dvi(PAPER + special(WAYS[way]) + INK, *[special(WAYS[way]) + INK] * 3)
    centred = Trimmed(tmp_path, pages, format, sheet=(500, 620))
    assert centred.box("TrimBox") == approx([100, 100, 400, 520], abs=0.1)
    folded = Trimmed(tmp_path, pages, format, booklet=True, sheet=(800, 600))
    assert not folded.warnings
    assert folded.box("TrimBox") == approx([100, 90, 700, 510], abs=0.1)
    assert "changes their trimmed size" in Trimmed(tmp_path, pages, format, booklet=True, sheet="a5").warnings
    assert not Trimmed(tmp_path, pages, format, booklet=True, sheet="a5", fit=True).warnings
