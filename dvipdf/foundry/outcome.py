"""What a font compiler did."""

from typing import NamedTuple

from dvipdf.formats.pl.problems import Problem


class Outcome(NamedTuple):
    """`text` is the property list or the map line, if the work makes one. `status` is the exit status."""

    outputs: list[str]
    problems: list[Problem]
    text: str = ""
    status: int = 0
