"""dvipdf-font show."""

import argparse
import os
import sys

from dvipdf.cli.font.choice import add_choice_arguments, choice_of
from dvipdf.errors import DvipdfError, UsageError
from dvipdf.foundry.files import write_files
from dvipdf.foundry.inspection.inspector import Inspector
from dvipdf.foundry.inspection.sheet import specimen_sheet
from dvipdf.foundry.inspection.terminal import fact_lines, glyph_lines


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
    if arguments.output and os.path.realpath(arguments.output) == os.path.realpath(arguments.font):
        raise UsageError(f"{arguments.output}: is the font itself; give the sheet another name")
    inspector = Inspector()
    view = inspector.view(arguments.font, choice_of(arguments))
    for warning in view.warnings:
        print(f"dvipdf-font: warning: {view.title}: {warning}", file=sys.stderr)
    encoding = sys.stdout.encoding or "ascii"
    lines = fact_lines(view)
    codes = [view.code_of(glyph) for glyph in arguments.glyphs]
    for code in codes or ([] if arguments.output else view.sample()):
        lines += ["", *glyph_lines(view, code, half_blocks=encoding.lower().startswith("utf"))]
    if arguments.output:
        label_font = inspector.library().type1_program("Helvetica")
        if label_font is None:
            raise DvipdfError("Helvetica, which labels the sheet, was not found; reinstall ReportLab")
        write_files({arguments.output: specimen_sheet(view, label_font)})
    print("\n".join(lines).encode(encoding, "replace").decode(encoding))
    return 0
