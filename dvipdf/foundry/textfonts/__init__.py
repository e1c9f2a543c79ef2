"""afm2tfm: TeX fonts from the metrics of a PostScript, OpenType or TrueType font."""
