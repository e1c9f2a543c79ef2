"""The events of a DVI page that are plain records. events.py has the rest, and exports these too."""

from dvipdf.records import NamedTuple


class Rule(NamedTuple):
    """A filled rectangle with its lower left corner at (h, v)."""

    h: int
    v: int
    width: int
    height: int


class Special(NamedTuple):
    """The text of a special, and the position at which it stands."""

    h: int
    v: int
    text: bytes
