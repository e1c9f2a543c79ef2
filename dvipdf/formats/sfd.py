"""Subfont definition (SFD) files, which cut a large font into TeX fonts of 256 characters.

The manual page of ttf2tfm defines the format, under "Subfont definition files". Each line names a subfont
and lists its codes: a number, a range `first_last`, or `position:` to go on at another place of the 256.
"""

import re

from dvipdf.errors import FormatError
from dvipdf.formats.text import decode_text
from dvipdf.hints import Final

SUBFONT_SIZE: Final = 256
_LAST_CODE: Final = 0xFFFFFFFF
_NUMBER: Final = r"(0[xX][0-9a-fA-F]{1,16}|0[0-7]{0,16}|[1-9][0-9]{0,15})"
_ITEM: Final = re.compile(rf"{_NUMBER}(?:(:)|_{_NUMBER})?")

# A subfont is a list of runs: the position of the run in the subfont, its first code, and its length.
Subfont = list[tuple[int, int, int]]


def decode_sfd(data: bytes, file: str) -> dict[str, Subfont]:
    """The subfonts of a file by their names, such as "4e". Of two with one name, the first counts."""
    text = decode_text(data)
    if "\0" in text:
        raise FormatError(file, None, "a subfont definition file is text, but this has binary data")
    subfonts: dict[str, Subfont] = {}
    words: list[str] = []
    start = 1
    for number, line in enumerate([*text.split("\n"), ""], 1):
        content = line.partition("#")[0].rstrip()
        start = start if words else number
        words += content.removesuffix("\\").replace(":", ": ").split()
        if words and not content.endswith("\\"):
            try:
                subfonts.setdefault(words[0], _read_runs(words[1:]))
            except ValueError as problem:
                raise FormatError(file, None, f"line {start}, subfont {words[0][:20]}: {problem}") from None
            words = []
    if not subfonts:
        raise FormatError(file, None, "it defines no subfont")
    return subfonts


def subfont_codes(subfont: Subfont) -> dict[int, int]:
    """The code in the large font for each position that a subfont fills."""
    return {position + step: first + step for position, first, length in subfont for step in range(length)}


def _read_runs(words: list[str]) -> Subfont:
    if not words:
        raise ValueError("it lists no codes")
    runs: Subfont = []
    position = 0
    for word in words:
        item = _ITEM.fullmatch(word)
        if item is None:
            raise ValueError(f"expected a number or a range such as 0x4E00_0x4EFF, found {word[:20]!r}")
        first = _number(item[1])
        if item[2]:
            position = first
            continue
        last = _number(item[3]) if item[3] else first
        if not first <= last <= _LAST_CODE:
            raise ValueError(f"{word} is not a rising range of codes of at most four bytes")
        runs.append((position, first, last - first + 1))
        position += last - first + 1
        if position > SUBFONT_SIZE or len(runs) > SUBFONT_SIZE:
            raise ValueError(f"it has more than {SUBFONT_SIZE} characters")
    return runs


def _number(word: str) -> int:
    """A number as C writes it: hexadecimal after 0x, octal after 0, or else decimal."""
    return int(word, 16 if word[:2].lower() == "0x" else 8 if word[0] == "0" else 10)
