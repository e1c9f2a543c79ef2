"""The fonts of a PostScript file."""
