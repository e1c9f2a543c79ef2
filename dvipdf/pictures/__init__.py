"""Figures that are not PostScript: PNG, JPEG, other bitmaps and pages of PDF files."""

from dvipdf.pictures.library import Pictures
from dvipdf.pictures.picture import Picture

__all__ = ["Picture", "Pictures"]
