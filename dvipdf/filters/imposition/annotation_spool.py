"""Keeps the pages' annotations on disk until it is known where each page goes."""

from __future__ import annotations

import pickle
import tempfile
from typing import IO

from dvipdf.formats.pdf.objects import PageRef, Value
from dvipdf.hints import Final, cast

_IN_MEMORY: Final = 1 << 20
_PLAIN: Final = frozenset({type(None), bool, int, float, str, bytes, list, tuple, dict, type, PageRef})


class _Writer(pickle.Pickler):
    """Writes plain values. An object whose identity matters stays in `kept`, and its place is written."""

    def __init__(self, file: IO[bytes], kept: list[object]) -> None:
        super().__init__(file)
        self._kept = kept

    def persistent_id(self, obj: object) -> int | None:
        if type(obj) in _PLAIN:
            return None
        self._kept.append(obj)
        return len(self._kept) - 1


class _AnnotationUnpickler(pickle.Unpickler):
    def __init__(self, file: IO[bytes], kept: list[object]) -> None:
        super().__init__(file)
        self._kept = kept

    def persistent_load(self, pid: int) -> object:
        return self._kept[pid]


class AnnotationSpool:
    """A store of lists of annotations, in a private temporary file. All are written before any is read."""

    def __init__(self) -> None:
        self._file = tempfile.SpooledTemporaryFile(_IN_MEMORY)  # noqa: SIM115
        self._kept: list[object] = []

    def write(self, annotations: list[Value]) -> int | None:
        """Store the annotations, and return what `read` needs to find them."""
        if not annotations:
            return None
        start = self._file.tell()
        _Writer(self._file, self._kept).dump(annotations)
        return start

    def read(self, start: int | None) -> list[Value]:
        if start is None:
            return []
        self._file.seek(start)
        return cast("list[Value]", _AnnotationUnpickler(self._file, self._kept).load())

    def __del__(self) -> None:
        self._file.close()
