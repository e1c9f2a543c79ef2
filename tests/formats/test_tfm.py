import re
import struct

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dvipdf.errors import FormatError
from dvipdf.formats.glyphs import Dimensions
from dvipdf.formats.tfm import UNITY, Metrics, decode_metrics, scale_fix_word
from dvipdf.formats.tfm_tables import CharInfo, LigKernStep, Recipe, TfmTables, decode_tables, encode_tables
from tests.support.tools import run, texlive_file, typeset

# One character, A, laid out as "TeX: The Program", part 30, describes.
SMALL = struct.pack(">12H", 18, 2, 65, 65, 2, 2, 2, 1, 0, 0, 0, 2) + struct.pack(
    ">Ii4B9i", 0xCAFEF00D, 10 * UNITY, 1, 0x11, 0, 0, 0, 500, 0, 700, 0, -20, 0, -3, 4
)
bytes_ = st.integers(0, 255)
fix_words = st.integers(-(2**31), 2**31 - 1)
dimensions = st.lists(fix_words, min_size=1, max_size=5)
infos = st.builds(CharInfo, bytes_, *[st.integers(0, 15)] * 2, st.integers(0, 63), st.integers(0, 3), bytes_)


def test_a_character_takes_its_dimensions_from_the_tables():
    metrics = decode_metrics(SMALL, "a.tfm")
    assert (metrics.checksum, metrics.design_size, metrics.params) == (0xCAFEF00D, 10 * UNITY, (-3, 4))
    assert metrics.characters == {65: (500, 700, -20)}
    assert [code for code in range(-1, 400) if metrics.has(code)] == [65]
    assert metrics.dimensions(66) == (0, 0, 0)


def test_a_default_serves_every_unlisted_code_below_the_limit():
    comma, ideograph = Dimensions(5, 8, 1), Dimensions(10, 8, 1)
    metrics = Metrics({0x3001: comma}, code_limit=1 << 24, default=ideograph)
    assert [metrics.dimensions(code) for code in (0x3001, 0x20B9F)] == [comma, ideograph]
    assert [metrics.has(code) for code in (-1, 0, 0x20B9F, 1 << 24)] == [False, True, True, False]


def test_widths_are_those_that_tftopl_prints():
    listing = run("tftopl", "-charcode-format=octal", "cmr10", text=True).stdout
    expected = {
        int(c, 8): float(w) for c, w in re.findall(r"CHARACTER O (\d+)\s+\(CHARWD R ([\d.]+)", listing)
    }
    metrics = decode_metrics(texlive_file("cmr10.tfm").read_bytes(), "cmr10.tfm")
    assert metrics.em_widths()[:128] == pytest.approx(list(expected.values()), abs=1e-6)
    assert metrics.coding_scheme == "TeX text"


@pytest.mark.parametrize("size", [655361, 50_000_123])
def test_scaling_gives_the_width_that_tex_computes(tmp_path, size):
    typeset(tmp_path, rf"\font\x=cmr10 at {size}sp \setbox0\hbox{{\x W}}\message{{<\number\wd0>}}\bye")
    expected = int(re.search(r"<(\d+)>", (tmp_path / "doc.log").read_text())[1])
    width = decode_metrics(texlive_file("cmr10.tfm").read_bytes(), "cmr10.tfm").dimensions(ord("W")).width
    assert scale_fix_word(width, size) == expected


@pytest.mark.parametrize("decode", [decode_metrics, decode_tables])
@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (struct.pack(">14i", 0, 40, 18, *[0] * 11), "OFM level 0"),
        (struct.pack(">14i", 1, 40, 18, *[0] * 11), "OFM level 1"),
        (struct.pack(">14H", 11, 2, 40, 18, *[0] * 10), "JFM"),
        (SMALL[:50], "byte 50: file ends"),
        (b"", "byte 0: file ends"),
    ],
)
def test_what_is_not_a_tfm_file_is_named(decode, data, cause):
    with pytest.raises(FormatError, match=f"^a.tfm: .*{cause}"):
        decode(data, "a.tfm")


def test_the_driver_does_without_the_parameters_of_a_cut_file():
    assert decode_metrics(SMALL[:-4], "a.tfm").params == (-3,)


@given(
    st.builds(
        TfmTables,
        st.binary(min_size=16, max_size=16),
        st.integers(1, 200),
        st.lists(infos, max_size=9),
        *[dimensions] * 4,
        st.lists(st.builds(LigKernStep, *[bytes_] * 4), max_size=5),
        dimensions,
        st.lists(st.builds(Recipe, *[bytes_] * 4), max_size=5),
        dimensions,
    )
)
def test_tables_survive_a_round_trip(tables):
    assert decode_tables(encode_tables(tables, "a.pl"), "a.tfm") == tables


@given(st.integers(0, len(SMALL) - 1), bytes_)
def test_damage_gives_metrics_or_an_error_that_names_the_file(at, byte):
    try:
        metrics = decode_metrics(SMALL[:at] + bytes([byte]) + SMALL[at + 1 :], "a.tfm")
    except FormatError as error:
        assert error.file == "a.tfm"
    else:
        assert set(metrics.characters) <= set(range(256))
        assert len(metrics.em_widths()) == 256
