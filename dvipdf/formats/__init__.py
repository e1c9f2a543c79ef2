"""Codecs between bytes and data. Nothing here opens a file."""
