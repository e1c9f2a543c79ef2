"""--watch: converts again whenever the DVI file or a figure changes."""

from __future__ import annotations

import os
import time
from typing import NoReturn

from dvipdf.cli.console import Console
from dvipdf.cli.conversion import convert_and_report
from dvipdf.cli.endpoints import is_stream
from dvipdf.errors import UsageError
from dvipdf.job.failures import describe_failure
from dvipdf.job.settings import Settings
from dvipdf.texmf.cache import Stamp, stamp

POLL_SECONDS = 0.1

_TRAILER = b"\xdf" * 4
_LONGEST_PADDING = 4096


def watch(source: str, target: str, settings: Settings, console: Console) -> NoReturn:
    if is_stream(source) or is_stream(target):
        raise UsageError("--watch needs a file to read and a file to write")
    console.tell(f"watching {source}; Ctrl-C stops")
    watched = [source]
    while True:
        # Stamps are taken first, so that a change during the conversion starts another.
        seen = _wait_until_settled(source, watched, console)
        try:
            result = convert_and_report(source, target, settings, console)
        except Exception as error:
            console.error(describe_failure(error, source))
        else:
            watched = [source, *result.inputs]
            if any(notice.kind in ("missing-figure", "missing-file") for notice in result.warnings):
                seen += _folder_stamps(source)
        known = {old[0] for old in seen}
        seen += [stamp(path) for path in watched if path not in known]
        while all(stamp(old[0]) == old for old in seen):
            time.sleep(POLL_SECONDS)


def _folder_stamps(source: str) -> list[Stamp]:
    """A figure that is missing now will most likely appear beside the document or one folder down."""
    folder = os.path.dirname(source) or "."
    with os.scandir(folder) as entries:
        return [stamp(folder), *(stamp(entry.path) for entry in entries if entry.is_dir())]


def _wait_until_settled(source: str, paths: list[str], console: Console) -> list[Stamp]:
    told = False
    while True:
        before = [stamp(path) for path in paths]
        time.sleep(POLL_SECONDS)
        if before != [stamp(path) for path in paths]:
            continue
        if _is_finished(source):
            return before
        if not told:
            console.tell(f"waiting for TeX to finish {source}")
            told = True


def _is_finished(source: str) -> bool:
    """TeX writes the trailer last. A file that is no plain DVI file is left for the job to judge."""
    try:
        with open(source, "rb") as file:
            first = file.read(1)
            file.seek(max(file.seek(0, os.SEEK_END) - _LONGEST_PADDING, 0))
            return first not in (b"", b"\xf7") or file.read().rstrip(b"\0\x1a\r\n ").endswith(_TRAILER)
    except FileNotFoundError:
        return False
    except OSError:
        return True
