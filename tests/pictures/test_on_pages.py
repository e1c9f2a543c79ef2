import pikepdf
import pypdfium2

from tests.support.pages import by_dvipdfmx, convert, wrong_pixels
from tests.support.pictures import pillow_file
from tests.support.special_pages import color_at, converted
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


def test_a_page_may_be_chosen_by_a_destination_on_it(tmp_path):
    figure = pikepdf.new()
    for color in (b"1 0 0", b"0 1 0", b"0 0 1"):
        figure.add_blank_page(page_size=(20, 20)).Contents = figure.make_stream(color + b" rg 0 0 20 20 re f")
    green, blue = ([page.obj, pikepdf.Name.Fit] for page in figure.pages[1:])
    leaf = {"/Limits": ['a "b"', "é"], "/Names": ['a "b"', {"/D": green}, pikepdf.String("é".encode()), blue]}
    figure.Root.Names = {"/Dests": {"/Kids": [figure.make_indirect(pikepdf.Dictionary(leaf))]}}
    figure.Root.Dests = {"/old": blue}
    figure.save(tmp_path / "f.pdf")
    names = (r"a \"b\"", "é", "old", "absent")
    pdf, warnings = converted(tmp_path, *[[f'pdf:image named "{name}" (f.pdf)'] for name in names])
    assert [color_at(pdf, 9, 9, page) for page in range(3)] == [(0, 255, 0), (0, 0, 255), (0, 0, 255)]
    assert ["no destination is named 'absent'" in warning for warning in warnings] == [True]
