"""The metrics that a CID-keyed font gives vertical text, as in the EPS files of Acrobat (PLRM 5.9.2)."""

import pytest

from tests.support.dvi import PT, down, dvi, save, special
from tests.support.pages import convert
from tests.support.printing import ink_box, pdf_picture, raster
from tests.support.tools import run, texlive_file


def charstring(*items):
    """Numbers are operands, and bytes are operators."""
    return b"".join(
        item if isinstance(item, bytes) else b"\xff" + item.to_bytes(4, signed=True) for item in items
    )


HSBW, RMOVETO, RLINETO, CLOSEPATH, ENDCHAR = b"\x0d", b"\x15", b"\x05", b"\x09", b"\x0e"
BLANK = charstring(0, 1000, HSBW, ENDCHAR)
WEDGE = charstring(50, 1000, HSBW, 50, 0, RMOVETO, 800, 0, RLINETO, 0, 700, RLINETO, CLOSEPATH, ENDCHAR)
MILLI = "/FontMatrix [.001 0 0 .001 0 0]"


def shown(folder, code):
    return save(folder, dvi(down(300 * PT) + special(f'" {code}')))


@pytest.mark.parametrize(
    ("outer", "inner"),
    [("", MILLI), ("/FontMatrix [1 0 0 1 0 0]", MILLI), (MILLI, "/FontMatrix [1 0 0 1 0 0]")],
    ids=["acrobat", "unit", "outer"],
)
@pytest.mark.parametrize(
    ("metrics", "cmap"),
    [
        ("/CDevProc {5 {pop} repeat 0 -1000 500 880}", "V"),
        ("/CDevProc {5 {pop} repeat 0 -1200 7 index 2 div 4 index 100 add}", "V"),
        ("/Metrics2 << 1 [0 -1500 0 0] >>", "V"),
        ("/Metrics << 1 1500 >>", "H"),
    ],
)
def test_metrics_are_in_the_units_of_the_charstrings(tmp_path, outer, inner, metrics, cmap):
    source = shown(
        tmp_path,
        f"""/Wedges << /CIDFontName /Wedges /CIDFontType 0 /FontBBox [0 0 1000 1000] {outer} {metrics}
        /CIDSystemInfo << /Registry (Adobe) /Ordering (Identity) /Supplement 0 >>
        /CIDCount 2 /FDBytes 0 /GDBytes 1 /CIDMapOffset 0 /GlyphData ()
        /GlyphDirectory << 0 <{BLANK.hex()}> 1 <{WEDGE.hex()}> >>
        /FDArray [<< /FontType 1 /PaintType 0 {inner}
        /Private << /BlueValues [] /MinFeature {{16 16}} /password 5839 /lenIV -1 /Subrs [] >> >>]
        >> /CIDFont defineresource pop
        /Trial /Identity-{cmap} [/Wedges] composefont 40 scalefont setfont
        50 200 moveto <000100010001> show""",
    )
    ours, warnings = convert(source)
    # Ghostscript's PDF writer misplaces some of these glyphs, so its raster is the judge.
    run("dvips", "-q", source, "-o", "peer.ps", cwd=tmp_path)
    theirs = ink_box(raster(tmp_path / "peer.ps"))
    assert (ink_box(pdf_picture(ours, dpi=72)), warnings) == (pytest.approx(theirs, abs=1), [])


def test_a_copy_of_a_printers_font_may_have_metrics_of_its_own(tmp_path):
    texlive_file("HaranoAjiMincho-Regular.otf")

    def height(advance):
        code = f"""/Copy /Ryumin-Light /CIDFont findresource dup length dict copy dup /FID undef
        dup /CDevProc {{5 {{pop}} repeat 0 {-advance} 500 880}} put /CIDFont defineresource pop
        /Trial /Identity-V [/Copy] composefont 40 scalefont setfont 50 200 moveto <04650465> show"""
        _, top, _, bottom = ink_box(pdf_picture(convert(shown(tmp_path, code))[0], dpi=72))
        return bottom - top

    assert height(2000) - height(1000) == 40
