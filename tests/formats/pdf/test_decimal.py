"""The quick reader of decimal numbers must agree with Python's to the last bit."""

import random

import pytest

from dvipdf.formats.pdf.parser import decimal


def test_decimals_are_read_as_float_reads_them():
    chance = random.Random(1)
    words = [b"%.*f" % (chance.randrange(18), chance.uniform(-5000, 5000)) for _ in range(5000)]
    for word in [*words, b"-0", b"-.5", b"5.", b"+3", b"1e5", b"007", b"9" * 15, b"9" * 30]:
        assert decimal(word).hex() == float(word).hex()


@pytest.mark.parametrize("word", [b"", b"-", b".", b"1.2.3", b"--1", b"1-"])
def test_what_is_no_number_is_refused(word):
    with pytest.raises(ValueError, match="float"):
        decimal(word)
