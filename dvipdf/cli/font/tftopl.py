"""dvipdf-font tftopl."""

import argparse

from dvipdf.cli.font.compiler_options import add_common_options, report
from dvipdf.foundry.compilers import tftopl


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("tfm", metavar="TFMNAME", help="a TFM file, or the name of an installed font")
    parser.add_argument("pl", metavar="PLFILE", nargs="?", help="by default standard output")
    add_common_options(parser, decompiles=True)


def run(arguments: argparse.Namespace) -> int:
    outcome = tftopl(arguments.tfm, arguments.pl, charcode_format=arguments.charcode_format)
    return report(outcome, arguments.verbose)
