"""Type 1 font programs: their glyphs, and subsets of them to embed."""

from __future__ import annotations

import marshal
from collections.abc import Iterable, Mapping

import deflate

from dvipdf.errors import FormatError
from dvipdf.formats.glyphs import Outline
from dvipdf.formats.type1.encodings import NOTDEF, STANDARD_ENCODING
from dvipdf.formats.type1.font import Type1Font
from dvipdf.hints import TYPE_CHECKING, Any, Final
from dvipdf.texmf.gate import AdmittedPath, read_admitted

if TYPE_CHECKING:
    from dvipdf.formats.type1.charstrings import CharstringRunner
    from dvipdf.formats.type1.font import Type1File
    from dvipdf.formats.type1.glyph import Type1Glyph
    from dvipdf.texmf.cache import Cache

# A glyph's width, lowest and highest point in font units, and its Type 2 charstring or None if it has none.
# A damaged glyph is blank, and the next item says why. Last come the subroutines and glyphs it calls.
Converted = tuple[float, float, float, bytes | None, str, tuple[int, ...], tuple[str, ...]]

# For a name in a subset: the glyph of the font that it shows, and the advance that it gets, in font units.
Advances = Mapping[str, tuple[str, int]]

LARGEST_FONT_MEGABYTES: Final = 32

_USUAL_GLYPHS: Final = frozenset([*STANDARD_ENCODING, "ff", "ffi", "ffl"])
_BATCH_SIZE: Final = 64
_BLANK_TYPE_1: Final = b"\x8b\x8b\x0d\x0e"  # 0 0 hsbw endchar
_BLANK_TYPE_2: Final = b"\x0e"
_RESERVED_SUBRS: Final = range(4)  # flex and hint replacement


def load_type1(path: AdmittedPath, cache: Cache) -> Type1Program:
    def parse() -> tuple[Any, ...]:
        from dvipdf.formats.type1.reader import decode_type1

        return tuple(decode_type1(read_admitted(path, LARGEST_FONT_MEGABYTES), path))

    return Type1Program(Type1Font(*cache.load("type1", [path], parse)), path, cache)


def subset_tag(digest: int) -> str:
    """The six capital letters that begin the name of a font subset (ISO 32000-1, 9.6.4)."""
    return "".join([chr(ord("A") + digest // 26**place % 26) for place in range(6)])


class Type1Program:
    """A parsed Type 1 font, whose glyphs are interpreted on demand.

    A glyph name that the font lacks stands for .notdef. If there is a `cache`, `file` must be the font's
    path.
    """

    def __init__(self, font: Type1Font, file: str, cache: Cache | None = None) -> None:
        self.font = font
        self.file = file
        self.name = font.name
        self.encoding = font.encoding
        self._cache = cache
        self._runner: CharstringRunner | None = None
        self._converted: dict[str, Converted] = {}
        self._packed: dict[str, bytes] = {}
        self._outlines: dict[str, Outline] = {}

    def has(self, name: str) -> bool:
        return name in self.font.charstrings

    def width(self, name: str) -> float:
        """The advance of a glyph in em."""
        return self._convert(name)[0] * self.font.matrix[0]

    def extent(self, name: str) -> tuple[float, float]:
        """The lowest and the highest point, in em."""
        bottom, top = self._convert(name)[1:3]
        return (bottom * self.font.matrix[3], top * self.font.matrix[3])

    def damage(self, name: str) -> str:
        """What is wrong with a glyph, which is then left blank; empty if it is sound."""
        return self._convert(name)[4]

    def outline(self, name: str) -> Outline:
        """The outline of a glyph in em."""
        if name not in self._outlines:
            self._outlines[name] = self.glyph(name).outline(self.font.matrix)
        return self._outlines[name]

    def glyph(self, name: str) -> Type1Glyph:
        from dvipdf.formats.type1.glyph import Type1Glyph

        try:
            glyph = self._run(name if self.has(name) else NOTDEF)
        except FormatError:
            return Type1Glyph()
        # A font that PostScript code defines has no cache, and the glyphs that it shows are embedded next.
        if self._cache is None and name not in self._converted and self.has(name):
            self._converted[name] = _as_type2(glyph)
        return glyph

    def subset_name(self, names: Iterable[str]) -> str:
        """The font's name behind six letters that depend only on the chosen glyphs."""
        digest = deflate.crc32(repr(self.font.matrix).encode())
        for name in self._chosen(names):
            digest = deflate.crc32(name.encode() + self.font.charstrings.get(name, b""), digest)
        return f"{subset_tag(digest)}+{self.name}"

    def cff_glyph(self, name: str) -> tuple[int, bytes | None]:
        """A glyph's width in font units, and its Type 2 charstring unless it exceeds that format's limits."""
        converted = self._convert(name)
        return round(converted[0]), converted[3]

    def cff_subset(
        self, names: Iterable[str], font_name: str | None = None, advances: Advances | None = None
    ) -> bytes | None:
        """A CFF font of the named glyphs, or None if a glyph exceeds the limits of that format."""
        from dvipdf.formats.cff.writer import encode_cff

        glyphs = []
        advances = advances or {}
        for name in self._chosen(names, advances):
            source, advance = advances.get(name, (name, None))
            width, code = self.cff_glyph(source)
            if code is None:
                return None
            glyphs.append((name, width if advance is None else advance, code))
        try:
            return encode_cff(self.font._replace(name=font_name or self.name), glyphs)
        except OverflowError:
            return None

    def type1_subset(
        self, names: Iterable[str], font_name: str | None = None, advances: Advances | None = None
    ) -> Type1File:
        """A Type 1 font of the named glyphs, with the subroutines and accent components that they use."""
        from dvipdf.formats.type1.writer import encode_type1, encrypt_charstring

        font = self.font._replace(name=font_name or self.name)
        if font.weights or advances:
            # A multiple master instance of plain outlines needs none of the blending machinery.
            plain = self._redrawn(names, advances or {})
            charstrings = {name: encrypt_charstring(code, font.len_iv) for name, code in plain.items()}
            return encode_type1(font._replace(charstrings=charstrings, subrs={}, weights=(), other_subrs=b""))
        charstrings = {}
        called = set(_RESERVED_SUBRS)
        for name in self._chosen(names):
            _, _, _, _, damage, subrs_called, components = self._convert(name)
            if damage or not self.has(name):
                charstrings[name] = encrypt_charstring(_BLANK_TYPE_1, font.len_iv)
                continue
            called.update(subrs_called)
            charstrings.update({part: font.charstrings[part] for part in [name, *components]})
        subrs = {number: font.subrs[number] for number in sorted(called) if number in font.subrs}
        return encode_type1(font._replace(charstrings=charstrings, subrs=subrs))

    def _redrawn(self, names: Iterable[str], advances: Advances) -> dict[str, bytes]:
        """The charstrings of the named glyphs as plain outlines, not encrypted."""
        from dvipdf.formats.type1.outlines import encode_outline

        charstrings = {}
        for name in self._chosen(names, advances):
            source, advance = advances.get(name, (name, None))
            glyph = self.glyph(source)
            outline = glyph.outline((1.0, 0.0, 0.0, 1.0, 0.0, 0.0))
            charstrings[name] = encode_outline(outline, glyph.advance[0] if advance is None else advance)
        return charstrings

    def _chosen(self, names: Iterable[str], copies: Iterable[str] = ()) -> list[str]:
        return [NOTDEF, *sorted({name for name in names if name != NOTDEF and self.has(name)}.union(copies))]

    def _run(self, name: str) -> Type1Glyph:
        if self._runner is None:
            from dvipdf.formats.type1.charstrings import CharstringRunner

            self._runner = CharstringRunner(self.font, self.file)
        return self._runner.glyph(name)

    def _convert(self, name: str) -> Converted:
        if name in self._converted:
            return self._converted[name]
        if not self.has(name):
            name = NOTDEF
            if not self.has(name):
                return (0.0, 0.0, 0.0, _BLANK_TYPE_2, "", (), ())
        if name not in self._packed and self._cache is not None:
            number, batch = self._batch_of(name)
            self._packed |= self._cache.load(
                f"packed-glyphs-{number}", [self.file], lambda: self._pack(batch)
            )
        packed = self._packed.get(name)  # none if there is no cache, or the file was replaced while we ran
        if name not in self._converted:
            self._converted[name] = self._translate(name) if packed is None else marshal.loads(packed)
        return self._converted[name]

    def _pack(self, names: list[str]) -> dict[str, bytes]:
        """Glyphs for the cache. Each is packed by itself, since a job unpacks few of them."""
        return {name: marshal.dumps(self._translate(name)) for name in names}

    def _batch_of(self, name: str) -> tuple[int, list[str]]:
        """The number and the names of the batch in which a glyph is cached.

        Batches spare the first run from converting the whole of a large font.
        """
        names = self.font.charstrings
        if len(names) <= 3 * _BATCH_SIZE:
            return 0, list(names)
        if name in _USUAL_GLYPHS:
            return 0, [each for each in names if each in _USUAL_GLYPHS]
        others = [each for each in names if each not in _USUAL_GLYPHS]
        number = others.index(name) // _BATCH_SIZE
        return number + 1, others[number * _BATCH_SIZE : (number + 1) * _BATCH_SIZE]

    def _translate(self, name: str) -> Converted:
        try:
            return _as_type2(self._run(name))
        except FormatError as error:
            return (0.0, 0.0, 0.0, _BLANK_TYPE_2, error.problem, (), ())


def _as_type2(glyph: Type1Glyph) -> Converted:
    from dvipdf.formats.cff.charstrings import encode_glyph

    heights = [y for _, numbers in glyph.steps for y in numbers[1::2]] or [0.0]
    try:
        code = encode_glyph(glyph)
    except OverflowError:
        code = None
    return (
        glyph.advance[0],
        min(heights),
        max(heights),
        code,
        "",
        tuple(glyph.subrs),
        tuple(glyph.components),
    )
