"""Space characters between the words of a run: readers find them, and the page stays as it is."""

import pytest

from dvipdf.fonts.faces import ContourFace, Type1Face
from dvipdf.fonts.font import Font
from dvipdf.graphics.events import GlyphRun, lone_space
from tests.support.pdf_device import operations, read, state, write
from tests.support.tools import run
from tests.support.type1 import SQUARE, WEDGE, program_of

UPRIGHT, TURNED = (0.01, 0.0, 0.0, -0.01, 10.0, 50.0), (0.0, 0.01, 0.01, 0.0, 50.0, 10.0)
TRIANGLE = (((0.0, 0.0), (0.5, 0.0), (0.2, 0.6)),)


def type1(extend=1.0):
    names = [".notdef"] * 256
    names[32], names[33] = "a", "b"  # as in TeX's fonts, code 32 is no space
    face = Type1Face("Trial", [0.6 * extend] * 256, names, program_of({"a": SQUARE, "b": WEDGE}))
    face.extend = extend
    return face


def type3():
    face = ContourFace("Drawn", [0.6] * 256, {32: TRIANGLE, 33: TRIANGLE})
    face.texts = {32: "a", 33: "b"}
    return face


def line(face, size, spaces, text=None):
    font = Font(face.name, face, size)
    glyphs = GlyphRun(font, 0, 0, [b" !", b"!", b" "], [0, 333, -27], 4 * font.widths[32] + 306)
    glyphs.spaces, glyphs.text = spaces, text
    return glyphs


def page(folder, matrix, *runs):
    (folder / "page.pdf").write_bytes(
        write(lambda device: [device.glyphs(glyphs, matrix, state()) for glyphs in runs])
    )
    return folder / "page.pdf"


def characters(pdf):
    """The characters that the file really has, without the spaces that readers guess."""
    text = run("mutool", "draw", "-q", "-F", "txt", "-O", "inhibit-spaces", pdf, text=True).stdout
    return text.replace("\n", "").replace("\f", "")


@pytest.mark.parametrize("matrix", [UPRIGHT, TURNED])
@pytest.mark.parametrize("size", [1000, 2000])
@pytest.mark.parametrize("face", [type1(), type1(extend=0.8), type3()])
def test_spaces_are_in_the_text_and_move_no_pixel(tmp_path, face, size, matrix):
    plain = run("pdftoppm", "-r", "600", "-gray", page(tmp_path, matrix, line(face, size, None))).stdout
    spaced = page(tmp_path, matrix, line(face, size, b"\1\0\1"))
    assert characters(spaced) == "ab ba "
    assert run("pdftoppm", "-r", "600", "-gray", spaced).stdout == plain


def test_a_space_follows_the_text_that_a_run_states(tmp_path):
    pdf = page(tmp_path, UPRIGHT, line(type1(), 1000, b"\0\0\1", "word"))
    file = read(pdf.read_bytes())
    steps = operations(file.pages[0])
    after_the_span = steps[steps.index(("EMC",)) :]
    assert [step[1][0] for step in after_the_span if step[0] == "TJ"] == [b" "]
    assert run("pdftotext", pdf, "-", text=True).stdout.split() == ["word"]


def test_a_space_may_stand_alone_and_is_of_an_embedded_type_1_font(tmp_path):
    glyphs = line(type1(), 1000, None)
    pdf = page(tmp_path, UPRIGHT, glyphs, lone_space(glyphs.font, glyphs.end, 0))
    assert characters(pdf) == "abba "
    [row] = [row for row in run("pdffonts", pdf, text=True).stdout.splitlines() if "WordSpace" in row]
    assert row.split()[1:7] == ["Type", "1C", "Custom", "yes", "yes", "yes"]
