"""The ASCIIHex and ASCII85 filters (ISO 32000-1, 7.4.2 and 7.4.3)."""

from __future__ import annotations

import binascii

from dvipdf.errors import FormatError
from dvipdf.formats.filters.decoder import Decoder
from dvipdf.hints import Final

_WHITE_SPACE: Final = b"\0\t\n\f\r "
_OF_HEX: Final = b"0123456789ABCDEFabcdef" + _WHITE_SPACE
_OF_BASE85: Final = bytes(range(33, 118)) + b"z" + _WHITE_SPACE
_DIGIT_VALUES: Final = bytes((code - 33) % 256 for code in range(256))


def _first_stray(piece: bytes, allowed: bytes) -> int:
    """The place of the first byte that is not allowed, or the length of the piece if all are."""
    strays = piece.translate(None, allowed)
    return piece.index(strays[0]) if strays else len(piece)


class HexDecoder(Decoder):
    """The ASCIIHexDecode filter.

    Many figures omit the closing `>`, so any other stray character also ends the data, and is left unread.
    """

    def feed(self, piece: bytes) -> bytes:
        stop = _first_stray(piece, _OF_HEX)
        if stop < len(piece):
            self.end(len(piece[stop:].removeprefix(b">")))
            piece = piece[:stop]
        digits = self._held + piece.translate(None, _WHITE_SPACE)
        whole = len(digits) & ~1
        self._held = digits[whole:]
        return binascii.unhexlify(digits[:whole]) + (self.finish() if self.done else b"")

    def finish(self) -> bytes:
        return binascii.unhexlify(self._held + b"0") if self._held else b""


class Ascii85Decoder(Decoder):
    def __init__(self) -> None:
        super().__init__()
        self._closing = False  # the ~ of ~> is read

    def feed(self, piece: bytes) -> bytes:
        if self._closing:
            return self._close(piece)
        stop = _first_stray(piece, _OF_BASE85)
        digits = self._held + piece[:stop].translate(None, _WHITE_SPACE).replace(b"z", b"!!!!!")
        whole = len(digits) - len(digits) % 5
        self._held = digits[whole:]
        content = _decode_groups(digits[:whole])
        if stop == len(piece):
            return content
        if piece[stop] != ord("~"):
            raise FormatError("ASCII85Decode", None, f"ASCII85 data hold the byte {piece[stop]}")
        self._closing = True
        return content + self._close(piece[stop + 1 :])

    def _close(self, rest: bytes) -> bytes:
        rest = rest.lstrip(_WHITE_SPACE)
        if not rest:
            return b""
        self.end(len(rest.removeprefix(b">")))
        return self.finish()

    def finish(self) -> bytes:
        return (
            _decode_groups(self._held.ljust(5, b"u"))[: len(self._held) - 1] if len(self._held) > 1 else b""
        )


def _decode_groups(digits: bytes) -> bytes:
    # All groups are worked out at once, as five-byte lanes of one long integer.
    values = digits.translate(_DIGIT_VALUES)
    lanes = bytearray(len(values))
    total = 0
    for place in range(5):
        lanes[4::5] = values[place::5]
        total = total * 85 + int.from_bytes(lanes, "big")
    content = bytearray(total.to_bytes(len(values), "big"))
    if content[::5].strip(b"\0"):
        raise FormatError("ASCII85Decode", None, "a group of ASCII85 data exceeds 32 bits")
    del content[::5]
    return bytes(content)


def encode_hex(content: bytes) -> bytes:
    return binascii.hexlify(content, b"\n", -32) + b">"


def encode_base85(content: bytes) -> bytes:
    import base64

    return base64.a85encode(content, wrapcol=75) + b"~>"
