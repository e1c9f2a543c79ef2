"""The base of all decoders, and the one that only looks for an end."""

from __future__ import annotations

from abc import abstractmethod


class Decoder:
    """Takes its input in pieces, because data that stand in a program end only where they say so.

    At that end `done` is set, and `unused` counts the bytes of the last piece that lie beyond it.
    """

    def __init__(self) -> None:
        self.done = False
        self.unused = 0

    @abstractmethod
    def feed(self, piece: bytes) -> bytes:
        """As much as can be decoded once `piece` is added."""

    def finish(self) -> bytes:
        """What is left when the input stops short of an end mark."""
        return b""

    def end(self, unused: int) -> None:
        self.done = True
        self.unused = unused


class SubFileDecoder(Decoder):
    """Stops at the end mark numbered `count`. With an empty mark, `count` is of bytes, and 0 is all."""

    def __init__(self, count: int, end_mark: bytes) -> None:
        super().__init__()
        self._count = count
        self._end_mark = end_mark
        self._held = b""

    def feed(self, piece: bytes) -> bytes:
        if not self._end_mark:
            return self._feed_counted(piece) if self._count > 0 else piece
        text, start = self._held + piece, 0
        while (found := text.find(self._end_mark, start)) >= 0:
            start = found + len(self._end_mark)
            if self._count <= 1:
                self.end(len(text) - start)
                # With a count, the last mark is part of the data; without one, it is dropped.
                return text[: start if self._count == 1 else found]
            self._count -= 1
        certain = max(start, len(text) - len(self._end_mark) + 1)
        self._held = text[certain:]
        return text[:certain]

    def _feed_counted(self, piece: bytes) -> bytes:
        passed = piece[: self._count]
        self._count -= len(passed)
        if self._count == 0:
            self.end(len(piece) - len(passed))
        return passed

    def finish(self) -> bytes:
        return self._held
