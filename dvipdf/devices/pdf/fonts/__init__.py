"""Embeds the faces that a PDF file uses."""
