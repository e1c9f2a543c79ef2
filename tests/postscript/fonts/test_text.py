"""Text in figures: how it looks beside Ghostscript's, and how it is embedded."""

import io
import struct

import pikepdf
import pypdfium2
import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.t2CharStringPen import T2CharStringPen
from fontTools.subset import Subsetter
from fontTools.ttLib import TTFont

from dvipdf.fonts.faces import ContourFace
from dvipdf.fonts.font import Font
from dvipdf.fonts.standins.standard import stand_in_name
from dvipdf.graphics.matrix import apply
from tests.support.painting import stray_pixels
from tests.support.text import after, interpreter, pdf_of, rendered_pairs
from tests.support.type1 import REPORTLAB_FONTS, SQUARE, WEDGE, charstring, pfa, read_cff


def truetype_entries(glyphs_apart):
    """Those of a font in which glyph 1 is A and glyph 2 is g."""
    font, out = TTFont(REPORTLAB_FONTS / "Vera.ttf"), io.BytesIO()
    subsetter = Subsetter()
    subsetter.populate(text="Ag")
    subsetter.subset(font)
    for tag in ("cmap", "name", "post", "OS/2"):
        del font[tag]
    font.save(out)
    data, directory = out.getvalue(), ""
    if glyphs_apart:
        records = [font["glyf"][name].compile(font["glyf"]) for name in font.getGlyphOrder()]
        directory = f"/GlyphDirectory [{' '.join(f'<{record.hex()}>' for record in records)}]"
        data = data.replace(b"glyf", b"gdir", 1).replace(b"loca", b"locx", 1)
    return f"""/FontType 42 /FontMatrix matrix /FontBBox [0 0 1 1] /PaintType 0
        /sfnts [<{data.hex()}00>] {directory}"""


def type42(glyphs_apart=False):
    names = "/Encoding StandardEncoding /CharStrings << /.notdef 0 /A 1 /g 2 >>"
    return f"/Vera << {truetype_entries(glyphs_apart)} {names} >> definefont pop"


def font_set():
    pen = T2CharStringPen(700, None)
    pen.moveTo((50, 0))
    pen.curveTo((50, 900), (600, 900), (600, 0))
    pen.closePath()
    builder = FontBuilder(1000, isTTF=False)
    builder.setupGlyphOrder([".notdef", "A"])
    builder.setupCFF(
        "Arch", {}, {".notdef": T2CharStringPen(0, None).getCharString(), "A": pen.getCharString()}, {}
    )
    data = builder.font["CFF "].compile(builder.font)
    return f"/FontSetInit /ProcSet findresource begin /Set {len(data)} StartData {data.decode('latin-1')}\n"


SYSTEM = "/CIDSystemInfo << /Registry (Adobe) /Ordering (Identity) /Supplement 0 >>"


def cid_font():
    codes = [charstring(source) for source in ("0 250 hsbw endchar", SQUARE, WEDGE)]
    offsets = [8 + sum(map(len, codes[:count])) for count in range(4)]
    data = struct.pack(">4H", *offsets) + b"".join(codes)
    return f"""/CIDInit /ProcSet findresource begin 20 dict begin /CIDFontName /Shapes def /CIDFontType 0 def
        {SYSTEM} def /FontBBox [0 0 800 800] def /CIDMapOffset 0 def /FDBytes 0 def /GDBytes 2 def
        /CIDCount 3 def /FDArray [<< /FontType 1 /FontMatrix [.001 0 0 .001 0 0] /PaintType 0
        /Private << /BlueValues [] /SubrMapOffset 0 /SDBytes 2 /SubrCount 0 >> >>] def
        (Binary) {len(data)} StartData {data.decode("latin-1")}\n"""


HERE = "10 40 moveto"
DERIVED = f"derive 30 scalefont setfont {HERE}"
BITMAPS = """/Bits << /FontType 3 /FontMatrix [1 0 0 -1 0 0] /FontBBox [0 0 0 0] /Encoding StandardEncoding
    /BuildChar { pop pop 40 0 0 0 32 48 setcachedevice 8 4 true [.25 0 0 -.0833 0 4] <f0c0ff03> imagemask }
    >> definefont setfont 10 40 translate .5 -.5 scale 0 0 moveto"""
SCENES = {
    "standard fonts": f"/Times-Italic 20 selectfont {HERE} (Wave) show /Symbol 20 selectfont (ab) show",
    "Latin-1": f"/Helvetica << /Encoding ISOLatin1Encoding >> {DERIVED} (\\351t\\351) show",
    "turned and slanted": f"/Trial [20 0 8 30 2 3] selectfont {HERE} 25 rotate 1 0 0 setrgbcolor (ABA) show",
    "mirrored": "/Trial [-20 0 0 20 0 0] selectfont 90 40 moveto (ABA) show",
    "spaced": f"/Trial 15 selectfont {HERE} 4 0 (AB) ashow 2 5 (AB) ashow (AB) [-30 9] xshow",
    "side bearings": f"/Trial << /Metrics << /A [300 1000] >> >> {DERIVED} (AAB) show",
    "stroked": f"/Trial << /PaintType 2 /StrokeWidth 60 >> derive 50 scalefont setfont {HERE} (AB) show",
    "clipped": f"/Helvetica-Bold 60 selectfont {HERE} (Ro) true charpath clip 0 50 100 20 rectfill",
    "type 3": f"/Drawn 30 selectfont {HERE} 0 0 1 setrgbcolor (ABA) show",
    "type 3 outline": f"/Drawn 30 selectfont {HERE} (AB) false charpath stroke",
    "type 3 bitmaps": f"{BITMAPS} (abc) show",
    "type 3 in colour": f"""/BuildChar {{ pop pop 900 0 setcharwidth 0 0 300 800 rectfill 1 0 0 setrgbcolor
        400 0 300 800 rectfill }} type3 30 scalefont setfont {HERE} (A) show 0 1 0 setrgbcolor (A) show""",
    "clippath in a glyph": f"""/BuildChar {{ pop pop 900 0 100 0 700 800 setcachedevice clippath pathbbox
        pop pop moveto 700 0 lineto 100 800 lineto fill }} type3 30 scalefont setfont {HERE} (AB) show""",
    "clippath in a pattern": """<< /PatternType 1 /PaintType 1 /TilingType 1 /BBox [0 0 10 10] /XStep 20
        /YStep 20 /PaintProc { pop clippath fill } >> matrix makepattern setpattern 0 0 80 80 rectfill""",
    "clippath in a form": """40 10 translate 30 rotate << /FormType 1 /BBox [0 0 40 20] /Matrix matrix
        /PaintProc { pop clippath fill } >> execform""",
    "CID font by a joined name": f"{cid_font()} /Shapes--Identity-H 40 selectfont {HERE} <00020001> show",
    "type 3 over type 1": f"""/BuildChar {{ pop pop 900 0 0 0 900 900 setcachedevice /Trial 1000 selectfont
        0 0 moveto (B) show }} type3 30 scalefont setfont {HERE} (xx) show""",
    "procedure as charstring": f"""/Trial << /CharStrings /Trial findfont /CharStrings get 9 dict copy
        dup /C {{ pop 500 0 0 0 400 900 setcachedevice 0 0 400 900 rectfill }} put >> derive
        30 scalefont setfont {HERE} (ACB) show""",
    "type 42": f"{type42()} /Vera 40 selectfont {HERE} (Ag) show (g) false charpath stroke",
    "type 42 with a glyph directory": f"{type42(True)} /Vera 40 selectfont {HERE} (gA) show",
    "font set": f"{font_set()} /Arch 40 selectfont {HERE} (AA) show",
    "composite": f"<< /FMapType 2 >> composite 30 scalefont setfont {HERE} <0041 0142 0042> show",
    "CIDs": f"""{cid_font()} /Both /Identity-H [/Shapes] composefont
        40 scalefont setfont {HERE} <00020001> show""",
    "TrueType CIDs": f"""/Vera << {truetype_entries(False)} {SYSTEM} /CIDFontName /Vera /CIDFontType 2
        /CIDCount 3 /GDBytes 2 /CIDMap <000000020001> /Encoding [] /CharStrings << /.notdef 0 >>
        >> /CIDFont defineresource pop
        /Both /Identity-H [/Vera] composefont 40 scalefont setfont {HERE} <00010002> show""",
}


@pytest.fixture(scope="module")
def pairs(tmp_path_factory):
    return rendered_pairs(SCENES, tmp_path_factory.mktemp("text"))


@pytest.mark.parametrize("scene", SCENES)
def test_text_looks_as_it_does_from_ghostscript(pairs, scene):
    ours, theirs = pairs[scene]
    assert sum(theirs.convert("L").histogram()[:200]) > 100
    assert stray_pixels(ours, theirs) < 10


@pytest.mark.parametrize(
    ("scene", "words"),
    [
        ("standard fonts", "Waveαβ"),
        ("Latin-1", "été"),
        ("type 3", "ABA"),
        ("type 3 bitmaps", "abc"),
        ("type 42", "Ag"),
        ("font set", "AA"),
    ],
)
def test_text_stays_text(scene, words):
    assert pypdfium2.PdfDocument(pdf_of([SCENES[scene]]))[0].get_textpage().get_text_range() == words


def embedded_glyphs(*scenes):
    with pikepdf.open(io.BytesIO(pdf_of(scenes))) as pdf:
        streams = [each for each in pdf.objects if isinstance(each, pikepdf.Stream)]
        return sorted(
            read_cff(each.read_bytes()).charset[1:] for each in streams if each.get("/Subtype") == "/Type1C"
        )


def subset_scene(glyphs):
    return f"{pfa(glyphs).decode()} /Trial 9 selectfont {HERE} ({''.join(glyphs)}) show"


def test_subsets_of_one_font_in_several_figures_are_embedded_as_one():
    assert embedded_glyphs(subset_scene({"C": SQUARE}), subset_scene({"D": WEDGE})) == [["C", "D"]]


def test_different_fonts_of_one_name_stay_apart():
    assert embedded_glyphs(subset_scene({"C": SQUARE}), subset_scene({"C": WEDGE})) == [["C"], ["C"]]


def test_copies_of_an_installed_font_share_its_subset():
    copy = "/Courier << /Encoding [/b] >> derive setfont <00> show"
    assert embedded_glyphs(f"{HERE} /Courier 9 selectfont (a) show {copy}") == [["a", "b"]]


def test_a_glyph_that_is_added_after_definefont_is_shown():
    vm = after(f"""/Trial << /CharStrings 2 dict dup /.notdef <{charstring(SQUARE).hex()}> put >> derive
        1000 scalefont setfont (C) stringwidth pop
        currentfont /CharStrings get /C <{charstring(WEDGE).hex()}> put (C) stringwidth pop""")
    assert vm.stack == pytest.approx([600, 800])


def test_a_type_32_font_paints_the_bitmaps_that_were_added_to_it():
    vm = after(f"""/Bits << /CIDFontName /Bits /CIDFontType 4 {SYSTEM} /FontMatrix matrix /FontBBox [0 0 8 8]
        >> /CIDFont defineresource /font exch def /BitmapFontInit /ProcSet findresource begin
        [12 0 1 2 9 4] <f0c0> 5 font addglyph end
        /Both /Identity-H [font] composefont setfont 0 0 moveto <0005> show currentpoint""")
    assert vm.stack == pytest.approx([12, 0])
    ((run, _, _),) = vm.graphics.surface.painter
    ((image, _, _),) = run.font.face.glyphs[run.words[0][0]]
    assert (image.width, image.height) == (8, 2)


def test_a_cmap_that_the_figure_only_names_is_read_from_texs_folders(tmp_path, monkeypatch):
    (tmp_path / "Letters-H").write_text("""/CIDInit /ProcSet findresource begin 9 dict begin begincmap
        1 begincodespacerange <00> <ff> endcodespacerange 1 begincidrange <61> <62> 1 endcidrange endcmap
        /Letters-H currentdict /CMap defineresource pop end end""")
    monkeypatch.setenv("CMAPFONTS", str(tmp_path))
    monkeypatch.chdir(tmp_path)
    vm = after(f"{cid_font()} /Shapes-Letters-H 1000 selectfont (a) stringwidth pop (b) stringwidth pop")
    assert vm.stack == pytest.approx([600, 800])


def test_more_than_256_glyphs_of_one_font_can_be_shown():
    names = [f"g{number}" for number in range(300)]
    shown = " ".join(f"/{name} glyphshow" for name in names)
    scene = f"{pfa(dict.fromkeys(names, SQUARE)).decode()} /Trial 1 selectfont {HERE} {shown}"
    assert embedded_glyphs(scene) == [sorted(names)]


def test_a_font_that_is_nowhere_gets_a_likely_stand_in_and_warns_only_if_used():
    vm = after(
        f"/Unused findfont pop /NoSuchSans-Bold 9 selectfont {HERE} (a) show currentfont /FontName get"
    )
    assert vm.stack == ["Helvetica-Bold"]
    (notice,) = vm.notices.all()
    assert notice.kind == "missing-font"
    assert "NoSuchSans-Bold" in notice.message


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("Arial-BoldItalicMT", "Helvetica-BoldOblique"),
        ("ArialNarrow", "Helvetica-Narrow"),
        ("TimesNewRomanPSMT", "Times-Roman"),
        ("MinionPro-It", "Times-Italic"),
        ("DejaVuSansMono", "Courier"),
        ("SymbolMT", "Symbol"),
        ("Unheard-Of", "Courier"),
    ],
)
def test_a_stand_in_has_the_kind_weight_and_slope_that_the_name_tells(name, expected):
    assert stand_in_name(name) == expected


def test_a_dvi_font_can_be_measured_shown_and_outlined():
    face = ContourFace("own", [0.5] * 256, {65: (((0.0, 0.0), (0.4, 0.0), (0.4, 0.7)),)})
    face.slant = 0.5
    font, vm = Font("own", face, 1000, [500] * 256), interpreter()
    vm.fonts.set_font(vm.fonts.dvi_font(font, 0.01))
    vm.run_text(
        b"1 -1 scale (AA) stringwidth 3 4 moveto (AA) show newpath 0 0 moveto (A) true charpath pathbbox"
    )
    assert vm.stack == pytest.approx([10, 0, 0, -7, 7.5, 0])
    ((run, matrix, _),) = vm.graphics.surface.painter
    assert (run.font, run.words) == (font, [b"AA"])
    assert apply(matrix, run.end, -font.size) == pytest.approx((13, 6))


def test_hexadecimal_glyph_data_that_ends_inside_a_byte_keeps_its_whole_bytes():
    whole, _, data = cid_font().rpartition("(Binary)")
    length, _, binary = data.strip(" ").partition(" StartData ")
    digits = binary[:-1].encode("latin-1").hex()[:-1]
    vm = after(f"{whole}(Hex) {length} StartData {digits}")
    vm.run_text(b"/Shapes /CIDFont findresource /GlyphData get length")
    assert vm.stack == [int(length) - 1]
