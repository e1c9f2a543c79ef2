"""The files that a user names, and those that come with dvipdf. Those of a document must pass gate.py."""

from __future__ import annotations

import os
import stat

from dvipdf.errors import FormatError, LimitError
from dvipdf.hints import Literal


def read_regular_file(path: str, max_megabytes: int) -> bytes:
    """Return a file's content. A pipe or a device could block or never end, so it is refused."""
    try:
        status = os.stat(path)
        if not stat.S_ISREG(status.st_mode):
            raise FormatError(path, None, "is not a regular file")
        if status.st_size > max_megabytes * 2**20:
            raise LimitError(f"{path}: is larger than the limit of {max_megabytes} MB")
        with open(path, "rb") as file:
            return file.read(status.st_size)
    except OSError as error:
        raise FormatError(path, None, f"cannot be read: {error.strerror}") from None
    except ValueError:
        raise FormatError(ascii(path), None, "is not a possible file name") from None


def read_head(path: str, count: int) -> tuple[bytes, int]:
    """The first bytes of a regular file, and its size. Anything else counts as empty."""
    try:
        if os.path.isfile(path):
            with open(path, "rb") as file:
                return file.read(count), os.fstat(file.fileno()).st_size
    except OSError:
        pass
    return b"", 0


def shipped_path(folder: Literal["config", "maps"]) -> str:
    """Return the path of a folder of shipped data.

    A wheel holds the folder inside the package; a checkout has it beside the package.
    """
    package = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
    installed = os.path.join(package, folder)
    return installed if os.path.isdir(installed) else os.path.join(os.path.dirname(package), folder)
