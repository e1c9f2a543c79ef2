"""XMP metadata (ISO 16684-1): reads the properties of a packet, and changes the simple ones."""

from __future__ import annotations

import re
from xml.dom import minidom
from xml.parsers.expat import ExpatError

from dvipdf.errors import FormatError
from dvipdf.formats.text import decode_text
from dvipdf.hints import Final

_RDF: Final = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
_XMLNS: Final = "http://www.w3.org/2000/xmlns/"
_XML: Final = "http://www.w3.org/XML/1998/namespace"
_PDFA: Final = "http://www.aiim.org/pdfa/ns/"
NAMESPACES: Final = {
    "dc": "http://purl.org/dc/elements/1.1/",
    "pdf": "http://ns.adobe.com/pdf/1.3/",
    "pdfaExtension": _PDFA + "extension/",
    "pdfaid": "http://www.aiim.org/pdfa/ns/id/",
    "pdfuaid": "http://www.aiim.org/pdfua/ns/id/",
    "pdfx": "http://ns.adobe.com/pdfx/1.3/",
    "pdfxid": "http://www.npes.org/pdfx/ns/id/",
    "photoshop": "http://ns.adobe.com/photoshop/1.0/",
    "xmp": "http://ns.adobe.com/xap/1.0/",
    "xmpMM": "http://ns.adobe.com/xap/1.0/mm/",
    "xmpRights": "http://ns.adobe.com/xap/1.0/rights/",
    "xmpTPg": "http://ns.adobe.com/xap/1.0/t/pg/",
}
_ARRAYS: Final = {"dc:title": "Alt", "dc:description": "Alt", "dc:creator": "Seq"}
_EMPTY: Final = f'<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="{_RDF}">\n</rdf:RDF></x:xmpmeta>'
_WRAPPER: Final = '<?xpacket begin="\ufeff" id="W5M0MpCehiHzreSzNTczkc9d"?>\n{}\n<?xpacket end="w"?>'
MAX_TAGS: Final = 100_000


class XmpProperty:
    """A property of a packet, a field of a structure or an item of an array."""

    def __init__(self, owner: minidom.Element, node: minidom.Element | minidom.Attr) -> None:
        self._owner = owner
        self.node = node
        self.name = str(node.nodeName)
        self.key = (node.namespaceURI or "", node.localName or "")

    def remove(self) -> None:
        if isinstance(self.node, minidom.Attr):
            self._owner.removeAttributeNode(self.node)
        else:
            self._owner.removeChild(self.node)

    def text(self) -> str | None:
        """A simple value. An array or a structure has none."""
        if isinstance(self.node, minidom.Attr):
            return self.node.value
        return None if _children(self.node) or self.fields() else _text(self.node)

    def language(self) -> str:
        return "" if isinstance(self.node, minidom.Attr) else self.node.getAttribute("xml:lang")

    def array_kind(self) -> str | None:
        """bag, seq or alt, if the value is an array."""
        arrays = self.containers("Bag", "Seq", "Alt")
        return str(arrays[0].localName).lower() if arrays else None

    def items(self) -> list[XmpProperty]:
        arrays = self.containers("Bag", "Seq", "Alt")
        return [XmpProperty(array, item) for array in arrays for item in _children(array)]

    def fields(self) -> dict[str, XmpProperty]:
        """The fields of a structure, by their names without a prefix."""
        owners = [] if isinstance(self.node, minidom.Attr) else [self.node, *self.containers("Description")]
        return {field.key[1]: field for owner in owners for field in _properties_of(owner)}

    def containers(self, *names: str) -> list[minidom.Element]:
        children = [] if isinstance(self.node, minidom.Attr) else _children(self.node)
        return [child for child in children if child.namespaceURI == _RDF and child.localName in names]


class XmpPacket:
    """An XMP packet, empty unless `data` is given. Properties are named with their usual prefix: dc:title."""

    def __init__(self, data: bytes | None = None) -> None:
        try:
            text = _EMPTY if data is None else decode_text(data, "strict")
            if "<!DOCTYPE" in text or text.count("<") > MAX_TAGS:
                raise FormatError("XMP", None, f"it has a DOCTYPE, or more than {MAX_TAGS} tags")
            self._document = minidom.parseString(re.sub(r"<\?xml\s[^>]*>", "", text).strip("\0 \n\r"))
            self._root = self._document.getElementsByTagNameNS(_RDF, "RDF")[0]
            self.serialize()
        except UnicodeDecodeError:
            raise FormatError("XMP", None, "it is not in UTF-8") from None
        except (ExpatError, RecursionError, IndexError, ValueError) as error:
            cause = str(error) if isinstance(error, ExpatError) else "it is not RDF"
            raise FormatError("XMP", None, cause) from None

    def get(self, name: str) -> list[str]:
        """The items of an array, or a simple value alone. Those that are blank are left out."""
        for node in [found.node for found in self._find(name)]:
            if isinstance(node, minidom.Attr):
                texts = [node.value]
            else:
                texts = [_text(item) for item in node.getElementsByTagNameNS(_RDF, "li") or [node]]
            return [text for text in texts if text.strip()]
        return []

    def properties(self) -> list[XmpProperty]:
        return [found for description in self._descriptions() for found in _properties_of(description)]

    def remove(self, name: str) -> None:
        for found in self._find(name):
            found.remove()

    def unify(self) -> None:
        """Make the descriptions agree on what they are about, and give each property once (7.4 and 6.2)."""
        descriptions = self._descriptions()
        subjects = {description.getAttributeNS(_RDF, "about") for description in descriptions}
        for description in descriptions if len(subjects) > 1 else []:
            if about := description.getAttributeNodeNS(_RDF, "about"):
                about.value = ""
        first: dict[tuple[str, str], XmpProperty] = {}
        for found in self.properties():
            if first.setdefault(found.key, found) is not found:
                found.remove()

    def set(self, name: str, value: str) -> None:
        if self.get(name) == [value]:
            return
        self.remove(name)
        document, prefix = self._document, name.partition(":")[0]
        element = inner = document.createElementNS(NAMESPACES[prefix], name)
        if name in _ARRAYS:
            array = element.appendChild(document.createElementNS(_RDF, f"rdf:{_ARRAYS[name]}"))
            inner = array.appendChild(document.createElementNS(_RDF, "rdf:li"))
            if _ARRAYS[name] == "Alt":
                inner.setAttribute("xml:lang", "x-default")
        inner.appendChild(document.createTextNode(value))
        description = self._description_for(prefix)
        description.appendChild(element)
        description.appendChild(document.createTextNode("\n"))

    def declare_schema(self, prefix: str, title: str, properties: dict[str, tuple[str, str]]) -> None:
        """Add an extension schema of PDF/A, with each property's type and meaning (ISO 19005-2, 6.6.2.3)."""
        if not self._find("pdfaExtension:schemas"):
            schemas = self._document.createElementNS(NAMESPACES["pdfaExtension"], "pdfaExtension:schemas")
            schemas.appendChild(self._document.createElementNS(_RDF, "rdf:Bag"))
            self._description_for("pdfaExtension").appendChild(schemas)
        found = self._find("pdfaExtension:schemas")[0]
        for schema in found.items():
            if "prefix" in (fields := schema.fields()) and fields["prefix"].text() == prefix:
                schema.remove()
        declarations = "".join(
            '<rdf:li rdf:parseType="Resource">'
            + _fields("pdfaProperty", name=name, valueType=kind, category="internal", description=meaning)
            + "</rdf:li>"
            for name, (kind, meaning) in properties.items()
        )
        declared = {"schema": title, "namespaceURI": NAMESPACES[prefix], "prefix": prefix}
        item = minidom.parseString(
            f'<rdf:li rdf:parseType="Resource" xmlns:rdf="{_RDF}" xmlns:pdfaSchema="{_PDFA}schema#" '
            f'xmlns:pdfaProperty="{_PDFA}property#">'
            + _fields("pdfaSchema", **declared, property=f"<rdf:Seq>{declarations}</rdf:Seq>")
            + "</rdf:li>"
        ).documentElement
        assert item is not None
        for array in found.containers("Bag"):
            array.appendChild(self._document.importNode(item, True))

    def serialize(self) -> bytes:
        assert self._document.documentElement is not None
        return _WRAPPER.format(self._document.documentElement.toxml()).encode("utf-8")

    def _descriptions(self) -> list[minidom.Element]:
        return _children(self._root)

    def _description_for(self, prefix: str) -> minidom.Element:
        """The rdf:Description that declares a namespace. It is added if there is none."""
        others = self._descriptions()
        inherited = _RDF if self._root.prefix == "rdf" else None
        for description in others:
            # The arrays that are added use the prefix rdf, which a packet may lack or use otherwise.
            rdf = description.getAttribute("xmlns:rdf") or inherited
            if rdf == _RDF and description.getAttribute(f"xmlns:{prefix}") == NAMESPACES[prefix]:
                return description
        description = self._document.createElementNS(_RDF, "rdf:Description")
        description.setAttributeNS(
            _RDF, "rdf:about", others[0].getAttributeNS(_RDF, "about") if others else ""
        )
        description.setAttributeNS(_XMLNS, f"xmlns:{prefix}", NAMESPACES[prefix])
        if self._root.prefix != "rdf":
            description.setAttributeNS(_XMLNS, "xmlns:rdf", _RDF)
        self._root.appendChild(description)
        self._root.appendChild(self._document.createTextNode("\n"))
        return description

    def _find(self, name: str) -> list[XmpProperty]:
        prefix, _, local = name.partition(":")
        return [found for found in self.properties() if found.key == (NAMESPACES[prefix], local)]


def _fields(namespace: str, **values: str) -> str:
    return "".join(f"<{namespace}:{name}>{value}</{namespace}:{name}>" for name, value in values.items())


def _children(element: minidom.Element) -> list[minidom.Element]:
    return [node for node in element.childNodes if isinstance(node, minidom.Element)]


def _properties_of(owner: minidom.Element) -> list[XmpProperty]:
    """The properties of a description, or the fields of a structure. A simple one may be an attribute."""
    return [
        XmpProperty(owner, node)
        for node in [*owner.attributes.values(), *_children(owner)]
        if isinstance(node, (minidom.Element, minidom.Attr)) and node.namespaceURI not in (_RDF, _XMLNS, _XML)
    ]


def _text(element: minidom.Element) -> str:
    return "".join([node.data for node in element.childNodes if isinstance(node, minidom.Text)])
