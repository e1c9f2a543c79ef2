import io
import re

import pikepdf
import pytest
from pytest import approx

import dvipdf
from dvipdf import PreflightError
from tests.support.dvi import PT, Converted, block_font, dvi, put_rule, right, save, special, use
from tests.support.printing import distil
from tests.support.tools import ROOT, need, run, typeset

INK = put_rule(10 * PT, 40 * PT)
MM = 72 / 25.4
DRAWINGS = [
    r"Just $\displaystyle\int_0^\infty f$ and {\it a jolly f}",
    r'x\special{" 12 setlinewidth 0 0 moveto 40 70 lineto 80 0 lineto stroke}',
    r'x\special{" 0 0 moveto 90 90 -90 90 0 0 curveto fill 1 setgray 0 200 90 90 rectfill}',
    r'x\special{" 0 0 30 20 rectclip 0 0 90 0 360 arc fill}',
    r"\special{ps: gsave currentpoint 2 copy translate 30 rotate neg exch neg exch translate}"
    r"Turned\special{ps: grestore}",
    r"x\special{psfile=shape.eps angle=30}",
]


@pytest.mark.parametrize("format", ["pdf", "eps"])
@pytest.mark.parametrize("drawing", DRAWINGS)
def test_the_tight_box_is_within_a_point_of_ghostscripts(tmp_path, drawing, format):
    (tmp_path / "shape.eps").write_text("%!\n%%BoundingBox: 0 0 9 9\n50 50 30 0 360 arc fill\n")
    path = typeset(tmp_path, rf"\nopagenumbers\null\vskip 3in\hskip 2in {drawing}\bye")
    run("dvips", "-q", "-t", "letter", "doc.dvi", cwd=tmp_path)
    measured = run("gs", "-q", "-sDEVICE=bbox", "-o", "-", "doc.ps", cwd=tmp_path).stderr
    out = tmp_path / f"out.{format}"
    dvipdf.convert(path, out, tight=True, paper="letter")

    def stated(text):
        return [float(side) for side in re.search(rb"%%HiResBoundingBox: (.*)", text)[1].split()]

    box = stated(out.read_bytes()) if format == "eps" else boxes(out.read_bytes())["/MediaBox"]
    assert box == approx(stated(measured), abs=1)


def boxes(data):
    with pikepdf.open(io.BytesIO(data)) as pdf:
        return {
            key: [float(side) for side in box] for key, box in pdf.pages[0].items() if key.endswith("Box")
        }


def test_a_tight_page_has_its_margin_and_a_blank_one_still_opens(tmp_path):
    page = Converted(tmp_path, dvi(INK, b""), tight=True, tight_margin="5bp")
    assert page.pdf[0].get_size() == approx((49.85, 19.96), abs=0.01)
    assert page.ink(scale=4) == approx((5, 5, 44.85, 14.96), abs=0.4)
    assert page.ink(1) is None


def test_camera_copy_has_trim_bleed_marks_and_a_slug(tmp_path):
    page = Converted(tmp_path, dvi(INK, numbers=[7]), profile="camera")
    found = boxes(page.data)
    assert found["/TrimBox"] == [0, 0, 612, 792]
    assert found["/BleedBox"] == approx([-3 * MM, -3 * MM, 612 + 3 * MM, 792 + 3 * MM], abs=0.01)
    assert found["/MediaBox"] == approx([-15 * MM, -15 * MM, 612 + 15 * MM, 792 + 15 * MM], abs=0.01)
    assert "doc.dvi page 7" in " ".join(page.text().split())
    corner = page.picture(scale=8).convert("L").crop((0, 0, 8 * 50, 8 * 50))
    edge, inside_bleed = round(8 * 15 * MM), round(8 * 12 * MM)
    assert corner.getpixel((edge, 100)) < 100 and corner.getpixel((100, edge)) < 100
    assert corner.crop((inside_bleed, inside_bleed, 400, 400)).getextrema() == (255, 255)


def test_mirrored_and_negative_pages(tmp_path):
    assert Converted(tmp_path, dvi(INK), mirror=True).ink() == approx((500, 62, 540, 72), abs=0.6)
    negative = Converted(tmp_path, dvi(INK), negative=True).picture()
    assert (negative.getpixel((80, 66)), negative.getpixel((300, 300))) == ((255, 255, 255), (0, 0, 0))


@pytest.mark.parametrize("format", ["pdf", "ps"])
@pytest.mark.parametrize(
    ("commands", "cause"),
    [
        (use("absent") + b"A", "absent is missing"),
        (use("blocks") + b"B", "no character 66"),
        (use("coarse") + b"A", "coarse has a low resolution: 300 dpi"),
        (
            special('" 72 72 scale 2 2 8 [2 0 0 2 0 0] <00ff00ff> image'),
            "2 x 2 pixels has a low resolution: 2 dpi",
        ),
        (put_rule(PT // 10, PT), "rule is too thin: 0.100 pt"),
        (special('" .1 setlinewidth 0 0 moveto 9 9 lineto stroke'), "line is too thin"),
        (right(-100 * PT) + INK, "outside the trim"),
        (special("psfile=absent.eps"), "absent.eps"),
        (special("mystery"), "mystery"),
    ],
)
def test_the_preflight_fails_the_job_with_page_and_cause(tmp_path, commands, cause, format):
    block_font(tmp_path, dpi=2400, codes=[65])
    block_font(tmp_path, "coarse", dpi=300, codes=[65])
    source = save(tmp_path, dvi(INK, commands, INK))
    with pytest.raises(PreflightError) as caught:
        dvipdf.convert(
            source, tmp_path / f"doc.{format}", profile="camera", make_fonts=False, warn_specials=False
        )
    assert any(cause in fault for fault in caught.value.faults)
    assert all(fault.startswith("page 2: ") for fault in caught.value.faults)
    assert not (tmp_path / f"doc.{format}").exists()


def test_a_fault_is_listed_for_each_page_that_has_it(tmp_path):
    with pytest.raises(PreflightError) as caught:
        Converted(tmp_path, dvi(special("mystery"), INK, special("mystery")), preflight=True)
    assert [fault[:6] for fault in caught.value.faults] == ["page 1", "page 3"]


@pytest.mark.parametrize(("profile", "font"), [("proof", "pcrr8r"), ("camera", "ptmb8r")])
def test_one_tfm_file_serves_a_virtual_font_for_each_profile(tmp_path, profile, font):
    samples = ROOT / "samples"
    page = Converted(tmp_path, samples / "profiles.dvi", profile=samples / f"{profile}.yaml")
    assert page.result.fonts[:2] == ("title", font)


def test_sections_go_to_numbered_files_and_copies_repeat_pages(tmp_path):
    source = save(tmp_path, dvi(*[INK] * 5))
    result = dvipdf.convert(source, tmp_path / "out.pdf", split=True, section_pages=2)
    assert result.outputs == tuple(str(tmp_path / f"out.00{number}.pdf") for number in (1, 2, 3))
    assert [len(pikepdf.open(path).pages) for path in result.outputs] == [2, 2, 1]
    assert Converted(tmp_path, source, collated_copies=2, page_copies=3).result.pages == 30


@pytest.mark.parametrize("format", ["pdf", "ps"])
def test_camera_copy_drops_links_and_keeps_other_annotations(tmp_path, format):
    codes = [
        "pdf:ann width 9bp height 9bp << /Subtype /Link /A << /S /URI /URI (a:b) >> >>",
        '" [ /Rect [0 0 9 9] /Subtype /Link /Action << /Subtype /URI /URI (a:b) >> /ANN pdfmark',
        '" [ /Rect [0 0 9 9] /Subtype /Text /Contents (note) /ANN pdfmark',
    ]
    out = tmp_path / f"out.{format}"
    dvipdf.convert(save(tmp_path, dvi(b"".join(map(special, codes)))), out, profile="camera")
    with pikepdf.open(out if format == "pdf" else distil(out)) as pdf:
        assert [annotation.Subtype for annotation in pdf.pages[0].Annots] == ["/Text"]


@pytest.mark.parametrize("split", [False, True])
@pytest.mark.parametrize("owner", ["@thispage", "@pages"])
def test_a_documents_crop_box_does_not_hide_the_marks(tmp_path, owner, split):
    source = save(tmp_path, dvi(special(f"pdf:put {owner} << /CropBox [0 0 612 792] >>") + INK, INK))
    result = dvipdf.convert(source, tmp_path / "out.pdf", paper="letter", crop_marks=True, split=split)
    with pikepdf.open(result.outputs[0]) as pdf:
        assert float(pdf.pages[0].cropbox[0]) == approx(-15 * MM, abs=0.01)


@pytest.mark.parametrize(
    ("name", "shown"),
    [
        ("Łódź-őrség", "Łódź-őrség.dvi"),
        ("the\u0300se", "thèse.dvi"),
        ("глава", "глава.dvi"),
        ("日本", "<U+65E5><U+672C>.dvi"),
        ("begin" + "x" * 200 + "end", r"beginx+\.\.\.x+end.dvi"),
    ],
)
def test_the_slug_shows_any_file_name(tmp_path, name, shown):
    if name.startswith(("Łódź", "глава")):
        need("kpsewhich")  # These letters come from installed fonts.
    source = save(tmp_path, dvi(INK)).rename(tmp_path / f"{name}.dvi")
    page = Converted(tmp_path, source, profile="camera")
    assert re.match(shown.replace("U+", r"U\+") + " +page 1", page.text())
