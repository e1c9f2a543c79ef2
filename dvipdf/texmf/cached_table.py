"""A large table of texts, cached as a hash table so that a lookup reads one small shard."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping

import deflate

from dvipdf.texmf.cache import Cache, seal, stamp, unseal

_BYTES_PER_SHARD = 1024


class CachedTable:
    """The table that `build` makes of the file `path`. No key or value may hold a line feed, nor a key a NUL.

    The cache entry starts with the shards' offsets, and each shard has its own checksum.
    """

    def __init__(self, cache: Cache, kind: str, path: str, build: Callable[[], Mapping[str, str]]) -> None:
        self._cache = cache
        self._build = build
        self._stamp = stamp(path)
        self._entry = cache.entry_path(kind, path)
        self._shard_count = max(self._stamp[1], 0) // _BYTES_PER_SHARD + 1
        self._shards: dict[int, str] = {}  # each has a line for each key, with a NUL before the value

    def get(self, key: str) -> str | None:
        number = self._shard_number(key)
        if number not in self._shards:
            shard = self._read_shard(number)
            if shard is None:
                self._rebuild()
            else:
                self._shards[number] = shard
        lines = self._shards[number]
        start = lines.find(f"\n{key}\0")
        if start < 0 or "\0" in key or "\n" in key:
            return None
        end = lines.find("\n", start + 1)
        return lines[start + len(key) + 2 : end if end >= 0 else None]

    def _shard_number(self, key: str) -> int:
        return deflate.crc32(key.encode("utf-8", "replace")) % self._shard_count

    def _read_shard(self, number: int) -> str | None:
        if self._entry is None:
            return None
        try:
            with open(self._entry, "rb", buffering=0) as file:
                file.seek(4 * number)
                bounds = file.read(8)
                start, end = int.from_bytes(bounds[:4], "big"), int.from_bytes(bounds[4:], "big")
                if not start < end <= os.fstat(file.fileno()).st_size:
                    return None
                file.seek(start)
                sealed = unseal(file.read(end - start))
        except OSError:
            return None
        if not sealed or sealed[0] != (self._stamp, number, self._shard_count):
            return None
        shard: str = sealed[1]
        return shard

    def _rebuild(self) -> None:
        lines: list[list[str]] = [[] for _ in range(self._shard_count)]
        for key, value in self._build().items():
            lines[self._shard_number(key)].append(f"\n{key}\0{value}")
        shards = ["".join(shard) for shard in lines]
        self._shards = dict(enumerate(shards))
        if self._entry is not None:
            bodies = [seal(((self._stamp, at, len(shards)), shard)) for at, shard in enumerate(shards)]
            offsets = [4 * (len(bodies) + 1)]
            for body in bodies:
                offsets.append(offsets[-1] + len(body))
            table = [offset.to_bytes(4, "big") for offset in offsets]
            self._cache.store(self._entry, b"".join(table + bodies))
