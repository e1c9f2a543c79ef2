"""The objects that the PDF device writes, as pikepdf reads them. Sections are those of ISO 32000-1."""

import random
import re

import pikepdf
import pytest

from dvipdf.formats.pdf.objects import PageRef, Shared, Stream
from tests.support.pdf_device import document, plain, read, write


def file_with(value, **options):
    return write(data=document(catalog={"Trial": value}), **options)


def read_back(value):
    with read(file_with(value)) as pdf:
        return plain(pdf.Root.Trial)


def serialized(value):
    return re.search(rb"/Trial\[(.*?)\]", file_with([value], compression=0), re.DOTALL)[1]


def test_reals_have_no_exponent_and_keep_six_digits():
    """Section 7.3.3."""
    chance = random.Random(1)
    reals = [chance.uniform(-1, 1) * 10.0 ** chance.randint(-12, 9) for _ in range(2000)]
    assert read_back(reals) == pytest.approx(reals, rel=5e-6, abs=1e-10)


def test_coordinates_are_rounded_as_python_rounds_them():
    chance = random.Random(2)
    reals = [chance.choice([-1, 1]) * chance.uniform(100, 1100) for _ in range(3000)]
    reals += [chance.randrange(10**7, 10**8) / 10**5 for _ in range(3000)] + [
        1023.99996,
        999.99995,
        100.00005,
    ]
    assert [float(word) for word in serialized(reals).strip(b"[").split()] == [
        round(real, 4) for real in reals
    ]


@pytest.mark.parametrize("real", [float("inf"), float("-inf"), float("nan"), 1e300, -1e-300])
def test_a_real_out_of_range_is_still_a_number_within_32_bits(real):
    """Section 7.3.3 and annex C."""
    assert abs(int(serialized(real))) < 2**31


def test_a_string_keeps_any_bytes():
    """Section 7.3.4.2: parentheses, backslashes and line ends need care."""
    chance = random.Random(2)
    strings = [bytes(chance.choices(b"()\\\r\n\0 017nr%\xff", k=chance.randrange(9))) for _ in range(2000)]
    strings.append(bytes(range(256)))
    assert read_back(strings) == strings


def test_a_name_keeps_any_ascii_character_but_null():
    """Section 7.3.5."""
    names = [f"a{chr(code)}41" for code in range(1, 128)]
    assert read_back(names) == ["/" + name for name in names]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("Lime Green", b"/Lime#20Green"),
        ("paired()parentheses", b"/paired#28#29parentheses"),
        ("F#_Minor", b"/F#23_Minor"),
        ("\xe9", b"/#E9"),
        ("\u20ac", b"/#E2#82#AC"),
    ],
)
def test_a_name_escapes_what_is_not_a_regular_character(name, expected):
    """Section 7.3.5, table 4."""
    assert serialized(name) == expected


def test_any_two_neighbours_in_an_array_stay_apart():
    """Sections 7.2.2 and 7.3.6."""
    values = [True, False, None, 0, -7, 0.5, -0.25, "R", "", b"", b"1", [], [1], {}, {"K": 1}]
    pairs = [[first, second] for first in values for second in values]
    expected = [["/" + value if isinstance(value, str) else value for value in pair] for pair in pairs]
    assert repr(read_back(pairs)) == repr(expected)


def test_an_entry_whose_value_is_null_is_absent():
    """Section 7.3.7."""
    assert serialized({"A": None, "B": False, "C": 0}) == b"<</B false/C 0>>"


@pytest.mark.parametrize("compression", [0, 6])
@pytest.mark.parametrize("data", [b"", b"\n", b"a\r", b"\nendstream\nendobj\n", bytes(range(256))])
def test_a_stream_has_its_true_length_whatever_length_was_given(data, compression):
    """Section 7.3.8.2."""
    with read(file_with(Stream({"Length": 999}, data), compression=compression)) as pdf:
        assert pdf.Root.Trial.read_bytes() == data
        assert pdf.get_warnings() == []


def test_an_encoded_stream_keeps_its_own_filter():
    """Section 7.4.2."""
    with read(file_with(Stream({"Filter": "ASCIIHexDecode"}, b"4142>"))) as pdf:
        assert (pdf.Root.Trial.Filter, pdf.Root.Trial.read_bytes()) == ("/ASCIIHexDecode", b"AB")


def test_metadata_can_be_found_without_reading_pdf():
    """Section 14.3.2."""
    packet = b"<?xpacket?>" * 50
    assert packet in file_with(Stream({"Type": "Metadata", "Subtype": "XML"}, packet))


def test_an_indirect_object_is_written_once_and_may_refer_to_itself():
    """Section 7.3.10."""
    ring = Shared()
    ring.value = {"Next": ring}
    with read(file_with([ring, ring])) as pdf:
        first, second = pdf.Root.Trial
        assert first.is_indirect and first.objgen == second.objgen == first.Next.objgen


def test_a_reference_to_a_page_is_that_page_or_else_null():
    """Section 7.3.10."""
    with read(file_with([PageRef(0), PageRef(1), PageRef(-1)])) as pdf:
        page, *missing = pdf.Root.Trial
        assert isinstance(page, pikepdf.Dictionary) and page.objgen == pdf.pages[0].objgen
        assert missing == [None, None]
