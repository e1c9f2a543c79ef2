"""Batches on disks that ignore letter case, and on Windows's drives and shares."""

import ntpath
import os
from types import SimpleNamespace

import pytest

from dvipdf import convert_many
from dvipdf.job import file_names
from dvipdf.job.batch import places, tasks
from tests.support.commands import page_count, rules_dvi
from tests.support.machine import bare_machine, put


@pytest.mark.parametrize("together", [True, False])
def test_outputs_that_differ_only_in_case_never_replace_each_other(tmp_path, monkeypatch, together):
    work = bare_machine(tmp_path, monkeypatch)
    put(work / "Doc.dvi", rules_dvi(1))
    put(work / "doc.xdv", rules_dvi(2))
    ignores_case = (work / "DOC.DVI").exists()
    assert places.ignores_case(str(work / "not/made/yet")) == ignores_case
    batches = [["Doc.dvi", "doc.xdv"]] if together else [["Doc.dvi"], ["doc.xdv"]]
    statuses = [outcome.status for batch in batches for outcome in convert_many(batch, "out", jobs=1)]
    assert statuses == ["converted", "failed" if ignores_case else "converted"]
    assert page_count(work / "out/Doc.pdf") == 1


@pytest.mark.parametrize("ignores_case", [True, False])
def test_a_mac_takes_both_forms_of_an_accented_letter_for_one(monkeypatch, ignores_case):
    monkeypatch.setattr(places, "sys", SimpleNamespace(platform="darwin"))
    monkeypatch.setattr(places, "ignores_case", lambda folder: ignores_case)
    key = places.Places().key
    assert key("\xe9.pdf") == key("e\u0301.pdf") != key("e.pdf")
    assert (key("\xe9.pdf") == key("\xc9.pdf")) == ignores_case


@pytest.mark.parametrize(
    ("sources", "targets"),
    [
        (r"C:\p\a\x.dvi c:\P\b\x.dvi", r"a\x.pdf b\x.pdf"),
        (r"C:\p\x.dvi D:\p\a\x.dvi D:\p\b\x.dvi", r"c\x.pdf d\a\x.pdf d\b\x.pdf"),
        (r"\\host\share\x.dvi \\host\share\a\x.dvi", r"x.pdf a\x.pdf"),
        (r"\\host\one\x.dvi \\host\two\x.dvi C:\x.dvi", r"host\one\x.pdf host\two\x.pdf c\x.pdf"),
        (r"\\?\C:\p\x.dvi \\.\D:\x.dvi", r"c\x.pdf d\x.pdf"),
    ],
)
def test_each_drive_or_share_gets_a_folder_when_there_are_several(monkeypatch, sources, targets):
    # These paths are only text: no disk or host is asked about them.
    rules = SimpleNamespace(**{**vars(ntpath), "isdir": lambda path: False})
    monkeypatch.setattr(tasks, "os", SimpleNamespace(path=rules))
    monkeypatch.setattr(tasks, "complete_source", str)
    planned = tasks.plan_tasks(sources.split(), r"E:\out", None)
    assert [task.target for task in planned] == [rf"E:\out\{name}" for name in targets.split()]


def test_files_are_told_apart_on_a_drive_without_inodes(tmp_path, monkeypatch):
    def stat_without_inode(path):
        return SimpleNamespace(st_dev=os.stat(path).st_dev, st_ino=0)

    monkeypatch.setattr(file_names, "os", SimpleNamespace(path=os.path, stat=stat_without_inode))
    one, other = put(tmp_path / "one"), put(tmp_path / "other")
    assert file_names.identity(one) == file_names.identity(f"{tmp_path}/./one") != file_names.identity(other)
