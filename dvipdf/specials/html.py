"""HyperTeX's `html:` specials: links, anchors and the base address."""

from __future__ import annotations

import re
from urllib.parse import quote_from_bytes, urljoin

from dvipdf.document.navigation import Destination
from dvipdf.formats.pdf.objects import Dictionary
from dvipdf.hints import Final
from dvipdf.specials.context import Context
from dvipdf.specials.dialect import Dialect, SpecialError
from dvipdf.specials.links import Links

_TAG: Final = re.compile(rb"html:\s*<\s*(/?[a-z]+)(.*)>", re.DOTALL | re.IGNORECASE)
_ATTRIBUTE: Final = re.compile(
    rb"""(?<![a-z])([a-z]+)\s*=\s*(?:"([^"]*)"?|'([^']*)'?|(\S+))""", re.IGNORECASE
)
_KEPT_IN_ADDRESS: Final = "!#$%&'()*+,/:;=?@[]~"
_ROOM_ABOVE_ANCHOR: Final = 12.0  # so that the reader shows the line that the anchor stands on
_MARGIN: Final = 1.0


class HtmlDialect(Dialect):
    """Turns `<a href>` into link annotations and `<a name>` into destinations."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._links = context.part(Links)
        self._open: list[bool] = []  # for each <a> not yet closed, whether it is a link
        self._base = ""

    def run(self, text: bytes) -> None:
        tag = _TAG.match(text)
        if tag is None:
            raise SpecialError("expected an HTML tag")
        name = tag[1].lower()
        attributes = {key.lower(): b"".join(values) for key, *values in _ATTRIBUTE.findall(tag[2])}
        if name == b"a":
            self._open_anchor(attributes)
        elif name == b"/a":
            if self._open and self._open.pop():
                self._links.end()
        elif name == b"base":
            self._base = _address(attributes.get(b"href", b""))
        else:
            self.context.notices.warn("ignored-special", f"the HTML tag <{name[:20].decode()}> is ignored")

    def end_document(self) -> None:
        self._links.finish()

    def _open_anchor(self, attributes: dict[bytes, bytes]) -> None:
        self._open.append(False)
        name = attributes.get(b"name", attributes.get(b"id"))
        if name and not self.context.page.skipping:
            x, y = self.context.point()
            place = Destination(self.context.page.sheet.index, ["XYZ", x, y + _ROOM_ABOVE_ANCHOR, None])
            self.context.document_data.add_name("Dests", name, place.as_array())
        if target := attributes.get(b"href"):
            # No border: a printer's driver ignores these specials, so documents style their own links.
            self._links.begin({"Subtype": "Link", "Border": [0, 0, 0], **self._target(target)}, _MARGIN)
            self._open[-1] = True

    def _target(self, target: bytes) -> Dictionary:
        if target.startswith(b"#"):
            return {"Dest": target[1:]}
        try:
            address = urljoin(self._base, _address(target))
        except ValueError as error:
            raise SpecialError(f"the address is wrong ({error})") from None
        return {"A": {"S": "URI", "URI": address.encode("ascii")}}


def _address(written: bytes) -> str:
    return quote_from_bytes(written.strip().replace(b"&amp;", b"&"), _KEPT_IN_ADDRESS)
