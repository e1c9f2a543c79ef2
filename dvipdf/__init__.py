"""Turn any DVI file into PDF or PostScript."""
