"""texfonts.map, which gives the real names behind old names of fonts, such as circle10."""

from __future__ import annotations

from collections.abc import Callable

from dvipdf.formats.text import decode_text
from dvipdf.texmf.cache import Cache, Stamp, stamp

Aliases = dict[str, str]


def load_aliases(find_map: Callable[[str], str | None], cache: Cache) -> Aliases:
    path = find_map("texfonts.map")
    if path is None:
        return {}
    return cache.load_stamped("aliases", path, lambda: _read(path, find_map))


def _read(first: str, find_map: Callable[[str], str | None]) -> tuple[Aliases, list[Stamp]]:
    aliases: Aliases = {}
    stamps = []
    paths = [first]
    for path in paths:
        stamps.append(stamp(path))
        try:
            with open(path, "rb") as file:
                lines = decode_text(file.read()).split("\n")
        except OSError:
            continue
        for line in lines:
            words = line.partition("%")[0].partition("@c")[0].split()
            if len(words) < 2:
                continue
            if words[0] != "include":
                aliases.setdefault(words[1], words[0])
            elif (included := find_map(words[1])) and included not in paths:
                paths.append(included)
    return aliases, stamps
