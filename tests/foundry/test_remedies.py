"""Each message of dvipdf-font that gives a remedy is provoked, and then the remedy is followed."""

import re
import shutil

import pytest

from dvipdf.cli.font.main import main
from tests.support import xerox
from tests.support.dvi import block, pk, tfm, virtual_font
from tests.support.tools import outside_files, texlive_file

AFM = """StartFontMetrics 2.0
FontName Own
EncodingScheme FontSpecific
StartCharMetrics 1
C -1 ; WX 600 ; N H ; B 0 0 600 700 ;
EndCharMetrics
EndFontMetrics
"""


@pytest.fixture
def said(tmp_path, monkeypatch, capfd):
    """Runs dvipdf-font, and returns its status and what it said on standard error."""
    monkeypatch.chdir(tmp_path)

    def said(line):
        status = main(line.split())
        return status, capfd.readouterr().err

    return said


def test_a_font_with_no_baseline_is_raised_by_the_flag_that_is_shown(said, tmp_path):
    (tmp_path / "old.al").write_bytes(xerox.al_file(baseline=0))
    flag = re.search(r"--raise \d+", said("convert old.al x.pk")[1])[0]
    status, message = said(f"convert old.al x.pk {flag}")
    assert status == 0 and "baseline" not in message


def test_a_larger_size_is_advised_only_where_it_can_be_given(said, tmp_path):
    (tmp_path / "f.al").write_bytes(xerox.al_file())
    assert "larger size with --size" in said("convert f.al x.tfm --size 1")[1]
    assert said("convert f.al x.tfm --size 10")[0] == 0
    (tmp_path / "tall.600pk").write_bytes(pk({72: block(8, 1500, 42)}))
    status, message = said("convert tall.600pk x.tfm")
    assert status == 1 and "cannot hold" in message and "--size" not in message


def test_an_output_of_no_known_suffix_is_written_with_to(said, tmp_path):
    (tmp_path / "f.al").write_bytes(xerox.al_file())
    assert "or else --to, must be one of pk" in said("convert f.al x.font")[1]
    assert said("convert f.al x.font --to pk")[0] == 0


def test_a_font_of_a_dictionary_is_chosen_from_the_list(said, tmp_path):
    shutil.copy(outside_files("xerox") / "orbit/spruce.fonts", tmp_path)
    command = re.search("`dvipdf-font (.*)`", said("convert spruce.fonts y.pk")[1])[1]
    assert said(command)[0] == 0 and said("convert spruce.fonts y.pk --index 8")[0] == 0


def test_a_font_with_no_codes_takes_them_from_an_encoding(said, tmp_path):
    texlive_file("8r.enc")
    (tmp_path / "own.afm").write_text(AFM)
    assert "with -T" in said("afm2tfm own.afm")[1]
    assert said("afm2tfm own.afm -T 8r.enc")[0] == 0 and (tmp_path / "own.tfm").exists()


@pytest.mark.parametrize("flags", ["-t ec.enc -p ec.enc", "-T ec.enc"])
def test_glyphs_that_the_raw_font_does_not_reach_are_re_encoded(said, tmp_path, flags):
    shutil.copy(texlive_file("ptmr8a.afm"), tmp_path / "own.afm")
    assert "re-encode it with -p or -T" in said("afm2tfm own.afm rown -v own -t ec.enc")[1]
    status, message = said(f"afm2tfm own.afm rown -v own {flags}")
    assert status == 0 and "has no code" not in message


def test_the_raw_font_takes_the_name_that_is_suggested(said, tmp_path):
    shutil.copy(texlive_file("ptmr8a.afm"), tmp_path / "own.afm")
    name = re.search(r"name the raw (\w+)", said("afm2tfm own.afm -v own")[1])[1]
    assert said(f"afm2tfm own.afm {name} -v own")[0] == 0


def test_a_type_1_font_is_measured_from_its_afm_file(said):
    assert "give its AFM file" in said(f"afm2tfm {texlive_file('utmr8a.pfb')} own")[1]
    assert said(f"afm2tfm {texlive_file('utmr8a.afm')} own")[0] == 0


@pytest.mark.parametrize("folder", [".", "elsewhere"])
def test_a_virtual_fonts_local_font_is_found_here_or_on_tfmfonts(said, tmp_path, monkeypatch, folder):
    virtual_font(tmp_path, "face", {0: ("local", 1)}, {72: b"H"})
    assert "put it in this folder or on TFMFONTS" in said("vftovp face.vf")[1]
    (tmp_path / folder).mkdir(exist_ok=True)
    (tmp_path / folder / "local.tfm").write_bytes(tfm({72: 0.5}))
    monkeypatch.setenv("TFMFONTS", str(tmp_path / "elsewhere"))
    status, message = said("vftovp face.vf")
    assert status == 0 and "not found" not in message
