"""Opens the input of a job, and tells DVI from PostScript."""

from __future__ import annotations

import io
from collections.abc import Callable, Mapping

from dvipdf.errors import DvipdfError, FormatError, LimitError
from dvipdf.hints import TYPE_CHECKING, BinaryIO
from dvipdf.job.file_names import POSTSCRIPT_SUFFIXES
from dvipdf.job.output_formats import PDF, OutputFormat
from dvipdf.job.rendering import DocumentPass, Job, Rendering
from dvipdf.specials.registry import DIALECTS

if TYPE_CHECKING:
    from dvipdf.job.distilling.program import PostScriptProgram

_BUFFER = 1 << 18  # large enough that one system call reads many pages


def start_pass(
    job: Job, output_format: OutputFormat = PDF, dialects: Mapping[str, str] = DIALECTS
) -> DocumentPass:
    """Make the job's document ready to be painted, whichever language it is in."""
    if job.program is None:
        return Rendering(job, output_format, dialects)
    from dvipdf.job.distilling.distillation import Distillation

    return Distillation(job, job.program, output_format)


def find_program(stream: BinaryIO, name: str, is_assumed: bool, is_cut: bool) -> PostScriptProgram | None:
    """The input as PostScript, if its first bytes say so. A program need not start with %!, so the name may
    decide for a file that is plainly nothing else.
    """
    stream.seek(0)
    head = stream.read(4096)
    if head.startswith(b"\xf7"):
        return None
    from dvipdf.formats.signatures import kind_of_file, starts_postscript
    from dvipdf.job.distilling.program import PostScriptProgram

    if not starts_postscript(head):
        if not (is_assumed or name.lower().endswith(POSTSCRIPT_SUFFIXES)):
            return None
        if kind := kind_of_file(head):
            raise FormatError(name, None, f"this is {kind}, not PostScript")
    return PostScriptProgram(stream, name, is_cut)


def source_name(source: str | bytes) -> str:
    return source if isinstance(source, str) else "<input>"


def open_source(
    source: str | bytes, max_megabytes: int, on_cut: Callable[[], None] = lambda: None
) -> BinaryIO:
    """Open the input as a seekable stream, unpacked if it is gzipped. `on_cut` is told if that ends early."""
    name, limit = source_name(source), max_megabytes << 20
    try:
        stream: BinaryIO = open(source, "rb", _BUFFER) if isinstance(source, str) else io.BytesIO(source)  # noqa: SIM115
    except OSError as error:
        raise DvipdfError(f"{name}: cannot be read: {error.strerror}") from None
    if not stream.seekable():
        with stream:
            stream = io.BytesIO(stream.read(limit + 1))
    if stream.read(2) == b"\x1f\x8b":
        from dvipdf.job.gzipped import unpack

        with stream:
            stream = unpack(stream, name, limit, on_cut)
    if stream.seek(0, 2) > limit:
        stream.close()
        raise LimitError(f"{name}: is larger than the limit of {max_megabytes} MB (limits.input_megabytes)")
    return stream
