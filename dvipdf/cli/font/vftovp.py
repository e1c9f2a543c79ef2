"""dvipdf-font vftovp."""

import argparse

from dvipdf.cli.font.compiler_options import add_common_options, report
from dvipdf.foundry.compilers import vftovp


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("vf", metavar="VFNAME", help="a VF file, or the name of an installed font")
    parser.add_argument("tfm", metavar="TFMNAME", nargs="?", help="by default the TFM file of the same name")
    parser.add_argument("vpl", metavar="VPLFILE", nargs="?", help="by default standard output")
    add_common_options(parser, decompiles=True)


def run(arguments: argparse.Namespace) -> int:
    outcome = vftovp(arguments.vf, arguments.tfm, arguments.vpl, charcode_format=arguments.charcode_format)
    return report(outcome, arguments.verbose)
