"""dvipdf-font show."""

import argparse
import sys

from dvipdf.cli.font.choice import add_choice_arguments, choice_of
from dvipdf.foundry.inspection.show import show_font


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("font", metavar="FONT", help="a font file, or a TeX font's name")
    parser.add_argument(
        "glyphs",
        metavar="GLYPH",
        nargs="*",
        help="one to draw: a character, a glyph name, or a code (65, 0x41)",
    )
    parser.add_argument(
        "-o", "--output", metavar="SHEET.pdf", help="write a specimen sheet of all the glyphs"
    )
    add_choice_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    encoding = sys.stdout.encoding or "ascii"
    is_unicode = encoding.lower().startswith("utf")
    shown = show_font(arguments.font, arguments.glyphs, arguments.output, choice_of(arguments), is_unicode)
    for warning in shown.warnings:
        print(f"dvipdf-font: warning: {warning}", file=sys.stderr)
    print(shown.text.encode(encoding, "replace").decode(encoding))
    return 0
