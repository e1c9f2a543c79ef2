"""A TeX tree's ls-R file, kept in the cache as a hash table so that a lookup reads one small shard."""

from __future__ import annotations

import os
import zlib

from dvipdf.texmf.cache import Cache, seal, stamp, unseal

Shard = dict[str, list[str]]

_BYTES_PER_SHARD = 4096


def stem_of(file_name: str) -> str:
    """Files are indexed by this, so that one lookup gives every suffix, resolution and letter case."""
    return file_name.partition(".")[0].lower()


class Database:
    def __init__(self, path: str, cache: Cache) -> None:
        self.root = os.path.dirname(path)
        self._path = path
        self._cache = cache
        self._stamp = stamp(path)
        self._entry = cache.entry_path("ls-R", path)
        self._shard_count = max(self._stamp[1], 0) // _BYTES_PER_SHARD + 1
        self._shards: dict[int, Shard] = {}

    def files(self, stem: str) -> list[str]:
        """The paths of all the listed files that have this stem."""
        number = self._shard_number(stem)
        if number not in self._shards:
            shard = self._read_shard(number)
            if shard is None:
                self._rebuild()
            else:
                self._shards[number] = shard
        return [os.path.join(self.root, path) for path in self._shards[number].get(stem, ())]

    def _shard_number(self, stem: str) -> int:
        return zlib.crc32(stem.encode("utf-8", "replace")) % self._shard_count

    def _read_shard(self, number: int) -> Shard | None:
        """The entry opens with the offset of each shard, and each shard vouches for itself."""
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
        if not sealed or sealed[0] != (self._stamp, number):
            return None
        shard: Shard = sealed[1]
        return shard

    def _rebuild(self) -> None:
        shards: list[Shard] = [{} for _ in range(self._shard_count)]
        for stem, paths in self._parse().items():
            shards[self._shard_number(stem)][stem] = paths
        self._shards = dict(enumerate(shards))
        if self._entry is not None:
            bodies = [seal(((self._stamp, number), shard)) for number, shard in enumerate(shards)]
            offsets = [4 * (len(bodies) + 1)]
            for body in bodies:
                offsets.append(offsets[-1] + len(body))
            table = [offset.to_bytes(4, "big") for offset in offsets]
            self._cache.store(self._entry, b"".join(table + bodies))

    def _parse(self) -> Shard:
        try:
            with open(self._path, "rb") as file:
                lines = os.fsdecode(file.read()).splitlines()
        except OSError:
            return {}
        index: Shard = {}
        folder = None
        for line in lines:
            if line.endswith(":") and line.startswith((".", "/")):
                name = os.path.normpath(line[:-1])
                hidden = "/." in line
                folder = None if hidden else "" if name == "." else name + os.sep
            elif line and folder is not None:
                index.setdefault(stem_of(line), []).append(folder + line)
        return index
