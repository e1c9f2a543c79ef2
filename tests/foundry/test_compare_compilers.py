import pytest

from dvipdf import foundry
from scripts import compare_compilers
from tests.support.tools import need, texlive_file


@pytest.fixture(autouse=True)
def texlive():
    need("kpsewhich", *compare_compilers.OURS)


def test_a_sample_of_the_installed_fonts_gives_texlives_bytes(capsys):
    assert compare_compilers.main(["--names", "ptm*", "--vf", "5", "--tfm", "5", "--seed", "6"]) == 0
    assert capsys.readouterr().out.count("5 files, 0 differ") == 4


def test_the_comparison_notices_a_difference(capsys, monkeypatch):
    def in_octal(*names):
        return foundry.tftopl(*names, charcode_format="octal")

    monkeypatch.setitem(compare_compilers.OURS, "tftopl", in_octal)
    assert compare_compilers.main(["--names", "cmr*", "--vf", "0", "--tfm", "3"]) == 1
    assert "the pl files differ from byte" in capsys.readouterr().out


def test_fonts_that_texlive_cannot_decompile_are_passed_over(tmp_path):
    roman = texlive_file("cmr10.tfm")
    japanese = tmp_path / "kanji.tfm"
    japanese.write_bytes(b"\0\x0b\0\1" + roman.read_bytes())
    assert compare_compilers.choose([japanese, roman], "*", 2, 1) == [roman]
