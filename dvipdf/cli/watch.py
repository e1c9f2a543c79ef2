"""--watch: converts again whenever the DVI file, a file that it uses or a setting changes."""

from __future__ import annotations

import os
import time
from collections.abc import Callable
from functools import partial
from typing import NoReturn

from dvipdf.cli.console import Console
from dvipdf.cli.conversion import convert_and_report, within_limits
from dvipdf.cli.endpoints import is_stream
from dvipdf.errors import UsageError, describe_failure, reraise_at_memory_limit
from dvipdf.job.convert import Converter
from dvipdf.job.file_names import complete_source
from dvipdf.job.settings import Settings, make_finder
from dvipdf.records import NamedTuple
from dvipdf.texmf.cache import Stamp, stamp
from dvipdf.texmf.searches import Search

POLL_SECONDS = 0.1

_SEARCH_SECONDS = 0.5
# Searching a large tree again and again must not take more than this share of the time.
_SEARCH_SHARE = 0.05
_TRAILER = b"\xdf" * 4
_LONGEST_PADDING = 4096

Answers = dict[Search, Stamp | None]


class WatchPlan(NamedTuple):
    """The files and settings of the next conversion."""

    source: str
    target: str
    settings: Settings


def watch(plan: WatchPlan, plan_again: Callable[[], WatchPlan], console: Console) -> NoReturn:
    """Convert now and after every change, until interrupted.

    `plan_again` rereads the configuration and completes the file names again.
    """
    if is_stream(plan.source) or is_stream(plan.target):
        raise UsageError("--watch needs a file to read and a file to write")
    console.tell(f"watching {plan.source}; Ctrl-C stops")
    seen: list[Stamp] = []
    planned_from = [stamp(path) for path in plan.settings.files]
    while True:
        source = _wait_until_settled(plan.source, [old[0] for old in seen], console)
        # Whatever changes during the conversion must start another, so we look before it.
        seen = [stamp(path) for path in (source, *plan.settings.files)]
        answers: Answers = {}
        try:
            if source != plan.source or seen[1:] != planned_from:
                plan, planned_from = plan_again(), seen[1:]
                seen += map(stamp, plan.settings.files)
            work = partial(_convert, plan, console)
            answers = within_limits(work, plan.settings.limits, plan.source, plan.target)
        except Exception as error:
            console.error(describe_failure(error, source))
        seen += filter(None, answers.values())
        _wait_for_change(seen, answers, plan)


def _convert(plan: WatchPlan, console: Console, lift_limits: Callable[[], None]) -> Answers:
    """Convert once, and return what the job searched for, even if it failed."""
    converter = Converter(plan.settings, console.tell)
    try:
        convert_and_report(plan.source, plan.target, converter, console, lift_limits)
    except Exception as error:
        reraise_at_memory_limit(error)
        console.error(describe_failure(error, plan.source))
    return {} if converter.last_finder is None else converter.last_finder.searches.answers


def _wait_for_change(seen: list[Stamp], answers: Answers, plan: WatchPlan) -> None:
    """Return when a file has changed, or a search of the last job would now find another file."""
    next_search = 0.0
    while all(stamp(old[0]) == old for old in seen):
        start = time.monotonic()
        if answers and start >= next_search:
            fresh = make_finder(plan.settings).for_document(os.path.dirname(plan.source))
            if any(fresh.repeat(search) != found for search, found in answers.items()):
                return
            next_search = start + max(_SEARCH_SECONDS, (time.monotonic() - start) / _SEARCH_SHARE)
        time.sleep(POLL_SECONDS)


def _wait_until_settled(name: str, others: list[str], console: Console) -> str:
    """Return the DVI file's path once the file is whole, and nothing is being written."""
    told = False
    while True:
        source = complete_source(name)
        before = [stamp(path) for path in (source, *others)]
        time.sleep(POLL_SECONDS)
        if any(stamp(old[0]) != old for old in before):
            continue
        if _is_finished(source):
            return source
        if not told:
            console.tell(f"waiting for TeX to {'finish' if os.path.exists(source) else 'write'} {source}")
            told = True


def _is_finished(source: str) -> bool:
    """Whether the DVI file has its trailer, which TeX writes last.

    Any other kind of file counts as finished, and the job will judge it.
    """
    try:
        with open(source, "rb") as file:
            first = file.read(1)
            file.seek(max(file.seek(0, os.SEEK_END) - _LONGEST_PADDING, 0))
            return first not in (b"", b"\xf7") or file.read().rstrip(b"\0\x1a\r\n ").endswith(_TRAILER)
    except (FileNotFoundError, IsADirectoryError):
        return False
    except OSError:
        return True
