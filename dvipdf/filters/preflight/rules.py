"""What the preflight accepts, and how its filters report a fault."""

from __future__ import annotations

from collections.abc import Callable

from dvipdf.graphics.drawing import PdfForm
from dvipdf.records import NamedTuple

# Takes a key and the description of a fault. Only the first fault with each key is listed for a page.
ReportFault = Callable[[str, str], None]
# Interprets an included PDF page, and reports what goes wrong in that. Returns whether it can be looked into.
OpenFigure = Callable[[PdfForm], bool]


class Rules(NamedTuple):
    """The thresholds of the preflight. They have the names of their settings."""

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


def in_figure(file: str, description: str) -> str:
    return f"in {file}, {description}" if file else description
