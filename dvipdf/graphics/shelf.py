"""Moves the data of pictures out of memory when their page is done.

A picture keeps its identity, so a writer still knows it when a later page uses it again. Whoever then wants
its data gets them from a temporary file.
"""

from __future__ import annotations

import _thread
import contextlib
import io
from collections.abc import Iterable
from weakref import WeakKeyDictionary, WeakSet

import deflate

from dvipdf.formats.pdf.objects import DataHolder, Indirect, Shared, Stream
from dvipdf.graphics.drawing import Drawing, PdfForm
from dvipdf.graphics.image import Image
from dvipdf.graphics.patterns import Shading, ShadingPattern, TilingPattern
from dvipdf.graphics.state import GraphicsState
from dvipdf.hints import BinaryIO, Final

KEPT_IN_MEMORY: Final = 16 << 20  # so that a document with few pictures needs no temporary file
_SMALLEST: Final = 2048  # fewer bytes are not worth moving


class Shelf:
    """A temporary file with no name, for the data of pictures. What cannot be written stays in memory."""

    def __init__(self) -> None:
        self._file: BinaryIO | None = None
        self._lock = _thread.allocate_lock()  # a caller's device may read images in threads of its own
        self._size = 0
        self._room_in_memory = KEPT_IN_MEMORY
        self._in_use: WeakKeyDictionary[Indirect, None] = WeakKeyDictionary()
        self._seen: WeakSet[Indirect] = WeakSet()
        self._latest: tuple[range, bytes] = (range(0), b"")

    def note(self, painted: Indirect) -> None:
        """Note that the open page uses an image or a drawing which may outlast it."""
        self._in_use[painted] = None

    def end_page(self) -> None:
        """Put away the data of all that was noted, and of all that it contains."""
        waiting: list[object] = []
        for painted in list(self._in_use):
            waiting.append(painted)
            if isinstance(painted, PdfForm):
                waiting.append(painted.release_interpretation())
        self._in_use.clear()
        self._latest = (range(0), b"")
        containers: dict[int, object] = {}  # each is held, so that no other takes its identity
        while waiting:
            value = waiting.pop()
            if isinstance(value, Indirect):
                if value in self._seen:
                    continue
                self._seen.add(value)
                if isinstance(value, DataHolder):
                    self._put_away(value)
            elif id(value) in containers or isinstance(value, (int, float, str, bytes)):
                continue
            else:
                containers[id(value)] = value
            waiting += _parts(value)

    def as_file(self, data: bytes) -> BinaryIO:
        """A file that reads `data`, and does not need them to stay in memory."""
        place = None if self._may_stay(len(data)) else self._write(data)
        return io.BytesIO(data) if place is None else io.BufferedReader(_Window(self, place))

    def read(self, place: range) -> bytes:
        assert self._file is not None
        with self._lock:
            self._file.seek(place.start)
            return self._file.read(len(place))

    def _may_stay(self, size: int) -> bool:
        if size < _SMALLEST:
            return True
        fits = size <= self._room_in_memory
        self._room_in_memory -= size if fits else 0
        return fits

    def _put_away(self, holder: DataHolder) -> None:
        size = holder.size_in_memory
        if self._may_stay(size):
            return
        # The raw samples of a PostScript image may be a thousand times the size of their file.
        is_raw = isinstance(holder, Image) and holder.filter is None
        place = self._write(bytes(deflate.deflate_compress(holder.data, 1)) if is_raw else holder.data)
        if place is not None:
            holder.fetch_data_with(lambda: self._fetch(place, size if is_raw else None))

    def _fetch(self, place: range, unpacked_size: int | None) -> bytes:
        latest_place, data = self._latest
        if latest_place != place:
            data = self.read(place)
            if unpacked_size is not None:
                data = bytes(deflate.deflate_decompress(data, unpacked_size))
            self._latest = (place, data)
        return data

    def _write(self, data: bytes) -> range | None:
        import tempfile

        with self._lock, contextlib.suppress(OSError):
            if self._file is None:
                # With no buffer, a full disk shows at once and spoils no later reading.
                self._file = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115
            start = self._file.seek(self._size)
            if self._file.write(data) == len(data):
                self._size += len(data)
                return range(start, self._size)
        return None

    def __del__(self) -> None:
        if self._file is not None:
            self._file.close()


def _parts(value: object) -> Iterable[object]:
    """The values within `value` that may lead to an image or a stream."""
    if isinstance(value, dict):
        return value.values()
    if isinstance(value, (list, tuple)):  # an operation is a tuple too
        return value
    if isinstance(value, GraphicsState):
        return (value.fill.pattern, value.stroke.pattern, value.soft_mask and value.soft_mask.definition)
    if isinstance(value, Image):
        return (value.alpha, value.stencil, value.space and value.space.definition)
    if isinstance(value, PdfForm):
        return (value.stream,)
    if isinstance(value, Drawing):
        return value.without_paths()
    if isinstance(value, Stream):
        return (value.dictionary,)
    if isinstance(value, Shared):
        return (value.value,)
    if isinstance(value, Shading):
        return (value.definition,)
    if isinstance(value, ShadingPattern):
        return (value.shading,)
    return (value.cell,) if isinstance(value, TilingPattern) else ()


class _Window(io.RawIOBase):
    """A part of the shelf, as a file of its own."""

    def __init__(self, shelf: Shelf, place: range) -> None:
        self._shelf = shelf
        self._place = place
        self._position = 0

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        self._position = max(offset + (0, self._position, len(self._place))[whence], 0)
        return self._position

    def readinto(self, buffer: memoryview) -> int:  # type: ignore[override]
        data = self._shelf.read(self._place[self._position : self._position + len(buffer)])
        buffer[: len(data)] = data
        self._position += len(data)
        return len(data)
