"""Expected values are the examples of ISO 32000-1, section 7.3."""

import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dvipdf.errors import FormatError
from dvipdf.formats.pdf.operations import read_content
from dvipdf.formats.pdf.parser import MAX_NESTING, Reader


def parse(data):
    return Reader(data, "test", lambda name: ["reference", name]).value()


@pytest.mark.parametrize(
    ("data", "value"),
    [
        (b"[123 43445 +17 -98 0]", [123, 43445, 17, -98, 0]),
        (b"[34.5 -3.62 +123.6 4. -.002 0.0]", [34.5, -3.62, 123.6, 4.0, -0.002, 0.0]),
        (b"[true false null]", [True, False, None]),
        (b"(Strings may contain balanced ( ) and %)", b"Strings may contain balanced ( ) and %"),
        (b"(These \\\ntwo \\\r\nstrings)", b"These two strings"),
        (rb"(\0053 \053 \53 \n\r\t\b\f\(\)\\\q)", b"\x053 + + \n\r\t\b\f()\\q"),
        (b"<90 1F\nA>", b"\x90\x1f\xa0"),
        (b"[/Lime#20Green/A#42/1.2/@pattern/$$]", ["Lime Green", "AB", "1.2", "@pattern", "$$"]),
        (b"[549 3.14 false (Ralph) /SomeName]", [549, 3.14, False, b"Ralph", "SomeName"]),
        (b"<</A<</B[1]>>/C<41>>>", {"A": {"B": [1]}, "C": b"A"}),
        (b"[1 % a comment ( ]\n 2]", [1, 2]),
        (b"[@a.b@c/N@d]", [["reference", "a.b@c"], "N@d"]),
        (b"--1.5", -1.5),
        (b"<< /A 1 /B >>", {"A": 1}),
    ],
)
def test_objects_read_as_the_standard_says(data, value):
    assert repr(parse(data)) == repr(value)


def test_a_stream_ends_at_its_length_even_if_it_holds_the_keyword():
    stream = parse(b"<< /Length 11 /A 1 >>\nstream\r\nendstream x\nendstream")
    assert (stream.dictionary, stream.data) == ({"A": 1}, b"endstream x")


def test_a_stream_with_a_wrong_length_ends_at_the_keyword():
    assert parse(b"<< /Length 2 >> stream 0 0 m endstream").data == b"0 0 m "


def test_the_second_byte_of_a_shift_jis_character_is_no_escape():
    reader = Reader("(表)".encode("cp932"), "test")
    reader.double_bytes = True
    assert reader.string() == b"\x95\x5c"


@pytest.mark.parametrize(
    ("data", "offset", "problem"),
    [
        (b"[1 2", 4, "expected a PDF object, found the end"),
        (b" (open", 1, "closing parenthesis"),
        (b"<4G>", 0, "hexadecimal"),
        (b"<< 1 2 >>", 3, "/key"),
        (b"[1 0 R]", 5, "found 'R]'"),
        (b"9" * 5000, 0, "a number below"),
        (b"[" * 100_000, MAX_NESTING + 1, "nest more than"),
    ],
    ids=range(7),
)
def test_damage_is_reported_with_its_place(data, offset, problem):
    with pytest.raises(FormatError, match=problem.replace("]", r"\]")) as caught:
        parse(data)
    assert (caught.value.file, caught.value.offset) == ("test", offset)


def test_content_is_operators_with_the_operands_before_them():
    content = read_content(b"q 1 .5 10 10re[2 1]0 d/P<</A true>>BDC(a)' f* 1 0")
    assert content.operations == [
        *[("q", []), ("re", [1, 0.5, 10, 10]), ("d", [[2, 1], 0])],
        *[("BDC", ["P", {"A": True}]), ("'", [b"a"]), ("f*", [])],
    ]
    assert (content.loose, content.problem) == (b" 1 0", "")


def test_an_inline_image_is_spelt_in_full_and_its_samples_may_spell_ei():
    (operator, (entries, data)), after = read_content(b"BI /W 4 /H 1 /BPC 8 /CS /G ID  EI  EI Q").operations
    assert (operator, data[:4], after) == ("BI", b" EI ", ("Q", []))
    assert entries == {"Width": 4, "Height": 1, "BitsPerComponent": 8, "ColorSpace": "DeviceGray"}


def test_content_before_damage_is_kept():
    content = read_content(b"1 g (open")
    assert content.operations == [("g", [1])]
    assert "parenthesis" in content.problem


PIECES = [b"<<", b">>", b"[", b"]", b"(", b")", b"\\", b"<", b"/A", b"@", b"-", b".", b"7", b" ", b"%", b"#"]
PIECES += [b"stream", b"endstream", b"/Length", b"BI", b"ID", b"EI", b"/W", b"/H", b"\n", b"\xff", b"}"]


@given(st.lists(st.sampled_from(PIECES), max_size=30).map(b"".join))
def test_any_bytes_give_a_value_or_a_format_error(data):
    reader = Reader(data, "test", str)
    with contextlib.suppress(FormatError):
        reader.value()
    assert reader.position <= len(data)
    assert len(read_content(data).operations) <= len(data)
