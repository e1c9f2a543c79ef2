"""Embedded fonts, as pikepdf, pdfium and poppler see them."""

import io
import re

import pikepdf
import pypdfium2
import pytest
from PIL import ImageOps

from dvipdf.devices.pdf.device import PdfDevice
from dvipdf.document.data import DocumentData, Sheet
from dvipdf.fonts.bitmaps import BitmapFace
from dvipdf.fonts.faces import ContourFace, Type1Face
from dvipdf.fonts.font import Font
from dvipdf.formats.glyphs import BitmapGlyph
from dvipdf.graphics.color import RGB
from dvipdf.graphics.drawing import Drawing, DrawnFace
from dvipdf.graphics.events import GlyphRun
from dvipdf.graphics.image import Image
from dvipdf.graphics.state import GraphicsState
from dvipdf.notices import Notices
from tests.support.tools import run
from tests.support.type1 import SQUARE, WEDGE, program_of, read_cff

PAGE = 1000


def glyph_run(face, codes, size):
    widths = [round(width * size) for width in face.widths]
    return GlyphRun(
        Font(face.name, face, size, widths), 0, 0, [codes], [0], sum(widths[code] for code in codes)
    )


def pdf_of(*lines, size=100, notices=None):
    """Each line is a face and its codes. The first starts at (100, 100), and the others above it."""
    out, sheet = io.BytesIO(), Sheet(PAGE, PAGE)
    device = PdfDevice(out, notices)
    device.begin_page(sheet)
    for number, (face, codes) in enumerate(lines):
        matrix = (1.0, 0.0, 0.0, -1.0, 100.0, 100.0 + 200 * number)
        device.glyphs(glyph_run(face, codes, size), matrix, GraphicsState())
    device.end_page(sheet)
    device.finish(DocumentData())
    return out.getvalue()


def fonts_in(pdf):
    document = pikepdf.open(io.BytesIO(pdf))
    return document, [font for _, font in sorted(document.pages[0].Resources.Font.items())]


def picture(pdf):
    return pypdfium2.PdfDocument(pdf)[0].render().to_pil().convert("RGB")


def ink(pdf):
    left, top, right, bottom = ImageOps.invert(picture(pdf)).getbbox()
    return pytest.approx((left, PAGE - bottom, right, PAGE - top), abs=1.5)


def text(pdf):
    return pypdfium2.PdfDocument(pdf)[0].get_textpage().get_text_range().replace("\r\n", "")


def named_face(program, *names, name="Trial"):
    return Type1Face(name, [0.6] * 256, [*names, *[".notdef"] * (256 - len(names))], program)


def block(width, height, left=0, bottom=0):
    return BitmapGlyph(width, height, left, bottom, b"\xff" * ((width + 7) // 8 * height), width, 0, 0)


def test_all_encodings_of_a_program_share_one_subset_and_copy_as_their_own_text():
    program = program_of({"A": SQUARE, "fi": WEDGE, "Z": WEDGE})
    pdf = pdf_of((named_face(program, "A"), b"\0"), (named_face(program, "fi"), b"\0"))
    _document, (first, second) = fonts_in(pdf)
    assert first.FontDescriptor.objgen == second.FontDescriptor.objgen
    assert read_cff(first.FontDescriptor.FontFile3.read_bytes()).charset == [".notdef", "A", "fi"]
    assert text(pdf) == "Afi"
    assert ink(pdf) == (105, 100, 170, 370)


def test_fonts_that_agree_on_their_codes_share_their_maps():
    faces = [named_face(program_of({"A": SQUARE, "B": WEDGE}), "A", "B") for _ in range(2)]
    pdf = pdf_of((faces[0], b"\0"), (faces[1], b"\0\1"))
    _document, (first, second) = fonts_in(pdf)
    assert (first.ToUnicode.objgen, first.Encoding.objgen) == (
        second.ToUnicode.objgen,
        second.Encoding.objgen,
    )
    assert text(pdf) == "AAB"


def test_a_face_that_is_not_to_be_subset_is_embedded_whole_under_its_own_name():
    face = named_face(program_of({"A": SQUARE, "B": WEDGE}), "A")
    face.subset = False
    _document, (font,) = fonts_in(pdf_of((face, b"\0")))
    assert font.BaseFont == "/Trial"
    assert read_cff(font.FontDescriptor.FontFile3.read_bytes()).charset == [".notdef", "A", "B"]


def test_a_font_that_will_not_convert_is_embedded_as_type_1():
    stems = " ".join(f"{5 * number} 2 hstem" for number in range(97))  # Type 2 holds 96
    pdf = pdf_of((named_face(program_of({"A": SQUARE.replace("hsbw", "hsbw " + stems)}), "A"), b"\0"))
    _document, (font,) = fonts_in(pdf)
    program = font.FontDescriptor.FontFile
    assert program.Length1 + program.Length2 + program.Length3 == len(program.read_bytes())
    assert ink(pdf) == (105, 100, 155, 150)


def test_a_damaged_glyph_is_left_blank_with_a_warning():
    notices = Notices()
    face = named_face(program_of({"A": SQUARE, "B": "0 500 hsbw rlineto endchar"}), "A", "B")
    assert ink(pdf_of((face, b"\0\1"), notices=notices)) == (105, 100, 155, 150)
    assert [notice.message[:22] for notice in notices.all()] == ["trial.pfa: the glyph B"]


def test_a_face_with_no_program_is_left_to_the_reader():
    faces = [named_face(None, "A", name=name) for name in ("Times-Roman", "Palatino-Italic")]
    _document, (times, palatino) = fonts_in(pdf_of(*[(face, b"\0") for face in faces]))
    assert (times.BaseFont, "/FontDescriptor" in times) == ("/Times-Roman", False)
    assert palatino.FontDescriptor.Flags == 2 + 32 + 64  # serif, nonsymbolic, italic
    assert not any(key.startswith("/FontFile") for key in palatino.FontDescriptor)


def test_widths_are_those_before_extension():
    face = named_face(program_of({"A": SQUARE}), "A")
    face.extend = 1.2
    _document, (font,) = fonts_in(pdf_of((face, b"\0")))
    assert list(font.Widths) == [500]


def test_a_bitmap_lies_at_its_offsets_with_pixels_that_need_not_be_square():
    face = BitmapFace("bits", [0.5] * 256, {65: block(20, 10, -5, -2)}, (50.0, 25.0))
    assert ink(pdf_of((face, b"A"))) == (90, 92, 130, 132)


def test_a_bitmap_of_600_by_800_points_is_drawn():
    face = BitmapFace("huge", [60.0] * 256, {0: block(2490, 3320)}, (41.5, 41.5))
    assert ink(pdf_of((face, b"\0"), size=10)) == (100, 100, 700, 900)


def test_empty_and_negative_width_glyphs_only_move():
    face = BitmapFace("odd", [-0.5, 0.1] + [0.0] * 254, {0: block(0, 0), 1: block(10, 10)}, (100.0, 100.0))
    assert ink(pdf_of((face, b"\0\2\1"))) == (50, 100, 60, 110)


def test_bitmap_text_copies_as_words_of_the_right_size_in_poppler_and_pdfium(tmp_path):
    widths = [0.6 if code == ord("m") else 0.3 for code in range(256)]
    face = BitmapFace("bits", widths, dict.fromkeys(b"\x0ct", block(20, 60)), (100.0, 100.0))
    face.texts = {12: "fi", ord("t"): "t", ord("m"): "m"}
    (tmp_path / "bits.pdf").write_bytes(pdf := pdf_of((face, b"\x0ct")))
    assert text(pdf) == "fit"
    boxes = run("pdftotext", "-bbox", tmp_path / "bits.pdf", "-", text=True)
    top, bottom = re.search(r'yMin="([\d.]+)".*yMax="([\d.]+)">fit<', boxes.stdout).groups()
    assert 80 < float(bottom) - float(top) < 140
    assert boxes.stderr == ""


def test_contours_are_filled():
    face = ContourFace(
        "plain", [1.0] * 256, {65: (((0.1, -0.2), (0.9, -0.2), (0.9, 0.1, 0.6, 0.7, 0.1, 0.7)),)}
    )
    assert ink(pdf_of((face, b"A"))) == (110, 80, 190, 170)


def test_each_drawn_glyph_keeps_its_own_resources():
    glyphs = {}
    for code, color in enumerate([b"\xff\0\0", b"\0\0\xff"]):
        glyphs[code] = Drawing((0.0, 0.0, 1000.0, 1000.0))
        glyphs[code].image(Image(1, 1, 8, RGB, color), (1000.0, 0.0, 0.0, 1000.0, 0.0, 0.0), GraphicsState())
    page = picture(pdf_of((DrawnFace("tiles", [1.0] * 256, glyphs), b"\0\1")))
    assert [page.getpixel((x, PAGE - 150)) for x in (150, 250)] == [(255, 0, 0), (0, 0, 255)]


def test_a_font_that_only_a_drawn_glyph_uses_is_embedded():
    inner = glyph_run(named_face(program_of({"A": SQUARE}), "A"), b"\0", 1000)
    glyph = Drawing((0.0, 0.0, 1000.0, 1000.0))
    glyph.glyphs(inner, (1.0, 0.0, 0.0, -1.0, 0.0, 0.0), GraphicsState())
    assert ink(pdf_of((DrawnFace("outer", [1.0] * 256, {0: glyph}), b"\0"))) == (105, 100, 155, 150)
