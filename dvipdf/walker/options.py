"""What a job's settings tell the walker."""

from dvipdf.records import NamedTuple


class VirtualLimits(NamedTuple):
    """The limits on how deeply virtual fonts nest and how far one character expands."""

    depth: int
    commands: int  # the most commands that one character may expand to


class PixelGrid(NamedTuple):
    """The pixels that positions are rounded to, and how far they may drift from the exact ones."""

    across: float  # pixels a DVI unit
    down: float
    max_drift: int
    bitmaps_only: bool  # outline fonts keep their exact places


def standard_drift(resolution: float) -> int:
    """The standard's max_drift, in pixels, for a resolution in dots per inch."""
    return 2 if resolution >= 200 else 1 if resolution >= 100 else 0
