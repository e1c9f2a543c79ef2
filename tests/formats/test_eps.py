import contextlib
import gzip
import struct

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dvipdf.errors import FormatError
from dvipdf.formats import eps
from dvipdf.formats.eps import bounding_box, decode_postscript, metapost_fonts

PROGRAM = b"%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: -5 0 20 30\nfill\n%%EOF"
DOS = b"\xc5\xd0\xd3\xc6"
WRAPPED = {
    "DOS header": DOS
    + struct.pack("<6IH", 34, len(PROGRAM), 0, 0, 30, 4, 0xFFFF)
    + b"II*\0"
    + PROGRAM
    + b"x",
    "gzip": gzip.compress(PROGRAM),
    "spooler": b"\x1b%-12345X@PJL ENTER LANGUAGE=POSTSCRIPT\n" + PROGRAM + b"\n\x1b%-12345X",
    "MacBinary": b"\0\x03fig".ljust(128, b"\0") + PROGRAM + b"\r\0\0\x01resources",
    "control-D": b"\x04" + PROGRAM + b"\x04",
    "byte-order mark": b"\xef\xbb\xbf" + PROGRAM,
    "UTF-16": PROGRAM.decode().encode("utf-16"),
    "PFB": b"\x80\x01" + struct.pack("<I", len(PROGRAM)) + PROGRAM + b"\x80\x03",
}


@pytest.mark.parametrize("wrapping", WRAPPED)
def test_a_wrapped_file_gives_the_bare_program(wrapping):
    assert decode_postscript(WRAPPED[wrapping], "f.eps") == PROGRAM


@pytest.mark.parametrize(
    ("comments", "box"),
    [
        (b"%%BoundingBox: -5 0 20 30\r%%EndComments", (-5, 0, 20, 30)),
        (b"%%BoundingBox:1 2 3 4\n%%HiResBoundingBox: 1.5 2 2.5 4\n", (1.5, 2, 2.5, 4)),
        (b"%%BoundingBox: (atend)\n%%BoundingBox: 0 0 1 1\n%%Trailer\n%%BoundingBox: 1 2 3 4", (1, 2, 3, 4)),
        (b"%%BoundingBox: 1 2 3 4\n%%EndComments\n%%HiResBoundingBox: 0 0 1 1", (1, 2, 3, 4)),
        (b"%%BoundingBox: 1234", None),
    ],
)
def test_the_box_is_that_of_the_outer_file(comments, box):
    assert bounding_box(comments) == box


def test_metapost_names_each_font_once():
    assert metapost_fonts(b"%*Font: cmr10 9.9 9.9 61:8\n%*Font: cmr10 7 9.9 41:8\n%*Font: cmmi7") == [
        "cmr10",
        "cmmi7",
    ]


def test_a_file_that_unpacks_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(eps, "MAX_UNPACKED_BYTES", 1 << 20)
    with pytest.raises(FormatError, match=r"f\.eps.*limit of 1 MB"):
        decode_postscript(gzip.compress(bytes(2 << 20)), "f.eps")


@given(st.sampled_from([b"", DOS, b"\x80\x01", b"\xff\xfe", b"\x1f\x8b"]), st.binary(max_size=60))
def test_any_bytes_give_a_program_or_a_format_error(start, rest):
    with contextlib.suppress(FormatError):
        assert len(decode_postscript(start + rest, "f.eps")) <= 3 * len(start + rest)
