"""Decoded font files, kept from one document to the next."""

from __future__ import annotations

import os
from collections.abc import Callable
from typing import TypeVar, cast

from dvipdf.errors import FormatError
from dvipdf.fonts.type1 import Type1Program, load_type1
from dvipdf.formats.fontmap import map_problems, split_map
from dvipdf.texmf.cache import Cache
from dvipdf.texmf.files import read_regular_file

Decoded = TypeVar("Decoded")


class FontStore:
    """A memory of decoded font files. A file that has changed since it was decoded is read again."""

    def __init__(self, cache: Cache, max_megabytes: int) -> None:
        self._cache = cache
        self._max_megabytes = max_megabytes
        self._kept: dict[tuple[str, object], tuple[tuple[int, int], object]] = {}

    def read(self, path: str) -> bytes:
        return read_regular_file(path, self._max_megabytes)

    def decoded(self, path: str, decode: Callable[[bytes, str], Decoded]) -> Decoded:
        return self._keep(path, decode, lambda: decode(self.read(path), path))

    def type1(self, path: str) -> Type1Program:
        return self._keep(path, "type1", lambda: load_type1(path, self._cache))

    def map_lines(self, path: str, first_wins: bool) -> dict[str, str]:
        """The unparsed lines of a map file, by TeX font name. `first_wins` decides between duplicates."""

        def index() -> dict[str, str]:
            data = self.read(path)
            entries = split_map(data)
            if any("\0" in line for _, line in entries):
                raise FormatError(path, data.find(b"\0"), "a map file is text, but this has binary data")
            return dict(reversed(entries) if first_wins else entries)

        kind = "map-first" if first_wins else "map-last"
        return self._keep(path, kind, lambda: self._cache.load(kind, [path], index))

    def map_problems(self, path: str) -> list[tuple[int, str]]:
        def check() -> list[tuple[int, str]]:
            return map_problems(self.read(path), path)

        return self._keep(path, "map-problems", lambda: self._cache.load("map-problems", [path], check))

    def _keep(self, path: str, kind: object, load: Callable[[], Decoded]) -> Decoded:
        try:
            status = os.stat(path)
        except OSError as error:
            raise FormatError(path, None, error.strerror or "cannot be read") from None
        stamp = (status.st_size, status.st_mtime_ns)
        kept = self._kept.get((path, kind))
        if kept is None or kept[0] != stamp:
            kept = self._kept[path, kind] = (stamp, load())
        return cast(Decoded, kept[1])
