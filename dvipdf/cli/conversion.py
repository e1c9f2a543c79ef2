"""One conversion, with its warnings and the line that sums them up."""

from __future__ import annotations

import os
from collections.abc import Callable

from dvipdf.cli.console import Console, counted
from dvipdf.cli.endpoints import STANDARD, is_stream, open_stream, read_source
from dvipdf.cli.standard_streams import is_closed_pipe
from dvipdf.errors import DvipdfError
from dvipdf.hints import TypeVar
from dvipdf.job.config.model import Limits
from dvipdf.job.convert import Converter, Result
from dvipdf.notices import Notice

MAX_WARNINGS_PRINTED = 100

T = TypeVar("T")


def within_limits(
    work: Callable[[Callable[[], None]], T], limits: Limits, source: str, target: str | None = None
) -> T:
    """Do a job's `work` under the limits on a whole job, if any are set. It gets a function to lift them."""
    if not limits.bound_the_job:
        return work(lambda: None)
    from dvipdf.cli.supervisor import supervise

    return supervise(work, limits, "standard input" if source == STANDARD else source, target)


def convert_and_report(
    source: str, target: str, converter: Converter, console: Console, before_commit: Callable[[], None]
) -> Result:
    settings = converter.settings
    notices: list[Notice] = []

    def report(notice: Notice) -> None:
        notices.append(notice)
        if len(notices) <= MAX_WARNINGS_PRINTED:
            console.warn(str(notice))

    data = read_source(source, settings.limits.input_megabytes)
    name = "standard output" if target == STANDARD else target
    console.start_progress()
    try:
        if is_stream(target):
            with open_stream(target, settings.format) as stream:
                result = converter.convert(data, stream, report, console.progress, before_commit)
        else:
            result = converter.convert(data, target, report, console.progress, before_commit)
    except OSError as error:
        if is_closed_pipe(error) and is_stream(target):
            raise BrokenPipeError from None
        if error.filename is not None and os.fspath(error.filename) == source:
            raise DvipdfError(f"{source}: cannot be read: {error.strerror}") from None
        raise DvipdfError(f"{name}: cannot be written: {error.strerror or error}") from None
    finally:
        console.clear_progress()
    if notices or console.is_terminal:
        console.tell(_summary(result, name, notices))
    return result


def _summary(result: Result, name: str, notices: list[Notice]) -> str:
    outputs = result.outputs
    written = f"{outputs[0]} to {outputs[-1]}" if len(outputs) > 1 else outputs[0] if outputs else name
    line = f"wrote {written}: {counted(result.pages, 'page')}"
    if notices:
        line += f", {counted(len(notices), 'warning')}"
    if repeats := sum(notice.count - 1 for notice in notices):
        line += f" and {counted(repeats, 'repeat')}"
    if len(notices) > MAX_WARNINGS_PRINTED:
        line += f" (the first {MAX_WARNINGS_PRINTED} are shown)"
    return line
