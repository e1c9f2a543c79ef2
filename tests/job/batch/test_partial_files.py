"""A batch removes the partial files of jobs that died, and no other file."""

import os
import subprocess
import sys

import pytest

import dvipdf
from dvipdf.job.target import Outputs
from tests.support.commands import rules_dvi

# The process ends with no chance to tidy up, as if it were killed.
DIE_WHILE_WRITING = """
import os, sys
from dvipdf.job.target import Outputs
outputs = Outputs()
for path in sys.argv[1:]:
    outputs.open(path).write(b"%PDF")
os._exit(0)
"""


@pytest.fixture
def out(tmp_path):
    (tmp_path / "a.dvi").write_bytes(rules_dvi())
    (tmp_path / "out").mkdir()
    return tmp_path / "out"


def left_by_batch(out):
    outcomes = list(dvipdf.convert_many([out.parent / "a.dvi"], output_dir=out))
    assert [outcome.status != "failed" for outcome in outcomes] == [True]
    return sorted(set(os.listdir(out)) - {"a.pdf"})


def die_while_writing(*paths):
    subprocess.run([sys.executable, "-c", DIE_WHILE_WRITING, *paths], check=True)


def test_a_dead_jobs_files_go_even_if_nothing_needs_converting(out):
    assert left_by_batch(out) == []
    die_while_writing(out / "b.001", out / "b.002")
    assert len(os.listdir(out)) > 2
    assert left_by_batch(out) == []


def test_a_dead_jobs_files_go_though_another_process_has_its_number(out):
    die_while_writing(out / "b.pdf")
    for path in list(out.iterdir()):
        start, _, rest = path.name.split("-", 2)
        path.rename(out / f"{start}-{os.getpid()}-{rest}")
    assert left_by_batch(out) == []


def test_a_running_job_keeps_its_files_though_its_number_means_nothing_here(out, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(os, "getpid", lambda: 999_999_999)
        outputs = Outputs()
    for name in ("b.001", "b.002"):
        outputs.open(str(out / name)).write(name.encode())
    left_by_batch(out)
    outputs.commit()
    outputs.discard()
    assert left_by_batch(out) == ["b.001", "b.002"]
    assert (out / "b.001").read_bytes() == b"b.001"


def test_a_file_with_no_lock_goes_only_if_its_process_has_ended(out):
    (out / ".dvipdf-999999999-7f3a-0.part").touch()
    running = f".dvipdf-{os.getpid()}-7f3a-0.part"
    with open(out / running, "wb"):
        assert left_by_batch(out) == [running]


def test_a_users_files_stay(out):
    names = [".dvipdf-999999999-notes.part", ".dvipdf-old.part", "a.pdf.part", "dvipdf-999999999-7f-0.part"]
    for name in names:
        (out / name).touch()
    assert left_by_batch(out) == names
