import io
import sys

import pypdfium2
import pytest

from dvipdf.cli.font.main import main
from tests.support import xerox
from tests.support.tools import run, texlive_file


@pytest.fixture
def show(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def show(*words, status=0):
        assert main(["show", *map(str, words)]) == status
        printed = capsys.readouterr()
        return printed.err if status else printed.out

    return show


def facts(printed):
    return [" ".join(line.split()) for line in printed.splitlines()]


def test_a_bitmap_is_drawn_pixel_for_pixel_with_its_baseline_marked(show, tmp_path):
    (tmp_path / "Test10B.al").write_bytes(xerox.al_file())
    printed = show("Test10B.al", "F")
    assert {"format: AL", "face: BRR", "design size: 10 pt", "characters: 2 (70-71)"} <= set(facts(printed))
    assert printed.splitlines()[-3:] == ["  ▄▄▄", "_ █▄  _", "  ▀"]
    assert show("Test10B.al", "70") == show("Test10B.al", "0x46") == show("Test10B.al") == printed


def test_a_terminal_without_unicode_gets_ascii(tmp_path, monkeypatch):
    (tmp_path / "é.al").write_bytes(xerox.al_file())
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), "ascii"))
    assert main(["show", str(tmp_path / "é.al")]) == 0
    assert sys.stdout.buffer.getvalue().splitlines()[-4:] == [b"  ###", b"  #..", b"_ ##. _", b"  #.."]


def test_a_dictionary_is_listed_until_one_font_is_picked(show, tmp_path):
    fonts = [{"type": 5, "data": xerox.ORBIT_F}, {"type": 3, "data": xerox.AC_F, "face": 3, "micas": 423}]
    (tmp_path / "all.fonts").write_bytes(xerox.prepress(*fonts)[:-2])
    assert facts(show("all.fonts"))[-2:] == ["0 TEST MRR 10 0 72 Orbitized", "1 TEST BIR 12 0 72 AC cut"]
    assert "character 70" in show("all.fonts", "--size", "10")
    assert "has several fonts" in show("all.fonts", "-o", "x.pdf", status=2)


def test_a_tex_name_is_followed_to_its_files(show):
    wanted = [texlive_file(name) for name in ("ptmr8t.tfm", "ptmr8t.vf", "utmr8a.pfb")]
    printed = show("ptmr8t", "é")
    assert all(str(path) in printed for path in wanted)
    assert {"resolves to: virtual", "character 233 eacute: 0.444 em wide"} <= set(facts(printed))


@pytest.mark.parametrize(
    ("file", "fact", "draws"),
    [
        ("cmr10.tfm", "checksum: 4BF16079", True),
        ("cmr10.pfb", "name: CMR10", True),
        ("cmr10.afm", "format: AFM", False),
        ("ptmr8t.vf", "format: VF", True),
        ("lmroman10-regular.otf", "name: LMRoman10-Regular", True),
    ],
)
def test_each_kind_of_file_is_described(show, file, fact, draws):
    printed = show(texlive_file(file))
    assert fact in facts(printed)
    assert ("█" in printed) == draws
    assert show(file) == printed


def test_a_virtual_property_list_is_drawn_from_its_own_commands(show, tmp_path):
    (tmp_path / "cmr10.vpl").write_text("(CHARACTER C A (CHARWD R 0.5) (MAP (SETRULE R 0.125 R 0.25)))")
    assert show("cmr10.vpl").splitlines()[-3:] == ["  " + "█" * 12] * 2 + ["_ " + "█" * 12 + " _"]


def test_a_specimen_sheet_has_every_glyph_with_its_code_and_name(show, tmp_path):
    texlive_file("ec-lmr10.tfm")
    show("ec-lmr10", "-o", "sheet.pdf")
    run("qpdf", "--check", "sheet.pdf")
    text = run("pdftotext", "-raw", "sheet.pdf", "-", text=True).stdout
    assert "0 grave" in text
    assert "255 germandbls" in text
    pages = list(pypdfium2.PdfDocument(tmp_path / "sheet.pdf"))
    paths = [item for page in pages for item in page.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_PATH])]
    # A frame, an advance and the glyph; the compound word mark has no ink.
    assert (len(pages), len(paths)) == (2, 3 * 256 - 1)


def test_what_cannot_be_shown_gets_one_line(show, tmp_path):
    (tmp_path / "f.al").write_bytes(xerox.al_file())
    assert "no-such-font: is neither a file nor a font" in show("no-such-font", status=1)
    assert "f.al: has no character 'z'; it has 2 (70-71)" in show("f.al", "z", status=2)
    assert "is the font itself" in show("f.al", "-o", "f.al", status=2)
