"""Runs commands in turn, and gives the median of each one's time."""

import os
import statistics
import subprocess
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path

Command = list[str]


@dataclass(frozen=True)
class Runner:
    """`commands` run one after the other, and the last writes `output`. `prepare` is not timed."""

    commands: list[Command]
    variables: Mapping[str, str] | None = None
    prepare: Callable[[], None] | None = None
    output: str = "out.pdf"


@dataclass(frozen=True)
class Measure:
    seconds: float
    megabytes: float
    size: int


def run_once(runner: Runner, folder: Path) -> float:
    if runner.prepare is not None:
        runner.prepare()
    variables = {**os.environ, **(runner.variables or {})}
    start = time.perf_counter()
    for command in runner.commands:
        subprocess.run(command, cwd=folder, env=variables, check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


def compare(runners: Mapping[str, Runner], folder: Path, rounds: int) -> dict[str, Measure]:
    """A first round, under GNU time, warms the caches and gives the peak memory and the size."""
    facts = {}
    for name, runner in runners.items():
        log = folder / "memory"
        watched = [
            ["time", "--format=%M", "--append", f"--output={log}", *command] for command in runner.commands
        ]
        run_once(runner, folder)
        log.write_text("")
        run_once(Runner(watched, runner.variables, runner.prepare), folder)
        facts[name] = (max(map(int, log.read_text().split())) / 1024, (folder / runner.output).stat().st_size)
    times = [{name: run_once(runner, folder) for name, runner in runners.items()} for _ in range(rounds)]
    return {name: Measure(statistics.median(each[name] for each in times), *facts[name]) for name in runners}
