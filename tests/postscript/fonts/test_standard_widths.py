"""The 35 standard fonts have Adobe's widths, whichever font draws them."""

import io
from pathlib import Path

import pikepdf
import pytest
from fontTools.afmLib import AFM

from dvipdf.fonts.library import FontLibrary
from dvipdf.fonts.standins import standard
from dvipdf.fonts.standins.standard import STANDARD_FONTS
from tests.support.text import after, interpreter, pdf_of
from tests.support.tools import run, texlive_file


@pytest.fixture(scope="module")
def adobe_metrics():
    folder = Path(run("kpsewhich", "phvr8a.afm").stdout.decode().strip()).parents[1]
    files = [AFM(str(path)) for path in sorted(folder.glob("*/*.afm"))]
    return {afm.FontName: afm for afm in files if afm.FontName in STANDARD_FONTS}


@pytest.mark.parametrize("has_clones", [True, False])
def test_every_letter_of_every_font_advances_as_in_adobes_afm_file(adobe_metrics, has_clones, monkeypatch):
    if not has_clones:
        installed = FontLibrary.type1_program
        base = ("Times-", "Helvetica", "Courier", "Symbol", "ZapfDingbats")

        def base_fonts_only(library, name):
            return installed(library, name) if name.startswith(base) and "Narrow" not in name else None

        monkeypatch.setattr(FontLibrary, "type1_program", base_fonts_only)
        monkeypatch.setattr(standard, "_URW_FOLDERS", ())
    assert len(adobe_metrics) == 35
    vm = interpreter()
    for name, afm in adobe_metrics.items():
        vm.run_text(f"/{name} 1000 selectfont currentfont /CharStrings get".encode())
        glyphs = [glyph for glyph in afm.chars() if glyph in vm.stack[-1].entries]
        assert len(glyphs) > 180
        vm.stack.clear()
        vm.run_text(" ".join(f"0 0 moveto /{each} glyphshow currentpoint pop" for each in glyphs).encode())
        assert vm.stack == pytest.approx([afm[glyph][1] for glyph in glyphs], abs=0.01), name
        vm.stack.clear()
    assert len(vm.notices.all()) == (0 if has_clones else 21)


DEGREE = "/Helvetica << /Encoding ISOLatin1Encoding >> derive 1000 scalefont setfont 0 0 moveto (\\260)"


def test_a_narrowed_glyph_lies_where_adobes_does():
    texlive_file("uhvr8a.pfb")
    # Helvetica.afm: WX 400 ; N degree ; B 54 411 346 703
    width, left, _, right, _ = after(f"{DEGREE} dup stringwidth pop exch false charpath pathbbox").stack
    assert (width, left, right) == pytest.approx((400, 54, 346), abs=10)


def test_the_pdf_font_has_the_same_width():
    with pikepdf.open(io.BytesIO(pdf_of([f"{DEGREE} show"]))) as pdf:
        assert [list(font.Widths) for font in pdf.pages[0].Resources.Font.values()] == [[400]]
