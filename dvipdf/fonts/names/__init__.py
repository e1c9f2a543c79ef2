"""Tables of glyph names: what each means, and where TeX's encodings put it."""
