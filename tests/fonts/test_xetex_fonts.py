"""Every kind of font that XeTeX may pick, from an XDV file to the page in both formats."""

import io
import struct

import pypdfium2
import pytest
from fontTools.feaLib.builder import addOpenTypeFeaturesFromString
from fontTools.fontBuilder import FontBuilder
from fontTools.misc.psCharStrings import T2CharString
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTCollection, TTFont, newTable
from fontTools.ttLib.tables import sbixGlyph, sbixStrike
from fontTools.ttLib.tables.otTables import PaintFormat
from fontTools.ttLib.tables.S_V_G_ import SVGDocument
from fontTools.ttLib.tables.TupleVariation import TupleVariation

import dvipdf
from dvipdf.fonts.native import face_from_bytes
from tests.support.dvi import down, dvi, select, special
from tests.support.printing import distil, ink_box, pdf_picture
from tests.support.tools import run, texlive_file, typeset
from tests.support.type1 import pfa

NAMES = [".notdef", "stem", "blank", "square", "half"]
WIDTHS = {".notdef": 50, "stem": 100, "blank": 0, "square": 1000, "half": 500}
RED, BLUE, GREEN, WHITE = (255, 0, 0), (0, 0, 255), (0, 255, 0), (255, 255, 255)
FORMATS = pytest.mark.parametrize("suffix", ["pdf", "ps"])


def bar(width):
    pen = TTGlyphPen(None)
    if width:
        pen.moveTo((0, 0))
        for point in ((0, 1000), (width, 1000), (width, 0)):
            pen.lineTo(point)
        pen.closePath()
    return pen.glyph()


def builder_of(kind="glyf", variable=False):
    """Each glyph is a bar an em high. The stem is 0.1 em wide, 0.4 in Medium and 0.7 in Bold."""
    builder = FontBuilder(1000, isTTF=kind == "glyf")
    builder.setupGlyphOrder(NAMES)
    builder.setupCharacterMap({0x49: "stem", 0x1F600: "blank"})
    builder.setupNameTable({"familyName": "Bars", "psName": "Bars"})
    if variable:
        styles = {"Medium": 650, "Bold": 900}
        instances = [{"stylename": style, "location": {"wght": value}} for style, value in styles.items()]
        builder.setupFvar([("wght", 400, 400, 900, "Weight")], instances)
    if kind == "glyf":
        builder.setupGlyf({name: bar(width) for name, width in WIDTHS.items()})
    else:
        programs = {name: [0, "hmoveto", width, 1000, -width, "hlineto"] for name, width in WIDTHS.items()}
        programs["stem"] = [0, "hmoveto", 100, 1000, -100, 600, 0, -600, 3, "blend", "hlineto"]
        charstrings = {name: T2CharString(program=program) for name, program in programs.items()}
        builder.setupCFF2(charstrings, regions=[{"wght": (0, 1, 1)}])
    builder.setupHorizontalMetrics(dict.fromkeys(NAMES, (1000, 0)))
    builder.setupHorizontalHeader(ascent=1000, descent=0)
    builder.setupPost()
    if variable and kind == "glyf":
        deltas = [(0, 0), (0, 0), (600, 0), (600, 0), (0, 0), (200, 0), (0, 0), (0, 0)]
        builder.setupGvar({"stem": [TupleVariation({"wght": (0, 1, 1)}, deltas)]})
    return builder


def saved(font):
    out = io.BytesIO()
    font.save(out)
    return out.getvalue()


class Page:
    """One glyph, 100 bp to the em, whose em square has its upper left corner at the DVI origin."""

    def __init__(self, folder, data, glyph, suffix="pdf", index=0, before=b""):
        (folder / "bars.ttf").write_bytes(data)
        name, size = bytes(folder / "bars.ttf"), round(100 * 72.27 / 72 * 65536)
        font = struct.pack(">BiiHB", 252, 0, size, 0, len(name)) + name + struct.pack(">I", index)
        glyphs = struct.pack(">BiHiiH", 253, size, 1, 0, 0, glyph)
        (folder / "a.xdv").write_bytes(dvi(font + before + select(0) + down(size) + glyphs, identity=7))
        out = folder / f"a.{suffix}"
        self.warnings = [warning.message for warning in dvipdf.convert(folder / "a.xdv", out).warnings]
        self.pdf = out if suffix == "pdf" else distil(out)
        self.picture = pdf_picture(self.pdf, dpi=72)

    def ink_width(self):
        box = ink_box(self.picture)
        return pytest.approx(0 if box is None else box[2] - box[0], abs=1)

    def color(self, x):
        return pytest.approx(self.picture.getpixel((72 + x, 122)), abs=12)

    def text(self):
        return pypdfium2.PdfDocument(self.pdf)[0].get_textpage().get_text_range()


@FORMATS
@pytest.mark.parametrize("kind", ["glyf", "CFF2"])
@pytest.mark.parametrize(("instance", "width"), [(0, 10), (1, 40), (2, 70), (3, 10)])
def test_a_named_instance_has_its_own_outlines(tmp_path, suffix, kind, instance, width):
    page = Page(tmp_path, saved(builder_of(kind, True).font), 1, suffix, instance << 16)
    assert (page.ink_width(), page.text(), page.warnings) == (width, "I", [])


def test_an_instance_in_a_collection_has_its_own_name_and_advance(tmp_path):
    collection = TTCollection()
    collection.fonts = [builder_of().font, builder_of(variable=True).font]
    page = Page(tmp_path, saved(collection), 1, index=2 << 16 | 1)
    assert page.ink_width() == 70
    assert b"+Bars-Bold" in run("pdffonts", page.pdf).stdout
    assert b'adv="1.2' in run("mutool", "trace", page.pdf).stdout
    assert "no named instance 9" in Page(tmp_path, saved(collection), 1, index=9 << 16 | 1).warnings[0]


@FORMATS
@pytest.mark.parametrize("flavor", ["woff", "woff2"])
def test_a_web_font_is_unpacked(tmp_path, suffix, flavor):
    font = builder_of().font
    font.flavor = flavor
    page = Page(tmp_path, saved(font), 4, suffix)
    assert (page.ink_width(), page.warnings) == (50, [])


def color_font(paint):
    builder = builder_of()
    builder.setupCOLR({"blank": paint})
    builder.setupCPAL([[(1, 0, 0, 1), (0, 0, 1, 1)]])
    return saved(builder.font)


def solid(glyph, index, alpha=1.0):
    return shaped(glyph, {"Format": PaintFormat.PaintSolid, "PaletteIndex": index, "Alpha": alpha})


def shaped(glyph, paint):
    return {"Format": PaintFormat.PaintGlyph, "Glyph": glyph, "Paint": paint}


def gradient(kind, stops=((0, 0), (1, 1)), extend="pad", **places):
    line = {"ColorStop": list(stops), "Extend": extend}
    return shaped("square", {"Format": PaintFormat[f"Paint{kind}Gradient"], "ColorLine": line, **places})


def linear(length, **options):
    return gradient("Linear", x0=0, y0=0, x1=length, y1=0, x2=0, y2=1000, **options)


def composite(mode, source, backdrop):
    return {
        "Format": PaintFormat.PaintComposite,
        "CompositeMode": mode,
        "SourcePaint": source,
        "BackdropPaint": backdrop,
    }


OPAQUE_PAINTS = {
    "version 0": ([("square", 0), ("half", 1)], BLUE, RED),
    "the text's colour": ([("square", 0), ("half", 0xFFFF)], GREEN, RED),
    "layers": ((PaintFormat.PaintColrLayers, [solid("square", 0), solid("half", 1)]), BLUE, RED),
    "moved": ((PaintFormat.PaintTranslate, solid("half", 1), 500, 0), WHITE, BLUE),
    "linear": (linear(1000), (204, 0, 51), (51, 0, 204)),
    "padded": (linear(400), (128, 0, 128), BLUE),
    "repeated": (linear(500, extend="repeat"), (153, 0, 102), (102, 0, 153)),
    "reflected": (linear(500, extend="reflect"), (153, 0, 102), (153, 0, 102)),
    "radial": (gradient("Radial", x0=0, y0=500, r0=0, x1=0, y1=500, r1=1000), (204, 0, 51), (51, 0, 204)),
}
TRANSPARENT_PAINTS = {
    "translucent": (solid("half", 0, 0.5), (255, 128, 128), WHITE),
    "fading": (linear(1000, stops=[(0, 0, 1.0), (1, 0, 0.0)]), (255, 51, 51), (255, 204, 204)),
    "masked": (composite("src_in", solid("square", 0), solid("half", 1)), RED, WHITE),
    "blended": (composite("screen", solid("half", 1), solid("square", 0)), (255, 0, 255), RED),
}


@pytest.mark.parametrize(
    ("name", "suffix"),
    [(name, "pdf") for name in OPAQUE_PAINTS | TRANSPARENT_PAINTS] + [(name, "ps") for name in OPAQUE_PAINTS],
)
def test_a_colour_glyph_shows_its_paints(tmp_path, name, suffix):
    paint, left, right = (OPAQUE_PAINTS | TRANSPARENT_PAINTS)[name]
    page = Page(tmp_path, color_font(paint), 2, suffix, before=special(b"color push rgb 0 1 0"))
    assert (page.color(20), page.color(80), page.color(110), page.warnings) == (left, right, WHITE, [])
    assert suffix == "ps" or run("pdftotext", page.pdf, "-").stdout.decode().strip() == "😀"


@pytest.mark.parametrize(
    ("paint", "word"),
    [
        (gradient("Sweep", centerX=500, centerY=500, startAngle=0, endAngle=90), "sweep gradients"),
        (composite("xor", solid("half", 1), solid("square", 0)), "XOR"),
        ({"Format": PaintFormat.PaintColrGlyph, "Glyph": "blank"}, "nests over 64 deep"),
    ],
)
def test_a_paint_that_is_not_drawn_as_meant_warns(tmp_path, paint, word):
    (warning,) = Page(tmp_path, color_font(paint), 2).warnings
    assert word in warning


def with_pictures():
    font = builder_of().font
    font["SVG "], font["sbix"] = newTable("SVG "), newTable("sbix")
    font["SVG "].docList = [SVGDocument('<svg><g id="glyph4"/></svg>', 4, 4)]
    strike = font["sbix"].strikes[20] = sbixStrike.Strike(ppem=20)
    strike.glyphs["blank"] = sbixGlyph.Glyph(glyphName="blank", graphicType="png ", imageData=b"x")
    return saved(font)


def with_a_damaged_stem():
    data = bytearray(saved(builder_of().font))
    font = TTFont(io.BytesIO(data))
    start = font.reader.tables["glyf"].offset + font["loca"][1]
    data[start : start + 2] = b"\x70\x00"  # the number of contours
    return bytes(data)


@FORMATS
@pytest.mark.parametrize(
    ("make", "glyph", "width", "words"),
    [
        (with_pictures, 0, 5, ".notdef"),
        (with_pictures, 5, 0, "has no glyph 5"),
        (with_pictures, 4, 50, "SVG picture, which is not supported; its plain outline is drawn"),
        (with_pictures, 2, 0, "bitmap, which is not supported; it is left blank"),
        (with_a_damaged_stem, 1, 0, "left blank"),
    ],
)
def test_a_glyph_that_cannot_be_drawn_warns_each_time(tmp_path, suffix, make, glyph, width, words):
    page = Page(tmp_path, make(), glyph, suffix)
    assert (page.ink_width(), [words in warning for warning in page.warnings]) == (width, [True])
    again = dvipdf.convert(tmp_path / "a.xdv", tmp_path / f"b.{suffix}").warnings
    assert [warning.message for warning in again] == page.warnings


@pytest.mark.parametrize("make", [with_pictures, with_a_damaged_stem])
def test_the_sound_glyphs_of_such_a_font_do_not_warn(tmp_path, make):
    page = Page(tmp_path, make(), 3)
    assert (page.ink_width(), page.warnings) == (100, [])


@pytest.mark.parametrize(
    ("characters", "features", "text"),
    [
        ({"⻑": "half", "⾧": "half", "長": "half"}, "", "長"),
        ({"⻄": "half", "西": "stem"}, "sub stem by half;", "西"),
        ({"⻄": "half"}, "", "⻄"),
        ({"\ufa19": "half", "神": "stem"}, "sub stem by half;", "神"),
        ({"︑": "half", "、": "stem"}, "sub stem by half;", "、"),
        ({"A": "stem", "a": "square"}, "sub [stem square] by half;", "a"),
        ({"ı": "stem", "i": "square"}, "sub [stem square] by half;", "i"),
        ({"ᴀ": "half", "a": "stem"}, "sub stem by half;", "a"),
        ({"\xad": "half"}, "", "-"),
        ({"\uf737": "half"}, "", "7"),
        ({"\ue049": "half", "T": "stem", "h": "square"}, "sub stem square by half;", "Th"),
        ({"\ue049": "half"}, "", "\ue049"),
    ],
)
def test_a_glyph_copies_as_what_was_likeliest_typed(characters, features, text):
    builder = builder_of()
    builder.setupCharacterMap({ord(letter): name for letter, name in characters.items()})
    addOpenTypeFeaturesFromString(builder.font, f"feature test {{ {features} }} test;")
    builder.setupPost(keepGlyphNames=False)
    assert face_from_bytes(saved(builder.font), "x").text(4) == text


@pytest.mark.parametrize("font", ["cmcsc10", "ec-lmcsc10", "ec-qplr-sc"])
def test_the_small_capitals_of_tex_fonts_copy_as_small_letters(tmp_path, font):
    texlive_file(f"{font}.tfm")
    source = typeset(tmp_path, rf"\nopagenumbers\font\f={font} \f Quiet Harbour\bye")
    dvipdf.convert(source, tmp_path / "a.pdf")
    # Poppler may see a space where a letterspaced word changes its size.
    assert b"".join(run("pdftotext", tmp_path / "a.pdf", "-").stdout.split()) == b"QuietHarbour"


def test_mupdf_finds_a_character_map_in_a_font_of_mathematical_signs(tmp_path):
    dvipdf.convert(typeset(tmp_path, r"\nopagenumbers $$\sum$$\bye"), tmp_path / "a.pdf")
    said = run("mutool", "draw", "-q", "-o", tmp_path / "a.pgm", tmp_path / "a.pdf").stderr
    assert [line for line in said.splitlines() if b"ICC" not in line] == []
    assert run("pdftoppm", "-r", 20, tmp_path / "a.pdf").stderr == b""


def test_a_damaged_glyph_of_a_type_1_font_warns_and_spares_the_others(tmp_path):
    stem = "0 500 hsbw 0 hmoveto 300 hlineto 1000 vlineto -300 hlineto closepath endchar"
    font = pfa({"I": stem, "J": "0 500 hsbw 99 callsubr endchar"})
    sound = Page(tmp_path, font, 1)
    assert (sound.ink_width(), sound.warnings) == (30, [])
    (warning,) = Page(tmp_path, font, 2).warnings
    assert "glyph 2 is left blank" in warning
