"""The fonts of PDF content (ISO 32000-1, 9.5 to 9.10), read as viewers read them.

`dictionaries.py` gives a font its codes and widths. `loading.py` gives it glyphs, when its text is redrawn.
"""
