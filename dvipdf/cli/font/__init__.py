"""The dvipdf-font command."""
