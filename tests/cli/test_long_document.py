"""The command compresses a long document in a second process, which the library does not."""

import io

from dvipdf import convert
from tests.support.commands import dvipdf
from tests.support.dvi import PT, down, dvi, put_rule, right, save


def test_the_command_and_the_library_give_the_same_bytes(tmp_path, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1")
    pages = [down(number * PT) + (put_rule(PT, PT) + right(PT)) * 300 for number in range(120)]
    source, out = save(tmp_path, dvi(*pages)), io.BytesIO()
    convert(source, out, default_paper="a4")
    assert dvipdf("--set", "default_paper=a4", source, "-o", "-", check=True).stdout == out.getvalue()
