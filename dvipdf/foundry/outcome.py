"""What a font tool leaves: its files, which are written all or none, and its report."""

from collections.abc import Iterable, Mapping

from dvipdf.formats.pl.problems import Problem
from dvipdf.job.target import Outputs
from dvipdf.records import NamedTuple


class Outcome(NamedTuple):
    """The result of a font tool: the files that it wrote, its problems, and its exit status.

    `text` is the property list or the map line, if the tool makes one.
    """

    outputs: list[str]
    problems: list[Problem]
    text: str = ""
    status: int = 0


def write_files(files: Mapping[str, bytes], inputs: Iterable[str] = ()) -> None:
    """Write all the files or none. Nothing is written if one would replace any of the `inputs`."""
    outputs = Outputs()
    try:
        for path, data in files.items():
            outputs.open(path).write(data)
        outputs.commit(inputs)
    finally:
        outputs.discard()
