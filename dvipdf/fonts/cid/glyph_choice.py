"""From the character codes of a TeX font to the glyphs of a CID-keyed or Unicode font."""

from __future__ import annotations

import contextlib
from collections.abc import Sequence

from dvipdf.errors import FormatError
from dvipdf.fonts.cid.cmaps import IDENTITY_CMAPS, cid_of_code, unicode_form
from dvipdf.fonts.cid.collection import CharacterCollection
from dvipdf.fonts.cid.sequences import plain_form, sequence_glyph, spellings, text_of_code
from dvipdf.fonts.native.program import NativeProgram
from dvipdf.formats.cmap import CMap
from dvipdf.hints import Final
from dvipdf.notices import Notices

# Pairs of characters that the JIS standards' and Microsoft's tables give for one and the same sign.
_PAIRS: Final = (
    "\u301c\uff5e \u2014\u2015 \u2016\u2225 \u2212\uff0d \xa2\uffe0 \xa3\uffe1 \xac\uffe2 \xa5\uffe5 "
    "\u203e\uffe3 \u2026\u22ef"
)
_TWINS: Final = {pair[side]: pair[1 - side] for pair in _PAIRS.split() for side in (0, 1)}


class CodeMeanings:
    """What the codes of a TeX font mean: their CIDs and their text. With no CMap they are Unicode."""

    def __init__(self, cmap: CMap | None, collection: CharacterCollection | None, vertical: bool) -> None:
        self.cmap = cmap
        self.collection = collection
        is_ucs = collection is not None and collection.ordering == "UCS"
        self.are_unicode = cmap is None or is_ucs or unicode_form(cmap) is not None
        self.is_vertical = vertical

    def cid(self, code: int) -> int:
        if self.cmap is not None and not self.are_unicode:
            return cid_of_code(self.cmap, code)
        text = self.text(code)
        return self._cid_of_text(text) or self._cid_of_text(spellings(text)[-1])

    def plain_cid(self, code: int) -> int:
        """The CID of the character that a code is a form of, or 0."""
        return self._cid_of_text(plain_form(self.text(code))) if self.are_unicode else 0

    def _cid_of_text(self, text: str) -> int:
        if self.cmap is not None and len(text) == 1:
            return cid_of_code(self.cmap, ord(text))
        return self.collection.cid(text, self.is_vertical) if self.collection and text else 0

    def text(self, code: int) -> str:
        if self.are_unicode:
            return text_of_code(code)
        cid = self.cid(code)
        return self.collection.text(cid) if cid and self.collection else ""

    def sequence(self, code: int) -> str:
        """Like `text`, but with the variation selector that the code's CID implies."""
        if self.are_unicode or self.collection is None:
            return self.text(code)
        cid = self.cid(code)
        return self.collection.sequence(cid) if cid else ""


class GlyphChooser:
    """Finds a font's glyph for a character code: by CID if the font has those CIDs, or else by Unicode."""

    def __init__(
        self, program: NativeProgram, characters: CodeMeanings, features: Sequence[str], notices: Notices
    ) -> None:
        self._program = program
        self._characters = characters
        self._notices = notices
        self._vertical = characters.is_vertical
        self._names_cids = (
            characters.cmap is not None
            and characters.cmap.name in IDENTITY_CMAPS
            and not characters.are_unicode
        )
        self._features = [program.feature(tag) for tag in features]
        collection, own = characters.collection, program.ordering()
        if collection is None:
            self._by_cid = characters.cmap is not None and bool(own or not characters.are_unicode)
        else:
            self._by_cid = characters.cmap is not None and own == collection.ordering
        # Every table is read now, so that a damaged one is reported as the font's fault.
        self._cid_map = program.cid_map() if self._by_cid and own else None
        self._by_character = {} if self._by_cid else program.characters()
        needs_forms = not self._by_cid and (self._vertical or self._names_cids)
        self._vertical_forms = _vertical_forms(program) if needs_forms else {}
        if self._by_cid:
            return
        if not self._by_character:
            raise FormatError(program.file, None, "the font has no Unicode cmap table")
        if collection is not None and not characters.are_unicode and not collection.has_texts():
            problem = f"it is reached through the CMap {collection.unicode_map_name}, which was not found"
            raise FormatError(program.file, None, problem)

    def glyph(self, code: int) -> tuple[int, str]:
        """The id of a code's glyph, which is 0 if there is none, and its text."""
        text = self._characters.text(code)
        return self._glyph_by_cid(code, text) if self._by_cid else self._glyph_by_unicode(code, text), text

    def _glyph_by_cid(self, code: int, text: str) -> int:
        characters = self._characters
        # No CMap has sequences, and the font's own tables know more of them than its collection's do.
        if characters.are_unicode and len(text) > 1 and (glyph_id := self._exact_glyph(text)):
            return self._turned(glyph_id) if self._vertical else glyph_id
        glyph_id = self._glyph_of_cid(characters.cid(code))
        if not glyph_id and (glyph_id := self._glyph_of_cid(characters.plain_cid(code))):
            warn_of_plain_form(self._program.file, text, self._notices)
        return self._substituted(glyph_id)

    def _glyph_of_cid(self, cid: int) -> int:
        return cid if self._cid_map is None else int.from_bytes(self._cid_map[2 * cid : 2 * cid + 2])

    def _glyph_by_unicode(self, code: int, text: str) -> int:
        sequence = self._characters.sequence(code)
        glyph_id = self._glyph_of_character(sequence) or self._exact_glyph(sequence)
        is_exact = bool(glyph_id) and len(sequence) > 1
        if not glyph_id:
            glyph_id = self._glyph_of_character(text)  # a selector that nobody typed may be dropped
        if not glyph_id and (glyph_id := self._glyph_of_character(plain_form(text))):
            warn_of_plain_form(self._program.file, text, self._notices)
            is_exact = True  # one warning is enough
        if not glyph_id:
            return 0
        if len(text) == 1:  # a feature such as jp04 must not undo the choice of a typed selector
            glyph_id = self._substituted(glyph_id)
        return self._turned(glyph_id) if self._is_vertical_form(code, text, is_exact) else glyph_id

    def _glyph_of_character(self, text: str) -> int:
        if len(text) != 1:
            return 0
        return self._by_character.get(ord(text)) or self._by_character.get(ord(_TWINS.get(text, text)), 0)

    def _exact_glyph(self, text: str) -> int:
        try:
            return sequence_glyph(self._program, text) if text else 0
        except FormatError as error:
            self._notices.warn("damaged-file", f"{error}; its variant glyphs are not used")
            return 0

    def _substituted(self, glyph_id: int) -> int:
        for feature in self._features:
            glyph_id = feature.get(glyph_id, glyph_id)
        return glyph_id

    def _turned(self, glyph_id: int) -> int:
        """A glyph's vertical form."""
        forms = self._vertical_forms
        if self._by_cid:  # only sequences need the table, so it is read late
            with contextlib.suppress(FormatError):
                forms = _vertical_forms(self._program)
        return forms.get(glyph_id, glyph_id)

    def _is_vertical_form(self, code: int, text: str, is_exact: bool) -> bool:
        """Whether a code wants its character's vertical form. Warn of a form that Unicode cannot ask for."""
        collection = self._characters.collection
        if not self._names_cids or collection is None:
            return self._vertical
        if code == collection.cid(text, vertical=False):
            return False
        if code == collection.cid(text, vertical=True):
            return True
        if not is_exact:
            message = (
                f"{self._program.file} is no Adobe-{collection.ordering} font, so CID {code} is shown as the "
                f"usual form of {_code_points(text)}; map a font of that collection to get the variant"
            )
            self._notices.warn("missing-character", message, key=f"{self._program.file} variants")
        return self._vertical


def _vertical_forms(program: NativeProgram) -> dict[int, int]:
    return program.feature("vert") or program.feature("vrt2")


def warn_of_plain_form(font: str, text: str, notices: Notices) -> None:
    message = (
        f"{font} has no glyph for {_code_points(text)}, so the plain {_code_points(plain_form(text))} is "
        "shown; map a font that has this form"
    )
    notices.warn("missing-character", message)


def _code_points(text: str) -> str:
    return " ".join(f"U+{ord(character):04X}" for character in text)
