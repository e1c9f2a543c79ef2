import io
import shutil

import pytest
from fontTools.cffLib import CFFFontSet
from fontTools.feaLib.builder import addOpenTypeFeaturesFromString
from fontTools.fontBuilder import FontBuilder
from fontTools.misc.psCharStrings import T2CharString
from fontTools.pens.boundsPen import BoundsPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTCollection, TTFont
from fontTools.ttLib.tables._c_m_a_p import CmapSubtable
from fontTools.ttLib.tables.DefaultTable import DefaultTable
from hypothesis import given
from hypothesis import strategies as st

from dvipdf.errors import FormatError
from dvipdf.fonts.native import face_from_bytes, find_native_font, load_native_face, search
from dvipdf.fonts.native import texts as glyph_texts
from dvipdf.fonts.native.encoding import encoded_face
from dvipdf.texmf.cache import Cache
from dvipdf.texmf.finder import Finder
from tests.support.tools import texlive_file

NAMES = [".notdef", "A", "f", "i", "acute", "x5", "x6", "Q.alt", "x8"]
FEATURES = """feature c2sc { sub A by x6; } c2sc; feature smcp { sub f by x6; } smcp;
feature liga { sub f i by x5; } liga;"""


def build_font(kind, name="Test"):
    """Glyph n is a triangle 100 (n + 1) high, and 10 more than that wide."""
    builder = FontBuilder(1000, isTTF=kind == "glyf")
    builder.setupGlyphOrder(NAMES)
    builder.setupCharacterMap({0x41: "A", 0x66: "f", 0x69: "i", 0xE000: "x5", 0xFB00: "x8"})
    builder.setupNameTable({"psName": name})
    heights = {glyph: 100 * (index + 1) for index, glyph in enumerate(NAMES)}
    if kind == "glyf":
        builder.setupGlyf({glyph: triangle(height) for glyph, height in heights.items()})
    else:
        programs = {glyph: [0, "hmoveto", 50, height, "hlineto"] for glyph, height in heights.items()}
        if kind == "CFF2":
            builder.setupCFF2({glyph: T2CharString(program=program) for glyph, program in programs.items()})
        else:
            programs["x8"] = [0, 1000, 0o101, 0o302]  # A with an acute, by StandardEncoding
            charstrings = {
                glyph: T2CharString(program=[*body, "endchar"]) for glyph, body in programs.items()
            }
            builder.setupCFF(name, {}, charstrings, {})
    builder.setupHorizontalMetrics({glyph: (height + 10, 0) for glyph, height in heights.items()})
    builder.setupHorizontalHeader(ascent=800, descent=-200)
    builder.setupPost()
    addOpenTypeFeaturesFromString(builder.font, FEATURES)
    return builder.font


def triangle(height):
    pen = TTGlyphPen(None)
    pen.moveTo((0, 0))
    pen.lineTo((50, 0))
    pen.lineTo((50, height))
    pen.closePath()
    return pen.glyph()


def font_bytes(font):
    out = io.BytesIO()
    font.save(out)
    return out.getvalue()


def top_of(glyph, glyph_set=None):
    pen = BoundsPen(glyph_set)
    glyph.draw(pen)
    return pen.bounds[3]


def read_cff(data):
    fonts = CFFFontSet()
    fonts.decompile(io.BytesIO(data), None)
    return fonts[0]


@pytest.mark.parametrize("kind", ["glyf", "CFF", "CFF2"])
def test_widths_outlines_and_texts_go_by_glyph_id(kind):
    face = face_from_bytes(font_bytes(build_font(kind)), "x")
    assert (face.name, face.code_bytes, face.widths[2]) == ("Test", 2, 0.31)
    assert face.outline(2)[0][:3] == ((0, 0), (0.05, 0), (0.05, 0.3))
    assert [face.text(glyph) for glyph in (1, 5, 6, 7, 8, 999)] == ["A", "fi", "f", "Q", "ff", ""]


def test_a_larger_size_of_a_maths_symbol_copies_as_the_symbol():
    path = texlive_file("latinmodern-math.otf")
    font, face = TTFont(path, lazy=True), load_native_face(str(path), 0, Cache(None))
    variants = font["MATH"].table.MathVariants
    sizes = variants.VertGlyphConstruction[variants.VertGlyphCoverage.glyphs.index("integral")]
    assert face.text(font.getGlyphID(sizes.MathGlyphVariantRecord[-1].VariantGlyph)) == "∫"


def test_a_variant_is_wider_and_shares_what_glyphs_copy_as():
    face = face_from_bytes(font_bytes(build_font("glyf")), "x")
    wide = face.variant(0.2, 2.0, 0.01)
    face.texts[1] = "given"
    assert (wide.widths[1], wide.slant, wide.embolden, wide.text(1)) == (0.42, 0.2, 0.01, "given")
    assert wide is face.variant(0.2, 2.0, 0.01)


def test_a_truetype_subset_holds_only_its_glyphs_and_is_the_same_each_time():
    program = face_from_bytes(font_bytes(build_font("glyf")), "x").program
    data, new_ids = program.truetype_subset([3, 7])
    glyphs = TTFont(io.BytesIO(data))
    glyphs.setGlyphOrder(["a", "b", "c"])
    assert glyphs["maxp"].numGlyphs == 3
    assert [glyphs["glyf"]["abc"[new_ids[old]]].yMax for old in (3, 7)] == [400, 800]
    assert program.truetype_subset([3, 7])[0] == data


@pytest.mark.parametrize(("kind", "top_of_last"), [("CFF", 1500), ("CFF2", 900)])
def test_a_cff_subset_is_keyed_by_the_cids_asked_for(kind, top_of_last):
    program = face_from_bytes(font_bytes(build_font(kind)), "x").program
    top = read_cff(program.cff_subset({3: 3, 20: 3, 8: 8}, "S"))
    assert top.charset == [".notdef", "cid00003", "cid00008", "cid00020"]
    assert [top_of(top.CharStrings[name]) for name in top.charset] == [100, 400, top_of_last, 400]


def test_a_cid_keyed_font_can_be_subset_too():
    font = TTFont(io.BytesIO(font_bytes(build_font("CFF"))), recalcBBoxes=False)
    keyed = face_from_bytes(font_bytes(font), "x").program.cff_subset({7 * n: n for n in range(9)}, "S")
    font["CFF "] = DefaultTable("CFF ")
    font["CFF "].data = keyed
    top = read_cff(face_from_bytes(font_bytes(font), "x").program.cff_subset({5: 5}, "S"))
    assert (top.charset, top_of(top.CharStrings["cid00005"])) == ([".notdef", "cid00005"], 600)


def test_a_font_inside_a_figure_needs_no_names_or_cmap():
    font = TTFont(io.BytesIO(font_bytes(build_font("glyf"))))
    for tag in ("cmap", "post", "name", "GSUB"):
        del font[tag]
    face = face_from_bytes(font_bytes(font), "Inner")
    assert (face.name, face.widths[4]) == ("Inner", 0.51)
    assert face.program.truetype_subset([4])[1] == {4: 1}


def test_an_index_picks_a_font_of_a_collection_with_or_without_the_cache(tmp_path):
    collection, path, cache = TTCollection(), str(tmp_path / "a.ttc"), Cache(str(tmp_path / "cache"))
    collection.fonts = [build_font("glyf", "One"), build_font("CFF", "Two")]
    collection.save(path)
    assert [load_native_face(path, index, cache).name for index in (0, 1, 0, 1)] == ["One", "Two"] * 2
    with pytest.raises(FormatError, match=r"a\.ttc"):
        load_native_face(path, 2, cache)


def test_a_cached_subset_is_never_given_for_other_glyphs_or_a_changed_font(tmp_path):
    path, cache = tmp_path / "a.otf", Cache(str(tmp_path / "cache"))
    for kind in ("CFF", "CFF", "CFF2"):
        build_font(kind).save(path)
        program = load_native_face(str(path), 0, cache).program
        for cid in range(1, 20):
            charstrings = read_cff(program.cff_subset({cid: 8}, "S")).CharStrings
            assert top_of(charstrings[f"cid{cid:05d}"]) == (1500 if kind == "CFF" else 900)


def test_a_map_line_finds_glyphs_by_name_character_text_or_number(tmp_path):
    build_font("glyf").save(tmp_path / "a.ttf")
    face = encoded_face(str(tmp_path / "a.ttf"), 0, ["A", "uni0069", "f_i", "index7", "Z"], None, 0.0, 2.0)
    assert [face.glyph_id(code) for code in range(6)] == [1, 3, 5, 7, 0, 0]
    assert face.widths[0] == 0.42
    assert encoded_face(str(tmp_path / "a.ttf"), 0, None, None).glyph_id(0x66) == 2


def test_a_font_is_found_by_a_foreign_path_or_by_its_name(tmp_path, monkeypatch):
    (tmp_path / "system").mkdir()
    own, installed = tmp_path / "Own.ttf", tmp_path / "system" / "odd-file.ttf"
    build_font("glyf", "Real-Name").save(own)
    shutil.copy(own, installed)
    monkeypatch.setattr(search, "_SYSTEM_FOLDERS", (str(installed.parent),))
    finder = Finder.plain(tmp_path)
    assert find_native_font("C:\\Users\\x\\Own.ttf", finder) == str(own)
    assert find_native_font("/elsewhere/ODD-FILE.TTF", finder) == str(installed)
    assert find_native_font("Real Name", finder) == str(installed)
    assert find_native_font("/elsewhere/odd-file.otf", finder) is None


WHOLE = {kind: font_bytes(build_font(kind)) for kind in ("glyf", "CFF")}


@given(
    st.sampled_from(sorted(WHOLE)), st.lists(st.tuples(st.integers(0, 2000), st.integers(0, 255)), max_size=6)
)
def test_any_damage_gives_a_face_or_a_format_error(kind, changes):
    data = bytearray(WHOLE[kind])
    for place, byte in changes:
        data[place % len(data)] = byte
    try:
        face = face_from_bytes(bytes(data), "x")
        assert isinstance(face.outline(1), tuple)
        assert face.program.truetype_subset([1]) if kind == "glyf" else face.program.cff_subset({1: 1}, "S")
    except FormatError as error:
        assert error.file == "x"


def test_a_glyph_that_stands_for_a_whole_plane_copies_as_its_first_character(monkeypatch):
    weighed, oddness = set(), glyph_texts._oddness
    monkeypatch.setattr(glyph_texts, "_oddness", lambda text: weighed.add(text) or oddness(text))
    font = build_font("glyf")
    table = CmapSubtable.newSubtable(13)
    table.platformID, table.platEncID, table.language = 3, 10, 0
    table.cmap = {0x41: "A"} | dict.fromkeys(range(0x20000, 0x2F000), "x8")
    font["cmap"].tables = [table]
    texts = face_from_bytes(font_bytes(font), "a.ttf").program.texts
    assert (texts[NAMES.index("A")], texts[NAMES.index("x8")]) == ("A", "\U00020000")
    assert len([text for text in weighed if text >= "\U00020000"]) == 32
