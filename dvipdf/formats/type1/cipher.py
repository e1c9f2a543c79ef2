"""The cipher of eexec sections and charstrings (Adobe Type 1 Font Format, chapter 7)."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

import struct

from dvipdf.hints import TYPE_CHECKING, Final

if TYPE_CHECKING:
    from mypy_extensions import i64

EEXEC_KEY: Final = 55665
CHARSTRING_KEY: Final = 4330


def decrypt(data: bytes, key: int) -> bytes:
    return decrypt_piece(data, key)[0]


def decrypt_piece(data: bytes, key: int) -> tuple[bytes, int]:
    """Return the plain text, and the key for the piece that follows."""
    plain = []
    state: i64 = key
    size: i64 = len(data)
    for at in range(size):
        byte: i64 = data[at]
        plain.append(byte ^ (state >> 8))
        state = ((byte + state) * 52845 + 22719) & 0xFFFF
    return bytes(plain), state


def encrypt(data: bytes, key: int) -> bytes:
    return encrypt_piece(data, key)[0]


def encrypt_piece(data: bytes, key: int) -> tuple[bytes, int]:
    """Return the cipher text, and the key for the piece that follows."""
    # Compiled code spends most of its time on the items of the list, so each holds seven bytes.
    padded, words = data + bytes(-len(data) % 7), []
    state: i64 = key
    size: i64 = len(data)
    for start in range(0, size, 7):
        word: i64 = 0
        for at in range(start, start + 7):
            byte: i64 = padded[at]
            byte ^= state >> 8
            if at < size:
                state = ((byte + state) * 52845 + 22719) & 0xFFFF
            word = word << 8 | byte
        words.append(word)
    packed = bytearray(struct.pack(f">{len(words)}Q", *words))
    del packed[::8]
    return bytes(packed)[:size], state
