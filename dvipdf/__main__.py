"""Runs the dvipdf command for `python -m dvipdf`."""

import sys

from dvipdf.cli.start import run

if __name__ == "__main__":
    sys.exit(run())
