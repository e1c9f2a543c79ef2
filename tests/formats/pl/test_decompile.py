import random
import struct
from functools import cache

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dvipdf.errors import DvipdfError, FormatError, LimitError
from dvipdf.formats.pl import writer
from dvipdf.formats.pl.compile import compile_property_list
from dvipdf.formats.pl.decompile import decompile_tfm, decompile_vf
from dvipdf.formats.tfm import UNITY, decode_metrics
from dvipdf.formats.vf import VfPacket, decode_vf, encode_vf
from tests.support.property_lists import RandomFont, damage, texlive_compile, texlive_decompile
from tests.support.tools import outside_files, texlive_file

ONE = compile_property_list(b"(MAPFONT D 0 (FONTNAME cmr10)) (CHARACTER C a)", "a.vpl")


@cache
def find_metrics(name):
    return texlive_file(f"{name}.tfm").read_bytes() if name in ("cmr10", "cmex10", "ptmr8r") else None


def decompiled(tfm, vf=None, form="default"):
    try:
        if vf is None:
            result = decompile_tfm(tfm, "a.tfm", form)
        else:
            result = decompile_vf(vf, "a.vf", tfm, "a.tfm", find_metrics, form)
    except DvipdfError:
        return "", 1
    return result.text, int(not result.is_complete)


def random_font(seed, virtual):
    text = RandomFont(random.Random(seed), virtual).text()
    return compile_property_list(text.encode(), "a", virtual)[:2]


@pytest.fixture(autouse=True)
def no_metafont(monkeypatch):
    monkeypatch.setenv("MKTEXTFM", "0")


@pytest.mark.parametrize(("seed", "form"), list(enumerate(["default", "ascii", "octal"] * 2)))
def test_a_random_font_gives_texlives_text(tmp_path, seed, form):
    tfm, vf = random_font(seed, virtual=seed % 2 == 1)
    options = [] if form == "default" else [f"-charcode-format={form}"]
    assert decompiled(tfm, vf, form) == texlive_decompile(tmp_path, tfm, vf, *options)


@pytest.mark.parametrize("name", ["trip.pl", "mftrap.pl", "Ant.pl", "ptmr.vpl"])
def test_outside_files_give_texlives_text(tmp_path, name):
    tfm, vf, _ = texlive_compile(
        tmp_path, (outside_files("fonts") / name).read_bytes(), name.endswith(".vpl")
    )
    assert decompiled(tfm, vf) == texlive_decompile(tmp_path, tfm, vf)


@pytest.mark.parametrize("name", ["cmex10", "cmr10"])
def test_a_damaged_tfm_file_gets_tftopls_repairs(tmp_path, monkeypatch, name):
    sound = find_metrics(name)
    monkeypatch.setenv("TEXMFDBS", str(tmp_path))  # spares tftopl the index of the installation
    repaired = 0
    for seed in range(40):
        tfm = damage(sound, random.Random(seed))
        ours = decompiled(tfm)
        assert ours == texlive_decompile(tmp_path, tfm), seed
        repaired += "THE TFM FILE WAS BAD" in ours[0]
    assert repaired >= 5


@pytest.mark.parametrize(
    "commands",
    [
        b"\x85a\x89" + struct.pack(">2i", 5000, -7000) + b"\x8a\x81\x00b",
        b"\x94\x10\x8d\x93\x95\x20\x00\x8e\x93\x98\xa7\xf0\xa6\xa1",
        b"\x8e\x8d\x8d",
        b"\x8b\xf3a",
        b"\xaca\xaba\x80\xff",
        b"\x92\x01\x00\x00\x00",
        b"\xef\x09cut",
        b"\xef\x02)(\xef\x00\xf2\xff\xff\xff\xff",
    ],
)
def test_rare_and_damaged_commands_give_vftovps_text(tmp_path, commands):
    vf = encode_vf(decode_vf(ONE.vf, "a.vf")._replace(packets={97: VfPacket(0, commands)}))
    assert decompiled(ONE.tfm, vf) == texlive_decompile(tmp_path, ONE.tfm, vf)


@pytest.mark.parametrize(
    "change",
    [{"packets": {}}, {"packets": {98: VfPacket(0, b"")}}, {"comment": b"("}, {"fonts": [], "checksum": 1}],
)
def test_a_vf_file_at_odds_with_its_tfm_file_gives_vftovps_text(tmp_path, change):
    vf = encode_vf(decode_vf(ONE.vf, "a.vf")._replace(**change))
    assert decompiled(ONE.tfm, vf) == texlive_decompile(tmp_path, ONE.tfm, vf)


def test_a_ligature_loop_ends_the_list_as_it_does_tftopls(tmp_path):
    sound = compile_property_list(b"(LIGTABLE (LABEL C a) (LIG C a C a)) (CHARACTER C a)", "a.pl").tfm
    tfm = sound.replace(b"\x80a\x00a", b"\x80a\x01a")
    assert decompiled(tfm) == texlive_decompile(tmp_path, tfm)
    assert "C a and C a never end" in str(decompile_tfm(tfm, "a.tfm").problems[0])


@given(st.integers(-2048 * UNITY + 1, 2048 * UNITY - 1))
def test_a_number_reads_back_as_it_was(fix_word):
    tfm = compile_property_list(f"(FONTDIMEN (SLANT {writer.real(fix_word)}))".encode(), "a.pl").tfm
    assert decode_metrics(tfm, "a.tfm").params == (fix_word,)


@pytest.mark.parametrize("seed", range(8))
def test_metrics_survive_a_round_trip(seed):
    tfm, _ = random_font(seed, virtual=False)
    again = compile_property_list(decompile_tfm(tfm, "a.tfm").text.encode(), "a.pl").tfm
    before, after = decode_metrics(tfm, "a.tfm"), decode_metrics(again, "a.tfm")
    for field in ("characters", "checksum", "design_size", "coding_scheme", "params"):
        assert getattr(after, field) == getattr(before, field)


def test_input_past_a_limit_is_refused(monkeypatch):
    font = decode_vf(ONE.vf, "a.vf")
    with pytest.raises(FormatError, match="at most 300 fonts"):
        decompile_vf(encode_vf(font._replace(fonts=font.fonts * 301)), "a.vf", ONE.tfm, "a.tfm", find_metrics)
    monkeypatch.setattr(writer, "MAX_LINES", 5)
    with pytest.raises(LimitError, match=r"a\.tfm: .* more than 5 lines"):
        decompile_tfm(ONE.tfm, "a.tfm")
