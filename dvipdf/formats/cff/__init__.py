"""The Compact Font Format and its Type 2 charstrings (Adobe Technical Notes 5176 and 5177)."""
