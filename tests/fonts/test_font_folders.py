"""A folder of fonts in paths.fonts, compared with the same fonts in TeX Live."""

import shutil

import pytest

from dvipdf.texmf.cache import Cache
from dvipdf.texmf.finder import Finder, SearchOptions
from tests.support.dvi import PT, Converted, dvi, use
from tests.support.tools import texlive_file


def folder_of(tmp_path, *files):
    """The option that names a folder with copies of these files, each kind in a subfolder."""
    for file in files:
        folder = tmp_path / "fonts" / file.rpartition(".")[2]
        folder.mkdir(parents=True, exist_ok=True)
        shutil.copy(texlive_file(file), folder)
    return {"paths": {"fonts": [f"{tmp_path / 'fonts'}//"]}}


def sample(name):
    return dvi(use(name, 30 * PT, checksum=0) + b"Hag" + bytes([128, 12, 128, 92]))


@pytest.mark.parametrize(
    ("name", "files"),
    [
        ("cmr10", "cmr10.pfb cmr10.tfm cm.map"),
        ("cmr10", "cmr10.pfb cmr10.tfm"),
        ("cmmi10", "cmmi10.pfb"),
        ("cmr10", "cmr10.pfb lmr10.pfb lm-rep-cmrm.enc lm-rep-cmtext.map cm.map"),
        ("cmr10", "cmr10.pfb lm-rep-cmtext.map cm.map texfonts.map"),
        ("ec-lmr10", "ec-lmr10.tfm lmr10.pfb lm-ec.enc lm.map"),
        ("ptmr8t", "ptmr8t.tfm ptmr8t.vf ptmr8r.tfm 8r.enc utmr8a.pfb psnfss.map"),
    ],
)
def test_with_no_tex_a_folder_gives_the_page_that_tex_live_does(tmp_path, monkeypatch, name, files):
    real, options = Converted(tmp_path, sample(name)), folder_of(tmp_path, *files.split())
    monkeypatch.setenv("PATH", "/nonexistent")
    assert "--set paths.fonts=FOLDER//" in Converted(tmp_path, sample(name)).warnings[0]
    page = Converted(tmp_path, sample(name), **options)
    assert page.warnings == [] and page.picture(scale=2) == real.picture(scale=2)


def test_a_folders_maps_fill_the_gaps_in_tex_lives_and_override_nothing(tmp_path):
    options = folder_of(tmp_path, "cmss10.pfb")
    (tmp_path / "fonts" / "own.map").write_text("face CMSS10 <cmss10.pfb\ncmr10 CMSS10 <cmss10.pfb\n")
    (tmp_path / "fonts" / "linker.map").write_bytes(b"main \0\1\2\n")
    shutil.copy(texlive_file("cmss10.tfm"), tmp_path / "fonts" / "face.tfm")
    assert "add its folder to paths.fonts" in Converted(tmp_path, sample("face")).warnings[0]
    for name, same in (("face", "cmss10"), ("cmr10", "cmr10")):
        page = Converted(tmp_path, sample(name), **options)
        assert page.warnings == [] and page.picture() == Converted(tmp_path, sample(same)).picture()


def test_a_font_file_with_no_map_line_and_another_layout_warns(tmp_path):
    shutil.copy(texlive_file("utmr8a.pfb"), tmp_path / "face.pfb")
    shutil.copy(texlive_file("ecrm1000.tfm"), tmp_path / "face.tfm")
    (warning,) = Converted(tmp_path, dvi(use("face") + bytes([128, 233]))).warnings
    assert "(no map line), which has another layout" in warning


def test_a_map_that_is_added_to_the_folder_changes_what_a_job_would_read(tmp_path):
    def finder():
        options = SearchOptions({"fonts": ["fonts//"]}, (), 600, None, False, 64)
        return Finder(options, Cache(None), str(tmp_path))

    (tmp_path / "fonts" / "deep").mkdir(parents=True)
    first = finder()
    assert first.in_font_folders("map") == []
    assert all(finder().repeat(search) == answer for search, answer in first.searches.answers.items())
    (tmp_path / "fonts" / "deep" / "new.map").touch()
    assert any(finder().repeat(search) != answer for search, answer in first.searches.answers.items())
