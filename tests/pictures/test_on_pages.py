import pikepdf
import pypdfium2

from tests.support.pages import by_dvipdfmx, convert, wrong_pixels
from tests.support.pictures import pillow_file
from tests.support.tools import typeset


def test_pictures_look_as_dvipdfmx_places_them(tmp_path):
    (tmp_path / "a.png").write_bytes(pillow_file("PNG", "LA", (0, 200), (30, 20)))
    (tmp_path / "b.jpg").write_bytes(pillow_file("JPEG", "CMYK", (0, 255, 255, 0), (30, 20)))
    figure = pikepdf.new()
    page = figure.add_blank_page(page_size=(90, 60))
    page.Contents = figure.make_stream(b"0 0 m 90 0 l 0 40 l f")
    page.Rotate, page.CropBox = 90, [5, 10, 80, 50]
    figure.save(tmp_path / "c.pdf")
    images = "".join(rf"\special{{pdf:image ({name})}}\kern1in" for name in ("a.png", "b.jpg", "c.pdf"))
    dvi = typeset(tmp_path, rf"\shipout\vbox{{\kern2in\hbox{{{images}}}}}\bye")
    pdf, warnings = convert(dvi)
    assert (wrong_pixels(pdf, by_dvipdfmx(dvi)), warnings) == (0, [])


def test_a_damaged_picture_warns_and_leaves_a_frame_with_its_name(tmp_path):
    (tmp_path / "cut.png").write_bytes(pillow_file("PNG")[:50])
    special = r"\special{psfile=cut.png llx=0 lly=0 urx=100 ury=50 rwi=1000}"
    pdf, (warning,) = convert(typeset(tmp_path, rf"\shipout\vbox{{\kern2in{special}}}\bye"))
    assert "cut.png: byte 33: the file ends inside a PNG chunk" in warning
    page = pypdfium2.PdfDocument(pdf)[0]
    assert page.get_textpage().get_text_bounded() == "cut.png"
    left, bottom, right, top = next(page.get_objects()).get_bounds()
    assert (round(right - left, -1), round(top - bottom, -1)) == (100, 50)
