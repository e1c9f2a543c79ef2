"""Infers a document's structure from the boxes and fonts of its DVI file. `inference.py` is the way in."""
