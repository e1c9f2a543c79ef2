"""The PostScript interpreter."""
