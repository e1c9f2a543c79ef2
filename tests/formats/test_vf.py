import struct

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dvipdf.errors import FormatError
from dvipdf.formats.vf import LocalFont, VfPacket, VirtualFontFile, decode_vf, encode_vf

SAMPLE = b"".join(
    [
        b"\xf7\xca\x02hi" + struct.pack(">Ii", 7, 10 << 20),
        struct.pack(">BHI2i2B", 244, 300, 9, 1 << 20, 12 << 20, 2, 5) + b"d/cmr12",
        b"\x01A\x08\x00\x00B",
        struct.pack(">B2Ii", 242, 2, 1000, -5) + b"\x80\xff",
        b"\xf8",
    ]
)
signed = st.integers(-(2**31), 2**31 - 1)
unsigned = st.integers(0, 2**32 - 1)
names = st.binary(max_size=9).map(lambda name: name.decode("latin-1"))


def test_short_and_long_packets_are_read():
    fonts = [LocalFont(300, 9, 1 << 20, 12 << 20, "d/", "cmr12")]
    packets = {65: VfPacket(1 << 19, b"B"), 1000: VfPacket(-5, b"\x80\xff")}
    assert decode_vf(SAMPLE, "a.vf") == (7, 10 << 20, b"hi", fonts, packets)


def test_a_file_cut_anywhere_is_refused():
    for length in range(len(SAMPLE)):
        with pytest.raises(FormatError, match=r"^a\.vf: byte \d+: (file ends|expected VF signature)"):
            decode_vf(SAMPLE[:length], "a.vf")


@given(
    st.builds(
        VirtualFontFile,
        unsigned,
        signed,
        st.binary(max_size=255),
        st.lists(st.builds(LocalFont, signed, unsigned, signed, signed, names, names), max_size=3),
        st.dictionaries(
            st.integers(0, 300), st.builds(VfPacket, signed, st.binary(max_size=300)), max_size=4
        ),
    )
)
def test_a_font_survives_a_round_trip(font):
    data = encode_vf(font)
    assert len(data) % 4 == 0
    assert decode_vf(data, "a.vf") == font


@given(st.binary(max_size=60))
def test_any_bytes_give_a_font_or_an_error_inside_the_file(tail):
    try:
        assert decode_vf(SAMPLE[:13] + tail, "a.vf").comment == b"hi"
    except FormatError as error:
        assert 13 <= error.offset <= 13 + len(tail)
