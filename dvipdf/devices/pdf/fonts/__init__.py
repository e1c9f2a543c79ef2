"""Embeds the faces that a PDF file uses."""

from dvipdf.devices.pdf.fonts.resources import FontResources, PdfFont

__all__ = ["FontResources", "PdfFont"]
