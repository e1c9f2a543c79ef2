import zlib

import pikepdf
import pytest
from pikepdf import Dictionary, Name

from dvipdf.errors import ContentError
from dvipdf.graphics.matrix import apply
from dvipdf.pictures import pdf
from dvipdf.specials.picture_library import document_pictures
from tests.support.pictures import bare_context
from tests.support.tools import run


@pytest.fixture
def document():
    document = pikepdf.new()
    font = document.make_indirect(Dictionary(Type=Name.Font, BaseFont=Name.Courier, Subtype=Name.Type1))
    for _ in range(2):
        page = document.add_blank_page(page_size=(200, 100))
        page.Contents = document.make_stream(b"0 0 10 10 re f")
        page.Resources = Dictionary(Font=Dictionary(F1=font))
    return document


@pytest.fixture
def load(tmp_path, document):
    pictures, path = document_pictures(bare_context(tmp_path)), tmp_path / "a.pdf"

    def load(page=1, box="", **options):
        if not path.exists():
            document.save(path, object_stream_mode=pikepdf.ObjectStreamMode.generate, **options)
        return pictures.load(str(path), page, box)

    return load


@pytest.mark.parametrize("rotation", [0, 90, 180, 270])
@pytest.mark.parametrize("box", ["", "mediabox", "cropbox", "trimbox", "artbox"])
def test_boxes_are_those_of_extractbb(load, document, tmp_path, box, rotation):
    page = document.pages[0]
    page.CropBox, page.TrimBox, page.Rotate = [10, 20, 150, 90], [30, 25, 120, 80], rotation
    picture = load(box=box)
    report = run("extractbb", "-O", *(["-B", box] if box else []), "a.pdf", cwd=tmp_path, text=True).stdout
    assert list(picture.box) == [float(word) for word in report.split("%%HiResBoundingBox:")[1].split()[:4]]


def test_a_page_that_is_shown_turned_clockwise_has_its_origin_at_the_top_left(load, document):
    document.pages[0].Rotate = 90
    assert apply(tuple(load().xobject.stream.dictionary["Matrix"]), 0, 0) == (0, 200)


def test_the_pages_of_a_file_share_their_fonts(load):
    first, second = (load(page).xobject.stream.dictionary["Resources"]["Font"]["F1"] for page in (1, 2))
    assert first is second
    assert first.value["BaseFont"] == "Courier"


def test_content_in_several_streams_is_joined(load, document):
    document.pages[0].Contents = pikepdf.Array([document.make_stream(part) for part in (b"0 0", b"9 9 re f")])
    assert load().xobject.stream.data.split() == b"0 0 9 9 re f".split()


def test_names_and_strings_keep_their_bytes_and_cycles_end(load, document):
    odd = document.make_indirect(pikepdf.Object.parse(b"<</K#ff/V#20#e9/S(\xfe\xff\0a)/N 1.5>>"))
    odd.Self, odd.Owner = odd, document.pages[0].obj
    document.pages[0].Resources.Properties = odd
    copy = load().xobject.stream.dictionary["Resources"]["Properties"]
    assert copy.value == {"K\xff": "V \xe9", "S": b"\xfe\xff\0a", "N": 1.5, "Self": copy, "Owner": None}


def test_a_file_that_opens_without_a_password_is_decrypted(load):
    stream = load(encryption=pikepdf.Encryption(owner="o", user="")).xobject.stream
    assert zlib.decompress(stream.data) == b"0 0 10 10 re f"


def test_a_password_is_named_as_the_cause(load):
    with pytest.raises(ContentError, match=r"a\.pdf: the PDF file needs a password"):
        load(encryption=pikepdf.Encryption(owner="o", user="u"))


def test_an_absent_page_or_box_is_named(load):
    with pytest.raises(ContentError, match="no page 3 among its 2"):
        load(3)
    with pytest.raises(ContentError, match="has no 'shoebox'"):
        load(1, "shoebox")


def test_a_damaged_file_is_named(load, tmp_path):
    (tmp_path / "a.pdf").write_bytes(b"%PDF-1.4\nnothing more")
    with pytest.raises(ContentError, match=r"a\.pdf: the PDF file is damaged \(unable"):
        load()


def test_content_and_nesting_past_their_limits_are_refused(load, document, monkeypatch):
    document.pages[0].Contents = document.make_stream(b" " * 2000)
    document.pages[1].Resources.Deep = pikepdf.Object.parse(b"[" * 150 + b"]" * 150)
    monkeypatch.setattr(pdf, "LARGEST_CONTENT", 1000)
    with pytest.raises(ContentError, match="content is past the limit"):
        load(1)
    with pytest.raises(ContentError, match="nest more than 100 deep"):
        load(2)
