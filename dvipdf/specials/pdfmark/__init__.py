"""The pdfmark operator, as Adobe's pdfmark Reference and Ghostscript have it."""

from dvipdf.specials.pdfmark.objects import ObjectName
from dvipdf.specials.pdfmark.run import LINK_START, Pdfmarks

__all__ = ["LINK_START", "ObjectName", "Pdfmarks"]
