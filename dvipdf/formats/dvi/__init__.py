"""The DVI format, with the extensions of XeTeX, TeX--XeT and pTeX."""
