import base64
import contextlib
import zlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dvipdf.errors import FormatError
from dvipdf.formats.filters.ascii import Ascii85Decoder, HexDecoder
from dvipdf.formats.filters.dct import DctDecoder
from dvipdf.formats.filters.decoder import SubFileDecoder
from dvipdf.formats.filters.eexec import EexecDecoder
from dvipdf.formats.filters.fax import FaxDecoder, FaxLayout
from dvipdf.formats.filters.flate import FlateDecoder
from dvipdf.formats.filters.lzw import LzwDecoder, encode_lzw
from dvipdf.formats.filters.predictors import PredictorDecoder
from dvipdf.formats.filters.run_length import RunLengthDecoder, encode_run_length

CODECS = {
    "hex": (HexDecoder, lambda content: content.hex(" ").encode() + b">"),
    "base85": (Ascii85Decoder, lambda content: base64.a85encode(content, wrapcol=7) + b"~>"),
    "run length": (RunLengthDecoder, encode_run_length),
    "lzw": (LzwDecoder, encode_lzw),
    "flate": (FlateDecoder, zlib.compress),
    "subfile": (lambda: SubFileDecoder(0, b"%%EndData"), lambda content: content + b"%%EndData"),
}
DECODERS = [
    *[make for make, _ in CODECS.values()],
    EexecDecoder,
    lambda: DctDecoder(-1, 10000),
    lambda: PredictorDecoder(15, 3, 8, 2),
    *[lambda k=k: FaxDecoder(FaxLayout(k, 20, 0, False, True, False), int) for k in (-1, 0, 2)],
]


def decode(decoder, data, step):
    """The content, and the bytes that follow its end."""
    content = b""
    for start in range(0, len(data), step):
        content += decoder.feed(data[start : start + step])
        if decoder.done:
            return content, data[min(start + step, len(data)) - decoder.unused :]
    return content + decoder.finish(), b""


@pytest.mark.parametrize("codec", CODECS)
@given(st.binary(max_size=300) | st.text("\0a", max_size=300).map(str.encode), st.integers(1, 40))
def test_a_decoder_finds_the_content_and_its_end_however_the_input_is_cut(codec, content, step):
    make, encode = CODECS[codec]
    assert decode(make(), encode(content) + b" rest", step) == (content, b" rest")


def test_lzw_is_as_in_the_example_of_the_pdf_reference():
    content, coded = bytes([45, 45, 45, 45, 45, 65, 45, 45, 45, 66]), bytes.fromhex("800B6050220C0C8501")
    assert (encode_lzw(content), LzwDecoder().feed(coded)) == (coded, content)


@pytest.mark.parametrize("step", [1, 4, 100])
def test_png_rows_refer_to_the_row_above_however_the_input_is_cut(step):
    # Three samples of 4 bits count as a pixel of two bytes, so a row of three pixels ends inside one.
    rows = bytes([1, 1, 2, 3, 4, 5, 2, 1, 1, 1, 1, 1, 3, 0, 0, 0, 0, 0])  # Sub, Up and Average
    content = bytes([1, 2, 4, 6, 9, 2, 3, 5, 7, 10, 1, 1, 3, 4, 6])
    assert decode(PredictorDecoder(15, 3, 4, 3), rows, step)[0] == content


@pytest.mark.parametrize("make", DECODERS)
@given(st.binary(max_size=200), st.integers(1, 40))
def test_any_bytes_give_bounded_content_or_a_format_error(make, data, step):
    with contextlib.suppress(FormatError):
        assert len(decode(make(), data, step)[0]) <= 1100 * len(data)


@pytest.mark.parametrize(
    "make",
    [
        lambda: PredictorDecoder(15, 4, 8, 1 << 22),
        lambda: PredictorDecoder(15, 65, 8, 1),
        lambda: FaxDecoder(FaxLayout(0, 70000, 0, False, True, False), int),
    ],
)
def test_rows_past_the_limit_are_refused(make):
    with pytest.raises(FormatError):
        make()
