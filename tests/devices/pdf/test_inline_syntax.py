"""The syntax of inline images and property lists in content streams."""

import re

from dvipdf.formats.pdf.objects import Shared
from dvipdf.graphics.color import rgb
from dvipdf.graphics.image import Image
from tests.support.pdf_device import WHOLE_PAGE, read, state, with_fields, write
from tests.support.special_pages import converted, text
from tests.support.tools import need

SMALL = (9.0, 0.0, 0.0, 9.0, 0.0, 0.0)


def stencil_file(data, version="1.7", **fields):
    def paint(device):
        device.image(with_fields(Image(8, len(data), 1, None, data), **fields), SMALL, state())
        device.fill(WHOLE_PAGE, False, state(fill=rgb(1, 0, 0)))

    return write(paint, version=version, compression=0)


def test_samples_that_look_like_the_end_of_an_inline_image_do_not_end_it():
    """Section 8.9.7."""
    assert read(stencil_file(b"a\nEI Q (")).check_pdf_syntax() == []


def test_a_small_stencil_keeps_its_interpolation():
    """Section 8.9.7, table 93."""
    assert re.search(rb"/(I|Interpolate) true", stencil_file(b"a", interpolate=True))


def test_an_inline_image_of_pdf_2_has_a_length():
    """ISO 32000-2, section 8.9.7."""
    assert b"/L 1 ID a" in stencil_file(b"a", "2.0")


def test_a_property_list_with_a_nested_indirect_object_is_a_named_resource():
    """Section 14.6.2."""
    pdf = read(write(lambda device: (device.mark("A", {"K": [Shared({})]}), device.mark(None, None))))
    assert b" 0 R" not in pdf.pages[0].Contents.read_bytes()


def test_the_bitmap_glyphs_of_pdf_2_have_a_length(tmp_path):
    """ISO 32000-2, section 8.9.7."""
    need("kpsewhich", "mktexpk")
    pdf, _ = converted(tmp_path, [text("a")], pdf_version="2.0", lookup_order=["bitmap"])
    length, data = re.search(
        rb"(?s)/L (\d+) ID (.*)\nEI", pdf.pages[0].Resources.Font.F1.CharProcs.g97.read_bytes()
    ).groups()
    assert int(length) == len(data)


def test_white_space_ends_the_inline_image_of_a_bitmap_glyph(tmp_path):
    """pdf.js takes EI for the end only if white space follows it."""
    need("kpsewhich", "mktexpk")
    pdf, _ = converted(tmp_path, [text("a")], lookup_order=["bitmap"])
    assert re.search(rb"\sEI\s+\Z", pdf.pages[0].Resources.Font.F1.CharProcs.g97.read_bytes())
