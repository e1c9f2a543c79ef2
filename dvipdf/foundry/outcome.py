"""What a font compiler did."""

from dvipdf.formats.pl.problems import Problem
from dvipdf.records import NamedTuple


class Outcome(NamedTuple):
    """The result of a font tool: the files that it wrote, its problems, and its exit status.

    `text` is the property list or the map line, if the tool makes one.
    """

    outputs: list[str]
    problems: list[Problem]
    text: str = ""
    status: int = 0
