"""Keeps what other libraries say off standard error, and hands it to the code that called them.

Python's warnings, Pillow's limit and standard error each belong to the whole process. So they are borrowed
only for the length of a call, by one thread at a time.
"""

from __future__ import annotations

import contextlib
import logging
import os
import re
import tempfile
import threading
import warnings
from collections.abc import Iterator

from dvipdf.hints import Any, Final

_LOCK: Final = threading.RLock()
_NOWHERE: Final = logging.NullHandler()
# libtiff starts a line with the name of its function, or with the name that Pillow gives every file.
_LIBTIFF_LINE: Final = re.compile(
    rb"_?TIFF\w*: |tempfile\.tif: |(?:Fax|LZ|ZIP|O?JPEG|PackBits|ZSTD|WebP|Predictor|Thunder)\w*: "
)


def silence_log(library: str) -> None:
    """Stop Python from printing a library's log. A program that has set up logging still gets it."""
    logging.getLogger(library).addHandler(_NOWHERE)


@contextlib.contextmanager
def caught_warnings(library: str) -> Iterator[list[str]]:
    """Silence a library's log, and collect the warnings about its input that it gives in this thread."""
    said: list[str] = []
    thread = threading.get_ident()
    silence_log(library)
    with _LOCK, warnings.catch_warnings():
        show_elsewhere = warnings.showwarning

        def show(message: Warning | str, category: type[Warning], *place: Any, **more: Any) -> None:
            if threading.get_ident() != thread:
                show_elsewhere(message, category, *place, **more)
            elif issubclass(category, UserWarning):
                said.append(str(message))

        warnings.showwarning = show
        warnings.filterwarnings("always", module=rf"({library}|dvipdf)\b")
        yield said


@contextlib.contextmanager
def pillow_allowing(most_pixels: int) -> Iterator[None]:
    """Let Pillow open images of `most_pixels`. The caller checks that limit, so Pillow's is never lowered."""
    import PIL.Image

    with _LOCK:
        own = PIL.Image.MAX_IMAGE_PIXELS
        PIL.Image.MAX_IMAGE_PIXELS = None if own is None else max(own, most_pixels)
        try:
            yield
        finally:
            PIL.Image.MAX_IMAGE_PIXELS = own


@contextlib.contextmanager
def caught_libtiff_errors(said: list[str]) -> Iterator[None]:
    """Add libtiff's errors to `said`. It writes them to standard error, and Pillow has no hook for them."""
    with _LOCK, contextlib.ExitStack() as cleanup:
        try:
            capture = cleanup.enter_context(tempfile.TemporaryFile(buffering=0))
            standard_error = os.dup(2)
        except OSError:
            yield
            return
        os.dup2(capture.fileno(), 2)
        try:
            yield
        finally:
            os.dup2(standard_error, 2)
            os.close(standard_error)
            capture.seek(0)
            is_alone = threading.active_count() == 1
            for line in capture.read().splitlines(keepends=True):
                if is_alone or _LIBTIFF_LINE.match(line):
                    said.append(line.decode("ascii", "replace").split(": ", 1)[-1].strip().removesuffix("."))
                else:
                    os.write(2, line)  # another thread's
