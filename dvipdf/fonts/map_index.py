"""The lines of a map file by font name, in a form that loads quickly from the cache."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Mapping, ValuesView
from functools import cached_property, partial

from dvipdf.texmf.cache import Cache
from dvipdf.texmf.cached_table import CachedTable

_LINE_COUNT = " count"  # a key that no font can have, as it holds a blank


class MapIndex(Mapping[str, str]):
    """The lines that `read` finds in a map. TeX Live's has thousands, and a document needs a few of them.

    The constructor raises whatever `read` does.
    """

    def __init__(self, cache: Cache, kind: str, path: str, read: Callable[[], dict[str, str]]) -> None:
        self._load = partial(cache.load, f"{kind}-whole", [path], read)
        self._table = CachedTable(
            cache, kind, os.path.abspath(path), lambda: {**self._all, _LINE_COUNT: str(len(self._all))}
        )
        self._count = int(self._table.get(_LINE_COUNT) or 0)

    def __getitem__(self, name: str) -> str:
        if name == _LINE_COUNT or (line := self._table.get(name)) is None:
            raise KeyError(name)
        return line

    def __iter__(self) -> Iterator[str]:
        return iter(self._all)

    def __len__(self) -> int:
        return self._count

    def values(self) -> ValuesView[str]:
        return self._all.values()

    @cached_property
    def _all(self) -> dict[str, str]:
        return self._load()
