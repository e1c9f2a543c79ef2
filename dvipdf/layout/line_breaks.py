"""Tells what stands at the end of a line: a space, a hyphen that the typesetter added, or nothing."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

import re
from bisect import bisect_left

from dvipdf.hints import Final, final
from dvipdf.layout.lines import PageLines, TextLine
from dvipdf.layout.styles import TypeStyle
from dvipdf.layout.words import is_ideographic

_WORD: Final = re.compile(r"[^\W\d_]+(?:[-‐][^\W\d_]+)*")
_HYPHENS: Final = "-‐"
_DASHES: Final = "-‐–—/"


@final
class Vocabulary:
    """The words that a document spells whole, which is all the dictionary there is for its language."""

    def __init__(self, pages: list[PageLines]) -> None:
        tokens: set[str] = set()
        is_broken = False
        for page in pages:
            for line in page.lines:
                words = line.text.split(" ")
                was_broken, is_broken = is_broken, line.text.endswith(("-", "‐"))
                tokens.update(words[int(was_broken) : len(words) - int(is_broken)])
        self._words: set[str] = set(_WORD.findall(" ".join(tokens).lower()))
        self._sorted = sorted(self._words)

    def is_one_word(self, head: str, tail: str) -> bool:
        """Whether the two parts of a broken word are spelled without a hyphen. In doubt, they are not."""
        # TeX breaks a word that has a hyphen only at that hyphen, and leaves two letters on each side.
        if not (head.isalpha() and tail.isalpha()) or min(len(head), len(tail)) < 2:
            return False
        if head[-1].isupper() != tail[0].isupper():
            return False
        head, tail = head.lower(), tail.lower()
        if f"{head}-{tail}" in self._words:
            return False
        if head + tail in self._words or (len(head) > 3 and self._begins_word(head + tail[:3])):
            return True
        return not (len(head) > 2 and head in self._words) and not (len(tail) > 3 and tail in self._words)

    def _begins_word(self, start: str) -> bool:
        at = bisect_left(self._sorted, start)
        return at < len(self._sorted) and self._sorted[at].startswith(start)


def ends_in_space(text: str, style: TypeStyle, following: str) -> bool:
    """Whether the break after a line stands for a space. The `following` text is "" if it is not known."""
    end = text[-1]
    if end == " " or is_ideographic(end) or (following != "" and is_ideographic(following[0])):
        return False
    if end not in _DASHES or following.startswith(("(", "[")) or style.is_math:
        return True
    return not text.rpartition(" ")[2].strip(_DASHES)


def join_lines(last: TextLine, line: TextLine, vocabulary: Vocabulary) -> None:
    """Mark the break between two lines of one block, whose first is taken to end in a space until now."""
    if not last.text or not line.text:
        return
    piece, end = last.pieces[-1], last.text[-1]
    if not ends_in_space(last.text, piece.style, line.text):
        piece.spaces[-1] = 0
        word, tail = last.text.rpartition(" ")[2], _WORD.match(line.text)
        if end in _HYPHENS and tail is not None and not piece.style.is_typewriter:
            piece.has_soft_hyphen = vocabulary.is_one_word(word[:-1].lstrip("([“‘\"'„«"), tail[0])


def block_text(lines: list[TextLine]) -> str:
    """The text of some joined lines, without their soft hyphens."""
    parts: list[str] = []
    for line in lines:
        if line.pieces:
            piece = line.pieces[-1]
            parts.append(line.text[:-1] if piece.has_soft_hyphen else line.text + " " * piece.spaces[-1])
    return "".join(parts).strip()
