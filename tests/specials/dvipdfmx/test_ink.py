"""Each page is converted by us and by xdvipdfmx, and must look the same."""

import pikepdf
import pytest
from PIL import Image, ImageChops, ImageFilter

from tests.support.pages import by_dvipdfmx, convert
from tests.support.special_pages import down, picture, right, rule, text, write_dvi

BAR = rule(30, 10)
RAMP = "<< /FunctionType 2 /Domain [0 1] /N 1 /C0 [1 0 0] /C1 [0 0 1] >>"
AXIAL = f"<< /ShadingType 2 /ColorSpace /DeviceRGB /Coords [0 0 150 0] /Function {RAMP} >>"
SPOT = f"[/Separation /Spot /DeviceRGB {RAMP}]"
CELL = "/PatternType 1 /TilingType 1 /BBox [0 0 16 16] /XStep 16 /YStep 16 /Resources << >>"
GROUP = "<< /Group << /S /Transparency /CS /DeviceGray >> >>"
TRIANGLES = """<< /Type /Font /Subtype /Type3 /FontBBox [0 0 1000 1000] /FontMatrix [.001 0 0 .001 0 0]
  /FirstChar 97 /LastChar 97 /Widths [1000] /Encoding << /Differences [97 /a] >>
  /CharProcs << /a @glyph >> >>"""


def resources(category, entries):
    return f"pdf:put @resources << /{category} << {entries} >> >>"


PAGES = {
    "paths": ["pdf:literal 0 0 m 20 40 40 0 v 60 40 80 0 y s 90 0 30 30 re 100 10 10 10 re f*"],
    "the default pen is one big point": [right(9), "pdf:literal 8 0 0 8 0 0 cm 0 0 m 9 3 l S"],
    "pens": ["pdf:content 8 w 1 J 2 j [20 14] 5 d 0 0 m 50 40 l 100 0 l S"],
    "a path after closing starts where it closed": ["pdf:content 4 w 0 0 m 30 0 l 30 30 l h -30 30 l S"],
    "content is enclosed": [right(9), "pdf:content 1 0 0 rg 2 0 0 2 0 0 cm 0 9 9 9 re f", BAR],
    "a literal leaves its state": [right(20), "pdf:literal 1 0 0 rg .8 .6 -.6 .8 0 0 cm", BAR, text("Ab")],
    "code starts from the DVI origin": [right(50), down(30), "pdf:code 0 0 20 20 re f"],
    "direct is code": [right(50), "pdf: literal direct 0 0 20 20 re f"],
    "q and Q at different places shift text": ["pdf:literal q", right(30), "pdf:literal Q", BAR],
    "operands carry over": ["pdf:code 0 0 1", "pdf:code rg", BAR],
    "a clip lasts until Q": ["pdf:literal q 0 0 20 5 re W n", BAR, "pdf:code Q", BAR],
    "bcontent moves the origin": [
        right(40),
        "pdf:bcontent",
        "pdf:code 0 20 9 9 re f",
        BAR,
        "pdf:econtent",
        BAR,
    ],
    "pgf's way to suspend content": [
        *[right(40), "pdf:bcontent", "pdf:code q -1 0 0 -1 0 0 cm q", "pdf:econtent", right(5)],
        *["pdf:bcontent", "pdf:code -1 0 0 -1 0 0 cm q", "pdf:econtent", BAR],
        *["pdf:bcontent", "pdf:code Q Q Q", "pdf:econtent", BAR],
    ],
    "transformations": [right(9), "pdf:bt xscale 2 yscale .5 rotate 30", BAR, "pdf:et", BAR],
    "a matrix": [right(9), "pdf:begintransform matrix 1 0 1 2 5 9", BAR, "pdf:endtransform"],
    "x: transformations": [
        *[right(9), "x:gsave", "x:rotate 45", "x:scale 1 2", BAR, "x:grestore"],
        *["x:bscale 1 3", BAR, "x:escale", BAR],
    ],
    "etrans returns to the stack's colour": ["pdf:code 1 0 0 rg", "pdf:btrans", BAR, "pdf:etrans", BAR],
    "colours": [
        *["pdf:bc [1 0 0]", BAR, "pdf:sc [0 1 0]", BAR, "color push gray .5", BAR, "pdf:ec", BAR],
        *["color pop", "pdf:bgray 0.3", BAR, "pdf:egray"],
    ],
    "fill and stroke colours": [
        *["pdf:bcolor [1 1 0] [0 0 1]", "pdf:content 5 w 0 0 20 20 re B", "pdf:bcolor stroke Red"],
        *["pdf:content 5 w 40 0 20 20 re B", "pdf:ecolor", "pdf:ecolor"],
    ],
    "a named colour space": [f"pdf:obj @spot {SPOT}", "pdf:bcolor @spot [0.7]", BAR, "pdf:ecolor"],
    "a spot colour": [
        resources("ColorSpace", f"/Ink {SPOT}"),
        "color push spot Ink 0.4",
        BAR,
        "color pop",
        BAR,
    ],
    "colour spaces": [
        resources("ColorSpace", f"/S {SPOT} /I [/Indexed /DeviceRGB 1 <ff000000ff00>]"),
        *["pdf:code /S cs .3 scn", BAR, "pdf:code /I cs 1 sc", BAR],
    ],
    "opacity that is put later": ["pdf:code /Half gs", BAR, resources("ExtGState", "/Half << /ca .5 >>")],
    "a dictionary that grows on a later page": [
        *["pdf:obj @states << >>", "pdf:put @resources << /ExtGState @states >>", "pdf:code /Faint gs", BAR]
    ],
    "bxgstate": [
        *["pdf:put @states << /Faint << /ca .3 >> >>", "pdf:bxgstate << /ca .5 >>", BAR],
        *["pdf:bxgstate << /ca .2 >>", BAR, "pdf:exgstate", BAR, "pdf:exgstate", BAR],
    ],
    "a shading": [resources("Shading", f"/S {AXIAL}"), "pdf:content 0 0 120 20 re W n /S sh"],
    "a shading pattern stays with the page": [
        *[
            resources("Pattern", f"/P << /PatternType 2 /Shading {AXIAL} >>"),
            "pdf:code /Pattern cs /P scn",
            BAR,
        ]
    ],
    "an uncoloured tiling pattern": [
        f"pdf:stream @cell (0 0 8 8 re f) << {CELL} /PaintType 2 >>",
        *[resources("Pattern", "/P @cell"), resources("ColorSpace", "/U [/Pattern /DeviceRGB]")],
        "pdf:content /U cs 0 .5 0 /P scn 0 0 90 40 re f",
    ],
    "a form": [
        *[right(9), "pdf:bxobj @f width 20bp height 8bp depth 2bp", BAR, "pdf:exobj", "pdf:uxobj @f"],
        *[right(30), "pdf:usexobj @f width 40bp height 20bp depth 20bp"],
    ],
    "a form inherits the pen": [
        *["pdf:bxobj @pen bbox -9 -9 30 30", "pdf:literal 0 0 m 20 20 l S", "pdf:exobj"],
        *["pdf:bxobj @outer bbox -9 -9 30 30", "pdf:uxobj @pen", "pdf:exobj"],
        *["pdf:uxobj @outer", right(40), "pdf:code 9 w 1 J", "pdf:uxobj @outer"],
    ],
    "a form used before it is made": [
        "pdf:uxobj @soon",
        "pdf:bform @soon width 1in height 1in",
        BAR,
        "pdf:eform",
    ],
    "a stream as a form inherits colours": [
        "pdf:stream @sf (0 0 30 30 re B) << /Subtype /Form /BBox [-5 -5 25 35] /Matrix [1 .3 0 1 0 0] >>",
        *[resources("XObject", "/F @sf"), "pdf:content 4 w 1 0 0 rg /F Do 1 0 0 1 50 0 cm 0 1 0 rg /F Do"],
    ],
    "a soft mask": [
        *["pdf:bxobj @m width 60bp height 40bp", "pdf:literal .6 g 9 0 30 30 re f", f"pdf:exobj {GROUP}"],
        resources("ExtGState", "/M << /SMask << /S /Luminosity /G @m >> >>"),
        *[right(20), "pdf:content /M gs 0 0 90 20 re f"],
    ],
    "images as streams": [
        "pdf:stream @px <ff00000000ff> << /Subtype /Image /Width 2 /Height 1 /BitsPerComponent 8"
        " /ColorSpace /DeviceRGB >>",
        *[resources("XObject", "/I @px"), "pdf:content 40 0 0 40 0 0 cm /I Do", right(50)],
        "pdf:content 40 0 0 40 0 0 cm BI /W 2 /H 2 /BPC 8 /CS /G /F /AHx ID 00ff8040> EI",
    ],
    "figures": [
        *["pdf:image @fig height 20bp depth 10bp rotate 20 (halves.png)", right(70)],
        *["pdf:uxobj @fig width 20bp", right(30), "pdf:img bbox 10 5 30 15 width 40bp (halves.png)"],
    ],
    "a figure with a mask": [
        *["pdf:image @alpha hide (mask.png)", "pdf:image width 60bp (halves.png) << /SMask @alpha >>"]
    ],
    "a page of a PDF file": ["pdf:epdf bbox 20 10 60 40 clip 1 page 1 pagebox cropbox width 60bp (page.pdf)"],
    "a background": ["pdf:bgcolor [.6 .6 0]", BAR],
    "no background": ["pdf:bbc 1", BAR],
    "outlined text": ["pdf:code 1 Tr .5 w 1 0 0 RG", text("Out"), "x:renderingmode 3", text("hidden")],
    "text as a clip": ["pdf:code q 7 Tr", text("HHH"), "pdf:code 0 0 1 rg 0 0 90 8 re f Q", BAR],
    "text in a Type 3 font": [
        *["pdf:stream @glyph (1000 0 d0 0 0 m 700 0 l 350 700 l f)", resources("Font", f"/T {TRIANGLES}")],
        "pdf:content BT /T 20 Tf 25 TL 3 Tc (aa) Tj 50 Tz [(a) -900 (a)] TJ 5 Ts (a) ' ET",
    ],
    "pdfTeX's stacks": [
        *[
            "pdfcolorstackinit 1 direct (0 g)",
            "pdfcolorstack 1 push (1 0 1 rg)",
            BAR,
            "pdfcolorstack 1 pop",
            BAR,
        ]
    ],
}


def differing_pixels(ours, theirs):
    """How many pixels lie outside what the other page has within one pixel."""
    assert theirs.convert("L").getextrema()[0] < 200, "the peer painted nothing"
    count = 0
    for one, other in ((ours, theirs), (theirs, ours)):
        darker = ImageChops.subtract(other.filter(ImageFilter.MinFilter(3)), one)
        lighter = ImageChops.subtract(one, other.filter(ImageFilter.MaxFilter(3)))
        count += sum(sum(band.histogram()[20:]) for band in ImageChops.lighter(darker, lighter).split())
    return count


@pytest.fixture(scope="module")
def outputs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("ink")
    halves = Image.new("RGB", (40, 20), "red")
    halves.paste("blue", (20, 0, 40, 20))
    halves.save(folder / "halves.png", dpi=(72, 72))
    Image.linear_gradient("L").resize((40, 20)).save(folder / "mask.png")
    with pikepdf.new() as figure:
        figure.add_blank_page(page_size=(80, 60)).Contents = figure.make_stream(b"0 0 m 80 0 l 40 60 l f")
        figure.save(folder / "page.pdf")
    dvi = write_dvi(folder, *PAGES.values())
    theirs = by_dvipdfmx(dvi)
    return (*convert(dvi), theirs)


@pytest.mark.parametrize("page", range(len(PAGES)), ids=list(PAGES))
def test_the_page_looks_as_xdvipdfmx_makes_it(outputs, page):
    ours, _, theirs = outputs
    assert differing_pixels(picture(ours, page, 1), picture(theirs, page, 1)) <= 6


def test_none_of_the_pages_warns(outputs):
    assert outputs[1] == []


def test_magnification_and_the_specials_for_every_page_work_as_in_xdvipdfmx(tmp_path):
    first = ["pdf:bop .5 g 5 5 40 20 re f 0 g", "pdf:eop 200 5 20 20 re f"]
    first += ["pdf:pageresources << /ExtGState << /G << /ca .5 >> >> >>"]
    second = [right(9), "pdf:content /G gs 3 w 0 0 20 20 re B"]
    dvi = write_dvi(tmp_path, first, second, magnification=2000)
    theirs = by_dvipdfmx(dvi)
    assert differing_pixels(picture(convert(dvi)[0], 1, 1), picture(theirs, 1, 1)) <= 6
