import json
import math
import re
from contextlib import suppress

import pytest
from fontTools.pens.areaPen import AreaPen
from fontTools.pens.recordingPen import RecordingPen
from fontTools.ttLib import TTFont
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image, ImageDraw, ImageFont

from dvipdf.cli.font.main import main
from dvipdf.errors import DvipdfError
from dvipdf.fonts.xerox.choice import Choice
from dvipdf.formats.pk import decode_pk
from dvipdf.foundry.conversion.convert import FORMATS, convert_font, encode_font
from dvipdf.foundry.conversion.source import read_source
from tests.support import xerox
from tests.support.bitmaps import damaged, glyph, ink, read_by_tex_live
from tests.support.dvi import pk
from tests.support.tools import outside_files, run, texlive_file


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def sample(tmp_path):
    def write(name, file="Test10"):
        (tmp_path / file).write_bytes(xerox.SAMPLES[name])
        return file

    return write


def convert(*words):
    return main(["convert", *map(str, words)])


def test_gf_to_pk_gives_the_bytes_that_gftopk_gives(tmp_path):
    source = outside_files("fonts") / "cmr10.600gf"
    run("gftopk", source, "theirs.pk")
    assert convert(source, "ours.600pk") == 0
    assert (tmp_path / "ours.600pk").read_bytes() == (tmp_path / "theirs.pk").read_bytes()


@pytest.mark.parametrize(("font", "magnification"), [("logo10", 0.1), ("cminch", 1)])
def test_metafonts_output_packs_as_gftopk_packs_it_and_comes_back(font, magnification, tmp_path):
    texlive_file(f"{font}.mf")
    run("mf", rf"\mode=cx; mag={magnification}; mode_setup; batchmode; input {font}", check=False)
    [source] = tmp_path.glob("*gf")
    run("gftopk", source, "theirs.pk")
    assert (convert(source, "ours.pk"), convert("theirs.pk", "back.gf")) == (0, 0)
    assert b"!" not in run("gftype", "back.gf").stdout
    run("gftopk", "back.gf", "again.pk")
    assert len({(tmp_path / f"{name}.pk").read_bytes() for name in ("ours", "theirs", "again")}) == 1


def test_every_real_raster_font_becomes_a_pk_file_in_which_tex_live_finds_its_ink(tmp_path):
    folder = outside_files("xerox")
    expected = json.loads((folder / "expected.json").read_text())
    rasters = {name: facts for name, facts in expected.items() if "ink_pixels" in facts}
    assert len(rasters) == 20
    for name, facts in rasters.items():
        (tmp_path / "unnamed").write_bytes((folder / name).read_bytes())
        assert convert("unnamed", "x.pk") == 0
        found = read_by_tex_live(tmp_path / "x.pk")
        assert (len(found), sum(len(pixels) for pixels, _ in found.values())) == (
            facts["glyphs"],
            facts["ink_pixels"],
        )
        a = facts["A"] or facts["sample"]
        assert found[a.get("code", 65)] == (ink(glyph(a["rows"], a["x_offset"], a["y_offset"])), a["advance"])


@pytest.mark.parametrize("name", [name for name in xerox.SAMPLES if name != "Widths"])
def test_every_format_becomes_files_that_other_programs_accept(name, sample, tmp_path):
    assert convert(sample(name), *[f"x.{suffix}" for suffix in FORMATS]) == 0
    assert b"!" not in run("gftype", "x.gf").stdout
    assert run("bdftopcf", "x.bdf").stderr == b""
    listed = run("tftopl", "x.tfm")
    assert (listed.stdout, listed.stderr) == ((tmp_path / "x.pl").read_bytes(), b"")
    checksum = re.search(rb"Checksum = (-?\d+)", run("pktype", "x.pk").stdout)[1]
    assert f"(CHECKSUM O {int(checksum) % 2**32:o})".encode() in listed.stdout


def test_the_metrics_are_those_of_the_glyphs(sample):
    assert convert(sample("KernedStrike"), "x.tfm", "--resolution", "72.27") == 0
    listed = " ".join(run("tftopl", "x.tfm", text=True).stdout.split())
    assert "(DESIGNSIZE R 10.0)" in listed
    assert "(CHARACTER C F (CHARWD R 0.5) (CHARHT R 0.3) (CHARDP R 0.1) )" in listed


def test_widths_become_metrics_and_nothing_else(sample, capsys):
    assert convert(sample("Widths"), "x.tfm") == 0
    assert "(CHARACTER C H (CHARWD R 0.75) (CHARHT R 0.8)" in " ".join(
        run("tftopl", "x.tfm", text=True).stdout.split()
    )
    assert convert("Test10", "x.pk") == 1
    assert "Test10: has widths but no glyphs" in capsys.readouterr().err


def test_outlines_are_drawn_at_the_resolution_in_the_outputs_name(sample, tmp_path):
    assert convert(sample("SF"), "x.100pk", "--size", "7.227") == 0
    ring = {(x, y) for x in range(8) for y in range(8) if not (2 <= x < 6 and 2 <= y < 6)}
    assert read_by_tex_live(tmp_path / "x.100pk") == {32: (set(), 9), 79: (ring, 9)}


def test_an_opentype_font_has_the_outlines_the_advances_and_the_style(sample):
    assert convert(sample("SF"), "x.otf") == 0
    font, pen = TTFont("x.otf"), AreaPen()
    letter = font.getGlyphSet()[font.getBestCmap()[ord("O")]]
    letter.draw(pen)
    assert (pen.value, letter.width) == (800**2 - 400**2, 900)
    assert ImageFont.truetype("x.otf").getname() == ("Test", "Bold Italic")


@pytest.mark.parametrize("suffix", ["bdf", "otf"])
def test_freetype_draws_a_converted_bitmap_pixel_for_pixel(suffix, sample):
    assert convert(sample("AL"), f"x.{suffix}", "--resolution", "72.27") == 0
    image = Image.new("L", (30, 10))
    ImageDraw.Draw(image).text((0, 5), "FG", 255, ImageFont.truetype(f"x.{suffix}", 10), anchor="ls")
    black = {(x, 4 - y) for x in range(30) for y in range(10) if image.getpixel((x, y)) > 127}
    assert black == ink(glyph(xerox.F, 1, -1)) | {(5 + x, 0) for x in range(20)}


def test_a_pk_font_goes_to_an_alto_and_back(tmp_path):
    source = outside_files("fonts") / "Symbol10.300pk"
    for suffix in ("ac", "ks"):
        assert (convert(source, f"x.{suffix}"), convert(f"x.{suffix}", f"{suffix}.pk")) == (0, 0)
    assert read_by_tex_live(tmp_path / "ks.pk") == read_by_tex_live(tmp_path / "ac.pk")
    fonts = [decode_pk(path.read_bytes(), "f") for path in (source, tmp_path / "ac.pk")]
    assert fonts[0].hppp == pytest.approx(fonts[1].hppp, abs=1)
    assert [ink(g) for _, g in sorted(fonts[0].glyphs.items())] == [ink(g) for g in fonts[1].glyphs.values()]


def test_the_outputs_name_picks_from_a_dictionary(tmp_path, capsys):
    source = outside_files("xerox") / "orbit/spruce.fonts"
    assert (convert(source, "apl10.pk"), convert(source, "x.pk", "--index", "8")) == (0, 0)
    assert (tmp_path / "apl10.pk").read_bytes() == (tmp_path / "x.pk").read_bytes()
    assert convert(source, "y.pk") == 2
    assert "could be meant; choose by family" in capsys.readouterr().err
    assert convert(source, "Helvetica10.pk") == 1
    assert "file ends before" in capsys.readouterr().err


def test_a_font_with_no_baseline_is_converted_as_it_is_with_a_warning(tmp_path, capsys):
    (tmp_path / "old.al").write_bytes(xerox.al_file(baseline=0))
    assert convert("old.al", "x.pk") == 0
    assert "warning: old.al: it records no baseline" in capsys.readouterr().err


def test_a_failure_writes_none_of_the_outputs(sample, tmp_path):
    (tmp_path / "x.pk").write_bytes(b"older")
    assert convert(sample("AL"), "x.pk", "no-folder/x.tfm") == 1
    assert convert("Test10", "x.pk", "x.al", "--raise", "200") == 1
    assert {path.name for path in tmp_path.iterdir()} == {"Test10", "x.pk"}
    assert (tmp_path / "x.pk").read_bytes() == b"older"


@pytest.mark.parametrize(
    ("words", "status", "problem"),
    [
        ("f.al f.al", 2, "f.al: is the font being converted"),
        ("f.al x.ttf", 2, "x.ttf: the output's suffix"),
        ("absent x.pk", 1, "absent: cannot be read"),
        ("cut.al x.pk", 1, "cut.al: byte 530: file ends before the end of character 70"),
        ("text x.pk", 1, "text: is not a font in a format that dvipdf reads"),
        ("f.al x.tfm --size 1", 1, "x.tfm: character 71 is over 16 times the design size"),
        ("huge x.pk", 1, "huge: is larger than the limit of 256 MB"),
    ],
)
def test_a_mistake_gets_one_line(words, status, problem, sample, tmp_path, capsys):
    sample("AL", "f.al")
    (tmp_path / "cut.al").write_bytes(xerox.al_file()[:530])
    (tmp_path / "text").write_text("Not a font at all.\n")
    with open("huge", "wb") as sparse:
        sparse.truncate(257 << 20)
    assert convert(*words.split()) == status
    [line] = capsys.readouterr().err.splitlines()
    assert line.startswith(f"dvipdf-font: {problem}")


def spline_font(width=90, side=80):
    character = xerox.sf_character(79, xerox.sf_square(0, side))
    return (character.replace("WIDTH 90", f"WIDTH {width}") + "STOP\r").encode()


WIDE_SD = xerox.pdp10(1024) + xerox.sd_segment(xerox.SD_ARCH)[4:]
TINY_TEX_FONT = xerox.prepress({"type": 3, "data": xerox.AC_F, "face": 253})  # a design size of 0.5 pt


@pytest.mark.parametrize(
    ("data", "words", "problem"),
    [
        (spline_font(width=100_100), "x.pk", "WIDTH is 1001 em"),
        (xerox.prepress({"type": 2, "data": WIDE_SD, "ec": 71, "micas": 0}), "x.pk", "a width of 1024 em"),
        (xerox.ears_file(xerox.K_MATRIX, 2, height=1025), "x.pk", "an impossible place or size"),
        (spline_font(side=1700), "x.otf", "over 16 em, which OpenType cannot hold"),
        (spline_font(width=90_000), "x.pk --size 10", "the advance or the place of character 79"),
        (TINY_TEX_FONT, "x.pk --size 2000 --resolution 10000", "the size or the resolution is too large"),
        (TINY_TEX_FONT, "x.gf --size 2000 --resolution 10000", "the size or the resolution is too large"),
        (TINY_TEX_FONT, "x.tfm", "a TFM file cannot hold this font"),
    ],
    ids=["SF width", "SD width", "EP height", "OpenType size", "PK advance", "PK dpi", "GF dpi", "TFM size"],
)
def test_a_character_too_large_for_its_format_is_refused(data, words, problem, tmp_path, capsys):
    (tmp_path / "f").write_bytes(data)
    assert convert("f", *words.split()) == 1
    [line] = capsys.readouterr().err.splitlines()
    assert problem in line and [path.name for path in tmp_path.iterdir()] == ["f"]


@settings(max_examples=300)
@given(st.sampled_from(list(xerox.SAMPLES.values())).flatmap(damaged) | st.binary(), st.sampled_from(FORMATS))
def test_damaged_bytes_give_a_file_or_an_error(data, format_name):
    with suppress(DvipdfError):
        assert encode_font(read_source(data, "f", Choice()), format_name, "out")[0]


def test_a_printers_bitmap_becomes_curves(tmp_path):
    span = range(-40, 40)
    disc = glyph(["".join("#" if abs(complex(x + 0.5, y + 0.5)) < 40 else "." for x in span) for y in span])
    (tmp_path / "disc.600pk").write_bytes(pk({65: disc._replace(tfm_width=1 << 20)}))
    convert_font(str(tmp_path / "disc.600pk"), [str(tmp_path / "disc.otf")])
    shape, steps, area = TTFont(tmp_path / "disc.otf").getGlyphSet()["A"], RecordingPen(), AreaPen()
    shape.draw(steps)
    shape.draw(area)
    assert 4 <= [verb for verb, _ in steps.value].count("curveTo") <= 8 and len(steps.value) < 16
    assert area.value == pytest.approx(math.pi * (40 * 1000 * 72.27 / 6000) ** 2, rel=0.01)
