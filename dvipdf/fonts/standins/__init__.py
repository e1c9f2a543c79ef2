"""What takes the place of a font that is missing: a copy outside TeX, standard fonts, drawings or boxes."""
