"""limits.job_seconds and limits.job_megabytes, on the command and on a batch's workers."""

import json
import signal
import subprocess
import sys

import pytest

import dvipdf as library
from dvipdf.errors import ConfigError
from dvipdf.job.settings import settings_from_options
from tests.support.commands import dvipdf, interrupt, page_count, rules_dvi, start_interruptible, wait_until
from tests.support.machine import bare_machine, put
from tests.support.systems import skip_on_windows

ENDLESS = b"ps: {} loop"
# It holds 480 MB, which is within PostScript's own limit.
GREEDY = b"ps: [30 {16000000 string} repeat] pop"


@pytest.fixture
def work(tmp_path, monkeypatch):
    folder = bare_machine(tmp_path, monkeypatch)
    put(folder / "a.pdf", "old")
    return folder


def need_memory_limit():
    if sys.platform in ("win32", "darwin"):
        pytest.skip("this system does not enforce the memory limit")


def assert_stopped(done, work, setting):
    [line] = done.stderr.decode().splitlines()
    assert done.returncode == 1 and "a.dvi: not converted" in line and setting in line
    assert sorted(path.name for path in work.iterdir()) == ["a.dvi", "a.pdf"]
    assert (work / "a.pdf").read_text() == "old"


@pytest.mark.parametrize("flags", [(), ("-i", "-S", "1")])
def test_the_command_stops_at_the_time_limit(work, flags):
    skip_on_windows("limits the time of batches only")
    put(work / "a.dvi", rules_dvi(2, [ENDLESS]))
    assert_stopped(dvipdf("--set", "limits.job_seconds=2", *flags, "a"), work, "2 s (limits.job_seconds)")


@pytest.mark.parametrize("megabytes", [1, 200])
def test_the_command_stops_at_the_memory_limit(work, megabytes):
    need_memory_limit()
    put(work / "a.dvi", rules_dvi(1, [GREEDY]))
    done = dvipdf("--set", f"limits.job_megabytes={megabytes}", "a")
    assert_stopped(done, work, f"{megabytes} MB (limits.job_megabytes)")


def test_a_picture_that_needs_too_much_memory_is_not_taken_for_a_damaged_one(work, tmp_path):
    import PIL.Image

    need_memory_limit()
    PIL.Image.new("1", (9000, 9000)).save(tmp_path / "vast.tif", compression="packbits")
    put(work / "a.dvi", rules_dvi(1, [b"pdf:image (../vast.tif)"]))
    assert_stopped(dvipdf("--set", "limits.job_megabytes=100", "a"), work, "limits.job_megabytes")


def test_code_that_never_pauses_for_a_signal_is_killed_and_its_partial_file_removed(work):
    skip_on_windows("limits the time of batches only")
    put(work / "a.dvi", rules_dvi())
    program = (
        "import itertools, sys, dvipdf.job.convert as job, dvipdf.cli.main as command\n"
        "job._refuse_warnings = lambda job: sum(itertools.repeat(0))\n"
        "sys.exit(command.main(['--set', 'limits.job_seconds=2', 'a']))"
    )
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, timeout=120)
    assert_stopped(done, work, "limits.job_seconds")


def test_a_job_within_the_limits_gives_what_it_gives_without_them(work):
    skip_on_windows("says that it does not enforce them")
    data = rules_dvi(3)
    put(work / "a.dvi", data)
    put(work / "bad.dvi", data[:20])
    limited = ("--set", "limits.job_seconds=100")
    for words in (["-f"], ["--dump", "a"], ["--inspect", "a"], ["bad"], ["absent"]):
        one, other = (dvipdf(*extra, *words, input=data) for extra in ((), limited))
        assert (one.returncode, one.stderr) == (other.returncode, other.stderr)
        assert len(one.stdout) == len(other.stdout)
    assert dvipdf("-P", "untrusted", "a").returncode == 0 and page_count(work / "a.pdf") == 3


def test_stopping_the_command_stops_its_job(work):
    skip_on_windows("has no second process")
    put(work / "a.dvi", rules_dvi(1, [ENDLESS]))
    process = start_interruptible("--set", "limits.job_seconds=100", "a", stderr=subprocess.PIPE)
    wait_until(lambda: list(work.glob(".dvipdf-*")))
    interrupt(process, signal.SIGTERM)
    process.communicate(timeout=30)  # the pipe ends only when both processes have
    assert process.returncode == 128 + signal.SIGTERM and not list(work.glob(".dvipdf-*"))


@pytest.mark.parametrize(
    ("special", "key", "value"), [(ENDLESS, "job_seconds", 6), (GREEDY, "job_megabytes", 200)]
)
def test_a_batch_fails_only_the_document_that_passes_a_limit(work, special, key, value):
    if key == "job_megabytes":
        need_memory_limit()
    documents = {"0.dvi": [], "a.dvi": [special], "b.dvi": []}
    sources = [put(work / name, rules_dvi(1, specials)) for name, specials in documents.items()]
    outcomes = library.convert_many(sources, jobs=1, force=True, limits={key: value})
    assert [outcome.status for outcome in outcomes] == ["converted", "failed", "converted"]
    assert f"limits.{key}" in json.dumps(outcomes[1])
    assert (work / "a.pdf").read_text() == "old" and not list(work.glob(".dvipdf-*"))


@pytest.mark.parametrize("value", ["null", "11"])
def test_a_folders_own_settings_cannot_lift_a_limit(work, tmp_path, monkeypatch, value):
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path / "own"))
    put(work / "dvipdf.yaml", "limits: {job_seconds: 5}")
    assert settings_from_options().limits.job_seconds == 5
    put(tmp_path / "own/dvipdf/dvipdf.yaml", "limits: {job_seconds: 10}")
    put(work / "dvipdf.yaml", f"limits: {{job_seconds: {value}}}")
    with pytest.raises(ConfigError, match="cannot raise a limit above 10"):
        settings_from_options()
