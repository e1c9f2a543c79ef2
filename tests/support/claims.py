"""Specials that attach files, give metadata and claim standards."""

from tests.support.special_pages import rule

OPACITY = ["pdf:bxgstate <</ca .5>>", rule(9, 9), "pdf:exgstate"]
FILE = [
    "pdf:stream @data (x+y) <</Type/EmbeddedFile>>",
    "pdf:obj @file <</Type/Filespec/F(formula.tex)/EF<</F @data>>>>",
]


def packet(properties, attributes=""):
    return (
        '<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">'
        '<rdf:Description rdf:about="" xmlns:pdfaid="http://www.aiim.org/pdfa/ns/id/" '
        'xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:pdf="http://ns.adobe.com/pdf/1.3/" '
        'xmlns:art="http://example.org/art/" '
        f'xmlns:xmp="http://ns.adobe.com/xap/1.0/" {attributes}>{properties}'
        "</rdf:Description></rdf:RDF></x:xmpmeta>"
    )


def xmp(properties, attributes=""):
    """The specials that give a document an XMP packet."""
    return [
        f"pdf:stream @xmp ({packet(properties, attributes)}) <</Type/Metadata/Subtype/XML>>",
        "pdf:put @catalog <</Metadata @xmp>>",
    ]


def claim(level, properties=""):
    """The specials with which a document says that it is PDF/A of a level such as 2b."""
    conformance = f"<pdfaid:conformance>{level[1:].upper()}</pdfaid:conformance>" if level[1:] else ""
    return xmp(f"<pdfaid:part>{level[0]}</pdfaid:part>{conformance}{properties}")


def tags(element="", root=""):
    """A structure tree of one element. The arguments are further entries."""
    return [
        f"pdf:obj @element <</Type/StructElem/S/Formula/P @root {element}>>",
        f"pdf:obj @root <</Type/StructTreeRoot/K @element {root}>>",
        "pdf:put @catalog <</StructTreeRoot @root/MarkInfo<</Marked true>>>>",
    ]


def annotation(entries):
    return f"pdf:ann width 20bp height 20bp <<{entries}>>"
