"""dvipdf-font vptovf, vftovp, pltotf and tftopl."""

import argparse
import sys
from collections.abc import Callable

from dvipdf.formats.pl.writer import CHARCODE_FORMATS
from dvipdf.foundry.compilers import pltotf, tftopl, vftovp, vptovf
from dvipdf.foundry.outcome import Outcome
from dvipdf.version import VERSION

_COMPILERS: dict[str, Callable[..., Outcome]] = {
    compiler.__name__: compiler for compiler in (vptovf, vftovp, pltotf, tftopl)
}
# The files that each takes, with their lines of help. Only the first is required.
_OPERANDS = {
    "vptovf": {
        "VPLFILE": "the virtual property list; .vpl may be left out",
        "VFFILE": "by default NAME.vf in the current folder",
        "TFMFILE": "by default beside VFFILE",
    },
    "vftovp": {
        "VFNAME": "a VF file, or the name of an installed font",
        "TFMNAME": "by default the TFM file of the same name",
        "VPLFILE": "by default standard output",
    },
    "pltotf": {
        "PLFILE": "the property list; .pl may be left out",
        "TFMFILE": "by default NAME.tfm in the current folder",
    },
    "tftopl": {
        "TFMNAME": "a TFM file, or the name of an installed font",
        "PLFILE": "by default standard output",
    },
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """TeX Live's programs take each option with one dash or two."""
    command = parser.get_default("command")
    for place, (operand, line) in enumerate(_OPERANDS[command].items()):
        parser.add_argument(operand, nargs="?" if place else None, help=line)
    if command in ("vftovp", "tftopl"):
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


def run(arguments: argparse.Namespace) -> int:
    """Print the problems, and the text unless it went to a file."""
    files = [getattr(arguments, operand) for operand in _OPERANDS[arguments.command]]
    options = {"charcode_format": arguments.charcode_format} if "charcode_format" in arguments else {}
    outcome = _COMPILERS[arguments.command](*files, **options)
    if not outcome.outputs:
        sys.stdout.write(outcome.text)
    for problem in outcome.problems:
        print(problem, file=sys.stderr)
    errors = sum(problem.is_error for problem in outcome.problems)
    if arguments.verbose or (errors and outcome.outputs):
        written = " and ".join(outcome.outputs) or "standard output"
        counts = f"errors: {errors}, warnings: {len(outcome.problems) - errors}"
        print(f"dvipdf-font: wrote {written} ({counts})", file=sys.stderr)
    return outcome.status
