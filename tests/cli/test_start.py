"""The quick start and end of the command's process."""

import os
import subprocess
import sys

from dvipdf.version import VERSION

IMPORT = """
import sys
from dvipdf.cli.importer import PackageImporter
sys.meta_path.insert(0, PackageImporter("sample"))
import sample.inner.leaf as leaf
print(leaf.VALUE, type(leaf.__loader__).__name__, leaf.__file__ == leaf.own.__code__.co_filename)
"""


def python(*words, folder=None):
    variables = {**os.environ, "PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": ""}
    return subprocess.run([sys.executable, *words], cwd=folder, env=variables, capture_output=True, text=True)


def test_the_importer_notices_an_edited_source_and_a_moved_folder(tmp_path):
    first, second = tmp_path / "first", tmp_path / "second"
    leaf = first / "sample" / "inner" / "leaf.py"
    leaf.parent.mkdir(parents=True)
    (first / "sample" / "__init__.py").touch()
    (leaf.parent / "__init__.py").touch()
    for value in (1, 22):
        leaf.write_text(f"VALUE = {value}\ndef own(): pass\n")
        for _ in ("from the source", "from bytecode"):
            assert python("-c", IMPORT, folder=first).stdout == f"{value} _BytecodeLoader True\n"
    first.rename(second)
    assert python("-c", IMPORT, folder=second).stdout == "22 _BytecodeLoader True\n"


def test_output_and_status_survive_the_quick_exit():
    assert python("-m", "dvipdf", "--version").stdout == f"dvipdf {VERSION}\n"
    failed = python("-m", "dvipdf", "--no-such-option")
    assert failed.returncode == 2
    assert "--no-such-option" in failed.stderr


def test_what_waits_for_the_exit_still_runs():
    code = "import atexit; atexit.register(print, 'bye'); from dvipdf.cli.start import run; run()"
    assert python("-c", code, "--version").stdout == f"dvipdf {VERSION}\nbye\n"
