"""The PDF device."""
