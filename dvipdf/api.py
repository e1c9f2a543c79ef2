"""The library's entry points, `convert` and `read`. They print nothing, and calls share no state."""

from __future__ import annotations

import io
import os

from dvipdf.errors import DvipdfError, UsageError
from dvipdf.graphics.device import Device
from dvipdf.hints import BinaryIO
from dvipdf.job.convert import Converter, Result
from dvipdf.job.file_names import check_target, complete_source, format_of, misnamed
from dvipdf.job.reading import Document
from dvipdf.job.settings import Settings, settings_from_options

Source = str | os.PathLike[str] | bytes | bytearray | memoryview | BinaryIO


def convert(source: Source, target: str | os.PathLike[str] | BinaryIO | Device, **options: object) -> Result:
    """Convert a DVI, XDV, PostScript or EPS file to PDF or PostScript, or paint it on a Device.

    The configuration files are read as the command reads them, the current folder's dvipdf.yaml included.
    `options` override them: any configuration key, and `pages`, `profile` and `config`.
    """
    settings = settings_from_options(**options)
    opened = _path_or_bytes(source, settings)
    if isinstance(target, (str, os.PathLike)):
        target = os.fspath(target)
        check_target(opened if isinstance(opened, str) else "", target)
        settings = settings._replace(format=settings.format or format_of(target))
        settings = settings._replace(warnings=(*settings.warnings, *misnamed(target, settings.format)))
    elif isinstance(target, io.TextIOBase) or not (hasattr(target, "write") or hasattr(target, "begin_page")):
        raise UsageError(f"the target must be a path, a binary file or a Device, not {type(target).__name__}")
    try:
        return Converter(settings).convert(opened, target)
    except OSError as error:
        name = target if isinstance(target, str) else "the output"
        raise DvipdfError(f"{name}: cannot be written: {error.strerror or error}") from error


def read(source: Source, **options: object) -> Document:
    """Read a DVI or XDV file as pages of glyph runs, rules and specials."""
    settings = settings_from_options(**options)
    job = Converter(settings).open(_path_or_bytes(source, settings))
    with job.stream:
        job.stream.seek(0)
        return Document(job._replace(stream=io.BytesIO(job.stream.read())))


def _path_or_bytes(source: Source, settings: Settings) -> str | bytes:
    """Return the source's path, or else its content.

    `paper` means paper.dvi, unless a file has that very name.
    """
    if isinstance(source, (str, os.PathLike)):
        return os.fspath(source) if os.path.isfile(source) else complete_source(os.fspath(source))
    if isinstance(source, (bytes, bytearray, memoryview)):
        return bytes(source)
    if isinstance(source, io.TextIOBase) or not hasattr(source, "read"):
        raise UsageError(f"the source must be a path, bytes or a binary file, not {type(source).__name__}")
    chunks: list[bytes] = []
    room = settings.limits.input_megabytes << 20
    try:
        while room >= 0 and (chunk := source.read(1 << 20)):
            chunks.append(chunk)
            room -= len(chunk)
    except (OSError, ValueError) as error:
        raise DvipdfError(f"the input cannot be read: {error}") from error
    return b"".join(chunks)
