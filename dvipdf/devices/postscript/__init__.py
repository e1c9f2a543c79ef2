"""PostScript and EPS output."""
