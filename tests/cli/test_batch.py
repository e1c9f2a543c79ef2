import json
import os
import signal
import subprocess
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from dvipdf.cli.main import main
from tests.support.commands import COMMAND, page_count, rules_dvi
from tests.support.machine import bare_machine, put
from tests.support.systems import named_pipe

BATCH = ["--batch", "in", "--output-dir", "out", "--jobs", "1"]
# Only turns a hang into a failure.
PATIENCE_SECONDS = 30


@pytest.fixture
def work(tmp_path, monkeypatch):
    folder = bare_machine(tmp_path, monkeypatch)
    put(folder / "in/a/doc.dvi", rules_dvi(1))
    put(folder / "in/b/doc.DVI", rules_dvi(2, [b"unheard-of"]))
    return folder


def report(work):
    rows = map(json.loads, (work / "out/dvipdf-report.jsonl").read_text().splitlines())
    return {os.path.relpath(row["source"], work / "in").replace(os.sep, "/"): row for row in rows}


def statuses(work):
    return [row["status"] for _, row in sorted(report(work).items())]


def test_a_tree_is_mirrored_and_a_bad_file_costs_only_itself(work, capsys):
    put(work / "in/a/bad.dvi", "%PDF-1.4")
    assert main(BATCH) == 1
    assert [page_count(work / f"out/{name}/doc.pdf") for name in "ab"] == [1, 2]
    assert statuses(work) == ["failed", "converted", "converted"]
    assert "unheard-of" in report(work)["b/doc.DVI"]["warnings"][0]
    error, summary = capsys.readouterr().err.splitlines()
    assert "bad.dvi" in error and "2 converted (1 with warnings), 0 up to date, 1 failed" in summary


def test_only_what_has_changed_is_converted_again(work):
    main(BATCH)
    main(BATCH)
    assert statuses(work) == ["skipped", "skipped"]
    os.utime(work / "out/a/doc.pdf", (0, 0))
    main(BATCH)
    assert statuses(work) == ["converted", "skipped"]
    for flags in (["--force"], ["-r"]):
        main(BATCH + flags)
        assert statuses(work) == ["converted", "converted"]


def test_a_list_saved_on_windows_names_the_files(work, capsys):
    put(work / "list.txt", '"in/a/doc.dvi"\r\n\r\n'.encode("utf-16"))
    assert main(["--batch", "--files-from", "list.txt", "--report", "-"]) == 0
    assert json.loads(capsys.readouterr().out)["outputs"] == [str(work / "in/a/doc.pdf")]


def test_some_other_file_is_not_overwritten_by_the_report(work):
    put(work / "notes.txt", "mine")
    assert main([*BATCH, "--report", "notes.txt"]) == 2
    assert (work / "notes.txt").read_text() == "mine"


def test_a_signal_stops_the_workers_too(work):
    named_pipe(work / "in/a/hang.dvi")
    with (
        subprocess.Popen([*COMMAND, *BATCH], stderr=subprocess.PIPE) as process,
        open(work / "in/a/hang.dvi", "wb", 0) as pipe,
    ):
        process.terminate()
        assert process.wait(PATIENCE_SECONDS) == 143
        with pytest.raises(BrokenPipeError):
            pipe.write(b"nobody reads this")
        assert process.stderr.read() == b""


def test_a_signal_that_reaches_another_thread_stops_the_batch(work):
    gate = work / "in/a/hang.dvi"
    named_pipe(gate)
    ended = threading.Event()

    def signal_this_thread():
        with open(gate, "wb"):
            time.sleep(0.5)  # lets the main thread fall asleep
            signal.pthread_kill(threading.get_ident(), signal.SIGTERM)
            return ended.wait(PATIENCE_SECONDS)

    with ThreadPoolExecutor(1) as other:
        ended_by_the_signal = other.submit(signal_this_thread)
        with pytest.raises(SystemExit, match="143"):
            main(BATCH)
        ended.set()
    assert ended_by_the_signal.result()


def test_a_dask_worker_that_is_killed_midway_costs_nothing(work):
    distributed = pytest.importorskip("distributed", reason="needs the dask extra")
    gate = work / "in/a/gate.dvi"
    named_pipe(gate)
    loopback = {
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",
        "worker_dashboard_address": "127.0.0.1:0",
    }
    with (
        distributed.LocalCluster(n_workers=1, threads_per_worker=1, **loopback) as cluster,
        subprocess.Popen([*COMMAND, *BATCH, "--scheduler", cluster.scheduler_address]) as process,
    ):
        # Opening returns once a worker is reading this document.
        with open(gate, "wb"):
            os.replace(put(work / "whole", rules_dvi(3)), gate)
            os.kill(cluster.workers[0].pid, signal.SIGKILL)
        assert process.wait() == 0
    assert statuses(work) == ["converted"] * 3
    assert page_count(work / "out/a/gate.pdf") == 3
