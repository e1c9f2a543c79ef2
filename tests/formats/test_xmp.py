"""XMP packets, read back by another XML parser."""

from xml.etree import ElementTree

import pytest

from dvipdf.formats.xmp import XmpPacket

RDF, DC = "http://www.w3.org/1999/02/22-rdf-syntax-ns#", "http://purl.org/dc/elements/1.1/"


@pytest.mark.parametrize("declaration", ["", 'xmlns:rdf="other"'])
def test_an_array_is_added_to_a_packet_that_has_its_own_prefix_for_rdf(declaration):
    packet = XmpPacket(
        f'<r:RDF xmlns:r="{RDF}"><r:Description xmlns:dc="{DC}" {declaration}/></r:RDF>'.encode()
    )
    packet.set("dc:title", "T")
    root = ElementTree.fromstring(packet.serialize())
    assert root.findtext(f".//{{{DC}}}title/{{{RDF}}}Alt/{{{RDF}}}li") == "T"
