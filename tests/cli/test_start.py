"""The quick start and end of the command's process."""

import os
import subprocess
import sys

import pytest

from dvipdf.cli.bytecode_archive import FILE_NAME, write_archive
from dvipdf.version import VERSION

IMPORT = """
import os
from dvipdf.cli.bytecode_archive import use_archive
use_archive(os.path.abspath("sample"))
import sample.inner.leaf as leaf
print(leaf.VALUE, leaf.own.__code__.co_filename == os.path.abspath("sample/inner/leaf.py"))
"""


def python(*words, folder=None):
    variables = {**os.environ, "PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": ""}
    return subprocess.run([sys.executable, *words], cwd=folder, env=variables, capture_output=True, text=True)


@pytest.fixture
def archive(tmp_path):
    """The archive of a package that has moved since. VALUE is 1 in the archive, and 22 in the source."""
    leaf = tmp_path / "built/sample/inner/leaf.py"
    leaf.parent.mkdir(parents=True)
    for folder in leaf.parents[:2]:
        (folder / "__init__.py").touch()
    leaf.write_text("VALUE = 1\ndef own(): pass\n")
    write_archive(str(leaf.parents[1]))
    leaf.write_text("VALUE = 22\ndef own(): pass\n")
    return leaf.parents[1].rename(tmp_path / "sample") / FILE_NAME


def test_modules_come_from_the_archive_and_know_where_they_are_now(tmp_path, archive):
    assert python("-c", IMPORT, folder=tmp_path).stdout == "1 True\n"


@pytest.mark.parametrize("content", [None, b"", b"\x03\xf3\r\n"], ids=["none", "empty", "for Python 2"])
def test_without_a_suitable_archive_modules_come_from_their_files(tmp_path, archive, content):
    archive.unlink()
    if content is not None:
        archive.write_bytes(content)
    assert python("-c", IMPORT, folder=tmp_path).stdout == "22 True\n"


def test_output_and_status_survive_the_quick_exit():
    assert python("-m", "dvipdf", "--version").stdout == f"dvipdf {VERSION}\n"
    failed = python("-m", "dvipdf", "--no-such-option")
    assert failed.returncode == 2
    assert "--no-such-option" in failed.stderr


def test_what_waits_for_the_exit_still_runs():
    code = "import atexit; atexit.register(print, 'bye'); from dvipdf.cli.start import run; run()"
    assert python("-c", code, "--version").stdout == f"dvipdf {VERSION}\nbye\n"
