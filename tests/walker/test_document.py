import contextlib
import gzip
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

import dvipdf
from dvipdf import DvipdfError, FormatError, LimitError
from dvipdf.walker.document import DviDocument
from tests.support.dvi import POP, PT, PUSH, Converted, dvi, put_rule, right, save, special
from tests.support.tools import ROOT

PAGE = PUSH + right(PT) + put_rule(PT, PT) + POP + special("src:1")
THREE_PAGES = dvi(PAGE, PAGE, PAGE)
SAMPLE = (ROOT / "samples" / "profiles.dvi").read_bytes()


@pytest.mark.parametrize(
    ("data", "diagnosis"),
    [
        (b"", "empty"),
        (b"%PDF-1.5\n", "a PDF file"),
        (b"%!PS-Adobe", "has no pages"),
        (b"\\documentclass{article}\r\n", "TeX source"),
        ("\\bye".encode("utf-16"), "TeX source"),
        (b"\x00\x01\x02", "not a DVI file"),
        (THREE_PAGES[:9], "cut short"),
        (THREE_PAGES[:-45], "after 2 whole pages"),
        (THREE_PAGES[:2] + bytes(4) + THREE_PAGES[6:], "must be positive"),
    ],
)
def test_a_wrong_file_gets_one_line_and_the_older_output_stays(tmp_path, data, diagnosis):
    (tmp_path / "doc.pdf").write_bytes(b"older")
    with pytest.raises(FormatError, match=diagnosis) as caught:
        dvipdf.convert(save(tmp_path, data), tmp_path / "doc.pdf")
    assert str(caught.value).startswith(str(tmp_path / "doc.dvi")) and "\n" not in str(caught.value)
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == {
        "doc.dvi": data,
        "doc.pdf": b"older",
    }


def test_damage_on_a_late_page_leaves_no_partial_file(tmp_path):
    with pytest.raises(FormatError):
        dvipdf.convert(save(tmp_path, dvi(PAGE, POP)), tmp_path / "doc.pdf")
    assert [path.name for path in tmp_path.iterdir()] == ["doc.dvi"]


def test_a_file_cut_anywhere_is_refused_and_recover_gives_its_whole_pages():
    page_length = 45 + len(PAGE) + 1
    for length in range(1, len(THREE_PAGES), 3):
        with pytest.raises(FormatError):
            dvipdf.read(THREE_PAGES[:length])
        whole = min((length - 15) // page_length, 3)
        if whole > 0:
            assert len(dvipdf.read(THREE_PAGES[:length], recover=True)) == whole


@pytest.mark.parametrize("padding", [b"\xdf" * 3, bytes(5000), b"\x1a", b"\r\n"])
def test_padding_after_the_trailer_is_ordinary(padding):
    assert len(dvipdf.read(THREE_PAGES + padding)) == 3


def test_gzip_is_ordinary_and_a_bomb_is_refused(tmp_path):
    assert Converted(tmp_path, gzip.compress(THREE_PAGES)).result.pages == 3
    with pytest.raises(LimitError, match="input_megabytes"):
        dvipdf.read(gzip.compress(THREE_PAGES + bytes(3 << 20)), limits={"input_megabytes": 1})
    with pytest.raises(FormatError, match="gzip"):
        dvipdf.read(b"\x1f\x8b" + bytes(30))


def test_a_page_may_be_larger_than_the_readers_window():
    text = b"src:" + b"x" * 1_500_000
    assert [page.events[-1].text for page in dvipdf.read(dvi(PAGE, special(text), PAGE))] == [
        b"src:1",
        text,
        b"src:1",
    ]


def test_a_file_that_is_rewritten_meanwhile_is_noticed():
    stream = io.BytesIO(THREE_PAGES)
    document = DviDocument(stream, "doc.dvi")
    document.scan()
    stream.getbuffer()[70] ^= 1
    with pytest.raises(FormatError, match="changed while"):
        document.commands(document.pages[0])


@given(st.lists(st.tuples(st.integers(0, len(SAMPLE) - 1), st.integers(0, 255)), min_size=1, max_size=4))
def test_damaged_bytes_give_a_whole_pdf_or_our_own_error(changes):
    data, out = bytearray(SAMPLE), io.BytesIO()
    for place, byte in changes:
        data[place] = byte
    with contextlib.suppress(DvipdfError):
        dvipdf.convert(data, out, make_fonts=False)
        assert out.getvalue().endswith(b"%%EOF\n")
