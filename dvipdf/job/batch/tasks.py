"""What a batch has to do, and what became of each part."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator

from dvipdf.hints import Literal
from dvipdf.job.file_names import DVI_SUFFIXES, POSTSCRIPT_SUFFIXES, complete_source, output_name
from dvipdf.records import NamedTuple


class Task(NamedTuple):
    """One document of a batch and the output to make from it."""

    source: str
    target: str


class BatchOutcome(NamedTuple):
    """What became of one document. `inputs` are the DVI file and the figures that it read."""

    source: str
    target: str
    status: Literal["converted", "skipped", "failed"]
    error: str | None = None
    pages: int = 0
    seconds: float = 0.0
    warnings: tuple[str, ...] = ()
    inputs: tuple[str, ...] = ()
    outputs: tuple[str, ...] = ()


def failure(task: Task, error: str) -> BatchOutcome:
    return BatchOutcome(task.source, task.target, "failed", error)


def plan_tasks(
    names: Iterable[str], output_dir: str | None, format: str | None, with_postscript: bool = False
) -> list[Task]:
    """Make a task for each document. A folder means its DVI files, and `with_postscript` those files too.

    Outputs lie beside their sources, or in `output_dir` under the part of the path that differs.
    If the sources are on several drives, each drive gets a folder there.
    """
    paths = [os.path.abspath(name if os.path.isdir(name) else complete_source(name)) for name in names]
    roots = _roots(path if os.path.isdir(path) else os.path.dirname(path) for path in paths)
    suffixes = DVI_SUFFIXES + POSTSCRIPT_SUFFIXES if with_postscript else DVI_SUFFIXES
    sources = dict.fromkeys(source for path in paths for source in _documents(path, suffixes))
    tasks = []
    for source in sources:
        target = output_name(source, format)
        if output_dir is not None:
            drive = _drive(source)
            below = os.path.relpath(target, roots[drive])
            # The folder for C: is c, and that for \\host\share is host\share.
            folders = re.findall(r"[^\\:?]+", drive.removeprefix("\\\\.")) if len(roots) > 1 else []
            target = os.path.join(os.path.abspath(output_dir), *folders, below)
        tasks.append(Task(source, target))
    return tasks


def _drive(path: str) -> str:
    """The drive or network share of a path, in lower case. Only Windows has them."""
    return os.path.normcase(os.path.splitdrive(path)[0])


def _roots(folders: Iterable[str]) -> dict[str, str]:
    """For each drive, the deepest folder that holds all of the given folders on that drive."""
    by_drive: dict[str, list[str]] = {}
    for folder in folders:
        # Without a closing separator, commonpath takes a share's top folder for a relative path.
        by_drive.setdefault(_drive(folder), []).append(os.path.join(folder, ""))
    return {drive: os.path.commonpath(group) for drive, group in by_drive.items()}


def _documents(path: str, suffixes: tuple[str, ...]) -> Iterator[str]:
    if not os.path.isdir(path):
        yield path
        return
    unreadable: list[OSError] = []
    for folder, subfolders, files in os.walk(path, onerror=unreadable.append):
        subfolders.sort()
        yield from (os.path.join(folder, name) for name in sorted(files) if name.lower().endswith(suffixes))
    # As tasks these fail, which puts them in the report.
    yield from (error.filename for error in unreadable)
