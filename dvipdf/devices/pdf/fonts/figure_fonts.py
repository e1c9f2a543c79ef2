"""Stores the Type 1 fonts of included PDF pages as CFF. Subsets of one font share a program."""

from __future__ import annotations

from weakref import WeakSet

import deflate

from dvipdf.devices.pdf.fonts.entries import differences
from dvipdf.devices.pdf.writer import PdfWriter
from dvipdf.errors import DvipdfError
from dvipdf.fonts.names.pdf_encoding import pdf_glyph_names
from dvipdf.fonts.type1 import Type1Program, subset_tag
from dvipdf.formats.cff.writer import encode_cff
from dvipdf.formats.pdf.nesting import nested_streams
from dvipdf.formats.pdf.objects import Dictionary, Shared, Stream
from dvipdf.formats.pdf.streams import data_of
from dvipdf.formats.pdf.values import FontFlag, entries_of, followed, items_of
from dvipdf.formats.type1.encodings import NOTDEF
from dvipdf.formats.type1.font import Type1Font
from dvipdf.formats.type1.reader import decode_type1
from dvipdf.hints import Final

Glyphs = dict[str, tuple[int, bytes]]  # the width and the Type 2 charstring of each, by name

_MOST_GLYPHS: Final = 256  # of a larger font, only those that have a code are taken
_MOST_RIVALS: Final = 8  # the programs of one name that a subset tries to join
_WIDEST: Final = 16_000  # CFF stores the difference of two widths in 16 bits


class _SharedProgram:
    """A CFF program that gains glyphs until it is written."""

    def __init__(self, font: Type1Font, name: str, descriptor: Dictionary) -> None:
        self.name = name
        self._font = font._replace(name=name, charstrings={}, subrs={}, other_subrs=b"")
        self._glyphs: Glyphs = {}
        self._is_written = False
        file = Stream({"Subtype": "Type1C"}, b"")
        file.fetch_data_with(self._encode)
        changes: Dictionary = {"FontName": name, "FontFile": None, "CharSet": None, "FontFile3": file}
        self.descriptor = Shared({**descriptor, **changes})

    def join(self, glyphs: Glyphs) -> bool:
        """Take the glyphs, unless it is too late or one of them differs from its namesake here."""
        if self._is_written or any(self._glyphs.get(name, own) != own for name, own in glyphs.items()):
            return False
        self._glyphs.update(glyphs)
        return True

    def _encode(self) -> bytes:
        self._is_written = True
        names = [NOTDEF, *sorted(self._glyphs.keys() - {NOTDEF})]
        return encode_cff(self._font, [(name, *self._glyphs[name]) for name in names])


class FigureFonts:
    """Has a writer write other fonts in the place of a figure's. One that CFF cannot hold whole is copied."""

    def __init__(self, writer: PdfWriter) -> None:
        self._writer = writer
        self._seen: WeakSet[Shared] = WeakSet()
        self._programs: dict[str, list[_SharedProgram]] = {}  # by all that they have apart from glyphs

    def compact(self, figure: Stream) -> None:
        for stream in nested_streams(figure):
            fonts = entries_of(stream.dictionary.get("Resources")).get("Font")
            for font in fonts.values() if isinstance(fonts, dict) else ():
                if isinstance(font, Shared) and font not in self._seen:
                    self._seen.add(font)
                    if (replacement := self._replacement(font)) is not None:
                        self._writer.replace_shared(font, replacement)

    def _replacement(self, font: Shared) -> Dictionary | None:
        entries, given = entries_of(font), followed(font)
        descriptor = entries_of(entries.get("FontDescriptor"))
        is_type1 = entries.get("Subtype") == "Type1" and "FontFile" in descriptor
        if not (is_type1 and "Widths" in entries and isinstance(given, dict)):
            return None
        try:
            program = Type1Program(decode_type1(data_of(descriptor["FontFile"]), ""), "")
        except DvipdfError:  # a viewer may still make sense of it
            return None
        encoding = entries_of(entries.get("Encoding"))
        base = encoding.get("BaseEncoding") if encoding else entries.get("Encoding")
        changes = items_of(encoding.get("Differences"))
        names = pdf_glyph_names(base, changes, program.encoding)
        flags, own_names = descriptor.get("Flags"), pdf_glyph_names(None, changes, program.encoding)
        # Some viewers prefer a symbolic program's own encoding to a named one, and CFF would not keep it.
        is_symbolic = isinstance(flags, int) and flags & FontFlag.SYMBOLIC
        if is_symbolic and any(
            own != name and program.has(own)
            for own, name in zip(own_names, names, strict=True)
            if own != NOTDEF
        ):
            return None
        if (glyphs := _glyphs(program, names)) is None:
            return None
        shared = self._program_for(program.font, glyphs, descriptor)
        # A space needs no glyph to be copied as text.
        named = {*glyphs, "space", *[name for name in changes if isinstance(name, str)]} - {NOTDEF}
        kept_base = base if isinstance(base, str) and base != "StandardEncoding" else None
        coded = {code: name for code, name in enumerate(names) if name in named}
        encoding = {"BaseEncoding": kept_base, **differences(coded)}
        return {**given, "BaseFont": shared.name, "FontDescriptor": shared.descriptor, "Encoding": encoding}

    def _program_for(self, font: Type1Font, glyphs: Glyphs, descriptor: Dictionary) -> _SharedProgram:
        name = font.name.rpartition("+")[2]
        traits = repr((name, font.matrix, font.box, font.hints, font.numbers, descriptor.get("Flags")))
        rivals = self._programs.setdefault(traits, [])
        for rival in rivals[-_MOST_RIVALS:]:
            if rival.join(glyphs):
                return rival
        tag = subset_tag(deflate.crc32(repr((traits, len(rivals), glyphs)).encode()))
        rivals.append(_SharedProgram(font, f"{tag}+{name}", descriptor))
        rivals[-1].join(glyphs)
        return rivals[-1]


def _glyphs(program: Type1Program, encoded: list[str]) -> Glyphs | None:
    """The program's glyphs for CFF, or None if any would not look the same."""
    font, glyphs = program.font, {}
    if font.weights or font.numbers.get("PaintType"):
        return None
    names = font.charstrings if len(font.charstrings) <= _MOST_GLYPHS else filter(program.has, encoded)
    for name in (NOTDEF, *names):
        width, code = program.cff_glyph(name)
        if code is None or abs(width) > _WIDEST or program.damage(name):
            return None
        glyphs[name] = (width, code)
    return glyphs
