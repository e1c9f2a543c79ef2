"""The base class of decoders, and the SubFileDecode filter."""

from __future__ import annotations

from abc import abstractmethod


class Decoder:
    """A decoding filter that takes its input in pieces.

    Data inside a PostScript program have no stated length, so the decoder must find their end. It then sets
    `done`, and `unused` counts the bytes of the last piece that lie beyond the end.
    """

    def __init__(self) -> None:
        self.done = False
        self.unused = 0
        self._held = b""  # input that cannot be decoded until more has come

    @abstractmethod
    def feed(self, piece: bytes) -> bytes:
        """Add a piece of input, and return all that can now be decoded."""

    def finish(self) -> bytes:
        """Return the remaining output when the input stops without an end-of-data marker."""
        return b""

    def jpeg_collector(self) -> Decoder | None:
        """For JPEG data that a reader decodes alike with no parameters, a decoder that passes them on."""
        return None

    def end(self, unused: int) -> None:
        self.done = True
        self.unused = unused


class SubFileDecoder(Decoder):
    """The SubFileDecode filter (PLRM 3.13.3), which passes data up to occurrence `count` of a marker.

    If the marker is empty, `count` is a number of bytes, and 0 means all of them.
    """

    def __init__(self, count: int, end_marker: bytes) -> None:
        super().__init__()
        self._count = count
        self._end_marker = end_marker

    def feed(self, piece: bytes) -> bytes:
        if not self._end_marker:
            return self._feed_counted(piece) if self._count > 0 else piece
        text, start = self._held + piece, 0
        while (found := text.find(self._end_marker, start)) >= 0:
            start = found + len(self._end_marker)
            if self._count <= 1:
                self.end(len(text) - start)
                # With a count, the last marker is part of the data; without one, it is dropped.
                return text[: start if self._count == 1 else found]
            self._count -= 1
        certain = max(start, len(text) - len(self._end_marker) + 1)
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
