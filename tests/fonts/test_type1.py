"""Type 1 programs and their cache."""

import re

import pytest

from dvipdf.errors import FormatError, LimitError
from dvipdf.fonts.type1 import load_type1
from dvipdf.texmf.cache import Cache
from tests.support.type1 import SQUARE, WEDGE, pfa, program_of, read_cff


def test_widths_and_outlines_are_in_em_and_a_missing_glyph_is_notdef():
    program = program_of({"B": WEDGE})
    assert (program.width("B"), program.width("Z")) == pytest.approx((0.8, 0.25))
    assert [number for point in program.outline("B")[0] for number in point] == pytest.approx(
        [0.1, 0, 0.7, 0, 0.4, 0.7]
    )
    assert (program.has("Z"), program.outline("Z")) == (False, ())


def test_a_warm_run_neither_parses_nor_converts(tmp_path, monkeypatch):
    path = tmp_path / "large.pfa"
    path.write_bytes(pfa({"A": SQUARE} | {f"g{number}": WEDGE for number in range(300)}))
    names, cache = ["A", "g3", "g299"], Cache(str(tmp_path / "cache"))
    cold = load_type1(str(path), cache).cff_subset(names)
    monkeypatch.delattr("dvipdf.formats.type1.reader.decode_type1")
    monkeypatch.delattr("dvipdf.formats.type1.charstrings.CharstringRunner")
    assert load_type1(str(path), cache).cff_subset(names) == cold
    assert read_cff(cold).charset == [".notdef", "A", "g299", "g3"]


def test_a_changed_file_is_read_again(tmp_path):
    path, cache = tmp_path / "trial.pfa", Cache(str(tmp_path / "cache"))
    for source, width in ((SQUARE, 0.6), (WEDGE, 0.8)):
        path.write_bytes(pfa({"A": source}))
        assert load_type1(str(path), cache).width("A") == pytest.approx(width)


def test_a_file_that_cannot_be_read_is_named(tmp_path):
    with pytest.raises(
        FormatError, match=r"gone\.pfb: cannot be read: (No such file|.* not found|.* cannot find)"
    ):
        load_type1(str(tmp_path / "gone.pfb"), Cache(None))


def test_a_font_past_the_size_limit_is_refused(tmp_path):
    with open(tmp_path / "vast.pfb", "wb") as file:
        file.truncate(33 << 20)
    with pytest.raises(LimitError, match="32 MB"):
        load_type1(str(tmp_path / "vast.pfb"), Cache(None))


def test_the_subset_tag_depends_on_the_chosen_glyphs_alone():
    program = program_of({"A": SQUARE, "B": WEDGE})
    assert re.fullmatch(r"[A-Z]{6}\+Trial", program.subset_name("AB"))
    assert program.subset_name("AB") == program.subset_name("BAZ") != program.subset_name("A")
    assert program.subset_name("A") != program_of({"A": WEDGE}).subset_name("A")
