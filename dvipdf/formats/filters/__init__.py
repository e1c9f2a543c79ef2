"""The codecs of PostScript's filters."""
