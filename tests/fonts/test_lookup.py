import io

import pikepdf
import pytest
from pytest import approx

import dvipdf
from dvipdf.fonts.standins.metrics import known_metrics
from dvipdf.formats.tfm import decode_metrics
from tests.support.dvi import (
    PT,
    Converted,
    block,
    block_font,
    dvi,
    pk,
    save,
    special,
    tfm,
    use,
    virtual_font,
    walk,
)
from tests.support.tools import ROOT, texlive_file, typeset

ONE_LETTER = dvi(use("face", 100 * PT) + b"H")


@pytest.fixture
def no_tex(monkeypatch):
    monkeypatch.setenv("PATH", "/nonexistent")


def mapped(folder, line, data=ONE_LETTER, **options):
    (folder / "own.map").write_text(line + "\n")
    return Converted(folder, data, extra_maps=[folder / "own.map"], **options)


def descriptor(page):
    with pikepdf.open(io.BytesIO(page.data)) as pdf:
        (font,) = pdf.pages[0].Resources.Font.values()
        return str(font.BaseFont), set(font.get("/FontDescriptor", {}))


def test_the_order_is_map_then_virtual_font_then_bitmap_unless_configured(tmp_path):
    block_font(tmp_path)
    block_font(tmp_path, "face")
    virtual_font(tmp_path, "face", {0: ("blocks", 1)}, {72: b"v"})
    (tmp_path / "own.map").write_text("face Courier\n")

    def source(**options):
        (run,) = dvipdf.read(save(tmp_path, dvi(use("face") + b"H")), **options).pages[0].events
        return run.font.face.name

    assert source(extra_maps=[tmp_path / "own.map"]) == "Courier"
    assert source() == "blocks"
    assert source(lookup_order=["resident", "bitmap", "vf"]) == "face"


def test_added_maps_beat_main_ones_where_the_last_and_the_first_line_win(tmp_path):
    (tmp_path / "two.map").write_text("face Courier\nface Helvetica\n")
    (tmp_path / "one.map").write_text("face Times-Bold\n")

    def face(**options):
        return dvipdf.read(save(tmp_path, ONE_LETTER), **options).pages[0].events[0].font.face.name

    assert face(maps=[tmp_path / "two.map"]) == "Courier"
    assert face(maps=[tmp_path / "one.map"], extra_maps=[tmp_path / "two.map"]) == "Helvetica"


def test_a_resident_font_is_embedded_unless_left_to_the_reader(tmp_path, no_tex):
    assert "/FontFile3" in descriptor(mapped(tmp_path, "face Helvetica"))[1]
    name, entries = descriptor(mapped(tmp_path, "face Helvetica", embed_resident=False))
    assert name == "/Helvetica" and "/FontFile3" not in entries


def test_widths_come_from_the_afm_file_where_there_is_no_tfm_file(tmp_path):
    afm = "StartFontMetrics 2.0\nFontName Courier\nStartCharMetrics 1\nC 72 ; WX 250 ; N H ; B 0 0 1 1 ;\n"
    (tmp_path / "face.afm").write_text(afm + "EndCharMetrics\nEndFontMetrics\n")
    (tmp_path / "own.map").write_text("face Courier\n")
    assert walk(tmp_path, use("face", 100 * PT), b"HH", extra_maps=[tmp_path / "own.map"])[1][2] == 25 * PT


def test_the_slant_is_not_multiplied_by_the_extension(tmp_path):
    plain, changed = (
        mapped(tmp_path, f'face Helvetica "{code}"').ink() for code in ("", "2 ExtendFont .5 SlantFont")
    )
    height = plain[3] - plain[1]
    assert changed[2] - 72 == approx(2 * (plain[2] - 72) + 0.5 * height, abs=1.5)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("face Face <absent.pfb", "absent.pfb"),
        ('face Courier "Own ReEncodeFont" <absent.enc', "absent.enc"),
        ("face Face <damaged.pfb", "damaged.pfb"),
    ],
)
def test_a_map_line_that_cannot_be_followed_makes_a_missing_font(tmp_path, line, cause):
    (tmp_path / "damaged.pfb").write_bytes(b"\x80\x01\xff\xff\0\0%!PS")
    page = mapped(tmp_path, line)
    assert page.text() == "H" and len(page.warnings) == 1 and cause in page.warnings[0]


def test_a_font_whose_only_line_cannot_be_read_is_missing(tmp_path):
    page = mapped(tmp_path, 'face Courier "x SlantFont"')
    of_line, of_font = page.warnings
    assert page.text() == "H" and "own.map, line 1" in of_line and "face is missing" in of_font


@pytest.mark.parametrize("file", ["face.tfm", "face.vf", "face.600pk"])
def test_a_damaged_font_file_is_named_and_counts_as_missing(tmp_path, file):
    block_font(tmp_path, "face")
    (tmp_path / file).write_bytes((b"\xf7\xca" if file == "face.vf" else (tmp_path / file).read_bytes())[:20])
    page = Converted(tmp_path, dvi(use("face") + b"H"))
    assert page.text() == "H" and any(file in warning for warning in page.warnings)


def test_a_wrong_checksum_warns_and_a_zero_one_does_not(tmp_path):
    (tmp_path / "face.tfm").write_bytes(tfm({72: 0.5}, checksum=7))
    (tmp_path / "face.600pk").write_bytes(pk({72: block(9, 9, 42)}, checksum=7))
    assert Converted(tmp_path, dvi(use("face", checksum=0) + b"H")).warnings == []
    assert "checksum" in Converted(tmp_path, dvi(use("face", checksum=8) + b"H")).warnings[0]


def test_a_character_that_the_font_lacks_warns_once(tmp_path):
    block_font(tmp_path, codes=[65])
    page = Converted(tmp_path, dvi(use("blocks") + b"ABBA"))
    assert page.text() == "AA" and len(page.warnings) == 1 and "character 66" in page.warnings[0]


def test_property_lists_serve_where_nothing_is_compiled(tmp_path):
    block_font(tmp_path)
    character = "(CHARACTER C A (CHARWD R 2.0) (MAP (SETCHAR C b)))"
    (tmp_path / "source.vpl").write_text(f"(MAPFONT D 0 (FONTNAME blocks))\n{character}\n")
    assert walk(tmp_path, use("source"), b"AA") == [("blocks", 98, 0, 0), ("blocks", 98, 20 * PT, 0)]


def test_with_no_tex_the_sample_is_readable_with_one_warning(tmp_path, no_tex):
    page = Converted(tmp_path, ROOT / "samples" / "demo.dvi")
    assert "ligatures of “efficient office” included" in " ".join(page.text().split())
    assert len(page.warnings) == 1 and "no TeX installation" in page.warnings[0]


def test_stand_ins_are_placed_by_the_true_widths(tmp_path, monkeypatch):
    text = r"Office \textbf{bold} $\alpha\le\sum_i$ \textbullet"
    path = typeset(tmp_path, r"\documentclass{article}\begin{document}" + text + r"\end{document}", "latex")

    def places():
        runs = [event for event in dvipdf.read(path).pages[0].events if isinstance(event, dvipdf.GlyphRun)]
        return [(glyph, run.v) for run in runs for glyph in run.glyphs()]

    with_tex = places()
    monkeypatch.setenv("PATH", "/nonexistent")
    assert places() == with_tex


@pytest.mark.parametrize("name", ["cmr10", "cmbx12", "cmmi7", "cmex10", "ecrm1000"])
def test_the_table_of_widths_agrees_with_the_tfm_files(name):
    assert (
        known_metrics(name).em_widths()
        == decode_metrics(texlive_file(f"{name}.tfm").read_bytes(), name).em_widths()
    )


def test_with_no_tex_latexs_own_header_is_not_missed_until_code_runs(tmp_path, no_tex):
    header = special("header=l3backend-dvips.pro")
    assert Converted(tmp_path, dvi(header)).warnings == []
    assert "l3backend-dvips.pro" in Converted(tmp_path, dvi(header + special("ps: 1 pop"))).warnings[0]
