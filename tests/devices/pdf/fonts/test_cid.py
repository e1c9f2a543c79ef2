import shutil

import pypdfium2
import reportlab

from tests.support.pages import by_dvipdfmx, convert, wrong_pixels
from tests.support.tools import texlive_file, typeset

TRUETYPE = f"{reportlab.__path__[0]}/fonts/Vera.ttf"


def text_of(pdf):
    return pypdfium2.PdfDocument(pdf)[0].get_textpage().get_text_bounded().split()


def test_xetexs_fonts_look_as_in_xdvipdfmx_and_copy_as_typed(tmp_path, monkeypatch):
    shutil.copy(TRUETYPE, tmp_path)
    names = [
        "[Vera.ttf]",
        "[lmroman10-regular.otf]:+onum;slant=0.2;extend=1.2",
        f"[{texlive_file('uplr8a.pfb')}]",
    ]
    lines = "".join(rf'\font\f="{name}" at 20pt \f office Größe 12\par' for name in names)
    xdv = typeset(tmp_path, rf"\nopagenumbers\baselineskip30pt{lines}\bye", "xetex -no-pdf")
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "0")
    pdf, warnings = convert(xdv)
    assert (wrong_pixels(pdf, by_dvipdfmx(xdv)), warnings) == (0, [])
    assert text_of(pdf) == ["office", "Größe", "12"] * 3
    first = pdf.read_bytes()
    monkeypatch.setenv("DVIPDF_CACHE", "")
    assert convert(xdv)[0].read_bytes() == first


def test_map_lines_may_name_truetype_and_opentype_fonts(tmp_path):
    shutil.copy(TRUETYPE, tmp_path)
    # Each letter has its own line, as dvipdfmx would advance by the font's widths and not the metrics'.
    letters = "".join(rf"\char{code}\par" for code in (71, 246, 255, 0))
    lines = "".join(
        rf"\special{{pdf:mapline {metrics} lm-ec.enc {file}}}\font\f={metrics} at 20pt \f {letters}\par"
        for metrics, file in (("ec-lmr10", "lmsans10-bold.otf"), ("ec-lmbx10", "Vera.ttf"))
    )
    dvi = typeset(tmp_path, rf"\nopagenumbers\baselineskip30pt{lines}\bye")
    pdf, warnings = convert(dvi)
    assert (wrong_pixels(pdf, by_dvipdfmx(dvi)), warnings) == (0, [])
    assert "".join(text_of(pdf)) == "Göß`" * 2
