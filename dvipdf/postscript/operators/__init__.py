"""The operators of the language proper, by family."""
