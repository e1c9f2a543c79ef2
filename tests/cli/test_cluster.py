"""A Dask cluster that cannot do the work ends the batch with one line."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.commands import COMMAND, dvipdf, rules_dvi
from tests.support.machine import bare_machine, put
from tests.support.systems import named_pipe

pytest.importorskip("distributed", reason="needs the dask extra")

SCHEDULER = """
import sys, distributed
here = "127.0.0.1:0"
cluster = distributed.LocalCluster(
    n_workers=int(sys.argv[1]), processes=False, protocol="tcp", host="127.0.0.1",
    dashboard_address=here, worker_dashboard_address=here,
)
print(cluster.scheduler_address, flush=True)
sys.stdin.read()
"""


@pytest.fixture
def scheduler(request, tmp_path, monkeypatch):
    bare_machine(tmp_path, monkeypatch)
    command = [sys.executable, "-c", SCHEDULER, str(request.param)]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:
        yield process, process.stdout.readline().strip()
        process.kill()


@pytest.mark.parametrize("scheduler", [0], indirect=True)
def test_a_scheduler_with_no_worker(scheduler, tmp_path):
    done = dvipdf("--batch", put(tmp_path / "doc.dvi", rules_dvi()), "--scheduler", scheduler[1], text=True)
    assert done.returncode == 1
    assert re.fullmatch(r"dvipdf: error: .* has had no worker .*\n", done.stderr)


@pytest.mark.parametrize("scheduler", [1], indirect=True)
def test_a_scheduler_that_is_lost(scheduler):
    process, address = scheduler
    named_pipe("a.dvi")
    for name in "bcd":
        put(Path(f"{name}.dvi"), rules_dvi(5000))
    command = [*COMMAND, "--batch", ".", "--scheduler", address]
    # Opening returns once a worker is reading this document.
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as batch, open("a.dvi", "wb"):
        process.kill()
        errors = batch.communicate(timeout=120)[1]
    assert batch.returncode == 1
    assert re.fullmatch(r"dvipdf: error: .* scheduler was lost.*\n", errors)
