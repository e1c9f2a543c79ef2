"""dvipdf-font convert."""

import argparse
import sys

from dvipdf.cli.font.choice import add_choice_arguments, choice_of
from dvipdf.foundry.conversion.convert import FORMATS, convert_font


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("source", metavar="IN", help="a GF, PK or Xerox font, told by its content")
    parser.add_argument(
        "targets", metavar="OUT", nargs="+", help="files to write; the suffix gives the format"
    )
    parser.add_argument("--to", choices=FORMATS, default="", help="the format, whatever the suffix")
    add_choice_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    conversion = convert_font(arguments.source, arguments.targets, choice_of(arguments), arguments.to)
    for warning in conversion.warnings:
        print(f"dvipdf-font: warning: {warning}", file=sys.stderr)
    return 0
