"""The guard on what a document may read, under Windows's path rules and on a disk that ignores case."""

import ntpath
import os
import posixpath

import pytest

from dvipdf.texmf import guard
from dvipdf.texmf.search_path import SearchPlace, is_explicit, is_inside, parse_element
from tests.support.systems import symlink

TREE = r"C:\texlive\texmf-dist"


@pytest.mark.parametrize(
    "rest",
    [r"\tex/../../../secret", r"\tex\..\..\secret", "/tex/..\\../secret", r"\.. \secret", r"-other\file"],
)
def test_neither_separator_leads_out_of_a_tree(rest):
    assert not guard.stays_inside(TREE + rest, TREE, ntpath)


@pytest.mark.parametrize("path", [TREE + r"\tex\a.eps", "c:/TeXLive/texmf-dist/tex/./a.eps"])
def test_a_tree_holds_its_files_in_any_letter_case_and_with_either_separator(path):
    assert guard.stays_inside(path, TREE, ntpath) and is_inside(path, TREE, ntpath)


@pytest.mark.parametrize(
    ("path", "folder", "allowed"),
    [
        (r"c:\DOC\figs\a.eps", r"C:\doc", True),
        (r"D:\doc\a.eps", r"C:\doc", False),
        (r"C:doc\a.eps", r"C:\doc", False),
        (r"C:\doc/.ssh/key", r"C:\doc", False),
        (r"C:\a.eps", "C:\\", True),
        (r"\\host\share\doc\a.eps", r"\\HOST\share", True),
        (r"\\host\share2\a.eps", r"\\host\share", False),
    ],
)
def test_a_folder_shows_only_its_own_visible_files(path, folder, allowed):
    assert guard.is_visible_inside(path, folder, ntpath) == allowed


@pytest.mark.parametrize(
    "name",
    [
        *("CON", "nul.eps", "figs/Com1.tfm", "aux .eps", "C:LPT1", "CONIN$", "a.eps:stream"),
        *(r"\\.\pipe\x", r"\\?\C:\doc\a", r"\??\UNC\other\share\a", "//other/share/a", r"/\host\more\a"),
    ],
)
def test_devices_streams_and_foreign_shares_are_not_even_looked_at(name):
    folders = [r"C:\doc", r"\\host\share\doc"]
    assert not guard.may_look_at(name, folders, ntpath)
    assert guard.may_look_at(name, folders, posixpath)


@pytest.mark.parametrize("name", ["console.eps", "com10.tfm", r"D:\a.eps", "C:a.eps", "//HOST/share/b/a.eps"])
def test_ordinary_names_and_the_documents_own_share_are_looked_at(name):
    assert guard.may_look_at(name, [r"\\host\share\doc"], ntpath)


def test_a_name_with_a_drive_or_a_leading_dot_is_not_searched_for():
    names = ["C:a", "D:/a", r"\a", r".\a", r"..\a", r"\\host\share\a", r"figs\a", ".a"]
    assert [name for name in names if not is_explicit(name, ntpath)] == [r"figs\a", ".a"]


@pytest.mark.parametrize(
    ("element", "place"),
    [
        ("//host/share/fonts", SearchPlace(r"\\host\share\fonts")),
        (r"\\host\share\fonts//", SearchPlace(r"\\host\share\fonts", True)),
        ("!!D:/tex//Pk//", SearchPlace(r"D:\tex", True, ("pk",), True)),
        ("figs\\\\", SearchPlace(r"C:\doc\figs", True)),
        ("D://", SearchPlace("D:\\", True)),
    ],
)
def test_a_path_element_may_be_on_a_share_or_another_drive(element, place):
    assert parse_element(element, r"C:\doc", ntpath) == place


@pytest.mark.skipif(os.name == "nt", reason="Windows's path rules ignore case by themselves")
def test_another_letter_case_is_the_same_folder_only_if_the_disk_says_so(tmp_path):
    (tmp_path / "doc").mkdir()
    path, folder = f"{tmp_path}/DOC/a.eps", f"{tmp_path}/doc"
    if not (tmp_path / "DOC").exists():
        (tmp_path / "DOC").mkdir()
        assert not guard.is_visible_inside(path, folder)
        (tmp_path / "DOC").rmdir()
        symlink("doc", tmp_path / "DOC")  # Two spellings of one folder, as on a Mac.
    assert guard.is_visible_inside(path, folder)
