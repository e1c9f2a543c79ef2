"""The writer mends nothing, and gives no claim to a file with anything that the filters have missed."""

import zlib

import pytest

from dvipdf.devices.pdf.conformance import Conformance
from dvipdf.devices.pdf.standards.checks import FileChecks
from dvipdf.devices.pdf.standards.verdict import Verdict
from dvipdf.document.data import DocumentData
from dvipdf.document.findings import ConformanceError, Findings, StandardChoice
from dvipdf.document.standards import named_standard
from dvipdf.formats.pdf.objects import Shared, Stream
from dvipdf.graphics.color.profiles import srgb
from dvipdf.notices import Notices
from tests.support.pdf_device import write
from tests.support.special_pages import converted, picture, rule

FORM = {"Subtype": "Form", "BBox": [0, 0, 1, 1]}
XMP = b"""<x:xmpmeta xmlns:x="adobe:ns:meta/">
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
<rdf:Description xmlns:my="urn:my" my:own="1"/></rdf:RDF></x:xmpmeta>"""


def written(catalog):
    """A PDF/A-2b file from the writer alone."""
    conformance, data = Conformance("1.7", Notices()), DocumentData()
    conformance.rules = FileChecks(Findings(StandardChoice(named_standard("pdfa-2b")), Notices()), srgb())
    conformance.verdict = Verdict(conformance.rules)
    data.catalog = catalog
    return write(data=data, conformance=conformance)


def test_a_sound_file_gets_the_claim():
    form = Stream({**FORM, "Filter": "FlateDecode"}, zlib.compress(b"1 0 0 rg"))
    assert b"<pdfaid:part>2<" in written({"Own": Shared(form)})


@pytest.mark.parametrize(
    ("value", "words"),
    [
        ({"A": {"S": "JavaScript"}}, "/A could not"),
        ({"TR": "Identity"}, "/TR could not"),
        (Stream({"Subtype": "Image", "Interpolate": True}, b""), "/Interpolate could not"),
        (Stream({"Filter": "LZWDecode"}, b""), "LZWDecode"),
        (Stream(FORM, b"0 0 0 1 k"), "CMYK colour does not suit"),
        ({"ShadingType": 2, "ColorSpace": "DeviceCMYK"}, "CMYK colour does not suit"),
        ({"ColorSpace": ["ICCBased", Stream({"N": 3}, b"none")]}, "damaged ICC profile"),
        ({"Subtype": "Link", "Rect": [0, 0, 1, 1]}, "not printed"),
        ({"Subtype": "Text", "Rect": [0, 0, 1, 1], "F": 4}, "no appearance"),
    ],
)
def test_the_writer_refuses_what_was_not_mended(value, words):
    with pytest.raises(ConformanceError, match=words):
        written({"Own": Shared(value)})


def test_the_writer_refuses_xmp_that_keeps_to_no_schema():
    with pytest.raises(ConformanceError, match="XMP that keeps to no schema"):
        written({"Metadata": Stream({}, XMP)})


def test_objects_that_a_later_page_defines_are_mended(tmp_path):
    first = ["pdf:ann width 9bp height 9bp <</Subtype/Link/A @act>>", "pdf:put @thispage <</AA @events>>"]
    last = ["pdf:obj @act <</S/JavaScript/JS(1)>>", "pdf:obj @events <</O <</S/Named/N/NextPage>> >>"]
    pdf, _ = converted(tmp_path, first, last, standard="pdfa-2b")
    page = pdf.pages[0]
    assert "/AA" not in page and "/A" not in page.Annots[0] and page.Annots[0].F == 4


def test_an_appearance_is_drawn_for_the_mirrored_annotation(tmp_path):
    annotation = "<</Subtype/Line/Rect[10 10 90 90]/L[10 10 90 90]/C[1 0 0]/BS<</W 9>> >>"
    line = f"pdf:put @thispage <</Annots[{annotation}]>>"
    pdf, _ = converted(tmp_path, [line, rule(1, 1)], standard="pdfa-2b", mirror=True)
    page = picture(pdf.filename, scale=1)
    assert page.getpixel((page.width - 25, page.height - 25)) == (255, 0, 0)
    assert page.getpixel((page.width - 75, page.height - 25)) == (255, 255, 255)
