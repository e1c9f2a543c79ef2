"""The JSON Lines report of a batch, which also tells the next run what is up to date."""

from __future__ import annotations

import json
import os
from typing import TextIO

from dvipdf.errors import UsageError
from dvipdf.job.batch.tasks import Outcome, Task, is_up_to_date
from dvipdf.job.settings import Settings
from dvipdf.texmf.cache import short_hash
from dvipdf.version import VERSION


class Report:
    def __init__(self, settings: Settings) -> None:
        self._fingerprint = short_hash(VERSION + ascii(settings._replace(quiet=False)))
        self._earlier: dict[str, str] = {}

    def read_earlier(self, path: str) -> None:
        if not os.path.isfile(path):
            return
        with open(path, encoding="utf-8", errors="replace") as file:
            for line in file:
                try:
                    self._earlier[json.loads(line)["target"]] = line
                except (ValueError, KeyError, TypeError, RecursionError):
                    # A run that was killed may have left half a line.
                    if not self._earlier and not '{"source"'.startswith(line.strip()[:9]):
                        raise UsageError(f"{path}: this is not a report, so it is not overwritten") from None

    def already_done(self, task: Task) -> Outcome | None:
        """With no record of the task, only the times of its source and its output can tell."""
        outcome = Outcome(*task, "skipped")
        if task.target in self._earlier:
            row = json.loads(self._earlier[task.target])
            same_job = (row.get("source"), row.get("settings")) == (task.source, self._fingerprint)
            if not same_job or row.get("status") == "failed":
                return None
            warnings, inputs, outputs = (tuple(row.get(key, ())) for key in ("warnings", "inputs", "outputs"))
            outcome = Outcome(*task, "skipped", None, row.get("pages", 0), 0.0, warnings, inputs, outputs)
        return outcome if is_up_to_date(outcome) else None

    def write(self, outcome: Outcome, file: TextIO) -> None:
        self._earlier.pop(outcome.target, None)
        file.write(json.dumps({**outcome._asdict(), "settings": self._fingerprint}) + "\n")
        file.flush()

    def write_unvisited(self, file: TextIO) -> None:
        """A run that is cut short hands on the earlier lines for the files that it did not reach."""
        file.writelines(self._earlier.values())
