"""The pdfmark operator, as Adobe's pdfmark Reference defines it, with Ghostscript's additions."""

from dvipdf.specials.pdfmark.objects import ObjectName
from dvipdf.specials.pdfmark.run import PdfmarkRunner

__all__ = ["ObjectName", "PdfmarkRunner"]
