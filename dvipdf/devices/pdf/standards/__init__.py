"""Checks a file against PDF/A, PDF/UA or PDF/X as it is written, and writes the claim if it holds."""
