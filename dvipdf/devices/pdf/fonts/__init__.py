"""Embeds the faces that a PDF file uses."""

from dvipdf.devices.pdf.fonts.used_fonts import FontResources, PdfFont

__all__ = ["FontResources", "PdfFont"]
