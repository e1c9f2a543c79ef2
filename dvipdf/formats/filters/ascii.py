"""The ASCIIHex and ASCII85 filters (ISO 32000-1, 7.4.2 and 7.4.3)."""

from __future__ import annotations

import base64
import binascii
import re
from typing import Final

from dvipdf.errors import FormatError
from dvipdf.formats.filters.decoder import Decoder

_WHITE_SPACE: Final = b"\0\t\n\f\r "
_NOT_HEX: Final = re.compile(rb"[^0-9A-Fa-f\0\t\n\f\r ]")
_NOT_BASE85: Final = re.compile(rb"[^!-uz\0\t\n\f\r ]")
_DIGIT_VALUES: Final = bytes((code - 33) % 256 for code in range(256))


class HexDecoder(Decoder):
    """The ASCIIHexDecode filter.

    Many figures omit the closing `>`, so any other stray character also ends the data, and is left unread.
    """

    def __init__(self) -> None:
        super().__init__()
        self._held = b""

    def feed(self, piece: bytes) -> bytes:
        stop = _NOT_HEX.search(piece)
        if stop is not None:
            self.end(len(piece) - (stop.end() if stop[0] == b">" else stop.start()))
            piece = piece[: stop.start()]
        digits = self._held + piece.translate(None, _WHITE_SPACE)
        whole = len(digits) & ~1
        self._held = digits[whole:]
        return binascii.unhexlify(digits[:whole]) + (self.finish() if self.done else b"")

    def finish(self) -> bytes:
        return binascii.unhexlify(self._held + b"0") if self._held else b""


class Ascii85Decoder(Decoder):
    def __init__(self) -> None:
        super().__init__()
        self._held = b""
        self._closing = False  # the ~ of ~> is read

    def feed(self, piece: bytes) -> bytes:
        if self._closing:
            return self._close(piece)
        stop = _NOT_BASE85.search(piece)
        text = piece if stop is None else piece[: stop.start()]
        digits = self._held + text.translate(None, _WHITE_SPACE).replace(b"z", b"!!!!!")
        whole = len(digits) - len(digits) % 5
        self._held = digits[whole:]
        content = _decode_groups(digits[:whole])
        if stop is None:
            return content
        if stop[0] != b"~":
            raise FormatError("ASCII85Decode", None, f"ASCII85 data hold the byte {stop[0][0]}")
        self._closing = True
        return content + self._close(piece[stop.end() :])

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
    return base64.a85encode(content, wrapcol=75) + b"~>"
