"""The evidence that an output was made from the files that the same job would read today."""

from __future__ import annotations

import hashlib
import os
from collections.abc import Iterable, Mapping

from dvipdf.job.convert import Result
from dvipdf.job.settings import Settings
from dvipdf.records import NamedTuple
from dvipdf.texmf.cache import Stamp, stamp
from dvipdf.texmf.finder import Finder
from dvipdf.texmf.searches import FIXED, Search
from dvipdf.version import VERSION

# After one of these warnings another try may do better, even if we can see no change.
_WORTH_A_RETRY = ("missing-font", "missing-figure", "missing-file", "limit")


class Evidence(NamedTuple):
    """The record of the files from which an output was made.

    `found` is a digest of what the `searches` found. It is None if the document must be tried again.
    """

    searches: tuple[Search, ...] = ()
    found: str | None = None
    outputs: tuple[Stamp, ...] = ()
    # The DVI file's size and time of change, by which it is known again after it has been moved.
    source: tuple[int, ...] = ()

    def outputs_are_intact(self) -> bool:
        return bool(self.outputs) and all(stamp(old[0]) == old for old in self.outputs)

    def holds(self, finder: Finder) -> bool:
        """Whether the searches still find the same files. `finder` must be one for the document's folder."""
        if self.found is None or not self.outputs_are_intact():
            return False
        return self.found == _digest_of_files(map(finder.repeat, self.searches), finder)


def gather_evidence(source: str, result: Result, finder: Finder) -> Evidence:
    """Make the evidence for a finished job. `finder` must be the one that the job used."""
    answers = finder.searches.answers
    is_complete = not any(notice.kind in _WORTH_A_RETRY for notice in result.warnings)
    return Evidence(
        tuple(answers) if is_complete else (),
        _digest_of_files(answers.values(), finder) if is_complete else None,
        tuple(stamp(path) for path in result.outputs),
        (answers[Search(FIXED, source)] or stamp(source))[1:3],
    )


def read_evidence(fields: object) -> Evidence:
    """Read evidence from its JSON form.

    Evidence that cannot be understood never lets a document be skipped.
    """
    if not isinstance(fields, Mapping):
        return Evidence()
    try:
        return Evidence(
            tuple(Search(str(kind), str(name), float(dpi)) for kind, name, dpi in fields["searches"]),
            fields["found"],
            tuple((str(path), size, changed, touched) for path, size, changed, touched in fields["outputs"]),
            tuple(fields["source"]),
        )
    except (KeyError, TypeError, ValueError, OverflowError):
        return Evidence()


def settings_digest(settings: Settings) -> str:
    """Return a digest of everything that decides the output's bytes, apart from the input files."""
    deciding = settings._replace(quiet=False, files=(), warnings=())
    return _digest((VERSION, deciding, os.environ.get("SOURCE_DATE_EPOCH")))


def _digest_of_files(stamps: Iterable[Stamp | None], finder: Finder) -> str:
    # The machines of a cluster have the same TeX files, but each installed them at a time of its own.
    return _digest([found[:3] if found and finder.is_installed(found[0]) else found for found in stamps])


def _digest(value: object) -> str:
    return hashlib.sha256(ascii(value).encode()).hexdigest()[:16]
