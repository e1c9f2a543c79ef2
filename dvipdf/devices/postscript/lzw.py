"""LZW compression, the best that LanguageLevel 2 can undo (PostScript Language Reference, 3.13.3)."""

from typing import Final

_CLEAR: Final = 256
_END: Final = 257
_FULL: Final = 4094


def compress_lzw(data: bytes) -> bytes:
    bits = [f"{_CLEAR:09b}"]
    table: dict[int, int] = {}  # by a known string's code and the byte that follows it
    free = _END + 1

    def put(code: int) -> None:
        bits.append(format(code, f"0{free.bit_length()}b"))

    if data:
        code = data[0]
        for byte in data[1:]:
            longer = table.get(code << 8 | byte)
            if longer is not None:
                code = longer
                continue
            put(code)
            table[code << 8 | byte] = free
            free += 1
            code = byte
            if free == _FULL:
                put(_CLEAR)
                table.clear()
                free = _END + 1
        put(code)
        free += 1
    put(_END)
    text = "".join(bits)
    text += "0" * (-len(text) % 8)
    return int(text, 2).to_bytes(len(text) // 8, "big")
