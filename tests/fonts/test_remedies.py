"""Each warning about a font or a map is provoked, and then its remedy is followed."""

import re
import shlex
import shutil
import struct

import pytest

from dvipdf.cli.main import main
from tests.fonts.test_maps import VERA
from tests.support.dvi import PT, dvi, special, tfm, use
from tests.support.tools import need, texlive_file

ELSEWHERE = "--set paths.fonts=elsewhere"


@pytest.fixture
def said(tmp_path, monkeypatch, capfd):
    """Converts a page with some flags, and returns the warnings."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "elsewhere").mkdir()

    def said(page, flags="", identity=2):
        (tmp_path / "a.dvi").write_bytes(dvi(page, identity=identity))
        assert main([*shlex.split(flags), "a.dvi"]) == 0
        return "\n".join(line for line in capfd.readouterr().err.splitlines() if "warning:" in line)

    return said


def test_a_lost_tfm_file_is_found_in_paths_fonts(said, tmp_path):
    (tmp_path / "own.map").write_text("face Courier\n")
    (tmp_path / "elsewhere" / "face.tfm").write_bytes(tfm({72: 0.6}, checksum=7))
    page = use("face", checksum=7) + b"H"
    assert "add its folder to paths.fonts" in said(page, "-u +own.map")
    assert said(page, f"-u +own.map {ELSEWHERE}") == ""


@pytest.mark.parametrize(("page", "flags"), [(b"", "-u +own.map"), (special("pdf:mapfile own.map"), "")])
def test_a_lost_map_is_found_in_paths_map(said, tmp_path, page, flags):
    (tmp_path / "elsewhere" / "own.map").write_text("face Courier\n")
    assert "add its folder to paths.map" in said(page, flags)
    assert said(page, f"{flags} --set paths.map=elsewhere") == ""


@pytest.mark.parametrize("folder", ["sub", "with space"])
def test_the_flag_that_adds_a_map_can_be_typed_as_it_is_shown(said, tmp_path, folder):
    texlive_file("cmdunh10.pfb")
    (tmp_path / folder).mkdir()
    (tmp_path / folder / "own.map").write_text("face Courier\n")
    page = use("cmdunh10") + b"H"
    flag = re.search("write (-u .*) instead", said(page, f'-M -u "{folder}/own.map"'))[1]
    assert said(page, f"-M {flag}") == ""
    assert said(page, f'-M --set "extra_maps={folder}/own.map"') == ""


def test_a_font_that_metafont_could_make_says_so(said, tmp_path):
    need("mf", "gftopk")
    source = "mode_setup; font_size 10pt#; beginchar(72,5pt#,5pt#,0); fill unitsquare scaled w; endchar; end"
    (tmp_path / "square.mf").write_text(source + "\n")
    assert "leave out -M, or set make_fonts to true" in said(use("square") + b"H", "-M")
    assert said(use("square") + b"H", "--set make_fonts=true") == ""


@pytest.mark.parametrize(("file", "code"), [("cmss10.pfb", ""), ("ec.enc", '"ECEncoding ReEncodeFont"')])
def test_a_file_that_a_map_line_names_is_found_in_paths_fonts(said, tmp_path, file, code):
    own = "own" + file[-4:]
    shutil.copy(texlive_file(file), tmp_path / "elsewhere" / own)
    (tmp_path / "own.map").write_text(f"face Courier {code} <{own}\n")
    assert "add its folder to paths.fonts" in said(use("face") + b"H", "-u +own.map")
    assert said(use("face") + b"H", f"-u +own.map {ELSEWHERE}") == ""


@pytest.mark.parametrize(
    ("wrong", "hint", "right"),
    [
        ("face Courier '.2 SlantFont'", "straight ones", 'face Courier ".2 SlantFont"'),
        ("face Courier .2 SlantFont", "must stand in quotes", 'face Courier ".2 SlantFont"'),
        ("face CMSS10 cmss10.pfb", "as in <cmss10.pfb", "face CMSS10 <cmss10.pfb"),
        ("  face Courier", "remove the indent", "face Courier"),
        ("face.tfm Courier", "bare name", "face Courier"),
        ("face Courier <8r.enc", "NAME ReEncodeFont", 'face Courier "TeXBase1Encoding ReEncodeFont" <8r.enc'),
    ],
)
def test_a_map_line_that_is_corrected_as_advised_works(said, tmp_path, wrong, hint, right):
    texlive_file("cmss10.pfb")
    (tmp_path / "own.map").write_text(wrong + "\n")
    assert hint in said(use("face") + b"H", "-u +own.map")
    (tmp_path / "own.map").write_text(right + "\n")
    assert said(use("face") + b"H", "-u +own.map") == ""


@pytest.mark.parametrize("suffix", ["ttf", "otf", "pfb"])
def test_a_font_of_xetexs_is_found_in_paths_fonts(said, tmp_path, suffix):
    source = (
        VERA
        if suffix == "ttf"
        else texlive_file({"otf": "lmroman10-regular.otf", "pfb": "cmr10.pfb"}[suffix])
    )
    shutil.copy(source, tmp_path / "elsewhere" / f"moved.{suffix}")
    name = f"/another/machine/moved.{suffix}".encode()
    definition = struct.pack(">BiiHB", 252, 0, 10 * PT, 0, len(name)) + name + bytes(4)
    page = definition + b"\xab" + struct.pack(">BiHiiH", 253, 5 * PT, 1, 0, 0, 40)
    assert "add its folder to paths.fonts" in said(page, identity=7)
    assert said(page, ELSEWHERE, identity=7) == ""


def test_a_map_line_gives_postscript_code_its_font(said, tmp_path):
    shutil.copy(texlive_file("cmss10.pfb"), tmp_path / "own.pfb")
    page = special('" /Own-Sans findfont 10 scalefont setfont 0 0 moveto (H) show')
    form = re.search(r"\((NAME NAME <FILE.pfb)\)", said(page))[1]
    (tmp_path / "own.map").write_text(form.replace("NAME", "Own-Sans").replace("FILE", "own") + "\n")
    assert said(page, "-u +own.map") == ""


def test_lost_subfont_definitions_are_found_in_paths_sfd(said, tmp_path):
    (tmp_path / "elsewhere" / "Own.sfd").write_text("00 0x0000_0x00FF\n")
    (tmp_path / "own.map").write_text(f"part@Own@ unicode {VERA.as_posix()}\n")
    (tmp_path / "part00.tfm").write_bytes(tfm({72: 0.75}))
    assert "add their folder to paths.sfd" in said(use("part00") + b"H", "-u +own.map")
    assert said(use("part00") + b"H", "-u +own.map --set paths.sfd=elsewhere") == ""


def test_a_japanese_font_and_its_map_are_found_in_paths_fonts(said, tmp_path):
    shutil.copy(texlive_file("HaranoAjiGothic-Regular.otf"), tmp_path / "elsewhere" / "own.otf")
    shutil.copy(texlive_file("rml.tfm"), tmp_path / "kanji.tfm")
    (tmp_path / "elsewhere" / "own.map").write_text("kanji H own.otf\n")
    page = use("kanji") + b"\x81\x24\x22"
    for flags in ("", "-u +elsewhere/own.map"):
        assert "add its folder to paths.fonts" in said(page, flags)
        assert said(page, f"{flags} {ELSEWHERE}") == ""
