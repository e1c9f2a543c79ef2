"""Variation sequences, compatibility ideographs and kana with marks, each of which is one glyph."""

import pikepdf
import pypdfium2
import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTFont

from dvipdf.fonts.cid.sequences import spellings, text_of_code
from tests.support.dvi import PT, define, down, dvi, op, right, save, select, special
from tests.support.pages import convert, wrong_pixels
from tests.support.printing import distil, ink_box, pdf_picture
from tests.support.tools import texlive_file

MINCHO = "HaranoAjiMincho-Regular.otf"
# The width of each glyph's ink, in tenths of the em, tells it from the others.
WIDTHS = {".notdef": 1, "plain": 2, "variant": 3, "far": 4, "old": 5, "mark": 6, "kana": 7, "voiced": 8}


@pytest.fixture(autouse=True)
def japanese_fonts():
    texlive_file(MINCHO)
    texlive_file("upjisr-h.vf")


def bars(folder):
    glyphs = {}
    for name, width in WIDTHS.items():
        pen = TTGlyphPen(None)
        pen.moveTo((0, 0))
        for point in ((0, 500), (100 * width, 500), (100 * width, 0)):
            pen.lineTo(point)
        pen.closePath()
        glyphs[name] = pen.glyph()
    builder = FontBuilder(1000, isTTF=True)
    builder.setupGlyphOrder(list(WIDTHS))
    characters = dict.fromkeys(map(ord, "葛神隆漢か"), "plain") | {
        0xFA19: "old",
        0x309A: "mark",
        0x304C: "voiced",
    }
    sequences = [(0x845B, 0xE0100, "variant"), (0x845B, 0xE0101, None), (0x845B, 0xE01EF, "far")]
    builder.setupCharacterMap(characters, uvs=[*sequences, (0x9686, 0xFE00, "old")])
    builder.setupGlyf(glyphs)
    builder.setupHorizontalMetrics(dict.fromkeys(WIDTHS, (1000, 0)))
    builder.setupHorizontalHeader(ascent=880, descent=-120)
    builder.setupNameTable({"familyName": "Bars", "styleName": "Regular", "psName": "Bars"})
    builder.setupOS2(sTypoAscender=880, sTypoDescender=-120, fsType=0)
    builder.setupPost()
    builder.addOpenTypeFeatures("feature ccmp { sub plain mark by kana; } ccmp;")
    builder.save(folder / "bars.ttf")


def document(folder, line, codes, font=None):
    """Characters of 100 points in the font of a map line, or in a virtual `font` that uses it."""
    folder.mkdir(exist_ok=True)
    start = special(f"pdf:mapline {line}") + down(100 * PT) + right(20 * PT) + b"\xff\x01" * ("-v " in line)
    characters = b"".join(op(128, code, 4 if code >> 24 else 3, signed=False) for code in codes)
    return save(folder, dvi(start + define(0, font or line.split()[0], 100 * PT) + select(0) + characters))


def text_of(pdf):
    return pypdfium2.PdfDocument(pdf)[0].get_textpage().get_text_range()


def glyph_of(pdf):
    left, _, right_, _ = ink_box(pdf_picture(pdf, dpi=72))
    return next(name for name, width in WIDTHS.items() if width == round((right_ - left) / 10))


@pytest.mark.parametrize(
    ("code", "text"),
    [  # as ptexenc's UVS_combine_code makes them
        (0x22304B, "か\u3099"),
        (0x24304B, "か\u309a"),
        (0x23B001, "\U0001b001\u3099"),
        (0x25EFF5, "\U0001f1ef\U0001f1f5"),
        (0x26261D, "\u261d\U0001f3fb"),
        (0x2FF44D, "\U0001f44d\U0001f3ff"),
        (0x408279, "\u8279\ufe00"),
        (0x7DF600, "\U0001f600\ufe0f"),
        (0x800023, "#\ufe0f\u20e3"),
        (0x80845B, "葛\U000e0100"),
        (0x860B9F, "𠮟\U000e0101"),
        (0xFC9089, "邉\U000e011f"),
        (0x43C845B, "葛\U000e01ef"),
        (0x300000, ""),
        (0x40D800, ""),
        (0x4400000, ""),
    ],
)
def test_the_codes_of_uptex(code, text):
    assert text_of_code(code) == text


def test_compatibility_ideographs_have_the_sequences_that_a_font_gives_them():
    font = TTFont(texlive_file(MINCHO))
    usual, sequences = font.getBestCmap(), font["cmap"].getcmap(0, 5).uvsDict
    checked = 0
    for selector in (0xFE00, 0xFE01, 0xFE02):
        for code, glyph in sequences.get(selector, []):
            if code >= 0x3400 and not 0xFF00 <= code <= 0xFFEF:
                ideograph = spellings(chr(code) + chr(selector))[1]
                assert usual[ord(ideograph)] == (glyph or usual[code])
                checked += 1
    assert checked > 80


@pytest.mark.parametrize(
    ("code", "glyph", "text", "warns"),
    [
        (0x80845B, "variant", "葛\U000e0100", False),
        (0x84845B, "plain", "葛\U000e0101", False),  # the font says that this is its usual glyph
        (0x88845B, "plain", "葛\U000e0102", True),
        (0x43C845B, "far", "葛\U000e01ef", False),
        (0x40795E, "old", "神\ufe00", False),
        (0xF9DC, "old", "\uf9dc", False),
        (0xFA47, "plain", "\ufa47", True),
        (0x24304B, "kana", "か\u309a", False),
        (0x22304B, "voiced", "か\u3099", False),
    ],
)
def test_a_truetype_font_gives_the_glyph_of_a_sequence(tmp_path, code, glyph, text, warns):
    bars(tmp_path)
    pdf, warnings = convert(document(tmp_path, "uprml-h UniJIS-UTF16-H bars.ttf", [code], "upjisr-h"))
    assert (glyph_of(pdf), text_of(pdf)) == (glyph, text)
    assert ["has no glyph for" in str(warning) for warning in warnings] == [True] * warns


@pytest.mark.parametrize(
    ("line", "code", "glyph"),
    [  # by Adobe-Japan1-UCS2
        ("otf-cjmr-h Identity-H bars.ttf/AJ16", 1481, "variant"),
        ("otf-cjmr-h Identity-H bars.ttf/AJ16", 8580, "old"),
        ("otf-cjmr-h Identity-H bars.ttf/AJ16", 16209, "kana"),
        ("rml H bars.ttf", 0x336B, "variant"),
    ],
)
def test_a_cid_reaches_its_variant_in_a_truetype_font(tmp_path, line, code, glyph):
    bars(tmp_path)
    pdf, warnings = convert(document(tmp_path, line, [code]))
    assert (glyph_of(pdf), warnings) == (glyph, [])


# Unicode's Ideographic Variation Database and Adobe Technical Note 5078 give the CIDs.
CIDS = {0x80845B: 1481, 0x84845B: 7652, 0x40795E: 8580, 0x24304B: 16209, 0x22304B: 853}


@pytest.mark.parametrize("way", "hv")
@pytest.mark.parametrize("cmap", ["UniJIS2004-UTF16-{}", "unicode"])
@pytest.mark.parametrize("options", [{}, {"format": "ps"}, {"standard": "pdfa-2u"}], ids=str)
def test_sequences_look_like_their_cids(tmp_path, way, cmap, options):
    line = f"uprml-{way} {cmap.format(way.upper())} {MINCHO}" + " -w 1" * (way == "v")
    ours, warnings = convert(document(tmp_path / "ours", line, CIDS, f"upjisr-{way}"), **options)
    if "format" in options:
        ours = distil(ours.rename(tmp_path / "ours.ps"))
    line = f"otf-cjmr-{way} Identity-{way.upper()} {MINCHO}"
    by_cid, _ = convert(document(tmp_path / "cids", line, CIDS.values()))
    assert (wrong_pixels(ours, by_cid), warnings) == (0, [])


def test_a_font_of_cids_shows_the_plain_kanji_for_a_sequence_that_it_lacks(tmp_path):
    line = f"uprml-h UniJIS-UTF16-H {MINCHO}"
    ours, [warning] = convert(document(tmp_path / "ours", line, [0xFC5C71, 0x5DDD], "upjisr-h"))
    plain, _ = convert(document(tmp_path / "plain", line, [0x5C71, 0x5DDD], "upjisr-h"))
    assert wrong_pixels(ours, plain) == 0
    assert "no glyph for U+5C71 U+E011F" in str(warning)


def test_a_font_that_is_not_embedded_is_asked_for_the_cid_of_a_sequence(tmp_path):
    source = document(tmp_path, "uprml-h UniJIS2004-UTF16-H !Ryumin-Light", [0x80845B, 0x40795E, 0x24304B])
    path, warnings = convert(source, embed_resident=False)
    with pikepdf.open(path) as pdf:
        [shown] = [item.operands[0] for item in pikepdf.parse_content_stream(pdf.pages[0], "TJ Tj")]
        codes = bytes(shown) if isinstance(shown, pikepdf.String) else b"".join(map(bytes, shown))
    assert (codes, warnings) == (b"".join(cid.to_bytes(2) for cid in (1481, 8580, 16209)), [])
