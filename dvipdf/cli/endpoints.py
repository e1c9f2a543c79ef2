"""Where one conversion reads and writes: files, standard input and output, pipes and devices."""

from __future__ import annotations

import os
import sys

from dvipdf.cli.arguments import Request
from dvipdf.cli.standard_streams import is_terminal
from dvipdf.errors import DvipdfError, LimitError, UsageError
from dvipdf.hints import BinaryIO
from dvipdf.job.file_names import POSTSCRIPT_SUFFIXES, check_target, complete_source, output_name

STANDARD = "-"


def choose_source(request: Request) -> str:
    if len(request.operands) > 2:
        raise UsageError("one input and one output are expected; to convert several files, use --batch")
    if request.driver in ("dvips", "dvipdfmx") and request.operands[1:]:
        raise UsageError(f"{request.driver} takes one input; name the output with -o")
    if request.operands:
        return STANDARD if request.operands[0] == STANDARD else _complete(request.operands[0], request)
    if "filter" in request.switches or request.driver == "dvipdfmx":
        return STANDARD
    if "output" in request.values:
        raise UsageError(
            "no DVI file is named; - is standard input. As XeTeX's output driver, use 'dvipdf --as dvipdfmx'"
        )
    raise UsageError("no DVI file is named; try 'dvipdf paper.dvi', or 'dvipdf --help'")


def _complete(name: str, request: Request) -> str:
    if request.driver == "distiller":
        return name
    # Given both paper.xdv and paper.dvi, dvipdfmx takes the first.
    if request.driver == "dvipdfmx" and os.path.isfile(f"{name}.xdv"):
        return f"{name}.xdv"
    return complete_source(name)


def choose_target(request: Request, source: str, format: str | None) -> str:
    """Return the output's path, or STANDARD. An output that would destroy the user's files is refused."""
    named = request.operands[1:] + ([request.values["output"]] if "output" in request.values else [])
    if len(named) > 1:
        raise UsageError(f"the output is named twice, as {named[0]} and as {named[1]}")
    if named == [STANDARD] or (not named and (source == STANDARD or "filter" in request.switches)):
        return STANDARD
    target = named[0] if named else ""
    if target.startswith(("|", "!")):
        flags = "-o -" if format == "pdf" or request.driver == "dvipdfmx" else "-f"
        pipeline = f"dvipdf {flags} {_quoted(source)} | {target[1:].strip()}"
        raise UsageError(f"dvipdf runs no commands; let the shell do it: {pipeline}")
    target = os.path.join(request.values.get("output_dir", ""), target)
    if not os.path.basename(target) or os.path.isdir(target):
        if source == STANDARD:
            raise UsageError(f"{target}: is a folder; the output of standard input needs a file name")
        target = os.path.join(target, os.path.basename(output_name(source, format)))
    check_target(source, target)
    # `dvipdf *.eps` must not write one figure over another.
    is_pair = all(name.lower().endswith(POSTSCRIPT_SUFFIXES) for name in (source, target))
    if is_pair and request.operands[1:] and os.path.exists(target):
        raise UsageError(
            f"{target}: this may be another input, so it is refused as the output; "
            "to convert several files, use --batch, and to replace this one, name it with -o"
        )
    return target


def _quoted(name: str) -> str:
    """A file's name as one word for the shell."""
    import shlex
    import subprocess

    return subprocess.list2cmdline([name]) if os.name == "nt" else shlex.quote(name)


def is_stream(path: str) -> bool:
    """Whether the path is a pipe or a device, which cannot be read twice or replaced by renaming."""
    if path == STANDARD or path.startswith(("/dev/std", "/dev/fd/", "/proc/self/fd/")):
        return True
    return os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path)


def read_source(source: str, max_megabytes: int) -> str | bytes:
    """Return a stream's content, or a regular file's path for the job to open."""
    if not is_stream(source):
        if not os.path.exists(source):
            also = "" if os.path.splitext(source)[1] else f", nor {source}.dvi"
            raise DvipdfError(f"{source}: there is no such file{also}")
        return source
    if source == STANDARD and (sys.stdin is None or sys.stdin.isatty()):
        raise UsageError("standard input is closed or a terminal; name a DVI file, or pipe one in")
    if source == STANDARD:
        return _read_limited(sys.stdin.buffer, "standard input", max_megabytes)
    with open(source, "rb") as stream:
        return _read_limited(stream, source, max_megabytes)


def _read_limited(stream: BinaryIO, name: str, max_megabytes: int) -> bytes:
    megabytes: list[bytes] = []
    while chunk := stream.read(2**20):
        if len(megabytes) == max_megabytes:
            raise LimitError(
                f"{name}: is larger than the limit of {max_megabytes} MB (limits.input_megabytes)"
            )
        megabytes.append(chunk)
    return b"".join(megabytes)


def open_stream(target: str, format: str | None) -> BinaryIO:
    if target != STANDARD:
        return open(target, "wb")
    if sys.stdout is None:
        raise UsageError("standard output is closed; name a file with -o")
    if format == "pdf" and is_terminal(sys.stdout):
        raise UsageError("standard output is a terminal, which cannot show a PDF; name a file with -o")
    return open(sys.stdout.fileno(), "wb", closefd=False)
