"""Embedded fonts with short, missing or garbled parts draw what they can, and warn of the rest."""

import io
import struct

import pytest
from fontTools.subset import Subsetter
from fontTools.ttLib import TTFont

from tests.support.painting import pictures_of, stray_pixels
from tests.support.text import after, pdf_of, rendered_pairs
from tests.support.type1 import REPORTLAB_FONTS


def sound_tables():
    """Those of a font in which glyph 1 is A, glyph 2 is g and glyph 3 is z."""
    font, out = TTFont(REPORTLAB_FONTS / "Vera.ttf"), io.BytesIO()
    subsetter = Subsetter()
    subsetter.populate(text="Agz")
    subsetter.subset(font)
    font.save(out)
    reader = TTFont(io.BytesIO(out.getvalue())).reader
    return {tag: reader[tag] for tag in reader.tables}


SOUND = sound_tables()


def sfnt(**changes):
    tables = {tag: table for tag, table in (SOUND | changes).items() if table is not None}
    header, body = struct.pack(">I4H", 0x10000, len(tables), 0, 0, 0), b""
    for tag, table in sorted(tables.items()):
        header += struct.pack(">4s3I", tag.encode(), 0, 12 + 16 * len(tables) + len(body), len(table))
        body += table + bytes(-len(table) % 4)
    return header + body


def patched(tag, offset, number):
    return {tag: SOUND[tag][:offset] + struct.pack(">H", number) + SOUND[tag][offset + 2 :]}


def scene(*strings, text="(Ag) show"):
    return f"""/F << /FontName /F /FontType 42 /FontMatrix matrix /FontBBox [0 0 1 1] /PaintType 0
        /Encoding StandardEncoding /CharStrings << /.notdef 0 /A 1 /g 2 /z 3 /Q 99 >>
        /sfnts [{" ".join(f"<{string.hex()}>" for string in strings)}] >> definefont
        40 scalefont setfont 10 40 moveto {text}"""


WHOLE = sfnt()
START_OF_Z = 2 * struct.unpack_from(">H", SOUND["loca"], 6)[0]
GARBLED_Z = SOUND["glyf"][:START_OF_Z] + b"\x7f" * (len(SOUND["glyf"]) - START_OF_Z)
HARMLESS = {
    "short hmtx": [sfnt(hmtx=SOUND["hmtx"][:12])],
    "hmtx without a bearing": [sfnt(hmtx=SOUND["hmtx"][:10])],
    "too many long metrics": [sfnt(**patched("hhea", 34, 900))],
    "no long metrics": [sfnt(**patched("hhea", 34, 0))],
    "no hhea": [sfnt(hhea=None)],
    "short loca": [sfnt(loca=SOUND["loca"][:8])],
    "loca without an end": [sfnt(loca=SOUND["loca"][:6])],
    "too many glyphs": [sfnt(**patched("maxp", 4, 3000))],
    "too few glyphs": [sfnt(**patched("maxp", 4, 1))],
    "short maxp": [sfnt(maxp=SOUND["maxp"][:6])],
    "no maxp": [sfnt(maxp=None)],
    "short head": [sfnt(head=SOUND["head"][:52])],
    "short cmap": [sfnt(cmap=SOUND["cmap"][:21])],
    "garbled cmap, no post": [sfnt(cmap=b"\0\0\0\7" + b"\xff" * 30, post=None)],
    "short post": [sfnt(post=b"\0\2\0\0" + bytes(28) + b"\0\x09\1")],
    "garbled name": [sfnt(name=b"\xff" * 40)],
    "garbled unused glyph": [sfnt(glyf=GARBLED_Z)],
    "no signature": [bytes(4) + WHOLE[4:]],
    "padded strings": [WHOLE[:300] + b"\0", WHOLE[300:] + b"\0"],
    "odd strings without padding": [WHOLE[:301], WHOLE[301:1002], WHOLE[1002:]],
}


@pytest.fixture(scope="module")
def sound_picture(tmp_path_factory):
    """Ghostscript's, of the sound font."""
    return rendered_pairs({"": scene(WHOLE)}, tmp_path_factory.mktemp("sound"))[""][1]


def picture(code, folder):
    (folder / "ours.pdf").write_bytes(pdf_of([code]))
    (only,) = pictures_of(folder / "ours.pdf")
    return only


@pytest.mark.parametrize("damage", HARMLESS)
def test_glyphs_that_are_whole_are_drawn_as_from_the_sound_font(damage, sound_picture, tmp_path):
    code = scene(*HARMLESS[damage])
    assert stray_pixels(picture(code, tmp_path), sound_picture) < 10
    assert after(code).notices.all() == []


def test_a_garbled_glyph_spoils_only_itself(sound_picture, tmp_path):
    code = scene(sfnt(glyf=GARBLED_Z), text="(Agz) show")
    assert stray_pixels(picture(code, tmp_path), sound_picture) < 10


def test_glyphs_written_into_the_sfnts_after_definefont_are_drawn(sound_picture, tmp_path):
    late = f"""(z) stringwidth pop pop currentfont /sfnts get 0 get 0 <{WHOLE.hex()}> putinterval (Ag) show"""
    code = scene(sfnt(loca=bytes(len(SOUND["loca"]))), text=late)
    assert stray_pixels(picture(code, tmp_path), sound_picture) < 10


@pytest.mark.parametrize(
    ("code", "kind", "words"),
    [
        (scene(sfnt(glyf=GARBLED_Z), text="(z) show"), "damaged-file", "glyph 3"),
        (scene(sfnt(loca=SOUND["loca"][:4])), "damaged-file", "glyph 2"),
        (scene(sfnt(glyf=None)), "damaged-file", "no outlines"),
        (scene(sfnt(head=None)), "damaged-file", "head"),
        (scene(sfnt(hmtx=None)), "damaged-file", "hmtx"),
        (scene(sfnt(hmtx=SOUND["hmtx"][:8])), "damaged-file", "no width for glyph 2"),
        (scene(b"junk"), "damaged-file", "no tables"),
        (scene(WHOLE, text="(Q) show"), "missing-character", "number 99"),
        (scene(WHOLE, text="(B) show"), "missing-character", "glyph B"),
        ("/Trial 9 selectfont 0 0 moveto (A C) false charpath", "missing-character", "glyph C"),
    ],
    ids=range(10),
)
def test_what_cannot_be_drawn_is_named_and_the_figure_goes_on(code, kind, words):
    vm = after(f"{code} /end")
    (notice,) = vm.notices.all()
    assert (vm.stack, notice.kind) == (["end"], kind)
    assert words in notice.message


def test_lost_widths_need_no_warning_where_the_figure_gives_its_own():
    assert after(scene(sfnt(hmtx=None), text="(Ag) [20 20] xshow")).notices.all() == []


def test_a_missing_glyph_that_is_only_measured_or_is_a_space_needs_no_warning():
    assert after("/Trial 9 selectfont 0 0 moveto (C) stringwidth ( ) show").notices.all() == []
