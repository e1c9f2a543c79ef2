"""What earlier batches wrote, which decides whether a document is converted, skipped or refused.

Records come from the report and from the cache. Either is enough, so a batch may have no report, as in
the library, and the cache may be deleted.
"""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Sequence

from dvipdf.errors import DvipdfError
from dvipdf.hints import Any
from dvipdf.job.batch.evidence import Evidence, read_evidence, settings_digest
from dvipdf.job.batch.places import Places
from dvipdf.job.batch.tasks import BatchOutcome, Task, failure
from dvipdf.job.file_names import identity
from dvipdf.job.named_files import included_files
from dvipdf.job.settings import Settings, make_finder
from dvipdf.job.source import open_source
from dvipdf.records import NamedTuple
from dvipdf.texmf.cache import seal, stamp, unseal


class Record(NamedTuple):
    """One line of a report. `evidence` is None if the source has never written its target."""

    outcome: BatchOutcome
    settings: str
    evidence: Evidence | None

    def to_json(self, **more: object) -> str:
        evidence = None if self.evidence is None else self.evidence._asdict()
        return json.dumps({**self.outcome._asdict(), "settings": self.settings, "evidence": evidence, **more})

    @staticmethod
    def from_json(line: str) -> Record:
        """Raises ValueError if the line is no record."""
        try:
            row: dict[str, Any] = json.loads(line)
            outcome = BatchOutcome(**{key: row[key] for key in BatchOutcome._fields if key in row})
            outcome = outcome._replace(
                warnings=tuple(outcome.warnings), inputs=tuple(outcome.inputs), outputs=tuple(outcome.outputs)
            )
            if "\0" in "".join([outcome.source, outcome.target, *outcome.outputs]):
                raise ValueError("a path holds a NUL")
            # The first release wrote no evidence. Its lines still tell whose each output is.
            has_written = outcome.status != "failed" or row.get("evidence") is not None
        except (TypeError, RecursionError) as error:
            raise ValueError(str(error)) from None
        return Record(
            outcome, row.get("settings", ""), read_evidence(row.get("evidence")) if has_written else None
        )

    def has_output(self) -> bool:
        """Whether a file that this source wrote, or its successor of that name, is still there."""
        if self.evidence is None:
            return False
        paths = [old[0] for old in self.evidence.outputs] or self.outcome.outputs or [self.outcome.target]
        return any(map(os.path.isfile, paths))


class Ledger:
    """The records of earlier batches, looked up by output file."""

    def __init__(
        self, tasks: Sequence[Task], settings: Settings, force: bool, reported: Iterable[Record] = ()
    ) -> None:
        self._tasks = tasks
        self._settings = settings
        self._force = force
        self._digest = settings_digest(settings)
        self._finder = make_finder(settings)
        self._cache = self._finder.cache
        self._places = Places()
        self._reported: dict[str, list[Record]] = {}
        for record in reported:
            self._reported.setdefault(self._places.key(record.outcome.target), []).append(record)
        self._writers: dict[str, str] = {}
        self._includers: dict[object, str] | None = None

    def settle(self, task: Task) -> Record | None:
        """The record of a task that is skipped or refused, or None if it is to be converted."""
        place = self._places.key(task.target)
        records = self._records(place)
        if refusal := self._refusal(task, place, records):
            return Record(failure(task, f"{task.source}: {refusal}"), self._digest, None)
        self._writers[place] = task.source
        for record in () if self._force else records:
            if self._is_current(task, record):
                skipped = record._replace(outcome=record.outcome._replace(status="skipped", seconds=0.0))
                self._store(skipped)
                return skipped
        if not records:
            # A worker can outlive a run that is killed, and write an output that nobody reports.
            self._store(Record(failure(task, "the batch was stopped"), self._digest, Evidence()))
        return None

    def enter(self, outcome: BatchOutcome, evidence: Evidence | None) -> Record:
        """Record a conversion. After a failure, an older output still belongs to its source."""
        if evidence is None:
            for older in self._records(self._places.key(outcome.target))[:1]:
                evidence = (older.evidence or Evidence())._replace(searches=(), found=None)
        record = Record(outcome, self._digest, evidence)
        self._store(record)
        return record

    def _refusal(self, task: Task, place: str, records: list[Record]) -> str | None:
        if place in self._writers:
            return f"{task.target} is the output of {self._writers[place]}"
        if records and not self._may_succeed(task, records[0]):
            owner = records[0].outcome.source
            # A batch keeps outputs apart by their sources' folders alone.
            is_beside = os.path.dirname(owner) == os.path.dirname(task.source)
            together = "rename one of them" if is_beside else "convert both in one batch"
            return (
                f"{task.target} is the output of {owner}, from an earlier batch; "
                f"{together}, choose another --output-dir, or delete that output"
            )
        is_ours = any(record.outcome.status != "failed" or _is_intact(record) for record in records)
        if not is_ours and (includer := self._includer(task.target)):
            return f"{task.target} is included by {includer}, so it is not overwritten; use --output-dir"
        return None

    def _may_succeed(self, task: Task, owner: Record) -> bool:
        """Whether the task's source may replace the output that the record tells of."""
        earlier = owner.outcome.source
        if earlier == task.source:
            return True
        if os.path.exists(earlier):
            return identity(earlier) == identity(task.source)
        has_moved = owner.evidence is not None and owner.evidence.source == stamp(task.source)[1:3]
        return has_moved or self._force

    def _is_current(self, task: Task, record: Record) -> bool:
        if record.outcome[:2] != task or record.settings != self._digest or record.evidence is None:
            return False
        # The documents of one folder share a finder, which then seeks each font only once.
        if self._finder.folder != os.path.dirname(task.source):
            self._finder = self._finder.for_document(os.path.dirname(task.source))
        return record.evidence.holds(self._finder)

    def _includer(self, path: str) -> str | None:
        """Find a document of this batch that includes the file as a figure.

        The documents are read only when an output would replace an existing file.
        """
        if not os.path.isfile(path):
            return None
        if self._includers is None:
            self._includers = {
                identity(included): task.source
                for task in self._tasks
                for included in self._included_files(task)
            }
        return self._includers.get(identity(path))

    def _included_files(self, task: Task) -> list[str]:
        if not os.path.isfile(task.source):
            return []
        finder = self._finder.for_document(os.path.dirname(task.source))
        try:
            with open_source(task.source, self._settings.limits.input_megabytes) as stream:
                return included_files(stream, task.source, finder, [task.target])
        except DvipdfError:
            return []  # The document's own conversion reports this.

    def _records(self, place: str) -> list[Record]:
        """The records of an output that exists. Those that describe the file as it is now come first."""
        records = [*self._cached(place), *self._reported.get(place, ())]
        return sorted(filter(Record.has_output, records), key=lambda record: not _is_intact(record))

    def _cached(self, place: str) -> list[Record]:
        entry = self._cache.entry_path("batch", place)
        if entry is None:
            return []
        try:
            with open(entry, "rb") as file:
                kept = unseal(file.read())
            return [Record.from_json(kept[1])] if kept and kept[0] == place else []
        except (OSError, ValueError):
            return []

    def _store(self, record: Record) -> None:
        place = self._places.key(record.outcome.target)
        if entry := self._cache.entry_path("batch", place):
            self._cache.store(entry, seal((place, record.to_json())))


def _is_intact(record: Record) -> bool:
    return record.evidence is not None and record.evidence.outputs_are_intact()
