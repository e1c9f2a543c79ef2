"""Fonts that are reached through a CMap, as those of Japanese, Chinese and Korean text are."""
