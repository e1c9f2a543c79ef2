"""What only some operating systems offer. A test that needs such a thing skips elsewhere, with the reason."""

import os
import sys

import pytest

from tests.support.machine import put

IS_WINDOWS = sys.platform == "win32"


def skip_on_windows(reason):
    if IS_WINDOWS:
        pytest.skip(f"Windows {reason}")


def symlink(target, link):
    try:
        os.symlink(target, link)
    except OSError:
        if not IS_WINDOWS:
            raise
    # Windows asks for a privilege, and Wine reports success but makes nothing.
    if not os.path.islink(link):
        pytest.skip("needs symbolic links")


def named_pipe(path):
    skip_on_windows("has no pipes among its files")
    os.mkfifo(path)


def put_script(path, text):
    skip_on_windows("cannot run a script as a program")
    os.chmod(put(path, text), 0o755)
