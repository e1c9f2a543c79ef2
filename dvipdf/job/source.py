"""Opens the DVI file of a job."""

from __future__ import annotations

import io
from typing import BinaryIO

from dvipdf.errors import DvipdfError, FormatError, LimitError

_BUFFER = 1 << 18  # large enough that one system call reads many pages


def source_name(source: str | bytes) -> str:
    return source if isinstance(source, str) else "<input>"


def open_source(source: str | bytes, max_megabytes: int) -> BinaryIO:
    """Open the input as a seekable stream, unpacking it if it is gzipped."""
    name, limit = source_name(source), max_megabytes << 20
    try:
        stream: BinaryIO = open(source, "rb", _BUFFER) if isinstance(source, str) else io.BytesIO(source)  # noqa: SIM115
    except OSError as error:
        raise DvipdfError(f"{name}: cannot be read: {error.strerror}") from None
    if not stream.seekable():
        with stream:
            stream = io.BytesIO(stream.read(limit + 1))
    if stream.read(2) == b"\x1f\x8b":
        with stream:
            stream = _unpack(stream, name, limit)
    if stream.seek(0, 2) > limit:
        stream.close()
        raise LimitError(f"{name}: is larger than the limit of {max_megabytes} MB (limits.input_megabytes)")
    return stream


def _unpack(packed: BinaryIO, name: str, limit: int) -> BinaryIO:
    """Unpack gzip data. A large result goes to a temporary file, so that it cannot fill the memory."""
    import gzip
    import tempfile
    import zlib

    packed.seek(0)
    unpacked: BinaryIO = io.BytesIO()
    try:
        with gzip.GzipFile(fileobj=packed) as reader:
            while unpacked.tell() <= limit and (chunk := reader.read1(1 << 20)):
                unpacked.write(chunk)
                if isinstance(unpacked, io.BytesIO) and unpacked.tell() > 32 << 20:
                    held, unpacked = unpacked, tempfile.TemporaryFile()  # noqa: SIM115
                    unpacked.write(held.getvalue())
    except EOFError:
        pass  # the DVI reader reports the cut, and --recover can use what came before it
    except (gzip.BadGzipFile, zlib.error) as error:
        unpacked.close()
        raise FormatError(name, None, f"the gzip data is damaged: {error}") from None
    return unpacked
