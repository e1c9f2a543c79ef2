"""Letters and signs that TeX builds from several glyphs: what they mean, and one glyph for each."""
