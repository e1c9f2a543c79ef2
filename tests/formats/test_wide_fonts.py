"""JFM, OFM, OVF and SFD files, against their specifications and TeX Live's tools."""

import re
import subprocess

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dvipdf.errors import FormatError
from dvipdf.formats.jfm import decode_jfm
from dvipdf.formats.ofm import decode_ofm
from dvipdf.formats.sfd import decode_sfd, subfont_codes
from dvipdf.formats.vf import LocalFont, VfPacket, VirtualFontFile, decode_vf, encode_vf
from dvipdf.formats.vf_index import index_vf, indexed_vf
from tests.support.tools import need, texlive_file
from tests.support.wide_fonts import FULL, HALF, UNITY, jfm, ofm

RUNS = [(2, 1), (300, 0), (3, 2)]
SAMPLES = [
    (decode_jfm, jfm([0x3001, 0x20B9F])),
    (decode_ofm, ofm(0x410, [(2, 1), (1, 0), (3, 2)], 0)),
    (decode_ofm, ofm(0x410, RUNS, 1)),
]
SFD = "# a remark\n00 0x41_0x43 010 \\\n   250: 70000 # another\nx1 7:9\n"
SFD_CODES = {"00": {0: 65, 1: 66, 2: 67, 3: 8, 250: 70000}, "x1": {7: 9}}


def listing(*command):
    need(command[0])
    return subprocess.run(command, capture_output=True, check=True).stdout.decode("utf-8", "replace")


def box_in(text):
    found = (re.search(rf"\(CHAR{key} R ([-\d.]+)", text) for key in ("WD", "HT", "DP"))
    return pytest.approx([float(number[1]) * UNITY if number else 0 for number in found], abs=1)


def test_a_jfm_file_gives_type_0_to_every_code_that_it_does_not_list():
    metrics = decode_jfm(jfm([0x3001, 0x20B9F], 9), "a.tfm")
    assert [metrics.dimensions(code) for code in (0x3001, 0x20B9F, 0x0B9F, 0x10FFFF)] == [
        HALF,
        HALF,
        FULL,
        FULL,
    ]
    assert metrics.is_vertical and not decode_jfm(jfm(), "a.tfm").is_vertical


@pytest.mark.parametrize(
    ("name", "program"),
    [("min10", "ptftopl"), ("tmin10", "ptftopl"), ("upjisr-h", "uptftopl"), ("upjisr-v", "uptftopl")],
)
def test_a_jfm_file_reads_as_ptex_lists_it(name, program):
    path = texlive_file(f"{name}.tfm")
    metrics = decode_jfm(path.read_bytes(), name)
    text = listing(
        program, "-charcode-format=octal", "-kanji=utf8" if program == "ptftopl" else "-kanji=uptex", path
    )
    types = dict(re.findall(r"^\(TYPE [OD] (\d+)(.*?)^   \)", text, re.MULTILINE | re.DOTALL))
    assert list(metrics.default) == box_in(types["0"])
    assert metrics.is_vertical == ("(DIRECTION TATE)" in text)
    listed = set()
    for kind, words in re.findall(r"^\(CHARSINTYPE [OD] (\d+)(.*?)^   \)", text, re.MULTILINE | re.DOTALL):
        for code in [int(word, 16) for word in re.findall(r"[JU] (\w+)", words)]:
            assert list(metrics.dimensions(code)) == box_in(types[kind])
            listed.add(code)
    assert listed and listed == set(metrics.characters)


@pytest.mark.parametrize("level", [0, 1])
def test_an_ofm_file_has_just_the_characters_with_a_width(level):
    metrics = decode_ofm(ofm(0x410, RUNS, level), "a.ofm")
    assert dict(metrics.characters) == {0x410: FULL, 0x411: FULL, 0x53E: HALF, 0x53F: HALF, 0x540: HALF}
    assert not any(map(metrics.has, (-1, 0x10, 0x40F, 0x412, 0x541)))


def test_an_ofm_file_reads_as_ofm2opl_lists_it():
    path = texlive_file("otf-cjmr-h.ofm")
    metrics = decode_ofm(path.read_bytes(), "a.ofm")
    runs = re.findall(r"\(CHARREPEAT H (\w+) H (\w+)(.*?)^   \)", listing("ofm2opl", path), re.M | re.DOTALL)
    assert len(runs) > 5
    for first, more, text in runs:
        for code in (int(first, 16), int(first, 16) + int(more, 16)):
            assert list(metrics.dimensions(code)) == box_in(text)


def test_an_ovf_file_and_its_ofm_file_read_as_ovp2ovf_wrote_them(tmp_path):
    (tmp_path / "a.ovp").write_text(
        "(OFMLEVEL H 0)(DESIGNSIZE R 10.0)(MAPFONT D 0 (FONTNAME cmr10))\n"
        "(LIGTABLE (LABEL H 410) (KRN H 4E00 R 0.5) (STOP))\n"
        "(CHARACTER H 410 (CHARWD R 0.75) (MAP (SETCHAR H 41)))\n"
        "(CHARACTER H 4E00 (CHARWD R 0.5) (CHARHT R 0.25) (MAP (SETCHAR H 43)))\n"
    )
    listing("ovp2ovf", *[tmp_path / f"a.{suffix}" for suffix in ("ovp", "ovf", "ofm")])
    metrics = decode_ofm((tmp_path / "a.ofm").read_bytes(), "a.ofm")
    assert dict(metrics.characters) == {0x410: (UNITY * 3 // 4, 0, 0), 0x4E00: (UNITY // 2, UNITY // 4, 0)}
    data = (tmp_path / "a.ovf").read_bytes()
    font = indexed_vf(data, "a.ovf", index_vf(data, "a.ovf"))
    assert dict(font.packets) == {0x410: (UNITY * 3 // 4, b"A"), 0x4E00: (UNITY // 2, b"C")}


@pytest.mark.parametrize(("decode", "data"), SAMPLES)
def test_metrics_that_are_cut_short_are_refused(decode, data):
    for length in range(len(data)):
        with pytest.raises(FormatError, match=r"^a\.tfm"):
            decode(data[:length], "a.tfm")


@pytest.mark.parametrize(("decode", "data"), SAMPLES)
@given(changes=st.lists(st.tuples(st.integers(0, 999), st.integers(0, 255)), min_size=1, max_size=3))
def test_changed_metrics_are_whole_or_refused(decode, data, changes):
    changed = bytearray(data)
    for at, byte in changes:
        changed[at % len(data)] = byte
    try:
        metrics = decode(bytes(changed), "a.tfm")
    except FormatError as error:
        assert error.file == "a.tfm"
    else:
        assert all(metrics.has(code) and len(metrics.dimensions(code)) == 3 for code in metrics.characters)


@given(
    st.dictionaries(
        st.integers(0, 2**32 - 1), st.builds(VfPacket, st.integers(-9, UNITY), st.binary(max_size=9))
    ),
    st.integers(0, 999),
    st.binary(max_size=2),
)
def test_an_index_gives_what_decoding_the_whole_font_gives(packets, at, damage):
    whole = encode_vf(VirtualFontFile(7, UNITY, b"", [LocalFont(300, 0, UNITY, UNITY, "", "rml")], packets))
    at %= len(whole)
    data = whole[:at] + damage + whole[at + len(damage) :]
    try:
        expected = decode_vf(data, "a.ovf")
    except FormatError:
        with pytest.raises(FormatError, match=r"^a\.ovf"):
            index_vf(data, "a.ovf")
    else:
        font = indexed_vf(data, "a.ovf", index_vf(data, "a.ovf"))
        assert font._replace(packets=dict(font.packets)) == expected


@pytest.mark.parametrize("codec", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", " \r"])
def test_an_sfd_file_gives_each_subfont_its_codes(codec, line_end):
    subfonts = decode_sfd(SFD.replace("\n", line_end).encode(codec), "a.sfd")
    assert {name: subfont_codes(runs) for name, runs in subfonts.items()} == SFD_CODES


def test_tex_lives_sfd_files_are_read():
    for path in texlive_file("Unicode.sfd").parent.glob("*.sfd"):
        assert decode_sfd(path.read_bytes(), path.name)
    subfonts = decode_sfd(texlive_file("Unicode.sfd").read_bytes(), "Unicode.sfd")
    assert subfont_codes(subfonts["66"])[0x25] == 0x6625


@pytest.mark.parametrize("line", ["a 0_256", "a 256: 1", "a 9_1", "a 0xG", "a 09", "a", "a 0x100000000"])
def test_a_bad_subfont_is_named_with_its_line(line):
    with pytest.raises(FormatError, match=r"^a\.sfd: line 2, subfont a: "):
        decode_sfd(f"b 1\n{line}\n".encode(), "a.sfd")


@given(st.lists(st.sampled_from(["a", " ", "\n", "\\", "#", ":", "_", "0x", "0", "255", "9"])))
def test_any_text_gives_subfonts_of_256_codes_or_an_error(words):
    try:
        subfonts = decode_sfd("".join(words).encode(), "a.sfd")
    except FormatError as error:
        assert error.file == "a.sfd"
    else:
        assert all(set(subfont_codes(runs)) <= set(range(256)) for runs in subfonts.values())
