"""What the preflight accepts, and how its filters report a fault."""

from __future__ import annotations

from collections.abc import Callable

from dvipdf.filters.base import Filter
from dvipdf.graphics.device import Device
from dvipdf.graphics.drawing import PdfForm
from dvipdf.records import NamedTuple

# Takes a key and the description of a fault. Only the first fault with each key is listed for a page.
ReportFault = Callable[[str, str], None]
# Interprets an included PDF page, and reports what goes wrong in that. Returns whether it can be looked into.
OpenFigure = Callable[[PdfForm], bool]
MOST_DRAWINGS_A_PAGE = 10_000


class Thresholds(NamedTuple):
    """What the preflight accepts. The fields have the names of their settings."""

    min_line_width: float = 0.0  # in big points
    min_image_resolution: int = 0
    min_bitmap_font_resolution: int = 0
    max_ink_coverage: int | None = None
    allow_type3_fonts: bool = True
    allow_rgb: bool = True
    allow_art_at_trim: bool = True
    bleed: float = 0.0
    opaque_format: str | None = None  # the output's format, if it loses transparency and that is not allowed
    copies_figures: bool = True  # whether the output takes the fonts of a PDF figure as they are
    contours_are_type3: bool = True  # whether it writes outlines that have no font file as a Type 3 font


class PreflightCheck(Filter):
    """A filter that reports faults, each with the name of the figure that has it."""

    def __init__(
        self, device: Device, rules: Thresholds, report: ReportFault, open_figure: OpenFigure
    ) -> None:
        super().__init__(device)
        self._rules, self._report, self._open_figure = rules, report, open_figure
        self._figure = ""  # the file that is being looked into

    def _fault(self, key: str, description: str) -> None:
        self._report(f"{self._figure} {key}", in_figure(self._figure, description))

    def _may_enter(self, entered: int) -> bool:
        """Whether one more drawing is checked, on a page where so many have been."""
        if entered >= MOST_DRAWINGS_A_PAGE:
            self._report(
                "drawings", f"only the first {MOST_DRAWINGS_A_PAGE} drawings of a page can be checked"
            )
        return entered < MOST_DRAWINGS_A_PAGE


def remedy(change: str, setting: str, value: object) -> str:
    """The advice for a fault that no flag mends: what to change, and the flag that lets it pass."""
    return f"{change}, or accept it with --set {setting}={value}"


def in_figure(file: str, description: str) -> str:
    return f"in {file}, {description}" if file else description
