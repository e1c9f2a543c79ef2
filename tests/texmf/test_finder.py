import os
import subprocess

import pytest

from dvipdf.errors import FormatError, LimitError
from dvipdf.job.settings import make_finder, settings_from_options
from dvipdf.texmf import index
from dvipdf.texmf.expansion import MAX_EXPANSIONS, expand_braces
from dvipdf.texmf.finder import Finder
from tests.support.machine import bare_machine, put, small_tex, write_ls_r
from tests.support.systems import named_pipe, put_script, symlink
from tests.support.tools import run, texlive_file


@pytest.fixture
def work(tmp_path, monkeypatch):
    files = dict.fromkeys(
        ["fonts/tfm/a/one.tfm", "fonts/tfm/a/two.tfm", "doc/three.tfm", "tex/p/figs/a.eps"], ""
    )
    files["fonts/map/texfonts.map"] = "@c old names\ninclude more.map\n"
    files["fonts/map/more.map"] = "one uno % an alias\n"
    return small_tex(tmp_path, monkeypatch, files)


@pytest.mark.parametrize(
    ("name", "kind", "format"),
    [
        ("cmr10", "tfm", "tfm"),
        ("circle10", "tfm", "tfm"),
        ("ptmr7t", "vf", "vf"),
        ("cmr10", "type1", "type1 fonts"),
        ("8r.enc", "enc", "enc files"),
        ("psfonts.map", "map", "map"),
        ("special.pro", "header", "PostScript header"),
        ("config.ps", "config", "dvips config"),
    ],
)
def test_tex_lives_files_are_found_where_kpsewhich_finds_them(name, kind, format):
    expected = run("kpsewhich", "-progname=dvips", f"-format={format}", name, text=True).stdout.strip()
    assert Finder.plain().find(name, kind) == expected


@pytest.mark.parametrize(
    "path",
    [
        "{0}/x",
        "{0}/x:",
        ":{0}/x",
        "{0}/y::{0}/x",
        "{0}/x//",
        "{0}//deep",
        "{0}/{{y,x}}/mid/deep",
        "$TEXMF/doc",
        "~/f",
    ],
)
def test_a_path_in_the_environment_means_what_it_means_to_kpsewhich(work, tmp_path, monkeypatch, path):
    for name in ("x/one.tfm", "x/mid/deep/four.tfm", "x/.hidden/five.tfm", "home/f/two.tfm"):
        put(tmp_path / name)
    monkeypatch.setenv("TFMFONTS", path.format(tmp_path))
    names = ["one", "two", "three", "four", "five"]
    expected = run("kpsewhich", *(f"{name}.tfm" for name in names), check=False, text=True).stdout.split()
    assert expected
    assert list(filter(None, (Finder.plain().find(name, "tfm") for name in names))) == expected


def test_the_order_is_document_settings_environment_home_tree_installation(work, tmp_path, monkeypatch):
    monkeypatch.setenv("TFMFONTS", f"{tmp_path}/variable:")
    settings = settings_from_options(paths={"tfm": tmp_path / "configured"})
    for folder in ("tex/fonts/tfm/a", "home/texmf/fonts/tfm/b", "variable", "configured", "document"):
        path = put(tmp_path / folder / "one.tfm")
        assert make_finder(settings).for_document(str(tmp_path / "document")).find("one", "tfm") == path


def test_a_warm_run_starts_no_process_even_for_a_miss(work, monkeypatch):
    expected = Finder.plain().find("one", "tfm")
    monkeypatch.delattr(subprocess, "Popen")
    finder = Finder.plain()
    assert (finder.find("one", "tfm"), finder.find("absent", "tfm")) == (expected, None)
    assert finder.make_bitmap("absent", 600) is None


def test_a_new_ls_r_is_noticed(work, tmp_path):
    assert Finder.plain().find("new", "tfm") is None
    path = put(tmp_path / "tex/fonts/tfm/new.tfm")
    write_ls_r(tmp_path / "tex")
    assert Finder.plain().find("new", "tfm") == path


@pytest.mark.parametrize("damage", [lambda data: b"", lambda data: data[:-9], lambda data: data[::-1]])
def test_a_damaged_index_is_built_again(work, tmp_path, damage):
    Finder.plain().find("one", "tfm")
    for entry in (tmp_path / "cache/dvipdf").iterdir():
        entry.write_bytes(damage(entry.read_bytes()))
    assert Finder.plain().find("one", "tfm") == str(tmp_path / "tex/fonts/tfm/a/one.tfm")


@pytest.mark.parametrize("name", ["uno", "ONE", "one.tfm"])
def test_a_font_is_found_by_an_alias_or_in_another_letter_case(work, tmp_path, name):
    assert Finder.plain().find(name, "tfm") == str(tmp_path / "tex/fonts/tfm/a/one.tfm")


def test_a_figure_may_have_a_folder_another_case_or_be_gzipped(work, tmp_path):
    local = put(work / "pics/B.EPS.gz")
    finder = Finder.plain()
    assert finder.find("figs/a.eps", "figure") == str(tmp_path / "tex/tex/p/figs/a.eps")
    assert finder.find("other/a.eps", "figure") is None
    assert finder.find("./pics/b.eps", "figure") == local


def test_with_no_tex_the_documents_folder_still_serves(tmp_path, monkeypatch):
    path = put(bare_machine(tmp_path, monkeypatch) / "own.tfm")
    finder = Finder.plain()
    assert (finder.has_tex, finder.find("own", "tfm"), finder.find("cmr10", "tfm")) == (False, path, None)


def test_an_installation_that_tells_no_paths_is_asked_for_each_file(tmp_path, monkeypatch):
    bare_machine(tmp_path, monkeypatch)
    path = put(tmp_path / "elsewhere/one.tfm")
    put_script(tmp_path / "bin/kpsewhich", f'#!/bin/sh\n[ "$3" = one.tfm ] && echo {path}\n')
    assert Finder.plain().find("one", "tfm") == path


def test_a_walk_ends_at_a_loop_of_links_and_at_its_limit(work, tmp_path, monkeypatch):
    path = put(tmp_path / "home/texmf/fonts/tfm/a/b/deep.tfm")
    symlink("..", tmp_path / "home/texmf/fonts/tfm/a/loop")
    assert Finder.plain().find("deep", "tfm") == path
    monkeypatch.setattr(index, "MAX_FOLDERS_WALKED", 2)
    assert Finder.plain().find("deep", "tfm") is None


def test_a_document_may_read_only_its_own_folder_and_the_search_paths(work, tmp_path):
    secret = put(tmp_path / "secret")
    symlink(secret, work / "link")
    finder = Finder.plain()
    assert finder.may_read(put(work / "below/file")) and finder.may_read(finder.find("one", "tfm"))
    outside = [secret, f"{work}/link", "../secret", f"{tmp_path}/tex/../secret", f"{work}2/file"]
    outside += [put(work / ".netrc"), put(work / ".ssh/key")]
    assert [path for path in outside if finder.may_read(path)] == []


def test_only_regular_files_within_the_limit_are_read(work):
    finder = make_finder(settings_from_options(limits={"input_megabytes": 1}))
    named_pipe("pipe")
    with pytest.raises(FormatError, match="not a regular file"):
        finder.read("pipe")
    with pytest.raises(LimitError, match="1 MB"):
        finder.read(put(work / "large", bytes(2**20 + 1)))
    assert finder.read(put(work / "small", "x")) == b"x"
    assert finder.files_read == [str(work / "small")]


def test_tex_lives_own_bitmaps_are_found():
    texlive_file("cmr10.600pk")
    path, dpi = Finder.plain().find_bitmap("cmr10", 600)
    assert "ljfour" in path and dpi == 600


@pytest.mark.parametrize(
    ("name", "kind", "options"),
    [
        ("dvipdfmx.cfg", "dvipdfmx_config", ["-progname=dvipdfmx", "-format=other text files"]),
        ("kanjix.map", "dvipdfmx_map", ["-progname=dvipdfmx"]),
        ("FOGRA39L_coated.icc", "icc", []),
    ],
)
def test_dvipdfmxs_files_and_profiles_are_found(name, kind, options, tmp_path):
    expected = run("kpsewhich", *options, name, text=True).stdout.strip()
    assert Finder.plain().find(name, kind) == expected
    own = put(tmp_path / name)
    assert Finder.plain(tmp_path).find(name, kind) == (expected if kind == "dvipdfmx_config" else own)


def test_another_letter_case_in_an_earlier_folder_wins(work, tmp_path):
    # The Kpathsea manual, "Casefolding examples", example 2.
    with open(tmp_path / "texmf.cnf", "a") as file:
        file.write("texmf_casefold_search = 1\n")
    path = put(work / "ONE.tfm")
    assert os.path.samefile(Finder.plain().find("one", "tfm"), path)


def test_accents_match_whether_or_not_they_are_composed(work):
    path = put(work / "cafe\u0301.eps")
    assert os.path.samefile(Finder.plain().find("caf\u00e9.eps", "figure"), path)


def test_a_new_texmf_cnf_and_a_variable_that_it_uses_are_noticed(work, tmp_path, monkeypatch):
    paths = {name: put(tmp_path / name / "b.eps") for name in ("first", "second")}
    monkeypatch.setenv("TEXMFCNF", f"{tmp_path}/new{os.pathsep}{tmp_path}")
    assert Finder.plain().find("b.eps", "figure") is None
    put(tmp_path / "new/texmf.cnf", f"TEXPICTS = {tmp_path}/$PROJECT\n")
    for name, path in paths.items():
        monkeypatch.setenv("PROJECT", name)
        assert Finder.plain().find("b.eps", "figure") == path


def test_a_further_texfonts_map_and_an_included_one_are_on_the_record(work, tmp_path):
    Finder.plain().find("uno", "tfm")
    warm = Finder.plain()
    warm.find("uno", "tfm")
    assert {"texfonts.map", "more.map"} <= set(map(os.path.basename, warm.searches.files()))

    def is_unchanged():
        fresh = Finder.plain()
        return all(fresh.repeat(search) == found for search, found in warm.searches.answers.items())

    assert is_unchanged()
    put(tmp_path / "tex/fonts/map/later/texfonts.map", "two dos\n")
    write_ls_r(tmp_path / "tex")
    assert not is_unchanged()


def test_paths_in_a_dvips_file_follow_the_environment_of_each_run(work, tmp_path, monkeypatch):
    monkeypatch.setenv("DVIPSRC", put(tmp_path / "rc", "S $FIGS/{none,lib}:\n"))
    for name in ("first", "second"):
        path = put(tmp_path / name / "lib/b.eps")
        monkeypatch.setenv("FIGS", str(tmp_path / name))
        assert make_finder(settings_from_options()).find("b.eps", "figure") == path


def test_a_name_is_expanded_but_may_also_be_meant_as_it_is(work, tmp_path, monkeypatch):
    monkeypatch.setenv("LOOP", "$LOOP/x")
    finder = Finder.plain()
    for name in ("a$HOME.eps", "{a,b}.eps", "$LOOP.eps", "~a.eps"):
        path = put(work / name)
        assert finder.find(name, "figure") == path
    path = put(work / "d.eps")
    assert finder.find("{c,d}.eps", "figure") == path
    assert not finder.may_read(put(tmp_path / "home/secret")) and finder.find("~/secret", "figure")


def test_braces_expand_in_the_manuals_order_and_only_up_to_the_limit():
    assert expand_braces("x{A,B}{1,2}y") == ["xA1y", "xB1y", "xA2y", "xB2y"]
    assert len(expand_braces("{a,b}" * 60)) == MAX_EXPANSIONS
