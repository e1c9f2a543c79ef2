"""The interpreter of PDF content streams (ISO 32000-1, chapters 8 and 9), and the readers of PDF fonts."""
