"""The cipher of eexec sections and charstrings (Adobe Type 1 Font Format, chapter 7)."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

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
    cipher = []
    state: i64 = key
    size: i64 = len(data)
    for at in range(size):
        byte: i64 = data[at]
        byte ^= state >> 8
        cipher.append(byte)
        state = ((byte + state) * 52845 + 22719) & 0xFFFF
    return bytes(cipher)
