"""Conversion between bitmap, outline and metric formats."""
