"""--batch: many files, with a report, progress and a summary."""

from __future__ import annotations

import os
import sys
import time
from collections import Counter
from collections.abc import Callable, Iterable
from contextlib import ExitStack, closing
from typing import TextIO, TypeVar

from dvipdf.cli.arguments import Request
from dvipdf.cli.console import Console
from dvipdf.cli.endpoints import STANDARD
from dvipdf.errors import DvipdfError, UsageError
from dvipdf.formats.text import decode_text
from dvipdf.job.batch.cluster import dask_executor
from dvipdf.job.batch.report import Report
from dvipdf.job.batch.runner import DEFAULT_TIMEOUT_SECONDS, MAX_JOBS, run_batch
from dvipdf.job.batch.tasks import Outcome, plan_tasks
from dvipdf.job.config import values
from dvipdf.job.settings import Settings

T = TypeVar("T")

REPORT_NAME = "dvipdf-report.jsonl"


def run_batch_command(request: Request, settings: Settings, console: Console) -> int:
    if "output" in request.values or "filter" in request.switches:
        raise UsageError("--batch writes many files; say where with --output-dir")
    jobs = _number(request, "jobs", values.integer(1, MAX_JOBS))
    timeout = _number(request, "timeout", values.number(0.001, 1_000_000)) or DEFAULT_TIMEOUT_SECONDS
    output_dir = request.values.get("output_dir")
    tasks = plan_tasks(_names(request), output_dir, settings.format)
    if not tasks:
        raise DvipdfError("no DVI files were found among the files and folders named")
    if output_dir:
        os.makedirs(output_dir, exist_ok=True)
    report = Report(settings)
    report_path = request.values.get("report") or os.path.join(output_dir or "", REPORT_NAME)
    start = time.monotonic()
    with ExitStack() as stack:
        address = request.values.get("scheduler")
        executor = stack.enter_context(dask_executor(address)) if address else None
        file = sys.stdout
        if report_path != STANDARD:
            report.read_earlier(report_path)
            file = stack.enter_context(open(report_path, "w", encoding="utf-8"))
        already_done = (lambda task: None) if "force" in request.switches else report.already_done
        outcomes = stack.enter_context(
            closing(run_batch(tasks, settings, already_done, executor, jobs, timeout))
        )
        counts = _follow(outcomes, len(tasks), report, file, console)
    console.tell(
        f"{counts['converted']} converted ({counts['warned']} with warnings), "
        f"{counts['skipped']} up to date, {counts['failed']} failed, in {time.monotonic() - start:.1f} s"
        + ("" if report_path == STANDARD else f"; see {report_path}")
    )
    return 1 if counts["failed"] else 0


def _follow(
    outcomes: Iterable[Outcome], total: int, report: Report, file: TextIO, console: Console
) -> Counter[str]:
    counts: Counter[str] = Counter()
    console.start_progress()
    try:
        for done, outcome in enumerate(outcomes, 1):
            report.write(outcome, file)
            counts[outcome.status] += 1
            counts["warned"] += outcome.status == "converted" and bool(outcome.warnings)
            if outcome.error is not None:
                console.error(outcome.error)
            console.progress(done, total)
    except (KeyboardInterrupt, SystemExit):
        report.write_unvisited(file)
        raise
    finally:
        console.clear_progress()
    return counts


def _number(request: Request, key: str, read: Callable[[object], T]) -> T | None:
    try:
        return read(request.values[key]) if key in request.values else None
    except ValueError as problem:
        raise UsageError(f"--{key}: {problem}") from None


def _names(request: Request) -> list[str]:
    listing = request.values.get("files_from")
    if listing is None:
        if not request.operands:
            raise UsageError("--batch needs files, folders or --files-from")
        return request.operands
    if listing == STANDARD:
        return request.operands + _listed_names(sys.stdin.buffer.read())
    with open(listing, "rb") as file:
        return request.operands + _listed_names(file.read())


def _listed_names(data: bytes) -> list[str]:
    """One name a line, as `find` or an editor writes them, or `find -print0`."""
    as_stored = os.fsdecode(data).replace("\0", "\n").split("\n")
    if all(os.path.lexists(name) for name in as_stored if name):
        return [name for name in as_stored if name]
    lines = decode_text(data).replace("\0", "\n").split("\n")
    return [line if os.path.lexists(line) else line.strip().strip('"') for line in lines if line.strip()]
