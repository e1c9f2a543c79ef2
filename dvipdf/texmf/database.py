"""A TeX tree's ls-R file, kept in the cache as a hash table so that a lookup reads one small shard."""

from __future__ import annotations

import os
import zlib

from dvipdf.texmf.cache import Cache, seal, stamp, unseal

_BYTES_PER_SHARD = 4096


def stem_of(file_name: str) -> str:
    """Return the key under which a file is indexed.

    One lookup by this stem gives every suffix, resolution and letter case.
    """
    return folded(file_name.partition(".")[0])


def folded(name: str) -> str:
    """Return a name without the differences that a Mac's disk ignores: letter case and composed accents."""
    if name.isascii():
        return name.lower()
    import unicodedata

    return unicodedata.normalize("NFC", name).lower()


class Database:
    """The index of one ls-R file."""

    def __init__(self, path: str, cache: Cache) -> None:
        self.root = os.path.dirname(path)
        self._path = path
        self._cache = cache
        self._stamp = stamp(path)
        self._entry = cache.entry_path("index", path)
        self._shard_count = max(self._stamp[1], 0) // _BYTES_PER_SHARD + 1
        # A shard has a line for each stem: the stem and its paths, with a NUL before each path.
        self._shards: dict[int, str] = {}
        self._found: dict[str, list[str]] = {}

    def aliases(self) -> list[tuple[str, str]]:
        """The real name and the alias on each line of the tree's `aliases` file."""
        try:
            with open(os.path.join(self.root, "aliases"), "rb") as file:
                rows = [line.split() for line in _decode(file.read()).splitlines()]
        except OSError:
            return []
        return [(row[0], row[1]) for row in rows if len(row) >= 2 and not row[0].startswith(("%", "#"))]

    def files(self, stem: str) -> list[str]:
        """The paths of all the listed files that have this stem."""
        if stem not in self._found:
            line = self._shard(self._shard_number(stem)).partition(f"\n{stem}\0")[2].partition("\n")[0]
            self._found[stem] = [os.path.join(self.root, path) for path in line.split("\0") if path]
        return self._found[stem]

    def _shard(self, number: int) -> str:
        if number not in self._shards:
            shard = self._read_shard(number)
            if shard is None:
                self._rebuild()
            else:
                self._shards[number] = shard
        return self._shards[number]

    def _shard_number(self, stem: str) -> int:
        return zlib.crc32(stem.encode("utf-8", "replace")) % self._shard_count

    def _read_shard(self, number: int) -> str | None:
        """Read one shard of the hash table.

        The cache entry starts with the shards' offsets, and each shard has its own checksum.
        """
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
        shard: str = sealed[1]
        return shard

    def _rebuild(self) -> None:
        lines: list[list[str]] = [[""] for _ in range(self._shard_count)]
        for stem, paths in self._parse().items():
            lines[self._shard_number(stem)].append("\0".join([stem, *paths]))
        shards = ["\n".join(shard) for shard in lines]
        self._shards = dict(enumerate(shards))
        if self._entry is not None:
            bodies = [seal(((self._stamp, number), shard)) for number, shard in enumerate(shards)]
            offsets = [4 * (len(bodies) + 1)]
            for body in bodies:
                offsets.append(offsets[-1] + len(body))
            table = [offset.to_bytes(4, "big") for offset in offsets]
            self._cache.store(self._entry, b"".join(table + bodies))

    def _parse(self) -> dict[str, list[str]]:
        try:
            with open(self._path, "rb") as file:
                lines = _decode(file.read()).splitlines()
        except OSError:
            return {}
        index: dict[str, list[str]] = {}
        folder = None
        for line in lines:
            if line.endswith(":") and (line.startswith((".", "/")) or os.path.isabs(line)):
                name = os.path.normpath(line[:-1])
                hidden = "/." in line
                folder = None if hidden else "" if name == "." else name + os.sep
            elif line and folder is not None:
                index.setdefault(stem_of(line), []).append(folder + line)
        return index


def _decode(data: bytes) -> str:
    try:
        return os.fsdecode(data).removeprefix("\ufeff")
    except UnicodeDecodeError:  # Only on Windows, where a file's name must be Unicode.
        return data.decode("latin-1")
