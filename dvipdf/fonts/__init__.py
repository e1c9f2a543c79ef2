"""From a name and a size to a font."""
