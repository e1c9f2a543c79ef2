"""PDF objects and their syntax."""
