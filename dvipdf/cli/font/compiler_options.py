"""The options and the report that the four compilers share."""

import argparse
import sys

from dvipdf.formats.pl.writer import CHARCODE_FORMATS
from dvipdf.foundry.outcome import Outcome
from dvipdf.version import VERSION


def add_common_options(parser: argparse.ArgumentParser, decompiles: bool = False) -> None:
    """TeX Live's programs take each option with one dash or two."""
    if decompiles:
        parser.add_argument(
            "-charcode-format",
            "--charcode-format",
            choices=CHARCODE_FORMATS,
            default="default",
            help="how to write character codes; by default letters and digits are ASCII, the rest octal",
        )
    parser.add_argument("-verbose", "--verbose", action="store_true", help="say what was done")
    parser.add_argument("-version", "--version", action="version", version=f"%(prog)s {VERSION}")
    parser.add_argument("-help", action="help", help=argparse.SUPPRESS)


def report(outcome: Outcome, verbose: bool) -> int:
    """Print the problems, and the text unless it went to a file."""
    if not outcome.outputs:
        sys.stdout.write(outcome.text)
    for problem in outcome.problems:
        print(problem, file=sys.stderr)
    errors = sum(problem.is_error for problem in outcome.problems)
    if verbose or (errors and outcome.outputs):
        written = " and ".join(outcome.outputs) or "standard output"
        counts = f"errors: {errors}, warnings: {len(outcome.problems) - errors}"
        print(f"dvipdf-font: wrote {written} ({counts})", file=sys.stderr)
    return outcome.status
