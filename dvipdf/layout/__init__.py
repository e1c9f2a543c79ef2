"""Infers a document's structure from the boxes and fonts of its DVI file, and the lines that a link covers.

`inference.py` and `link_areas.py` are the ways in.
"""
