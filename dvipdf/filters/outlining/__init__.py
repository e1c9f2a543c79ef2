"""Replaces Type 3 fonts by outline fonts, wherever text is set."""
