"""Small Xerox font files, laid out word by word as the memo describes them."""

import math
import struct

# The K of the memo's section 7.5, as runs up each column, white first.
K_RUNS = [
    (0, 1, 12, 1), (0, 14), (0, 14), (0, 1, 4, 2, 6, 1), (6, 2), (5, 4), (4, 2, 2, 2), (3, 2, 4, 2),
    (0, 1, 1, 2, 6, 2, 1, 1), (0, 3, 8, 3), (0, 2, 10, 2), (0, 1, 12, 1),
]  # fmt: skip
_K_COLUMNS = ["".join(".#"[i % 2] * run for i, run in enumerate(runs)).ljust(14, ".") for runs in K_RUNS]
K = ["".join(column[y] for column in _K_COLUMNS) for y in range(13, -1, -1)]

# Like no turn or mirror image of itself.
F = ["###", "#..", "##.", "#.."]


def words(*values):
    return b"".join((value & 0xFFFF).to_bytes(2) for value in values)


def prepress(*segments, names=("TEST",)):
    """Each segment is a dict of type, data, and any of family, face, bc, ec, micas, rotation, dpi."""
    lengths = {2: 9, 3: 11, 4: 9, 5: 11, 6: 20}
    index = b"".join(
        words(0x100C, code) + struct.pack("20p", name.encode()) for code, name in enumerate(names)
    )
    start = len(index) // 2 + sum(lengths[segment["type"]] for segment in segments) + 1
    for given in segments:
        s = {"family": 0, "face": 0, "bc": 70, "ec": 70, "micas": 353, "rotation": 0, "dpi": 72, **given}
        index += words(s["type"] << 12 | lengths[s["type"]]) + bytes(
            [s["family"], s["face"], s["bc"], s["ec"]]
        )
        index += words(s["micas"], s["rotation"])
        place, resolution = (
            struct.pack(">2I", start, len(s["data"]) // 2),
            words(10 * s["dpi"], 10 * s["dpi"]),
        )
        if s["type"] == 6:
            old_widths = struct.pack(">3I", start + len(s["data"]) // 2 - 8, 8, 1)
            index += resolution + words(2) + place + words(-1, -1) + old_widths
        else:
            index += place + (resolution if s["type"] in (3, 5) else b"")
        start += len(s["data"]) // 2
    return index + words(1) + b"".join(segment["data"] for segment in segments)


# F, from (1, -1), with an advance of 5.5.
AC_F = words(5, 0x8000, 0, 0, 1, -1, 3, 4) + words(0, 2) + words(1 << 10 | 3, 0xF000, 0x5000, 0x1000)
ORBIT_F = words(5, 0x8000, 0, 0, 1, -1, 3, 4) + words(0, 2) + words(-4, 2, 0xF510)
# The same, turned a quarter anticlockwise.
AC_F_TURNED = words(0, 0, 5, 0x8000, -3, 1, 4, 3, 0, 2, 1 << 10 | 4, 0xE000, 0x8000, 0xC000, 0x8000)


def al_file(baseline=3):
    """F, and a bar 20 pixels wide at G, which needs an extension."""
    data = [1, 0, 0x7000, 0x4000, 0x6000, 0x4000, 11, 4, 0xFFFF, 2 * 256, 0x0201, 0xF000, 11, 0x0201]
    places = {70: 6, 71: 9, 256: 12}
    pointers = [257 - index + places.get(index, 0) for index in range(257)]
    return words(4, 0x8000 | baseline << 8 | 21, *pointers, *data)


# F in columns 0 to 2, nothing for G, a space for H, a dot for I in column 3, and the dummy in column 4.
_KERNED_BODY = words(15, 3, 1, 0, 1, 0xE800, 0x8800, 0xD800, 0x8800, 0, 3, 3, 3, 4, 5)
KERNED_STRIKE = words(0x9000, 70, 73, 6, -2, -1, 6, 4) + _KERNED_BODY + words(0x0305, -1, 6, 0x0002, 0x0201)

PLAIN_STRIKE = words(0x8000, 70, 72, 5, 14, 3, 1, 0, 1, 0x7080, 0x4080, 0x6280, 0x4080, 0, 5, 5, 8, 9)


def strike_index(kerned):
    """F and H share the first body's glyph 0, G is missing, and I is glyph 1 of a body one row high."""
    bodies = words(11, 3, 1, 0, 1, 0xE000, 0x8000, 0xC000, 0x8000, 0, 3) + words(
        9, 2, -1, 0, 1, 0x6000, 0, 1, 3
    )
    head = words(0xD000, 70, 73, 6, -2, -1, 6, 4) if kerned else words(0xC000, 70, 73, 3)
    widths = words(0x0305, -1, 0x0006, 0x0202, 0) if kerned else b""
    return head + words(3, 1, 2, 0x0000, 0x8000, 0x0000, 0x0101, 0x0100) + bodies + widths


def ears_file(encoding, coding, width=12, height=14, offset=-2, landscape=False):
    """One character, K, with an advance of 15; and the space."""
    encoding += bytes(len(encoding) % 2)
    descriptions, summaries = [words(0) * 8] * 128, [words(0) * 4] * 128
    descriptions[32] = words(0, 0, 9, 0, 0, 0, 0, 0)
    descriptions[75] = words(0, len(encoding) // 2, 15, width, height, offset, coding, 0)
    packed = (width - 1) << 22 | ((height + 7) // 8 - 1) << 15
    summaries[75] = words((0 if landscape else offset << 3) | (coding > 0) << 2 | 1, 15) + packed.to_bytes(4)
    head = words(len(encoding) // 2, 15, height, *[0] * 61)
    return head + b"".join(descriptions) + encoding + b"".join(summaries)


def _runs(*runs):
    return bytes([*runs[:-1], runs[-1] | 0x80])


# Column 10 is the memo's own example of increments, and column 9 its example of runs.
K_INCREMENTS = b"".join(
    [
        _runs(0, 1, 12, 1), _runs(0, 14), b"\x88", _runs(0, 1, 4, 2, 6, 1), _runs(6, 2), b"\xfa",
        _runs(4, 2, 2, 2), b"\xf0\x28", _runs(0, 1, 1, 2, 6, 2, 1, 1), words(0o3, 0o4203), words(0o103457),
        words(0o103457),
    ]
)  # fmt: skip
K_MATRIX = words(*[int(column.replace("#", "1").replace(".", "0") + "00", 2) for column in _K_COLUMNS])

# An A whose ink starts one column in and one row up, and an F that reaches the cell's bottom.
CU_FILE = words(4, 1) + words(65, 4, 0x2000, 0x7000, 0x5000, 0) + words(70, 5, 0xE000, 0x8000, 0xC000, 0x8000)


def xh_file():
    """An A with a blank row under it, and a B 14 pixels wide, in two blocks."""
    data = [0x4003, 0xA003, 0x0003, 0x800C, 0x000C, 0xFFFC, 0x4002, 0x0002, 0xC002]
    pointers = [{65: 256 - 65, 66: 259 - 66}.get(code, 0) for code in range(128)]
    return words(
        128, len(data), 3, 2, *pointers, *[{65: 3, 66: 14}.get(code, 0) for code in range(128)], *data
    )


def pdp10(*numbers):
    """The first 32 bits of each as a PDP-10 floating-point number."""
    packed = b""
    for number in numbers:
        fraction, exponent = math.frexp(abs(number))
        bits = (exponent + 128) << 23 | int(fraction * 2**23) if number else 0
        packed += struct.pack(">i", -bits if number < 0 else bits)
    return packed


def sd_segment(commands):
    """For codes 70, which is drawn by `commands`, and 71, which is absent."""
    return pdp10(0.75, 0, 0, 0, 1, 1) + words(0, -1) + bytes(20) + words(0, 4, -1, -1) + commands + words(-2)


SD_ARCH = words(-1, 1) + pdp10(0, -0.25) + words(2) + pdp10(0.75, -0.25)
SD_ARCH += words(3) + pdp10(0, 3, -2.25, -3, 1.5, 0)


def sf_polygon(*points):
    sides = zip(points, [*points[1:], points[0]], strict=True)
    splines = [
        f"(2 (({x} {y}) ({u} {v})) NIL (({u - x}. {v - y}. 0 0 0 0 )) NATURAL)" for (x, y), (u, v) in sides
    ]
    return "(" + "\r".join(splines) + ")"


def sf_square(low, high):
    return sf_polygon((low, low), (high, low), (high, high), (low, high))


def sf_character(code, *curves, more=""):
    return (
        f"((FAMILY Test)\r (CHARACTER {code:o}Q)\r (FACE B I R)\r (WIDTH 90 0)\r (FIDUCIAL 100 100)\r {more}"
        f"(VERSION 0 30-SEP-77 15:54:14)\r (MADE-FROM NIL 0 0 0 0)\r (SPLINES\r{''.join(curves)}))\r"
    )


# An O whose counter winds the same way as its outside.
SF_FILE = (sf_character(79, sf_square(0, 80), sf_square(20, 60)) + sf_character(32) + "STOP\r").encode()

WIDTHS_SEGMENT = words(-10, -200, 900, 1000, 0x4000 | 0x327A, 500, -0x8000, 750, 0)

SAMPLES = {
    "AC": prepress({"type": 3, "data": AC_F}),
    "Orbitized": prepress({"type": 5, "data": ORBIT_F}),
    "SD": prepress({"type": 2, "data": sd_segment(SD_ARCH), "ec": 71, "micas": 0}),
    "Widths": prepress({"type": 4, "data": WIDTHS_SEGMENT, "ec": 72, "micas": 0}),
    "AL": al_file(),
    "PlainStrike": PLAIN_STRIKE,
    "KernedStrike": KERNED_STRIKE,
    "PlainStrikeIndex": strike_index(kerned=False),
    "KernedStrikeIndex": strike_index(kerned=True),
    "EP": ears_file(K_INCREMENTS, -1),
    "EL": ears_file(K_MATRIX, 2, landscape=True),
    "CU": CU_FILE,
    "XH": xh_file(),
    "SF": SF_FILE,
}
