"""The resolution boxes of ISO/IEC 15444-1, I.5.3.7, which give pixels per metre."""

import struct

import pytest

from dvipdf.formats.jp2 import jp2_resolution


def box(kind, contents):
    return struct.pack(">I4s", 8 + len(contents), kind) + contents


CAPTURE = box(b"resc", struct.pack(">4H2b", 3000, 254, 3000, 254, 3, 3))
DISPLAY = box(b"resd", struct.pack(">4H2b", 5669, 1, 28346, 1, 0, -1))
ZERO = box(b"resd", bytes(10))


@pytest.mark.parametrize(
    ("boxes", "expected"),
    [
        (CAPTURE, (300, 300)),
        (CAPTURE + DISPLAY, (72, 144)),
        (ZERO + CAPTURE, (300, 300)),
        (DISPLAY[:-1], None),
    ],
)
def test_the_resolution_for_display_comes_first(boxes, expected):
    data = box(b"jP  ", b"\r\n\x87\n") + box(b"jp2h", box(b"ihdr", bytes(14)) + box(b"res ", boxes))
    assert jp2_resolution(data) == (expected and pytest.approx(expected, abs=0.01))
