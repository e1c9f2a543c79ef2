"""From a bitmap glyph to smooth outlines. `tracer.py` is the entry, and its points are complex numbers."""
