"""A TeX tree's ls-R file, which lists the files in the tree."""

from __future__ import annotations

import os

from dvipdf.formats.text import decode_file_name
from dvipdf.texmf.cache import Cache
from dvipdf.texmf.cached_table import CachedTable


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
        self._table = CachedTable(cache, "paths", path, self._parse)
        self._found: dict[str, list[str]] = {}

    def aliases(self) -> list[tuple[str, str]]:
        """The real name and the alias on each line of the tree's `aliases` file."""
        try:
            with open(os.path.join(self.root, "aliases"), "rb") as file:
                rows = [
                    line.split() for line in decode_file_name(file.read()).removeprefix("\ufeff").splitlines()
                ]
        except OSError:
            return []
        return [(row[0], row[1]) for row in rows if len(row) >= 2 and not row[0].startswith(("%", "#"))]

    def files(self, stem: str) -> list[str]:
        """The paths of all the listed files that have this stem."""
        if stem not in self._found:
            line = self._table.get(stem)
            self._found[stem] = line.split("\0") if line else []
        return self._found[stem]

    def _parse(self) -> dict[str, str]:
        """The paths of each stem, with a NUL between them."""
        try:
            with open(self._path, "rb") as file:
                lines = decode_file_name(file.read()).removeprefix("\ufeff").splitlines()
        except OSError:
            return {}
        index: dict[str, list[str]] = {}
        folder = None
        for line in lines:
            if line.endswith(":") and (line.startswith((".", "/")) or os.path.isabs(line)):
                name = os.path.normpath(line[:-1])
                hidden = "/." in line
                folder = None if hidden else os.path.join(self.root, "" if name == "." else name, "")
            elif line and folder is not None:
                index.setdefault(stem_of(line), []).append(folder + line)
        return {stem: "\0".join(paths) for stem, paths in index.items()}
