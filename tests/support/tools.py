"""Other programs and outside files, which tests use as oracles."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


def need(*programs):
    for program in programs:
        if shutil.which(program) is None:
            pytest.skip(f"needs {program}")


def run(*command, cwd=None, check=True, **options):
    """Run another program, or skip the test if it is not installed."""
    need(str(command[0]))
    done = subprocess.run([str(word) for word in command], cwd=cwd, capture_output=True, **options)
    assert not (check and done.returncode), (done.stdout[-2000:], done.stderr[-2000:])
    return done


def texlive_file(name):
    found = run("kpsewhich", name, check=False, text=True).stdout.strip()
    if not found:
        pytest.skip(f"needs {name} from TeX Live")
    return Path(found)


def outside_files(folder):
    """A folder of test files that keep their owners' terms, and so are not in the project."""
    root = os.environ.get("DVIPDF_TEST_FILES")
    if not root:
        pytest.skip("needs DVIPDF_TEST_FILES, the folder of outside test files")
    return Path(root).resolve() / folder


def typeset(folder, source, engine="tex", passes=1):
    """Return the DVI or XDV file that `engine` makes of `source`."""
    (folder / "doc.tex").write_text(source, encoding="utf-8")
    for _ in range(passes):
        run(*engine.split(), "-interaction=batchmode", "-halt-on-error", "doc.tex", cwd=folder)
    return folder / ("doc.xdv" if engine.startswith("xe") else "doc.dvi")
