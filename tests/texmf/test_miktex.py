"""A mock of MiKTeX's kpsewhich, which names its trees and finds files but expands no search path."""

import os
import sys

import pytest

from dvipdf.job.settings import make_finder, settings_from_options
from dvipdf.texmf.finder import Finder
from dvipdf.texmf.kinds import KINDS
from tests.support.machine import bare_machine, put
from tests.support.systems import put_script

pytestmark = pytest.mark.skipif(os.name == "nt", reason="the mock is a script")

MOCK = """#!{python} -IS
import os, sys
root = {root!r}
print(*sys.argv[1:], file=open(root + "/calls", "a"))
options = dict(word[1:].partition("=")[::2] for word in sys.argv[1:] if word[0] == "-")
if "expand-braces" in options:
    print(options["expand-braces"].replace("$TEXMFVAR", root + "/data"))
for name in sys.argv[1:]:
    if options.get("format") == "pk":
        name = "dpi" + options["dpi"] + "/" + name.partition(".")[0] + ".pk"
    path = os.path.join(root, "install", options.get("format", "").replace("/", "-"), name)
    if os.path.isfile(path):
        print(path)
"""


@pytest.fixture
def calls(tmp_path, monkeypatch):
    """A function that gives the calls of kpsewhich since it was last used."""
    bare_machine(tmp_path, monkeypatch)
    put_script(tmp_path / "bin/kpsewhich", MOCK.format(python=sys.executable, root=str(tmp_path)))
    put(tmp_path / "data/miktex/data/le/0.fndb-5")

    def new_calls():
        lines = (tmp_path / "calls").read_text().splitlines()
        put(tmp_path / "calls")
        return lines

    return new_calls


def test_every_kind_of_file_is_found_and_may_be_read(calls, tmp_path):
    finder = Finder.plain()
    for name, kind in KINDS.items():
        if kind.format and name not in ("pk", "gf"):
            file_name = name + "".join(kind.suffixes[:1])
            path = put(tmp_path / "install" / kind.format.replace("/", "-") / file_name)
            assert finder.find(name, name) == path
            assert finder.may_read(path)
    assert not finder.may_read(put(tmp_path / "install/other"))


def test_many_fonts_take_one_call_and_the_next_run_takes_none(calls, tmp_path):
    paths = {f"f{n}": put(tmp_path / f"install/tfm/f{n}.tfm") if n % 3 else None for n in range(40)}
    for expected_calls in (1, 0):
        finder = Finder.plain()
        finder.expect(paths, "tfm")
        assert {name: finder.find(name, "tfm") for name in paths} == paths
        made = calls()
        assert sum("-format=tfm" in call for call in made) == expected_calls
    assert made == []


def test_a_new_package_and_a_removed_file_are_noticed(calls, tmp_path):
    assert Finder.plain().find("new", "tfm") is None
    path = put(tmp_path / "install/tfm/new.tfm")
    put(tmp_path / "data/miktex/data/le/0.fndb-5", "refreshed")
    assert Finder.plain().find("new", "tfm") == path
    os.remove(path)
    assert Finder.plain().find("new", "tfm") is None


def test_a_miss_is_not_kept_if_there_is_no_database_to_watch(calls, tmp_path):
    os.remove(tmp_path / "data/miktex/data/le/0.fndb-5")
    assert Finder.plain().find("new", "tfm") is None
    path = put(tmp_path / "install/tfm/new.tfm")
    assert Finder.plain().find("new", "tfm") == path


def test_pk_fonts_come_from_the_trees_or_from_kpsewhich_if_metafont_may_run(calls, tmp_path):
    kept = put(tmp_path / "data/fonts/pk/ljfour/public/cm/dpi600/one.pk")
    made = put(tmp_path / "install/pk/dpi720/two.pk")
    forbidden = make_finder(settings_from_options(make_fonts=False))
    assert forbidden.find_bitmap("one", 600) == (kept, 600)
    assert forbidden.find_bitmap("two", 720) is forbidden.make_bitmap("two", 720) is None
    assert not any("-format=pk" in call for call in calls())
    assert Finder.plain().make_bitmap("two", 720) == (made, 720)
    assert Finder.plain().find_bitmap("two", 720) == (made, 720)


@pytest.mark.parametrize("name", ["-version", "../../calls", "$HOME/x", "a\nb"])
def test_a_documents_name_is_never_an_option_or_a_way_out_of_the_trees(calls, name):
    finder = Finder.plain()
    calls()
    assert finder.find(name, "figure") is None
    assert calls() == []
