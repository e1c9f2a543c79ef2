"""The former place of formats.pdf.streams."""

from dvipdf.formats.pdf.streams import decoded

__all__ = ["decoded"]
