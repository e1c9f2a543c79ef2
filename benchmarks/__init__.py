"""Whole processes of dvipdf and its peers, timed side by side."""
