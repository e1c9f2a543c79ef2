"""The packing and unpacking of image samples. Each row starts on a byte (ISO 32000-1, 8.9.3)."""

from __future__ import annotations


def row_bytes(samples: int, bits: int) -> int:
    return (samples * bits + 7) // 8


def crop_rows(data: bytes, stride: int, length: int) -> bytes:
    if stride == length:
        return data
    return b"".join([data[at : at + length] for at in range(0, len(data), stride)])


def to_bytes(data: bytes, samples: int, bits: int, scaled: bool) -> bytes:
    """Give each sample in rows of `samples` one byte.

    Deep ones keep their high bits. If `scaled`, the greatest value of a shallow one becomes 255.
    """
    if bits >= 8:
        return data if bits == 8 else (to_words(data, samples) if bits == 12 else data)[::2]
    share, top = 8 // bits, (1 << bits) - 1
    factor = 255 // top if scaled else 1
    wide = bytearray(len(data) * share)
    for place in range(share):
        shift = 8 - bits * (place + 1)
        wide[place::share] = data.translate(bytes([(byte >> shift & top) * factor for byte in range(256)]))
    return crop_rows(bytes(wide), row_bytes(samples, bits) * share, samples)


def to_words(data: bytes, samples: int) -> bytes:
    """Widen rows of 12-bit samples, which PDF does not allow, to 16 bits."""
    digits = crop_rows(data.hex().encode("ascii"), 2 * row_bytes(samples, 12), 3 * samples)
    wide = bytearray(len(digits) // 3 * 4)
    for place in range(4):
        wide[place::4] = digits[place % 3 :: 3]
    return bytes.fromhex(wide.decode("ascii"))


def to_bits(levels: bytes, width: int) -> bytes:
    """Pack rows of byte samples into one bit each, which is 1 where the sample is not 0."""
    digits = levels.translate(b"0" + b"1" * 255)
    length, padding = row_bytes(width, 1), b"0" * (-width % 8)
    rows = [int(digits[at : at + width] + padding, 2) for at in range(0, len(digits), width)]
    return b"".join([row.to_bytes(length, "big") for row in rows])


def weave(planes: list[bytes], size: int) -> bytes:
    """Interleave planes, taking one sample of `size` bytes from each in turn."""
    if len(planes) == 1:
        return planes[0]
    stride = len(planes) * size
    woven = bytearray(len(planes[0]) * len(planes))
    for index, plane in enumerate(planes):
        for place in range(size):
            woven[index * size + place :: stride] = plane[place::size]
    return bytes(woven)


def translated(samples: bytes, tables: list[bytes]) -> bytes:
    """Map interleaved byte samples, each component by its own table."""
    if len(set(tables)) == 1:
        return samples.translate(tables[0])
    return weave([samples[at :: len(tables)].translate(table) for at, table in enumerate(tables)], 1)


def looked_up(indexes: bytes, palette: bytes, count: int) -> bytes:
    """The `count` bytes that `palette` has for each index. A short palette ends in zeros."""
    return weave([indexes.translate(palette[at::count][:256].ljust(256, b"\0")) for at in range(count)], 1)


def flip_rows(data: bytes, stride: int) -> bytes:
    return b"".join([data[at : at + stride] for at in range(len(data) - stride, -1, -stride)])
