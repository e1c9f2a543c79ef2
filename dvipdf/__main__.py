"""Runs the dvipdf command for `python -m dvipdf`."""

import sys

from dvipdf.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
