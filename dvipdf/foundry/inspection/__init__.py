"""Describes fonts and draws their glyphs, for `dvipdf-font show`."""
