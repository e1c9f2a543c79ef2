"""The graphics state of PostScript, and the operators that change it and paint."""
