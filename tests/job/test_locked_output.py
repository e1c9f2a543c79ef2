"""Outputs that another program has locked. The lock is imitated here; tests/windows has real ones."""

import errno
import os

import pytest

from dvipdf.cli.main import main
from tests.support.commands import page_count, rules_dvi


@pytest.fixture
def lock(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.dvi").write_bytes(rules_dvi(2))
    replace = os.replace

    def lock_file(name, attempts=100):
        refusals = iter(range(attempts))

        def replace_unless_locked(source, target):
            if os.path.basename(target) == name and next(refusals, None) is not None:
                raise PermissionError(errno.EACCES, "Access is denied", source)
            replace(source, target)

        monkeypatch.setattr(os, "replace", replace_unless_locked)

    return lock_file


@pytest.mark.parametrize(("flags", "names"), [([], ["a.pdf"]), (["-i"], ["a.001.pdf", "a.002.pdf"])])
def test_a_locked_output_is_named_and_every_old_file_is_kept(tmp_path, capsys, lock, flags, names):
    for name in names:
        (tmp_path / name).write_bytes(b"old")
    lock(names[-1])
    assert main([*flags, "a"]) == 1
    message = capsys.readouterr().err
    assert f"{names[-1]}: cannot be replaced" in message
    assert "viewer" in message
    assert all((tmp_path / name).read_bytes() == b"old" for name in names)
    assert not list(tmp_path.glob("*.part"))


def test_a_brief_lock_is_waited_for(tmp_path, lock):
    lock("a.pdf", attempts=2)
    assert main(["a"]) == 0
    assert page_count(tmp_path / "a.pdf") == 2
