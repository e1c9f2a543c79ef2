"""The preflight: filters that find what a print shop would reject."""
