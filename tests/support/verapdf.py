"""veraPDF, the validator of PDF/A. DVIPDF_VERAPDF names its folder, if that is not on the PATH."""

import os
import shutil
import subprocess

import pytest


def find_verapdf():
    """The program, and the PATH to run it with."""
    path = os.pathsep.join(filter(None, [os.environ.get("DVIPDF_VERAPDF"), os.environ["PATH"]]))
    program = shutil.which("verapdf", path=path)
    if program is None:
        pytest.skip("needs verapdf, on the PATH or in DVIPDF_VERAPDF")
    return program, path


def broken_rules(files):
    """The clauses that each file breaks of the level that it claims. It starts slowly, so it runs once."""
    program, path = find_verapdf()
    command = [program, "--format", "text", "--verbose", *map(str, files)]
    done = subprocess.run(command, capture_output=True, text=True, env={**os.environ, "PATH": path})
    verdicts = {}
    for line in done.stdout.splitlines():
        if line.startswith(("PASS", "FAIL")):
            name, level = line[5:].rsplit(" ", 1)
            clauses = []
            verdicts[name] = (level, clauses)
        elif line.strip().startswith("FAIL"):
            clauses.append(line.split()[1])
    assert len(verdicts) == len(files), done.stdout + done.stderr
    return {file: verdicts[str(file)] for file in files}
