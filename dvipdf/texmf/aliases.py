"""texfonts.map, which gives the real names behind old names of fonts (the Kpathsea manual, "Fontmap")."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial

from dvipdf.errors import DvipdfError
from dvipdf.formats.text import decode_text
from dvipdf.texmf.cache import Cache
from dvipdf.texmf.gate import Gate

# The real names of each alias, in the order in which they are tried.
Aliases = dict[str, list[str]]


def load_aliases(
    paths: list[str], find_map: Callable[[str], str | None], gate: Gate, cache: Cache
) -> Aliases:
    """Read these files, and each file that one includes at the place where it is included."""
    aliases: Aliases = {}
    seen: set[str] = set()
    reading: list[Iterator[list[str]]] = []

    def include(path: str | None) -> None:
        if path is not None and path not in seen and gate.allows(path, "data"):
            seen.add(path)
            reading.append(iter(cache.load("fontmap", [path], partial(_read_pairs, path, gate))))

    for path in paths:
        include(path)
        while reading:
            for real_name, alias in reading[-1]:
                if real_name == "include":
                    include(find_map(alias))
                    break
                aliases.setdefault(alias, []).append(real_name)
            else:
                reading.pop()
    return aliases


def _read_pairs(path: str, gate: Gate) -> list[list[str]]:
    try:
        lines = decode_text(gate.read(path, "data")).split("\n")
    except DvipdfError:
        return []
    # A comment starts at the last % of its line, so that a name may have one.
    rows = [line.rsplit("%", 1)[0].partition("@c")[0].split() for line in lines]
    return [words[:2] for words in rows if len(words) >= 2 and not words[0].startswith("%")]
