"""Batches for users of the library."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from concurrent.futures import Executor
from contextlib import closing

from dvipdf.errors import UsageError
from dvipdf.job.batch.ledger import Ledger
from dvipdf.job.batch.runner import DEFAULT_TIMEOUT_SECONDS, MAX_JOBS, run_batch
from dvipdf.job.batch.tasks import BatchOutcome, plan_tasks
from dvipdf.job.settings import settings_from_options

Path = str | os.PathLike[str]


def convert_many(
    sources: Path | Iterable[Path],
    output_dir: Path | None = None,
    *,
    executor: Executor | None = None,
    jobs: int | None = None,
    timeout: float = DEFAULT_TIMEOUT_SECONDS,
    force: bool = False,
    report: Callable[[BatchOutcome], None] | None = None,
    **options: object,
) -> list[BatchOutcome]:
    """Convert DVI files, and the DVI files in folders, and return an Outcome for each in that order.

    A document that fails, hangs or kills its worker raises nothing: its Outcome says so.
    One that an earlier batch converted from the same files and settings is skipped, unless `force`
    is set. `report` gets each Outcome as it is reached.
    `options` are those of `convert`.
    """
    if not timeout > 0 or (jobs is not None and not 1 <= jobs <= MAX_JOBS):
        raise UsageError(f"timeout must be positive, and jobs between 1 and {MAX_JOBS}")
    settings = settings_from_options(**options)
    names = [sources] if isinstance(sources, str | os.PathLike) else sources
    folder = None if output_dir is None else os.fspath(output_dir)
    tasks = plan_tasks((os.fspath(name) for name in names), folder, settings.format)
    ledger = Ledger(tasks, settings, force)
    outcomes = {}
    with closing(run_batch(tasks, settings, ledger, executor, jobs, timeout)) as reached:
        for outcome, _, _ in reached:
            outcomes[outcome.source] = outcome
            if report is not None:
                report(outcome)
    return [outcomes[task.source] for task in tasks]
