"""Specials that are made to explode. The work that they cause stays in step with the file."""

import gc
import io
import mmap
import tracemalloc
from contextlib import suppress
from itertools import count
from types import SimpleNamespace

import pikepdf
import pytest

from dvipdf.devices.pdf.device import PdfDevice
from dvipdf.document.data import Sheet
from dvipdf.graphics.path import rectangle
from dvipdf.graphics.state import GraphicsState
from dvipdf.postscript import budget
from tests.support.dvi import POP, PT, PUSH, Converted, block_font, down, dvi, put_rule, special, use

INK = put_rule(10 * PT, 10 * PT)


def specials(*texts):
    return b"".join(map(special, texts))


def long_link(entries):
    """Fifty lines, each in a box of its own, as TeX sets them."""
    lines = (POP + down(12 * PT) + PUSH).join([put_rule(PT, 99 * PT)] * 50)
    return dvi(PUSH + special(f"pdf:bann << /Subtype /Link {entries} >>") + lines + special("pdf:eann") + POP)


def test_a_link_of_many_lines_writes_its_action_once(tmp_path):
    converted = Converted(tmp_path, long_link("/A << /S /URI /URI (u:marker) >>"), compression=0)
    with pikepdf.open(io.BytesIO(converted.data)) as pdf:
        assert [link.A.URI for link in pdf.pages[0].Annots] == ["u:marker"] * 50
    assert converted.data.count(b"u:marker") == 1


def test_a_link_of_many_lines_has_at_most_100_entries(tmp_path):
    (warning,) = Converted(tmp_path, long_link(" ".join(f"/K{number} 1" for number in range(101)))).warnings
    assert "more than 100 entries" in warning


def test_objects_that_share_and_contain_each_other_are_each_written_once(tmp_path):
    doubling = [f"pdf:obj @o{number} [@o{number + 1} @o{number + 1}]" for number in range(60)]
    texts = specials(*doubling, "pdf:obj @o60 [(marker) @o0 @o60]", "pdf:put @catalog << /A @o0 >>")
    assert Converted(tmp_path, dvi(texts), compression=0).data.count(b"marker") == 1


@pytest.mark.parametrize(
    "runaway", ["{} loop", "{1 1000 {} repeat} loop"], ids=["endless", "filling the stack"]
)
def test_all_the_runaways_of_a_document_share_little_more_than_one_time_limit(tmp_path, monkeypatch, runaway):
    readings = count()
    monkeypatch.setattr("time.thread_time", lambda: next(readings) / 1000)
    page = special(f"ps: {{ {runaway} }} stopped") + INK
    limits = {"postscript_seconds": 0.4, "postscript_stack": 200}
    converted = Converted(tmp_path, dvi(*[page] * 40), limits=limits)
    # The clock moves a millisecond each time it is read. Each runaway alone would take over 100.
    assert 400 < next(readings) < 400 * 1.4
    assert "all further PostScript is left out" in converted.warnings[-1]
    assert converted.ink(39, 1) == (72, 62, 82, 72)


def test_runaways_share_one_limit_and_then_three_more_end_all_postscript(monkeypatch):
    clock = SimpleNamespace(now=1.0)
    monkeypatch.setattr("time.thread_time", lambda: clock.now)
    spent = budget.Budget(budget.PostScriptLimits(seconds=100))

    def run(at_most):
        """Return the whole seconds that a special gets. Some other limit stops it after `at_most`."""
        spent.restart()
        start = clock.now
        with suppress(budget.BudgetError):
            while clock.now - start < at_most:
                spent.check()
                clock.now += 1 / 16
        spent.count_runaway()
        return int(clock.now - start)

    assert [run(30), run(999), run(999), run(999)] == [30, 70, 10, 10]
    assert not spent.is_exhausted
    assert run(999) == 10 and spent.is_exhausted


def test_while_memory_is_past_the_limit_no_special_gets_more():
    # The process must really grow, so it may neither free earlier tests' garbage nor reuse their memory.
    gc.collect()
    spent = budget.Budget(budget.PostScriptLimits(megabytes=10))
    taken = mmap.mmap(-1, 100 << 20, access=mmap.ACCESS_COPY)
    taken[:: mmap.PAGESIZE] = b"x" * (len(taken) // mmap.PAGESIZE)
    for size in (len(taken), 1 << 16, 1 << 16):
        spent.restart()
        with pytest.raises(budget.BudgetError, match="10 MB"):
            spent.charge(size)


def test_text_goes_on_when_runaways_have_ended_all_postscript(tmp_path):
    block_font(tmp_path)
    runaways = specials("ps: /show {pop} def", *["ps: {} loop"] * 99)
    converted = Converted(
        tmp_path, dvi(use("blocks") + runaways + b"AB"), limits={"postscript_seconds": 0.01}
    )
    assert "all further PostScript is left out" in converted.warnings[-1]
    assert converted.text() == "AB"


def test_a_crowded_page_takes_little_more_memory_than_its_content():
    out, state = io.BytesIO(), GraphicsState()
    device, sheet = PdfDevice(out, compression=0), Sheet(100, 100)
    path = rectangle((10.5, 10.5, 20.5, 20.5))
    tracemalloc.start()
    try:
        device.begin_page(sheet)
        for _ in range(20_000):
            device.fill(path, False, state)
        device.end_page(sheet)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert out.getvalue().count(b"f\n") == 20_000
    assert peak < 10 * out.tell()
