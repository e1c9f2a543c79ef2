"""XMP metadata (ISO 16684-1): reads and changes the simple properties of a packet."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Final
from xml.dom import minidom
from xml.parsers.expat import ExpatError

from dvipdf.errors import FormatError

_RDF: Final = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
_XMLNS: Final = "http://www.w3.org/2000/xmlns/"
_NAMESPACES: Final = {
    "dc": "http://purl.org/dc/elements/1.1/",
    "pdf": "http://ns.adobe.com/pdf/1.3/",
    "pdfaid": "http://www.aiim.org/pdfa/ns/id/",
    "pdfx": "http://ns.adobe.com/pdfx/1.3/",
    "pdfxid": "http://www.npes.org/pdfx/ns/id/",
    "xmp": "http://ns.adobe.com/xap/1.0/",
    "xmpMM": "http://ns.adobe.com/xap/1.0/mm/",
}
_ARRAYS: Final = {"dc:title": "Alt", "dc:description": "Alt", "dc:creator": "Seq"}
_EMPTY: Final = f'<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="{_RDF}">\n</rdf:RDF></x:xmpmeta>'
_WRAPPER: Final = '<?xpacket begin="\ufeff" id="W5M0MpCehiHzreSzNTczkc9d"?>\n{}\n<?xpacket end="w"?>'
MAX_TAGS: Final = 100_000


class Packet:
    """An XMP packet, empty unless `data` is given. Properties are named with their usual prefix: dc:title."""

    def __init__(self, data: bytes | None = None) -> None:
        text = _EMPTY if data is None else _decoded(data)
        if "<!DOCTYPE" in text or text.count("<") > MAX_TAGS:
            raise FormatError("XMP", None, f"it has a DOCTYPE, or more than {MAX_TAGS} tags")
        try:
            self._document = minidom.parseString(re.sub(r"<\?xml\s[^>]*>", "", text).strip("\0 \n\r"))
            self._root = self._document.getElementsByTagNameNS(_RDF, "RDF")[0]
            self.serialize()
        except (ExpatError, RecursionError, IndexError, ValueError) as error:
            cause = str(error) if isinstance(error, ExpatError) else "it is not RDF"
            raise FormatError("XMP", None, cause) from None

    def get(self, name: str) -> list[str]:
        """The items of an array, or a simple value alone. Those that are blank are left out."""
        for _, node in self._find(name):
            if isinstance(node, minidom.Attr):
                texts = [node.value]
            else:
                texts = [_text(item) for item in node.getElementsByTagNameNS(_RDF, "li") or [node]]
            return [text for text in texts if text.strip()]
        return []

    def count(self) -> int:
        """The number of properties."""
        return sum(1 for _ in self._properties())

    def remove(self, name: str) -> None:
        for description, node in list(self._find(name)):
            if isinstance(node, minidom.Attr):
                description.removeAttributeNode(node)
            else:
                description.removeChild(node)

    def set(self, name: str, value: str) -> None:
        if self.get(name) == [value]:
            return
        self.remove(name)
        document, prefix = self._document, name.partition(":")[0]
        element = inner = document.createElementNS(_NAMESPACES[prefix], name)
        if name in _ARRAYS:
            array = element.appendChild(document.createElementNS(_RDF, f"rdf:{_ARRAYS[name]}"))
            inner = array.appendChild(document.createElementNS(_RDF, "rdf:li"))
            if _ARRAYS[name] == "Alt":
                inner.setAttribute("xml:lang", "x-default")
        inner.appendChild(document.createTextNode(value))
        description = self._description_for(prefix)
        description.appendChild(element)
        description.appendChild(document.createTextNode("\n"))

    def serialize(self) -> bytes:
        assert self._document.documentElement is not None
        return _WRAPPER.format(self._document.documentElement.toxml()).encode("utf-8")

    def _descriptions(self) -> list[minidom.Element]:
        return [node for node in self._root.childNodes if isinstance(node, minidom.Element)]

    def _description_for(self, prefix: str) -> minidom.Element:
        """The rdf:Description that declares a namespace. It is added if there is none."""
        others = self._descriptions()
        inherited = _RDF if self._root.prefix == "rdf" else None
        for description in others:
            # The arrays that are added use the prefix rdf, which a packet may lack or use otherwise.
            rdf = description.getAttribute("xmlns:rdf") or inherited
            if rdf == _RDF and description.getAttribute(f"xmlns:{prefix}") == _NAMESPACES[prefix]:
                return description
        description = self._document.createElementNS(_RDF, "rdf:Description")
        description.setAttributeNS(
            _RDF, "rdf:about", others[0].getAttributeNS(_RDF, "about") if others else ""
        )
        description.setAttributeNS(_XMLNS, f"xmlns:{prefix}", _NAMESPACES[prefix])
        if self._root.prefix != "rdf":
            description.setAttributeNS(_XMLNS, "xmlns:rdf", _RDF)
        self._root.appendChild(description)
        self._root.appendChild(self._document.createTextNode("\n"))
        return description

    def _properties(self) -> Iterator[tuple[minidom.Element, minidom.Element | minidom.Attr]]:
        """Each property with its description. A simple one may be written as an attribute."""
        for description in self._descriptions():
            for node in [*description.attributes.values(), *description.childNodes]:
                if isinstance(node, (minidom.Element, minidom.Attr)) and node.namespaceURI not in (
                    _RDF,
                    _XMLNS,
                ):
                    yield description, node

    def _find(self, name: str) -> Iterator[tuple[minidom.Element, minidom.Element | minidom.Attr]]:
        prefix, _, local = name.partition(":")
        for description, node in self._properties():
            if node.localName == local and node.namespaceURI == _NAMESPACES[prefix]:
                yield description, node


def _text(element: minidom.Element) -> str:
    return "".join([node.data for node in element.childNodes if isinstance(node, minidom.Text)])


def _decoded(data: bytes) -> str:
    try:
        return data.decode("utf-16" if data.startswith((b"\xfe\xff", b"\xff\xfe")) else "utf-8-sig")
    except UnicodeDecodeError:
        raise FormatError("XMP", None, "it is not in UTF-8") from None
