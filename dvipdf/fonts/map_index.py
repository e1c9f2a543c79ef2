"""The lines of a map file by font name, in a form that loads quickly from the cache."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, ValuesView
from functools import cached_property

# After this many searches of the text, a dictionary of all the lines is the cheaper way.
_MOST_SEARCHES = 60


def pack_lines(lines: Mapping[str, str]) -> tuple[str, int]:
    """The arguments of a `MapIndex`. No name or line may hold a line feed or a NUL."""
    return "".join([f"\n{name}\0{line}" for name, line in lines.items()]) + "\n", len(lines)


class MapIndex(Mapping[str, str]):
    """A map's lines, kept as one text. TeX Live's has thousands, and a document needs a few of them."""

    def __init__(self, text: str, count: int) -> None:
        self._text = text
        self._count = count
        self._found: dict[str, str | None] = {}

    def __getitem__(self, name: str) -> str:
        if name not in self._found:
            if len(self._found) >= _MOST_SEARCHES:
                return self._all[name]
            start = self._text.find(f"\n{name}\0")
            end = self._text.find("\n", start + 1)
            key, _, rest = self._text[start + 1 : end].partition("\0")
            self._found[name] = rest if start >= 0 and key == name else None
        if (line := self._found[name]) is None:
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
        parts = self._text.replace("\0", "\n").split("\n")[1:-1]
        return dict(zip(parts[::2], parts[1::2], strict=True))
