"""--batch: many files, with a report, progress and a summary."""

from __future__ import annotations

import glob
import os
import sys
import time
from collections import Counter
from collections.abc import Callable, Iterable
from contextlib import ExitStack, closing

from dvipdf.cli.arguments import Request
from dvipdf.cli.console import Console
from dvipdf.cli.endpoints import STANDARD, is_stream
from dvipdf.errors import UsageError
from dvipdf.formats.text import decode_file_name, decode_text
from dvipdf.hints import TypeVar
from dvipdf.job.batch.cluster import dask_cluster
from dvipdf.job.batch.ledger import Ledger, Record
from dvipdf.job.batch.places import Places
from dvipdf.job.batch.report import Report
from dvipdf.job.batch.runner import DEFAULT_TIMEOUT_SECONDS, MAX_JOBS, run_batch
from dvipdf.job.batch.tasks import plan_tasks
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
    names = _names(request)
    with_postscript = "with_postscript" in request.switches
    tasks = plan_tasks(names, output_dir, settings.format, with_postscript)
    if names and not tasks:
        console.warn(f"no DVI {'or PostScript ' * with_postscript}files were found in the folders named")
        if settings.strict:
            return 1
    if output_dir:
        os.makedirs(output_dir, exist_ok=True)
    report_path = request.values.get("report") or os.path.join(output_dir or "", REPORT_NAME)
    places = Places()
    if places.key(report_path) in (places.key(path) for task in tasks for path in task):
        raise UsageError(f"{report_path}: the batch reads or writes this file, so it cannot be the report")
    if listing := request.values.get("files_from"):
        settings = settings._replace(files=(*settings.files, os.path.abspath(listing)))
    start = time.monotonic()
    with ExitStack() as stack:
        address = request.values.get("scheduler")
        cluster = stack.enter_context(dask_cluster(address)) if address and tasks else None
        earlier, keep = _open_report(report_path, stack)
        ledger = Ledger(tasks, settings, "force" in request.switches, earlier)
        if cluster is None:
            records = run_batch(tasks, settings, ledger, None, jobs, timeout)
        else:
            records = run_batch(tasks, settings, ledger, cluster.executor, jobs, timeout, cluster.check)
        counts = _follow(stack.enter_context(closing(records)), len(tasks), keep, console)
    console.tell(
        f"{counts['converted']} converted ({counts['warned']} with warnings), "
        f"{counts['skipped']} up to date, {counts['failed']} failed, in {time.monotonic() - start:.1f} s"
        + ("" if report_path == STANDARD else f"; see {report_path}")
    )
    return 1 if counts["failed"] else 0


def _open_report(path: str, stack: ExitStack) -> tuple[list[Record], Callable[[Record], None]]:
    """Return the records of earlier runs, and a function that writes a new record."""
    if is_stream(path):
        file = sys.stdout if path == STANDARD else stack.enter_context(open(path, "w", encoding="utf-8"))  # noqa: SIM115
        return [], lambda record: print(record.to_json(), file=file, flush=True)
    report = stack.enter_context(closing(Report(path)))
    return report.earlier, report.add


def _follow(
    records: Iterable[Record], total: int, keep: Callable[[Record], None], console: Console
) -> Counter[str]:
    counts: Counter[str] = Counter()
    console.start_progress()
    try:
        for done, record in enumerate(records, 1):
            keep(record)
            outcome = record.outcome
            counts[outcome.status] += 1
            counts["warned"] += outcome.status == "converted" and bool(outcome.warnings)
            if outcome.error is not None:
                console.error(outcome.error)
            console.progress(done, total)
    finally:
        console.clear_progress()
    return counts


def _number(request: Request, key: str, read: Callable[[object], T]) -> T | None:
    try:
        return read(request.values[key]) if key in request.values else None
    except ValueError as problem:
        raise UsageError(f"--{key}: {problem}") from None


def _names(request: Request) -> list[str]:
    operands = [name for operand in request.operands for name in _expand_wildcards(operand)]
    listing = request.values.get("files_from")
    if listing is None:
        if not request.operands:
            raise UsageError("--batch needs files, folders or --files-from")
        return operands
    if listing == STANDARD:
        return operands + _listed_names(sys.stdin.buffer.read())
    with open(listing, "rb") as file:
        return operands + _listed_names(file.read())


def _expand_wildcards(operand: str) -> list[str]:
    """The files that `*` and `?` match on Windows, whose shells leave that to each program."""
    if sys.platform == "win32" and ("*" in operand or "?" in operand):
        # Brackets are ordinary letters there.
        drive, pattern = os.path.splitdrive(operand)
        return sorted(glob.glob(drive + pattern.replace("[", "[[]"))) or [operand]
    return [operand]


def _listed_names(data: bytes) -> list[str]:
    """Read the file names of --files-from: one on each line, or separated by NULs as `find -print0` writes
    them.
    """
    as_stored = decode_file_name(data).replace("\0", "\n").split("\n")
    if all(os.path.lexists(name) for name in as_stored if name):
        return [name for name in as_stored if name]
    lines = decode_text(data).replace("\0", "\n").split("\n")
    return [line if os.path.lexists(line) else line.strip().strip('"') for line in lines if line.strip()]
