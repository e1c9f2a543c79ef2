"""dvipdf-font: choose the subcommand, and turn errors into one line and an exit status."""

import argparse
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from dvipdf.cli.standard_streams import is_closed_pipe, prepare_output
from dvipdf.errors import DvipdfError, UsageError
from dvipdf.version import VERSION

# The four compilers share a module of this package, and each of the others has its own. A module has
# `add_arguments(parser)` and `run(arguments) -> int`.
SUBCOMMANDS = {
    "vptovf": "compile a virtual property list into VF and TFM files",
    "vftovp": "turn VF and TFM files into a virtual property list",
    "pltotf": "compile a property list into a TFM file",
    "tftopl": "turn a TFM file into a property list",
    "afm2tfm": "make TeX fonts from an AFM, OpenType or TrueType file",
    "convert": "convert a GF, PK or Xerox font to PK, GF, TFM, BDF, OpenType or an Alto format",
    "show": "describe a font, draw a glyph, or make a specimen sheet",
}


def main(argv: Sequence[str] | None = None) -> int:
    prepare_output()
    words = list(sys.argv[1:] if argv is None else argv)
    parser = argparse.ArgumentParser(prog="dvipdf-font", description="Make, convert and inspect TeX fonts.")
    parser.add_argument("--version", action="version", version=f"%(prog)s {VERSION}")
    commands = parser.add_subparsers(metavar="COMMAND", required=True)
    chosen = None
    for name, summary in SUBCOMMANDS.items():
        command = commands.add_parser(name, help=summary, description=f"{summary[0].upper()}{summary[1:]}.")
        if words[:1] == [name]:
            chosen = command
            is_compiler = name in ("vptovf", "vftovp", "pltotf", "tftopl")
            module = import_module("dvipdf.cli.font." + ("compilers" if is_compiler else name))
            command.set_defaults(command=name, run=module.run)
            module.add_arguments(command)
    try:
        # Options may stand between file names, which argparse allows only without subcommands.
        return _run(parser.parse_args(words) if chosen is None else chosen.parse_intermixed_args(words[1:]))
    except SystemExit as stop:
        return stop.code if isinstance(stop.code, int) else 2


def _run(arguments: argparse.Namespace) -> int:
    try:
        status: int = arguments.run(arguments)
        sys.stdout.flush()
    except DvipdfError as error:
        print(f"dvipdf-font: {error}", file=sys.stderr)
        return 2 if isinstance(error, UsageError) else 1
    except OSError as error:
        if is_closed_pipe(error):
            # Python would complain when it flushes at exit.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return 1
        place = f"{error.filename}: " if error.filename else ""
        print(f"dvipdf-font: {place}{error.strerror or error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    return status
