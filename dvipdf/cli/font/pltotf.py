"""dvipdf-font pltotf."""

import argparse

from dvipdf.cli.font.compiler_options import add_common_options, report
from dvipdf.foundry.compilers import pltotf


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("pl", metavar="PLFILE", help="the property list; .pl may be left out")
    parser.add_argument("tfm", metavar="TFMFILE", nargs="?", help="by default NAME.tfm in the current folder")
    add_common_options(parser)


def run(arguments: argparse.Namespace) -> int:
    outcome = pltotf(arguments.pl, arguments.tfm)
    return report(outcome, arguments.verbose)
