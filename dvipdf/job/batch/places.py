"""Tells whether two paths name one output, even before that file exists."""

from __future__ import annotations

import contextlib
import itertools
import os
import sys
import unicodedata

_MOST_NAMES_READ = 100


class Places:
    """A source of keys for paths, which are equal when writing to one path would replace the other's file."""

    def __init__(self) -> None:
        self._ignores_case: dict[str, bool] = {}

    def key(self, path: str) -> str:
        real = os.path.realpath(path)
        folder = os.path.dirname(real)
        if folder not in self._ignores_case:
            self._ignores_case[folder] = ignores_case(folder)
        if sys.platform == "darwin":
            # Apple's file systems take an accented letter and its decomposed form for the same.
            real = unicodedata.normalize("NFD", real)
            return real.casefold() if self._ignores_case[folder] else real
        return real.lower() if self._ignores_case[folder] else real


def ignores_case(folder: str) -> bool:
    """Whether letter case is ignored in a folder, which need not exist yet.

    That depends on the disk and not on the system: Linux ignores case on a FAT disk, and a Mac's disk may
    heed it. So we look up one of the folder's names in the other case, or else one from a folder above it.
    """
    while True:
        with contextlib.suppress(OSError), os.scandir(folder) as entries:
            for entry in itertools.islice(entries, _MOST_NAMES_READ):
                other = entry.name.swapcase()
                if entry.name.isascii() and other != entry.name:
                    return os.path.lexists(os.path.join(folder, other)) and other not in os.listdir(folder)
        if os.path.ismount(folder) or os.path.dirname(folder) == folder:
            # An empty disk does not tell. Refusing one of two outputs is better than losing it.
            return True
        folder = os.path.dirname(folder)
