"""dvipdf-font vptovf."""

import argparse

from dvipdf.cli.font.compiler_options import add_common_options, report
from dvipdf.foundry.compilers import vptovf


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("vpl", metavar="VPLFILE", help="the virtual property list; .vpl may be left out")
    parser.add_argument("vf", metavar="VFFILE", nargs="?", help="by default NAME.vf in the current folder")
    parser.add_argument("tfm", metavar="TFMFILE", nargs="?", help="by default beside VFFILE")
    add_common_options(parser)


def run(arguments: argparse.Namespace) -> int:
    outcome = vptovf(arguments.vpl, arguments.vf, arguments.tfm)
    return report(outcome, arguments.verbose)
