"""The JSON Lines report of a batch, which also tells the next run what was written."""

from __future__ import annotations

import os
from collections.abc import Iterator

from dvipdf.errors import UsageError
from dvipdf.job.batch.ledger import Record
from dvipdf.job.target import Outputs

_LINE_START = '{"source"'


class Report:
    """A report file.

    A run only appends, so killing it loses nothing. Superseded lines are removed when it ends.
    """

    def __init__(self, path: str) -> None:
        self._path = path
        self._visited: set[tuple[str, str]] = set()
        self.earlier = list(self._read().values())
        # This finds out at once whether the file can be written, and ends a line that was cut.
        with open(path, "a+b") as file:
            file.seek(max(file.tell() - 1, 0))
            if file.read(1) not in (b"", b"\n"):
                file.write(b"\n")

    def add(self, record: Record) -> None:
        self._visited.add(record.outcome[:2])
        # The file is opened for each line, since a run beside this one may have replaced it.
        with open(self._path, "a", encoding="utf-8", newline="\n") as file:
            file.write(record.to_json() + "\n")

    def close(self) -> None:
        outputs = Outputs()
        try:
            outputs.open(self._path).writelines(f"{line}\n".encode() for line in self._lines_to_keep())
            outputs.commit()
        finally:
            outputs.discard()

    def _lines_to_keep(self) -> Iterator[str]:
        for task, record in self._read().items():
            if task in self._visited:
                yield record.to_json()
            elif record.has_output():
                yield record.to_json(earlier=True)

    def _read(self) -> dict[tuple[str, str], Record]:
        """The last record of each source and target."""
        records: dict[tuple[str, str], Record] = {}
        if not os.path.exists(self._path):
            return records
        with open(self._path, encoding="utf-8-sig", errors="replace") as file:
            for line in file:
                try:
                    record = Record.from_json(line)
                except ValueError:
                    # A run that was killed may have left half a line.
                    is_cut = _LINE_START.startswith(line.strip()[:9]) and not line.rstrip().endswith("}")
                    if not (records or is_cut):
                        raise UsageError(
                            f"{self._path}: this is not a report, so it is not overwritten"
                        ) from None
                else:
                    records.pop(record.outcome[:2], None)
                    records[record.outcome[:2]] = record
        return records
