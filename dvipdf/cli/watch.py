"""--watch: converts again whenever the DVI file or a figure changes."""

from __future__ import annotations

import os
import time
from typing import NoReturn

from dvipdf.cli.console import Console
from dvipdf.cli.conversion import convert_and_report
from dvipdf.cli.endpoints import is_stream
from dvipdf.errors import UsageError
from dvipdf.job.convert import Converter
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
        # Whatever changes during the conversion must start another, so we look before it too.
        seen = _wait_until_settled(source, watched, console)
        started, neighbours = time.time_ns(), _neighbours(source)
        try:
            result = convert_and_report(source, target, Converter(settings, console.tell), console)
        except Exception as error:
            console.error(describe_failure(error, source))
        else:
            fresh = [stamp(path) for path in result.inputs if path not in watched]
            watched = [source, *result.inputs]
            seen += fresh
            if any(changed > started for *_, changed in fresh):
                continue
            if any(notice.kind in ("missing-figure", "missing-file") for notice in result.warnings):
                seen += [stamp(folder) for folder in _near_folders(source)]
                if _neighbours(source) - neighbours - set(map(os.path.abspath, result.outputs)):
                    continue
        while all(stamp(old[0]) == old for old in seen):
            time.sleep(POLL_SECONDS)


def _near_folders(source: str) -> list[str]:
    """A figure that is missing now will most likely appear beside the document or one folder down."""
    folder = os.path.dirname(os.path.abspath(source))
    return [folder, *filter(os.path.isdir, _paths_in(folder))]


def _neighbours(source: str) -> set[str]:
    return {path for folder in _near_folders(source) for path in _paths_in(folder)}


def _paths_in(folder: str) -> list[str]:
    try:
        return [os.path.join(folder, name) for name in os.listdir(folder) if not name.startswith(".")]
    except OSError:
        return []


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
