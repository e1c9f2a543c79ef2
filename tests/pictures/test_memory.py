"""Pictures leave memory with their page, are still stored once, and cost PostScript nothing."""

import base64
import io
import random
import tempfile
import tracemalloc
import zlib

import pikepdf
import pypdfium2
import pytest
from PIL import Image

from dvipdf.devices.postscript import spool
from dvipdf.graphics import shelf
from dvipdf.job.convert import Converter
from dvipdf.job.settings import settings_from_options
from dvipdf.postscript import budget
from dvipdf.postscript.errors import BudgetError
from tests.support.commands import dvipdf, rules_dvi

SIDE = 160
SIZE = 3 * SIDE * SIDE
DRAWING = b'" 0 0 moveto 1 1 20000 {dup 100 div exch sin lineto} for stroke'
PSFILE, PDF_IMAGE = "psfile={} llx=0 lly=0 urx=256 ury=256", "pdf:image ({})"
EACH_ROUTE = pytest.mark.parametrize("special", [PSFILE, PDF_IMAGE], ids=["dvips", "dvipdfmx"])


def samples(seed, side=SIDE):
    return random.Random(seed).randbytes(3 * side * side)


def eps_file(data, side):
    head = b"%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: 0 0 256 256\n256 256 scale\n"
    image = b"%d %d 8 [%d 0 0 -%d 0 %d]" % ((side,) * 5)
    source = b" currentfile /ASCII85Decode filter /FlateDecode filter false 3 colorimage\n"
    return head + image + source + base64.a85encode(zlib.compress(data), wrapcol=75) + b"~>\n%%EOF\n"


def write_picture(path, data, side=SIDE):
    if path.suffix == ".eps":
        path.write_bytes(eps_file(data, side))
    elif path.suffix == ".pdf":
        figure = pikepdf.new()
        page = figure.add_blank_page(page_size=(256, 256))
        entries = {"Width": side, "Height": side, "BitsPerComponent": 8}
        image = figure.make_stream(
            data, Subtype=pikepdf.Name.Image, ColorSpace=pikepdf.Name.DeviceRGB, **entries
        )
        page.Resources = {"/XObject": {"/I": image}}
        page.Contents = figure.make_stream(b"256 0 0 256 0 0 cm /I Do")
        figure.save(path)
    else:
        Image.frombytes("RGB", (side, side), data).save(path)


def book(pages):
    """A DVI file with the specials of each page, which stand 5 inches below the origin."""
    one = rules_dvi(len(pages), [b"@" * 255, b"@" * 255])
    placeholder = (b"\xef\xff" + b"@" * 255) * 2
    for specials in pages:
        commands = b"\xa0" + (360 << 16).to_bytes(4, "big")
        commands += b"".join(bytes([239, len(special)]) + special for special in specials)
        one = one.replace(placeholder, commands.ljust(len(placeholder), b"\x8a"), 1)
    return one


def photo_book(folder, special, suffix, order, also=()):
    for number in set(order):
        write_picture(folder / f"p{number}.{suffix}", samples(number))
    pages = [[special.format(f"p{number}.{suffix}").encode(), *also] for number in order]
    (folder / "book.dvi").write_bytes(book(pages))
    return str(folder / "book.dvi")


def held_after_pages(source, **options):
    """Python's memory after each page."""
    held = []
    settings = settings_from_options(**options)
    tracemalloc.start()
    try:
        result = Converter(settings).convert(
            source,
            source + ".out",
            None,
            lambda *_: held.append(tracemalloc.get_traced_memory()[0]),
        )
    finally:
        tracemalloc.stop()
    assert [str(warning) for warning in result.warnings] == []
    return held


@pytest.fixture
def no_room(monkeypatch):
    monkeypatch.setattr(shelf, "KEPT_IN_MEMORY", 0)
    monkeypatch.setattr(spool, "_IN_MEMORY", 1)


OUTPUTS = {
    "pdf": {"compression": 0},
    "ps": {"format": "ps"},
    "gray": {"colors": "gray", "compression": 0},
    "gray-ps": {"colors": "gray", "format": "ps"},
    "archive": {"standard": "pdfa-2b", "compression": 0},
    "booklet": {"booklet": True, "compression": 0},
}


@pytest.mark.parametrize("output", OUTPUTS)
@EACH_ROUTE
@pytest.mark.parametrize("suffix", ["png", "pdf", "eps"])
def test_memory_does_not_grow_with_the_pictures_of_earlier_pages(tmp_path, no_room, suffix, special, output):
    options = OUTPUTS[output]
    held_after_pages(photo_book(tmp_path, special, suffix, [0]), **options)  # imports what is needed
    held = held_after_pages(photo_book(tmp_path, special, suffix, range(5)), **options)
    assert held[4] - held[1] < SIZE


def test_a_redrawn_vector_figure_is_freed_with_its_page(tmp_path, no_room):
    for number in range(6):
        figure = pikepdf.new()
        page = figure.add_blank_page(page_size=(256, 256))
        lines = b"".join(b"%d %d m 9 %d l S\n" % (at % 250, number, at // 9) for at in range(1500))
        form = figure.make_stream(lines, Subtype=pikepdf.Name.Form, BBox=[0, 0, 256, 256])
        page.Resources, page.Contents = {"/XObject": {"/F": form}}, figure.make_stream(b"/F Do")
        figure.save(tmp_path / f"p{number}.pdf")
    (tmp_path / "book.dvi").write_bytes(book([[b"pdf:image (p%d.pdf)" % number] for number in range(6)]))
    held = held_after_pages(str(tmp_path / "book.dvi"), standard="pdfa-2b", compression=0)
    assert held[5] - held[2] < 1500 * 100  # a recorded line takes several hundred bytes


def stored_images(path):
    with pikepdf.open(path) as pdf:
        streams = [entry for entry in pdf.objects if isinstance(entry, pikepdf.Stream)]
        return [
            pikepdf.PdfImage(stream).as_pil_image().tobytes()
            for stream in streams
            if stream.get("/Subtype") == "/Image"
        ]


@pytest.mark.parametrize(
    "options", [{}, {"standard": "pdfa-2b"}, {"colors": "gray"}, {"nup": "2x1"}], ids=str
)
@EACH_ROUTE
@pytest.mark.parametrize("suffix", ["png", "pdf", "eps"])
def test_a_picture_that_comes_again_is_stored_once(tmp_path, no_room, suffix, special, options):
    source = photo_book(tmp_path, special, suffix, [0, 1, 0, 1, 0])
    Converter(settings_from_options(**options)).convert(source, str(tmp_path / "book.pdf"))
    stored = stored_images(tmp_path / "book.pdf")
    assert len(stored) == 2
    assert "colors" in options or sorted(stored) == sorted([samples(0), samples(1)])


@pytest.mark.parametrize("suffix", ["png", "pdf", "eps"])
def test_postscript_output_is_the_same_from_memory_from_disk_and_with_no_disk(tmp_path, monkeypatch, suffix):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1")
    source = photo_book(tmp_path, PDF_IMAGE, suffix, [0, 1, 0, 1, 0])

    def output():
        out = io.BytesIO()
        Converter(settings_from_options(format="ps")).convert(source, out)
        return out.getvalue()

    from_memory = output()
    assert len(from_memory) < 4.5 * SIZE * 5 / 4  # each is written on its first page and once in the setup
    monkeypatch.setattr(shelf, "KEPT_IN_MEMORY", 0)
    assert output() == from_memory
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "nowhere"))
    assert output() == from_memory


def test_a_later_page_of_a_shelved_pdf_file_is_read(tmp_path, no_room):
    both = pikepdf.new()
    for number in range(2):
        write_picture(tmp_path / f"p{number}.pdf", samples(number))
        both.pages.extend(pikepdf.open(tmp_path / f"p{number}.pdf").pages)
    both.save(tmp_path / "both.pdf")
    (tmp_path / "book.dvi").write_bytes(book([[b"pdf:image page %d (both.pdf)" % page] for page in (1, 2)]))
    Converter(settings_from_options()).convert(str(tmp_path / "book.dvi"), str(tmp_path / "book.pdf"))
    assert sorted(stored_images(tmp_path / "book.pdf")) == sorted([samples(0), samples(1)])


@EACH_ROUTE
@pytest.mark.parametrize("suffix", ["ppm", "pdf", "eps"])
def test_pictures_do_not_count_against_the_memory_of_postscript(tmp_path, suffix, special):
    """One page has four pictures of 12 MB, or of 3 MB that cannot be compressed, and 10 MB are allowed."""
    for number in range(4):
        data, side = (
            (bytes([number]) * 12_000_000, 2000) if suffix == "eps" else (samples(number, 1000), 1000)
        )
        write_picture(tmp_path / f"p{number}.{suffix}", data, side)
    pictures = [special.format(f"p{number}.{suffix}").encode() for number in range(4)]
    (tmp_path / "book.dvi").write_bytes(book([[DRAWING, *pictures, DRAWING], [DRAWING]]))
    run = dvipdf("-q", "--strict", "--set", "limits.postscript_megabytes=10", "book", cwd=tmp_path)
    assert (run.returncode, run.stderr) == (0, b"")
    with pypdfium2.PdfDocument((tmp_path / "book.pdf").read_bytes()) as pdf:
        kinds = [part.type for page in pdf for part in page.get_objects()]
    assert kinds.count(pypdfium2.raw.FPDF_PAGEOBJ_IMAGE) == 4


def test_a_process_that_has_shrunk_gives_code_no_more_room(monkeypatch):
    monkeypatch.setattr(budget, "resident_bytes", lambda: 300 << 20)
    account = budget.Budget(budget.PostScriptLimits(megabytes=10))
    monkeypatch.setattr(budget, "resident_bytes", lambda: 200 << 20)
    with pytest.raises(BudgetError):
        account.charge(40 << 20)


def test_pictures_give_runaway_code_no_more_room(tmp_path):
    write_picture(tmp_path / "p.eps", bytes(3_000_000), 1000)
    hoard = b"ps: true setglobal globaldict dup length 500000 array put false setglobal"
    (tmp_path / "book.dvi").write_bytes(book([[PSFILE.format("p.eps").encode(), hoard]] * 20))
    run = dvipdf("--set", "limits.postscript_megabytes=20", "book", cwd=tmp_path)
    assert b"the memory limit of 20 MB" in run.stderr
