"""Adobe's character collections, such as Adobe-Japan1, and the Unicode text of their CIDs."""

from __future__ import annotations

from functools import cached_property

from dvipdf.fonts.cid.cmaps import CMapFiles
from dvipdf.fonts.cid.sequences import VARIATION_SELECTORS
from dvipdf.formats.cmap import CMap
from dvipdf.hints import Final

# How the names of a collection's Unicode CMaps begin (Adobe Technical Note 5094).
_UNICODE_CMAPS: Final = {
    "Japan1": "UniJIS",
    "GB1": "UniGB",
    "CNS1": "UniCNS",
    "Korea1": "UniKS",
    "KR": "UniAKR",
}
_PROPORTIONAL_KANA: Final = range(15449, 16193)  # of Adobe-Japan1 (Adobe Technical Note 5078)


class CharacterCollection:
    """A character collection, which the CMaps of the TeX installation relate to Unicode."""

    def __init__(self, ordering: str, cmaps: CMapFiles) -> None:
        self.ordering = ordering
        self._cmaps = cmaps

    @property
    def unicode_map_name(self) -> str:
        return f"Adobe-{self.ordering}-UCS2"

    def has_texts(self) -> bool:
        return self._to_unicode is not None or bool(self._characters)

    def text(self, cid: int) -> str:
        """The text that a CID stands for, or "" if that is unknown."""
        # With a variation selector, a search for the plain character would fail in most readers.
        return self.sequence(cid).translate(VARIATION_SELECTORS)

    def sequence(self, cid: int) -> str:
        """The text of a CID, with the variation selector that tells its glyph from others."""
        if self._to_unicode is None:
            return self._characters.get(cid, "")
        found = self._to_unicode.look_up(cid.to_bytes(2))
        text = found[1].decode("utf-16-be", "ignore") if found and isinstance(found[1], bytes) else ""
        return text.strip("\0\ufffd")

    def cid(self, text: str, vertical: bool) -> int:
        """The CID of a character's usual glyph, or of a sequence. It is 0 if there is none."""
        if len(text) > 1:
            return self._sequences.get(text, 0)
        cmap = (self._vertical if vertical else None) or self._horizontal
        return 0 if cmap is None else cmap.cid(text.encode("utf-16-be"))

    @cached_property
    def _to_unicode(self) -> CMap | None:
        return self._cmaps.usable(self.unicode_map_name)

    @cached_property
    def _horizontal(self) -> CMap | None:
        return self._cmaps.usable(f"{_UNICODE_CMAPS.get(self.ordering, self.ordering)}-UTF16-H")

    @cached_property
    def _vertical(self) -> CMap | None:
        return self._cmaps.usable(f"{_UNICODE_CMAPS.get(self.ordering, self.ordering)}-UTF16-V")

    @cached_property
    def _sequences(self) -> dict[str, int]:
        """The lowest full-width CID of each text of several characters."""
        texts = {} if self._to_unicode is None else self._to_unicode.texts()
        cids = [cid for cid, text in texts.items() if len(text) > 1 and cid <= 0xFFFF]
        cids.sort(
            key=lambda cid: (self.ordering == "Japan1" and cid in _PROPORTIONAL_KANA, cid), reverse=True
        )
        return {self.sequence(cid): cid for cid in cids}

    @cached_property
    def _characters(self) -> dict[int, str]:
        """The Unicode CMaps read backwards, for an installation that has no CMap from CIDs to Unicode."""
        pairs = [
            (cid, code.decode("utf-16-be", "ignore"))
            for cmap in filter(None, (self._horizontal, self._vertical))
            for code, cid in cmap.mapped.targets()
            if isinstance(cid, int)
        ]
        # The lowest character of a CID is the usual one, unless it is a radical that shares a kanji's glyph.
        pairs.sort(key=lambda pair: ("\u2e80" <= pair[1] <= "\u2fdf", pair[1]), reverse=True)
        return dict(pairs)
