"""JFM and OFM files built from their specifications."""

import struct

UNITY = 1 << 20
HALF, FULL = (UNITY // 2, 700, 200), (UNITY, 700, 200)
_HEADER = struct.pack(">Ii", 0, 10 * UNITY)
# The widths 0, 1 and 1/2; the heights 0 and 700; the depths 0 and 200; and one italic correction.
_TABLES = struct.pack(">8i", 0, UNITY, UNITY // 2, 0, 700, 0, 200, 0)


def jfm(half_width_codes=(), identifier=11):
    """Every character is one em wide, but for the listed ones."""
    types = bytes(4) + b"".join(struct.pack(">H2B", c & 0xFFFF, c >> 16, 1) for c in sorted(half_width_codes))
    body = _HEADER + types + bytes([1, 0x11, 0, 0, 2, 0x11, 0, 0]) + _TABLES
    lengths = (identifier, len(types) // 4, 7 + len(body) // 4, 2, 0, 1, 3, 2, 2, 1, 0, 0, 0, 0)
    return struct.pack(">14H", *lengths) + body


def ofm(first, runs, level):
    """`runs` lists, from the code `first` on, how many characters have each width number (0, 1 or 2)."""
    if level == 0:
        info = b"".join(struct.pack(">H2B4x", width, 1, 1) * count for count, width in runs)
    else:
        info = b"".join(struct.pack(">H2B4xH2x", width, 1, 1, count - 1) for count, width in runs)
    body = _HEADER + info + _TABLES
    more = (31, len(info) // 4, *[0] * 13) if level else ()
    last = first + sum(count for count, _ in runs) - 1
    lengths = (level, 14 + len(more) + len(body) // 4, 2, first, last, 3, 2, 2, 1, 0, 0, 0, 0, 0, *more)
    return struct.pack(f">{len(lengths)}I", *lengths) + body
