"""What the other dialects paint must look in PostScript as it does in PDF."""

import io
import random

import pikepdf
import PIL.Image
import pypdfium2
import pytest
from pytest import approx
from reportlab.pdfbase import pdfmetrics, ttfonts
from reportlab.pdfgen.canvas import Canvas

import dvipdf
from dvipdf.devices.postscript.colors import color_space
from dvipdf.devices.postscript.requirements import Requirements
from dvipdf.devices.postscript.shadings import shading
from dvipdf.devices.postscript.syntax import Unprintable
from dvipdf.devices.postscript.values import serialize
from dvipdf.formats.pdf.objects import Shared
from dvipdf.graphics.color.spaces import read_space
from dvipdf.notices import Notices
from tests.support.dvi import PT, Converted, down, dvi, put_rule, special
from tests.support.printing import Printed, look_alike, pdf_picture, stray_pixels
from tests.support.tools import run, typeset

INK = put_rule(10 * PT, 40 * PT)
RAMP = "<</FunctionType 2/Domain[0 1]/C0[1 0 0]/C1[0 0 1]/N 1>>"
AXIAL = f"<</ShadingType 2/ColorSpace/DeviceRGB/Coords[0 0 60 0]/Function {RAMP}>>"
CELL = "/PatternType 1/TilingType 1/BBox[0 0 10 10]/XStep 12/YStep 12/Resources<<>>"
FORM = ["pdf:bxobj @f width 30bp height 30bp", "pdf:content 0 0 m 50 0 l 0 50 l f", "pdf:exobj"]
DRAWINGS = {
    "pens": ["pdf:content 2 0 0 .5 0 0 cm 9 w 1 J 1 j [20 15] 4 d 0 0 m 40 90 l 70 0 l S"],
    "clips": ["pdf:content q 0 0 50 50 re 9 9 20 20 re W* n 1 0 0 rg 0 0 m 90 0 l 0 90 l f Q 60 0 9 9 re f"],
    "shading": [f"pdf:put @resources <</Shading<</S {AXIAL}>>>>", "pdf:content 0 0 60 40 re W n /S sh"],
    "sampled shading": [
        "pdf:stream @r <ff00000000ff> "
        "<</FunctionType 0/Domain[0 1]/Range[0 1 0 1 0 1]/Size[2]/BitsPerSample 8>>",
        f"pdf:put @resources <</Pattern<</P<</PatternType 2/Shading {AXIAL.replace(RAMP, '@r')}>>>>>>",
        "pdf:literal direct q /Pattern cs /P scn -60 0 80 40 re f Q",
    ],
    "tiles": [
        f"pdf:stream @p (0 1 0 rg 0 0 6 6 re f) <</PaintType 1{CELL}>>",
        f"pdf:stream @q (0 0 6 6 re f) <</PaintType 2{CELL}>>",
        "pdf:put @resources <</Pattern<</P @p/Q @q>>/ColorSpace<</C[/Pattern/DeviceRGB]>>>>",
        "pdf:content /Pattern cs /P scn 0 0 50 50 re f /C cs 1 0 0 /Q scn 60 0 50 50 re f",
    ],
    "forms": [
        *FORM,
        "pdf:uxobj @f",
        "pdf:btrans rotate 120",
        "pdf:uxobj @f",
        "pdf:etrans",
        "x:scale -1 -1",
        "pdf:uxobj @f",
    ],
    "spot colours": [
        "pdf:stream @t ({dup 0 exch}) <</FunctionType 4/Domain[0 1]/Range[0 1 0 1 0 1]>>",
        f"pdf:put @resources <</ColorSpace<</A[/Separation/Sky/DeviceRGB {RAMP}]"
        "/B[/Separation/Plum/DeviceRGB @t]>>>>",
        "pdf:content /A cs 1 scn 0 0 30 30 re f /B cs .9 scn 40 0 30 30 re f",
    ],
    "tpic": ["pn 40", "sh .4", "pa 0 0", "pa 900 0", "pa 0 500", "pa 0 0", "fp"],
}


def page_of(specials):
    return dvi(down(100 * PT) + b"".join(map(special, specials)))


def assert_same(folder, data, warnings=0):
    printed = Printed(folder, data)
    assert len(printed.warnings) == warnings
    assert stray_pixels(pdf_picture(printed.distilled()), Converted(folder, data).picture(scale=2)) == 0
    assert max(map(len, printed.data.split(b"\n"))) < 256 and printed.data.isascii()
    return printed


@pytest.mark.parametrize("case", DRAWINGS)
def test_drawings(tmp_path, case):
    assert_same(tmp_path, page_of(DRAWINGS[case]))


def test_spot_colours_and_overprint_reach_the_distiller(tmp_path):
    overprint = ["pdf:put @resources <</ExtGState<</O<</OP true/op true>>>>>>", "pdf:literal direct /O gs"]
    with pikepdf.open(Printed(tmp_path, page_of(overprint + DRAWINGS["spot colours"])).distilled()) as pdf:
        resources = pdf.pages[0].Resources
        assert {str(space[1]) for _, space in resources.ColorSpace.items()} == {"/Sky", "/Plum"}
        assert any(state.get("/op") for _, state in resources.ExtGState.items())


def blocks(mode):
    picture = PIL.Image.new("RGBA", (64, 48), (255, 0, 0, 255))
    picture.paste((0, 0, 255, 0), (0, 0, 32, 24))
    picture.paste((0, 0, 0, 255), (32, 24, 64, 48))
    if mode == "I;16":
        return picture.convert("L").convert("I").point(lambda level: level * 257).convert(mode)
    return picture.quantize() if mode == "P" else picture.convert(mode)


@pytest.mark.parametrize(
    ("mode", "suffix", "options"),
    [
        *[(mode, "png", {}) for mode in ("RGB", "RGBA", "LA", "P", "I;16")],
        ("RGB", "png", {"transparency": (255, 0, 0)}),
        ("RGB", "jpg", {}),
        ("CMYK", "jpg", {}),
        ("RGB", "bmp", {}),
    ],
)
def test_images_with_their_masks(tmp_path, mode, suffix, options):
    blocks(mode).save(tmp_path / f"p.{suffix}", **options)
    image = f"pdf:image (p.{suffix})"
    assert_same(tmp_path, page_of(["pdf:content 0 1 0 rg -9 -9 99 99 re f", image, "x:scale -1 1", image]))


def test_an_image_on_every_page_is_not_stored_for_each(tmp_path):
    PIL.Image.frombytes("L", (200, 200), random.Random(3).randbytes(40_000)).save(tmp_path / "p.png")
    printed = Printed(tmp_path, dvi(*[special("pdf:image width 30bp (p.png)")] * 9))
    assert len(printed.data) < 3 * 50_000 and printed.comment("LanguageLevel") == ["3"]
    assert printed.picture(9).tobytes() == printed.picture(1).tobytes()


def test_translucent_pixels_are_mixed_with_white_and_warned_of_once(tmp_path):
    for name in "pq":
        PIL.Image.new("RGBA", (40, 40), (0, 0, 255, 102)).save(tmp_path / f"{name}.png")
    printed = Printed(tmp_path, dvi(special("pdf:image (p.png)"), special("pdf:image (q.png)")))
    assert printed.picture().getpixel((90, 60)) == (153, 153, 255)
    assert len(printed.warnings) == 1 and "translucent" in printed.warnings[0]


def test_opacity_reaches_a_distiller_and_a_printer_paints_in_full(tmp_path):
    half = ["pdf:put @resources <</ExtGState<</H<</ca .5>>>>>>", "pdf:content /H gs 0 0 30 30 re f"]
    printed = Printed(tmp_path, page_of(half))
    assert pdf_picture(printed.distilled(), dpi=72).getpixel((80, 160)) == approx((128,) * 3, abs=2)
    assert printed.picture().getpixel((80, 160)) == (0, 0, 0)
    assert len(printed.warnings) == 1 and "opacity" in printed.warnings[0]


def test_a_soft_mask_reaches_ghostscript_and_ends_with_its_state(tmp_path):
    specials = [
        "pdf:stream @m (1 g 0 0 20 40 re f) <</Subtype/Form/BBox[0 0 40 40]"
        "/Group<</S/Transparency/CS/DeviceGray>>>>",
        "pdf:put @resources <</ExtGState<</M<</SMask<</S/Luminosity/G @m>>>>>>>>",
        "pdf:content q /M gs 1 0 0 rg 0 0 40 40 re f Q 50 0 20 20 re f",
    ]
    assert assert_same(tmp_path, page_of(specials), warnings=1).picture().getpixel((102, 160)) == (255, 0, 0)


@pytest.mark.parametrize("maker", ["pdftex", "bitmaps", "xetex", "dvipdfmx", "truetype"])
def test_a_page_of_a_pdf_file_shows_its_text(tmp_path, maker):
    text = r"\nopagenumbers\font\big=cmr10 at 20.74pt \big Words \vrule\ here\bye"
    if maker == "truetype":
        pdfmetrics.registerFont(ttfonts.TTFont("Vera", "Vera.ttf"))
        canvas = Canvas(str(tmp_path / "doc.pdf"))
        canvas.setFont("Vera", 20)
        canvas.drawString(100, 700, "Words here", charSpace=2)
        canvas.save()
    elif maker == "dvipdfmx":
        run("dvipdfmx", "-q", typeset(tmp_path, text), cwd=tmp_path)
    elif maker == "xetex":
        typeset(tmp_path, text.replace("cmr10", '"[lmroman10-regular.otf]"'), "xetex")
    else:
        typeset(tmp_path, r"\pdfmapfile{}" * (maker == "bitmaps") + text, "pdftex")
    data = dvi(down(800 * PT) + special("pdf:image (doc.pdf)"))
    printed = Printed(tmp_path, data)
    dvipdf.convert(printed.source, tmp_path / "direct.pdf", default_paper="letter")
    assert printed.warnings == []
    assert look_alike(printed.distilled(), tmp_path / "direct.pdf")


def test_an_eps_file_of_the_other_dialect_keeps_its_own_font(tmp_path):
    font = (
        "<</FontType 3/FontMatrix[1 0 0 1 0 0]/FontBBox[0 0 1 1]/Encoding StandardEncoding"
        "/BuildChar{pop pop 1 0 0 0 1 1 setcachedevice 0 0 .7 .7 rectfill}>>"
    )
    program = f"%!\n%%BoundingBox: 0 0 99 50\n/F {font} definefont 20 scalefont setfont 1 0 0 setrgbcolor"
    (tmp_path / "f.eps").write_text(program + " 0 0 moveto (abc) show")
    assert_same(tmp_path, page_of(["pdf:image (f.eps)"]))


def test_links_bookmarks_and_information_survive_distilling(tmp_path):
    first = [
        "pdf:docinfo <</Author (A \\) B)>>",
        "pdf:outline 1 <</Title (One)/A<</S/GoTo/D (far (away))>>>>",
        "pdf:outline 2 <</Title (Two)/Dest[@thispage/Fit]>>",
        "pdf:ann width 40bp height 9bp <</Subtype/Link/A<</S/GoTo/D (far (away))>>>>",
        'html:<a href="https://example.org/a(b">',
    ]
    second = special("pdf:dest (far (away)) [@thispage/XYZ @xpos @ypos null]")
    printed = Printed(
        tmp_path, dvi(b"".join(map(special, first)) + INK + special("html:</a>"), second), bleed="10bp"
    )
    data = printed.distilled().read_bytes()
    bookmarks = [
        (item.level, item.get_title(), item.get_dest().get_index())
        for item in pypdfium2.PdfDocument(data).get_toc()
    ]
    assert bookmarks == [(0, "One", 1), (1, "Two", 0)]
    with pikepdf.open(io.BytesIO(data)) as pdf:
        inner, outer = pdf.pages[0].Annots
        assert [float(side) for side in inner.Rect] == approx([82, 730, 122, 739], abs=0.1)
        target = pikepdf.NameTree(pdf.Root.Names.Dests)[str(inner.Dest)]
        assert [float(place) for place in list(target.D)[2:4]] == approx([82, 730], abs=0.1)
        assert (outer.A.URI, pdf.docinfo.Author) == ("https://example.org/a(b", "A ) B")
    printer = tmp_path / "printer.ps"
    printer.write_bytes(printed.data.replace(b"/pdfmark where", b"/absent where"))
    assert run("gs", "-q", "-sDEVICE=bbox", "-o", "-", printer).stderr.count(b"%%BoundingBox") == 2


def test_an_object_that_contains_itself_or_multiplies_is_refused():
    loop, wide = Shared(), [0] * 99
    loop.value = [loop]
    for value in (loop, [[[wide] * 99] * 99] * 99):
        with pytest.raises(Unprintable):
            serialize(value)


def test_functions_that_nest_or_multiply_past_the_limits_are_refused():
    ramp = {"FunctionType": 2, "Domain": [0, 1], "N": 1}

    def stitched(depth, count):
        inner = stitched(depth - 1, count) if depth > 1 else ramp
        pieces = {"Functions": [inner] * count, "Bounds": [0.5] * (count - 1), "Encode": [0, 1] * count}
        return {"FunctionType": 3, "Domain": [0, 1], **pieces}

    axial = {"ShadingType": 2, "ColorSpace": "DeviceGray", "Coords": [0, 0, 9, 0]}
    assert (
        shading({**axial, "Function": stitched(3, 2)}, Requirements(Notices())).count(b"/FunctionType 2") == 8
    )
    for function in (stitched(10, 1), stitched(2, 101)):
        with pytest.raises(Unprintable):
            shading({**axial, "Function": function}, Requirements(Notices()))


def test_colour_spaces_nest_8_deep():
    space = "DeviceGray"
    for _ in range(8):
        space = ["Indexed", space, 0, b"\0"]
    assert serialize(color_space(read_space(space), Requirements(Notices()))).count(b"/Indexed") == 8
    with pytest.raises(Unprintable):
        shading({"ShadingType": 2, "ColorSpace": ["Indexed", space, 0, b"\0"]}, Requirements(Notices()))


def test_page_labels_survive_distilling_and_other_catalogue_entries_are_warned_of(tmp_path):
    catalog = "pdf:put @catalog <</PageLabels<</Nums[0<</S/r>>]>>/MarkInfo<</Marked true>>>>"
    printed = Printed(tmp_path, dvi(special(catalog) + INK))
    assert pypdfium2.PdfDocument(printed.distilled()).get_page_label(0) == "i"
    assert len(printed.warnings) == 1 and "MarkInfo" in printed.warnings[0]


def test_a_form_that_is_used_before_it_is_recorded_is_warned_of(tmp_path):
    (warning,) = Printed(tmp_path, page_of(["pdf:uxobj @f", *FORM])).warnings
    assert "used before they are recorded" in warning


def test_a_transparency_group_prints_where_transparency_is_forbidden(tmp_path):
    specials = [
        "pdf:stream @g (0 0 30 30 re f) <</Subtype/Form/BBox[0 0 40 40]/Group<</S/Transparency>>>>",
        "pdf:put @resources <</XObject<</G @g>>/ExtGState<</H<</ca .5>>>>>>",
        "pdf:content /H gs /G Do",
    ]
    printed = Printed(tmp_path, page_of(specials))
    run("gs", "-q", "-sDEVICE=pdfwrite", "-o", tmp_path / "plain.pdf", printed.path)
    assert pdf_picture(tmp_path / "plain.pdf", dpi=72).getpixel((80, 160)) != (255, 255, 255)
    assert pdf_picture(printed.distilled(), dpi=72).getpixel((80, 160)) == approx((128,) * 3, abs=2)
