"""Filters for tagged PDF: they write an inferred structure, and mend a tree for PDF/UA."""
