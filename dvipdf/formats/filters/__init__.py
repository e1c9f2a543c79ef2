"""The codecs of the filters of PostScript (PLRM 3.13) and PDF (ISO 32000-1, 7.4)."""
