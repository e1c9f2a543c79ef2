"""Xerox fonts for the driver and the font tools."""
