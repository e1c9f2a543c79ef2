"""A DVI file's index of pages and fonts. Pages are read one at a time, to keep memory small."""

from __future__ import annotations

import struct
from collections.abc import Callable

import deflate

from dvipdf.errors import FormatError
from dvipdf.formats.dvi import opcodes
from dvipdf.formats.dvi.records import FontDefinition, NativeFontDefinition, decode_preamble
from dvipdf.formats.dvi.scan import ScanFindings, skip_commands, skip_definitions
from dvipdf.hints import BinaryIO, Final

_WINDOW: Final = 1 << 18
_POST_LENGTH: Final = 29


class PageEntry:
    """The place of a page in its DVI file.

    `start` and `end` enclose the commands after bop, including eop. `index` counts from 0.
    """

    __slots__ = ("checksum", "counts", "end", "fonts_defined", "index", "start")

    def __init__(self, index: int, counts: tuple[int, ...], start: int, end: int, checksum: int) -> None:
        self.index = index
        self.counts = counts
        self.start = start
        self.end = end
        self.checksum = checksum
        self.fonts_defined = 0  # so many of the first of the document's fonts are known by its end


class DviDocument:
    """The pages and fonts of a DVI file (TeX: The Program, sections 583 to 590).

    The file is read from the front, and its pointers are ignored, so that the complete pages of a truncated
    file can still be converted.
    """

    def __init__(self, stream: BinaryIO, name: str) -> None:
        self.name = name
        self.pages: list[PageEntry] = []
        self.fonts: dict[int, FontDefinition | NativeFontDefinition] = {}
        self.damage: FormatError | None = None
        self._stream = stream
        self._size = stream.seek(0, 2)
        self.preamble = decode_preamble(self._read(0, 512), name)

    def commands(self, page: PageEntry) -> bytes:
        """The bytes of a page, checked to be the same as when the file was scanned."""
        data = self._read(page.start, page.end - page.start)
        # The walker relies on the first pass's checks, and TeX may be writing the file anew.
        if deflate.crc32(data) != page.checksum:
            raise FormatError(self.name, page.start, "the file changed while it was being read")
        return data

    def scan(
        self, see_specials: Callable[[list[bytes], int], None] | None = None, recover: bool = False
    ) -> None:
        """Fill `pages` and `fonts`. With `recover`, damage after a whole page is only noted in `damage`."""
        try:
            self._scan(see_specials)
        except FormatError as error:
            if not (recover and self.pages):
                raise
            self.damage = error

    def _scan(self, see_specials: Callable[[list[bytes], int], None] | None) -> None:
        base, at = self.preamble.length, 0
        window = self._read(base, _WINDOW)
        while True:
            findings = ScanFindings()
            try:
                end = self._scan_part(window, at, base, findings)
            except IndexError:
                if base + len(window) >= self._size or len(window) < _WINDOW:
                    raise self._cut_short() from None
                base, at, window = base + at, 0, self._read(base + at, max(2 * (len(window) - at), _WINDOW))
                continue
            for definition in findings.fonts:
                self.fonts.setdefault(definition.number, definition)
            if end is None:
                return
            self.pages[-1].fonts_defined = len(self.fonts)
            if see_specials is not None and findings.specials:
                see_specials(findings.specials, len(self.pages) - 1)
            at = end

    def _scan_part(self, data: bytes, at: int, base: int, findings: ScanFindings) -> int | None:
        """Scan a page and return its end, or the postamble and return None."""
        dvi_id = self.preamble.id
        at = skip_definitions(data, at, dvi_id, findings)
        if data[at] == opcodes.POST:
            at = skip_definitions(data, at + _POST_LENGTH, dvi_id, findings)
            self._expect(data, at, base, opcodes.POST_POST, "a font definition or post_post")
            opcodes.take(data, at + 6, 4)
            self._expect(data, at + 6, base, 223, "the closing bytes")
            return None
        self._expect(data, at, base, opcodes.BOP, "the start of a page or of the postamble")
        start = at + opcodes.BOP_LENGTH
        end = skip_commands(data, start, dvi_id, findings)
        self._expect(data, end, base, opcodes.EOP, f"a command of page {len(self.pages) + 1}")
        counts = struct.unpack_from(">10i", data, at + 1)
        checksum = deflate.crc32(data[start : end + 1])
        self.pages.append(PageEntry(len(self.pages), counts, base + start, base + end + 1, checksum))
        return end + 1

    def _expect(self, data: bytes, at: int, base: int, opcode: int, what: str) -> None:
        if data[at] != opcode:
            problem = f"the file is damaged: expected {what}, found the byte {data[at]}"
            raise FormatError(self.name, base + at, problem)

    def _cut_short(self) -> FormatError:
        count = len(self.pages)
        problem = "the file is cut short or damaged: it ends with no postamble"
        if count:
            problem += (
                f", after {count} whole page{'s' if count > 1 else ''} (--recover converts what is whole)"
            )
        return FormatError(self.name, self._size, problem)

    def _read(self, start: int, length: int) -> bytes:
        self._stream.seek(start)
        return self._stream.read(length)
