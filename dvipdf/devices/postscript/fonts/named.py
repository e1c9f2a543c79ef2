"""The fonts that figures, headers and specials ask for by name."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

import re

from dvipdf.graphics.passthrough import has_any
from dvipdf.hints import Final

MOST_NAMED_FONTS: Final = 500

_LONGEST_SPECIAL: Final = 1000  # bytes
_MOST_KEPT_SPECIALS: Final = 10_000
_NAME: Final = rb"([^\s()<>\[\]{}/%]{1,100})"
_LISTS: Final = rb"%%Document(?:Fonts|NeededFonts|NeededResources):([^\r\n]*(?:[\r\n]+%%\+[^\r\n]*)*)"
_FOUND: Final = rb"/" + _NAME + rb"\s+(?:findfont|[\d.]{1,12}\s+selectfont)"
_SUPPLIED: Final = (rb"%%Begin(?:Font:|Resource:[ \t]*font)[ \t]*" + _NAME, rb"/(?:CID)?FontName\s*/" + _NAME)
_COMPOSITE: Final = rb"[/(]([\w.-]{1,100}-(?:[HV]|Hankaku|Hiragana|Katakana))(?![\w.-])"
_SIGNS_OF_COMPOSITE: Final = (b"-H", b"-V", b"-Katakana", b"composefont")
_COMPOSED: Final = (
    rb"/([\w-]{1,100})\s*(?:/CMap\s+findresource\s*)?\[\s*/([\w.-]{1,100})[^]]{0,40}]\s*composefont"
)
_METAPOST: Final = rb"%\*Font:[ \t]*" + _NAME + rb"[ \t]+(\d{1,4}(?:\.\d*)?)[ \t]+\S+[ \t]+(\w+):(\w+)"
_FAMILIES: Final = b"AvantGarde|Bookman|Courier|Helvetica|NewCenturySchlbk|Palatino|Symbol|Times|Zapf"
_STANDARD: Final = rb"[/(]((?:%b)[-A-Za-z]*)" % _FAMILIES
_IMAGE_DATA: Final = rb"(?m)^(?:[!-z]{60,}+\r?\n){32,}+"
_OTHER_RESOURCES: Final = (b"procset", b"file", b"encoding", b"pattern", b"form")


class NamedFonts:
    """The font names found in code that is passed through. The code is only searched, and never run."""

    def __init__(self) -> None:
        self.wanted: dict[str, None] = {}
        self.mentioned: dict[str, None] = {}  # standard fonts that some procedure may look up
        self.supplied: set[str] = set()
        self.labels: dict[str, tuple[float, set[int]]] = {}  # MetaPost's: the largest size, and the codes
        self.composite: dict[str, None] = {}  # names that may join a CID-keyed font and a CMap
        self.composed: dict[tuple[str, str], None] = {}  # the CMap and the font of each composefont
        self.composite_code: dict[bytes, None] = {}  # the code whose strings such a font may show

    def scan(self, pieces: list[bytes], words: bytes) -> None:
        """Note the fonts that some pieces of code look up, list in their comments, or supply themselves.

        `words` has every word of the pieces, and is searched first.
        """
        code = b"\n".join(pieces)
        if has_any(words, *_FAMILIES.split(b"|")):  # many times quicker than the pattern
            self._note(self.mentioned, re.findall(_STANDARD, code))
        if self.composite or self.composed or has_any(words, *_SIGNS_OF_COMPOSITE):
            for piece in pieces:
                self._note_composite_fonts(piece)
        elif len(self.composite_code) < _MOST_KEPT_SPECIALS and (b"(" in code or b"<" in code):
            self._keep_strings(pieces)
        if b"ont" not in words:
            return
        if b"findfont" in code or b"selectfont" in code:
            self._note(self.wanted, re.findall(_FOUND, code))
        # Patterns are slow to compile, so each waits for its word.
        for listing in re.findall(_LISTS, code) if b"%%Document" in code else ():
            self._note(self.wanted, _listed_fonts(listing))
        for pattern in _SUPPLIED if b"%%Begin" in code or b"FontName" in code else ():
            self.supplied.update([name.decode("latin-1") for name in re.findall(pattern, code)])
        for name, size, first, mask in re.findall(_METAPOST, code) if b"%*Font" in code else ():
            self._note_label(name.decode("latin-1"), float(size), _codes(first, mask))

    def _note_composite_fonts(self, code: bytes) -> None:
        if len(code) > _LONGEST_SPECIAL and (
            self.composite or self.composed or b"-H" in code or b"-V" in code
        ):
            code = re.sub(_IMAGE_DATA, b"", code)  # they would be kept to the end, and may look like a name
        if b"-H" in code or b"-V" in code or b"-Katakana" in code:
            self._note(self.composite, re.findall(_COMPOSITE, code))
        for cmap, font in re.findall(_COMPOSED, code) if b"composefont" in code else ():
            if len(self.composed) < MOST_NAMED_FONTS:
                self.composed[cmap.decode(), font.decode()] = None
        if self.composite or self.composed:
            self.composite_code[code] = None
        elif len(self.composite_code) < _MOST_KEPT_SPECIALS:
            self._keep_strings([code])

    def _keep_strings(self, pieces: list[bytes]) -> None:
        """Keep the specials that have strings. They may use a header's font, and headers are scanned last."""
        parenthesis, angle = b"(<"
        for piece in pieces:
            if (parenthesis in piece or angle in piece) and len(piece) <= _LONGEST_SPECIAL:
                self.composite_code[piece] = None

    def _note_label(self, name: str, size: float, codes: set[int]) -> None:
        if name in self.labels or len(self.labels) < MOST_NAMED_FONTS:
            known_size, known_codes = self.labels.get(name, (0.0, set()))
            self.labels[name] = (max(known_size, size), known_codes | codes)

    @staticmethod
    def _note(known: dict[str, None], names: list[bytes]) -> None:
        for name in names:
            if len(known) < MOST_NAMED_FONTS:
                known[name.decode("latin-1")] = None


def _listed_fonts(listing: bytes) -> list[bytes]:
    """The font names in a comment that lists resources of several kinds."""
    fonts, is_font = [], True
    for word in listing.split():
        if word == b"font" or word in _OTHER_RESOURCES:
            is_font = word == b"font"
        elif is_font and re.fullmatch(_NAME, word):
            fonts.append(word)
    return fonts


def _codes(first: bytes, mask: bytes) -> set[int]:
    """The character codes in MetaPost's %*Font comment.

    Each bit of `mask` says whether one code is used, starting with the code `first`. Both are hexadecimal.
    """
    try:
        start, bits = int(first, 16), f"{int(mask[:64], 16):0{4 * len(mask[:64])}b}"
    except ValueError:
        return set(range(256))
    return {start + place for place, bit in enumerate(bits) if bit == "1" and start + place < 256}
