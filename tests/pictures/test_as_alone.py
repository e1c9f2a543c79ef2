"""Included pages and bitmaps look as they do in a viewer, in both output formats."""

import struct

import pikepdf
import PIL.Image
import pytest
from pikepdf import Array, Dictionary, Name
from pytest import approx

from dvipdf.graphics.color.colorimetry import SRGB_CHROMATICITIES, colorants_of
from dvipdf.graphics.color.profiles import gamma_profile
from tests.support.dvi import PT, Converted, down, dvi, special
from tests.support.pictures import chunk, pillow_file, png_file
from tests.support.printing import Printed

RED, WHITE = (255, 0, 0), (255, 255, 255)
SQUARE = b"1 0 0 rg 0 0 40 40 re f"


@pytest.fixture(params=[Converted, Printed])
def include(request, tmp_path):
    """Gives the colour at a point of the figure, and the warnings."""

    def include(figure, x=20, y=20):
        if isinstance(figure, pikepdf.Pdf):
            figure.save(tmp_path / "f")
        else:
            (tmp_path / "f").write_bytes(figure)
        width = "" if isinstance(figure, pikepdf.Pdf) else "width 40bp height 40bp"
        output = request.param(tmp_path, dvi(down(100 * PT) + special(f"pdf:image {width} (f)")))
        return output.picture().getpixel((72 + x, 172 - y)), output.warnings

    return include


@pytest.fixture
def figure():
    """A page with the layers /On and /Off."""
    pdf = pikepdf.new()
    on, off = (pdf.make_indirect(Dictionary(Type=Name.OCG, Name=name)) for name in ("on", "off"))
    pdf.Root.OCProperties = Dictionary(OCGs=[on, off], D=Dictionary(OFF=[off]))
    pdf.add_blank_page(page_size=(80, 80)).Resources = Dictionary(Properties=Dictionary(On=on, Off=off))
    return pdf


def paint(pdf, content):
    pdf.pages[0].Contents = pdf.make_stream(content)
    return pdf


def layers(pdf):
    return list(pdf.Root.OCProperties.OCGs)


def form(pdf, content=SQUARE, **entries):
    return pdf.make_stream(content, Subtype=Name.Form, BBox=[0, 0, 40, 40], **entries)


@pytest.mark.parametrize(
    ("content", "color"),
    [
        (b"/OC/On BDC %s EMC", RED),
        (b"/OC/Off BDC %s EMC", WHITE),
        (b"/OC/Off BDC /OC/On BDC /Span BMC EMC %s EMC EMC", WHITE),
        (b"/OC/Off BDC %s EMC 0 0 40 40 re f", RED),  # a hidden colour still counts
    ],
)
def test_marked_content_follows_its_layer(include, figure, content, color):
    assert include(paint(figure, content % SQUARE)) == (color, [])


@pytest.mark.parametrize(
    ("rule", "color"),
    [("AnyOn", RED), ("AllOn", WHITE), ("AnyOff", RED), ("AllOff", WHITE), ("And", RED), ("Or", WHITE)],
)
def test_a_form_follows_its_membership_dictionary(include, figure, rule, color):
    on, off = layers(figure)
    control = Dictionary(Type=Name.OCMD, OCGs=[on, off], P=Name("/" + rule))
    if rule in ("And", "Or"):
        first, second = (on, off) if rule == "And" else (off, on)
        control.VE = Array([Name("/" + rule), first, Array([Name.Not, second])])
    inner = Dictionary(XObject=Dictionary(Y=form(figure, OC=control)))
    figure.pages[0].Resources.XObject = Dictionary(X=form(figure, b"/Y Do", Resources=inner))
    assert include(paint(figure, b"/X Do")) == (color, [])


def test_a_layer_for_print_only_is_hidden_and_warned_of(include, figure):
    off = layers(figure)[1]
    off.Usage = Dictionary(Print=Dictionary(PrintState=Name.ON))
    figure.Root.OCProperties.D.AS = [Dictionary(Event=Name.Print, Category=[Name.Print], OCGs=[off])]
    color, (warning,) = include(paint(figure, b"/OC/Off BDC %s EMC" % SQUARE))
    assert color == WHITE and "'off' is for print only" in warning


def test_hidden_text_is_not_found_by_a_search(tmp_path, figure):
    font = Dictionary(Type=Name.Font, Subtype=Name.Type1, BaseFont=Name.Courier)
    figure.pages[0].Resources.Font = Dictionary(F=font)
    paint(figure, b"BT/F 9 Tf/OC/Off BDC(answer)Tj EMC 0 20 Td(question)Tj ET").save(tmp_path / "f.pdf")
    assert Converted(tmp_path, dvi(special("pdf:image (f.pdf)"))).text() == "question"


def test_nothing_shows_outside_the_media_box(include, figure):
    figure.pages[0].MediaBox, figure.pages[0].CropBox = [0, 0, 20, 80], [0, 0, 80, 80]
    assert [include(paint(figure, SQUARE), x)[0] for x in (10, 30)] == [RED, WHITE]


@pytest.mark.parametrize(
    ("flags", "layer", "color"), [(4, 0, RED), (0, 0, WHITE), (6, 0, WHITE), (4, 1, WHITE)]
)
def test_an_annotation_shows_if_it_prints(include, figure, flags, layer, color):
    states = Dictionary(N=Dictionary(Yes=form(figure)))
    stamp = Dictionary(Subtype=Name.Stamp, Rect=[60, 60, 80, 80], F=flags, AP=states, AS=Name.Yes)
    stamp.OC = layers(figure)[layer]
    figure.pages[0].Annots = [stamp]
    assert include(paint(figure, b"9 0 0 9 0 0 cm"), 70, 70) == (color, [])


def test_an_annotation_with_no_appearance_is_warned_of(include, figure):
    kinds = (Name.Highlight, Name.Link)
    figure.pages[0].Annots = [Dictionary(Subtype=kind, Rect=[0, 0, 9, 9], F=4) for kind in kinds]
    (warning,) = include(figure)[1]
    assert "'Highlight' annotation has no stored appearance" in warning


LINEAR = chunk(b"gAMA", struct.pack(">I", 100_000))
RED_AND_BLUE_EXCHANGED = chunk(
    b"cHRM", struct.pack(">8I", 31270, 32900, 15000, 6000, 30000, 60000, 64000, 33000)
)


@pytest.mark.parametrize(
    ("pixel", "color_type", "extra", "wanted"),
    [
        ((55,), 0, LINEAR, (128, 128, 128)),  # sRGB's 128 is 21.6% of white
        ((55, 255, 0), 2, LINEAR, (128, 255, 0)),
        ((55, 255, 0), 2, LINEAR + chunk(b"sRGB", b"\0"), (55, 255, 0)),
        ((55, 255, 0), 2, chunk(b"gAMA", struct.pack(">I", 45455)), (55, 255, 0)),
        ((255, 0, 0), 2, RED_AND_BLUE_EXCHANGED, (0, 0, 255)),
    ],
)
def test_png_gamma_and_chromaticities(include, pixel, color_type, extra, wanted):
    color, warnings = include(png_file([[pixel]], color_type, 8, extra=extra))
    assert color == approx(wanted, abs=5) and warnings == []


@pytest.mark.parametrize(
    ("extra", "words"),
    [
        (LINEAR[:-1] + b"?", "gAMA chunk is damaged"),
        (chunk(b"iCCP", b"name\0\0junk"), "iCCP chunk is damaged"),
        (chunk(b"cHRM", bytes(32)), "chromaticities are impossible"),
    ],
)
def test_colour_data_that_cannot_be_used_are_warned_of(include, extra, words):
    color, (warning,) = include(png_file([[RED]], 2, 8, extra=extra))
    assert color == RED and words in warning


def test_a_photograph_that_viewers_turn_is_warned_of(include):
    exif = PIL.Image.Exif()
    exif[0x112] = 6
    (warning,) = include(pillow_file("JPEG", exif=exif))[1]
    assert "angle=-90" in warning


def test_a_dos_eps_file_that_is_cut_short_is_warned_of(tmp_path):
    program = b"%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: 0 0 9 9\n0 0 9 9 rectfill\n"
    (tmp_path / "f.eps").write_bytes(b"\xc5\xd0\xd3\xc6" + struct.pack("<2I", 30, 999) + bytes(18) + program)
    (warning,) = Converted(tmp_path, dvi(special("psfile=f.eps"))).warnings
    assert "ends inside the PostScript" in warning


def test_a_malformed_annotation_spoils_only_itself(include, figure):
    figure.pages[0].Annots = [Dictionary(Subtype=Name.Stamp, Rect=[0, 0, Name.x, 9], F=4)]
    color, (warning,) = include(paint(figure, SQUARE))
    assert color == RED and "malformed annotation" in warning


@pytest.mark.parametrize("has_profile", [False, True])
def test_a_jpeg_that_only_its_component_names_mark_as_rgb(include, has_profile):
    linear = gamma_profile([1.0] * 3, colorants_of(SRGB_CHROMATICITIES))
    data = pillow_file("JPEG", color=(55, 255, 0), keep_rgb=True, icc_profile=linear * has_profile)
    color, warnings = include(data.replace(b"Adobe", b"Other"))
    assert color == approx((128 if has_profile else 55, 255, 0), abs=5) and warnings == []
