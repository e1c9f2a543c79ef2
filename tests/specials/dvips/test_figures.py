"""Figures that `psfile` places.

Places are in big points from the sheet's top left corner. The DVI origin is at (72, 72).
"""

import gzip
import io
import itertools

import pikepdf
import pytest
from PIL import Image
from pytest import approx

from tests.support.dvi import PT, down, put_rule

HEAD = "%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: 10 10 30 20\n"
BOX = "llx=10 lly=10 urx=30 ury=20"


@pytest.fixture
def figure(tmp_path):
    def write(code="10 10 20 10 rectfill", name="f.eps"):
        (tmp_path / name).write_text(HEAD + code)
        return tmp_path / name

    return write


def near(*box):
    return approx(box, abs=0.6)


@pytest.mark.parametrize(
    ("keywords", "box"),
    [
        ("", (82, 52, 102, 62)),
        ("hoffset=5 voffset=-10", (87, 62, 107, 72)),
        ("hscale=200 vscale=50", (92, 62, 132, 67)),
        ("angle=90 hscale=200", (32, 42, 52, 62)),
        ("hsize=15 vsize=18", (82, 54, 87, 62)),
        (f"{BOX} rwi=400", (72, 52, 112, 72)),
        (f"{BOX} rhi=50", (72, 67, 82, 72)),
        (f"{BOX} rwi=100 rhi=300", (72, 42, 82, 72)),
        ("llx=10 lly=10 urx=20 ury=15 rwi=100 clip", (72, 67, 82, 72)),
    ],
)
def test_each_keyword_places_the_figure_as_the_dvips_manual_says(convert, figure, keywords, box):
    figure()
    assert convert([f"psfile=f.eps {keywords}"]).ink() == near(*box)


def test_psfig_hangs_the_figure_from_its_top_left_corner(convert, figure):
    figure("initgraphics 0 0 99 99 rectfill showpage 1 2")
    sizes = " ".join(str(round(size * 65781.76)) for size in (40, 20, 10, 10, 30, 20))
    specials = [
        f"ps::[begin] {sizes} startTexFig",
        "ps:: doclip",
        "ps: plotfile f.eps",
        "ps::[end] endTexFig",
    ]
    page = convert(specials)
    assert (page.ink(), page.warnings) == (near(72, 72, 112, 92), [])


@pytest.mark.parametrize(
    "code",
    [
        "showpage erasepage << /PageSize [9 9] >> setpagedevice a4",
        "initgraphics initclip grestoreall grestore",
        "1 setgray gsave save 1 2 3 9 dict begin userdict /TeXDict null put",
        "clear cleardictstack nulldevice",
        "quit",
    ],
)
def test_a_figure_cannot_disturb_its_page(convert, figure, code):
    figure(code)
    pages = convert(["ps: 7", "psfile=f.eps", "ps: 7 ne {stop} if", put_rule(10 * PT, 10 * PT)])
    assert (pages.ink(), pages.warnings) == (near(72, 62, 82, 72), [])
    assert [page.get_size() for page in pages.pdf] == [(612, 792)]


def test_a_fault_names_the_figure_and_keeps_what_came_before_it(convert, figure):
    figure("10 10 20 10 rectfill nonsense 0 0 99 99 rectfill")
    page = convert(["psfile=f.eps"])
    assert page.ink() == near(82, 52, 102, 62)
    assert ["f.eps" in warning and "nonsense" in warning for warning in page.warnings] == [True]


def test_a_figure_that_is_used_again_is_stored_once(convert, figure):
    figure()
    pages = convert(["psfile=f.eps"], [down(10 * PT), "psfile=f.eps hscale=200"])
    with pikepdf.open(io.BytesIO(pages.data)) as pdf:
        forms = [item for item in pdf.objects if isinstance(item, pikepdf.Stream) and "/BBox" in item]
    assert (len(forms), pages.ink(1)) == (1, near(92, 62, 132, 72))


def test_a_file_that_takes_a_parameter_is_run_again_when_that_changes(convert, tmp_path):
    (tmp_path / "bar.ps").write_text("0 0 breadth 10 rectfill")
    pages = convert(*[[f"ps: /breadth {breadth} def", "psfile=bar.ps"] for breadth in (10, 30)])
    assert (pages.ink(0)[2], pages.ink(1)[2]) == near(82, 102)


@pytest.mark.parametrize("name", ["f.eps", "f.eps.gz", '"`gunzip -c f.eps.gz"'])
def test_a_packed_figure_needs_no_command(convert, figure, tmp_path, name):
    plain = figure()
    (tmp_path / "f.eps.gz").write_bytes(gzip.compress(plain.read_bytes()))
    plain.unlink()
    assert convert([f"psfile={name}"]).ink() == near(82, 52, 102, 62)


def test_a_bitmap_is_known_by_its_content_and_fills_the_box(convert, tmp_path):
    Image.new("L", (4, 4)).save(tmp_path / "f.eps", "PNG")
    assert convert(["psfile=f.eps llx=0 lly=0 urx=20 ury=10 rwi=400"]).ink() == near(72, 52, 112, 72)


def test_a_missing_figure_leaves_a_frame_and_a_warning(convert):
    page = convert([f"psfile=absent.eps {BOX} rwi=1000"])
    assert page.ink(scale=8) == near(72, 22, 172, 72)
    assert ["absent.eps was not found" in warning for warning in page.warnings] == [True]


def test_a_named_image_can_be_the_soft_mask_of_another(convert, figure):
    figure("20 20 scale 2 1 8 [2 0 0 1 0 0] <00ff> image", "mask.eps")
    figure("20 20 scale 1 1 8 [1 0 0 1 0 0] <00> image")
    mask = [
        "ps: [/_objdef {m} /NI pdfmark",
        "psfile=mask.eps hsize=0",
        "ps: [{m} << /Decode [1 0] >> /PUT pdfmark",
    ]
    image = ["ps: [/_objdef {i} /NI pdfmark", "psfile=f.eps", "ps: [{i} << /SMask {m} >> /PUT pdfmark"]
    assert convert(mask + image).ink() == approx((72, 52, 82, 72), abs=1)


def test_outside_the_documents_reach_only_a_figure_is_read(convert, tmp_path_factory):
    outside = tmp_path_factory.mktemp("outside")
    (outside / "f.eps").write_text(HEAD + "10 10 20 10 rectfill")
    (outside / "notes.txt").write_text("private")
    page = convert(
        [f"psfile={outside}/f.eps", f"psfile={outside}/notes.txt", f"ps: ({outside.as_posix()}/f.eps) run"]
    )
    assert page.ink() == near(82, 52, 102, 62)
    assert [warning.kind for warning in page.result.warnings] == ["refused", "refused", "postscript-error"]
    assert "private" not in "".join(page.warnings)


def test_code_can_run_a_packed_file_beside_the_document(convert, tmp_path):
    (tmp_path / "part.ps.gz").write_bytes(gzip.compress(b"0 0 10 10 rectfill"))
    assert convert(['" (part.ps) run']).ink() == near(72, 62, 82, 72)


def test_a_slow_figure_is_named_and_that_is_no_warning(convert, figure, monkeypatch):
    said = []
    monkeypatch.setattr("time.monotonic", itertools.count(step=6.0).__next__)
    monkeypatch.setattr("time.thread_time", itertools.count(step=0.1).__next__)
    monkeypatch.setattr("dvipdf.notices.Notices.inform", lambda self, message: said.append(message))
    figure("20000 {1 pop} repeat")
    assert convert(["psfile=f.eps"]).warnings == []
    assert sum("f.eps has been running for 10 s" in message for message in said) == 1
