"""The quick start and end of the command's process."""

import os
import subprocess
import sys

from dvipdf.version import VERSION


def python(*words):
    variables = {**os.environ, "PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": ""}
    return subprocess.run([sys.executable, *words], env=variables, capture_output=True, text=True)


def test_output_and_status_survive_the_quick_exit():
    assert python("-m", "dvipdf", "--version").stdout == f"dvipdf {VERSION}\n"
    failed = python("-m", "dvipdf", "--no-such-option")
    assert failed.returncode == 2
    assert "--no-such-option" in failed.stderr


def test_what_waits_for_the_exit_still_runs():
    code = "import atexit; atexit.register(print, 'bye'); from dvipdf.cli.start import run; run()"
    assert python("-c", code, "--version").stdout == f"dvipdf {VERSION}\nbye\n"
