"""Unpacks the input of a job from gzip."""

import gzip
import tempfile
import zlib
from collections.abc import Callable

from dvipdf.errors import FormatError
from dvipdf.hints import BinaryIO, cast


def unpack(packed: BinaryIO, name: str, limit: int, on_cut: Callable[[], None]) -> BinaryIO:
    """The data, unpacked. A large result goes to a temporary file, so that it cannot fill the memory."""
    packed.seek(0)
    unpacked = cast(BinaryIO, tempfile.SpooledTemporaryFile(32 << 20))  # noqa: SIM115
    try:
        with gzip.GzipFile(fileobj=packed) as reader:
            while unpacked.tell() <= limit and (chunk := reader.read1(1 << 20)):
                unpacked.write(chunk)
    except EOFError:
        on_cut()  # the reader reports the cut, and --recover can use what came before it
    except (gzip.BadGzipFile, zlib.error) as error:
        unpacked.close()
        raise FormatError(name, None, f"the gzip data is damaged: {error}") from None
    return unpacked
