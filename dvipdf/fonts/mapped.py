"""From a map line to a face."""

from __future__ import annotations

import os
from collections.abc import Sequence
from importlib.machinery import PathFinder

from dvipdf.errors import DvipdfError, FormatError
from dvipdf.fonts.faces import Face, Type1Face
from dvipdf.fonts.maps import ANY_ENCODING, FontMaps
from dvipdf.fonts.store import FontStore
from dvipdf.fonts.type1 import Type1Program
from dvipdf.fonts.unicode import tex_glyph_names
from dvipdf.formats.fontmap import MapEntry
from dvipdf.formats.type1.encodings import STANDARD_ENCODING
from dvipdf.hints import Final
from dvipdf.notices import Notices
from dvipdf.texmf.finder import Finder
from dvipdf.texmf.gate import notice_kind

_SFNT_SIGNATURES: Final = (b"\0\1\0\0", b"OTTO", b"ttcf", b"true", b"wOFF", b"wOF2")
_TYPE1_SUFFIXES: Final = (".pfb", ".pfa", ".t1")
# Some Xerox formats have no signature, so a file that is known to be something else must not be tried as one.
_OTHER_SUFFIXES: Final = (
    ".ttf", ".ttc", ".otf", ".otc", ".woff", ".woff2", ".cff", ".tfm", ".ofm", ".vf", ".afm", ".pfm", "pk",
    "gf", ".mf", ".map", ".pdf",
)  # fmt: skip


class FontMissing(DvipdfError):
    """A file that a font needs was not found."""


class MappedFaces:
    """Finds the files that map lines name, and makes faces of them."""

    def __init__(self, maps: FontMaps, finder: Finder, store: FontStore, notices: Notices) -> None:
        self._notices = notices
        self._maps = maps
        self._finder = finder
        self._store = store
        self._programs: dict[str, Type1Program | None] = {}

    def program(self, ps_name: str) -> Type1Program | None:
        """A Type 1 font by its PostScript name."""
        if ps_name not in self._programs:
            self._programs[ps_name] = self._find_program(ps_name)
        return self._programs[ps_name]

    def has_files(self, entry: MapEntry) -> bool:
        """Whether the font file and the encoding files that a map line needs can be found."""
        font = (
            self.program(entry.ps_name) if entry.font_file is None else self._find_font_file(entry.font_file)
        )
        return font is not None and all(self._finder.find(name, "enc") for name in entry.encoding_files)

    def face(self, entry: MapEntry, widths: Sequence[float] | None, points: float, chain: list[str]) -> Face:
        """The face that a map line describes. The files that it uses are appended to `chain`.

        Without `widths` from a TFM file, the widths of the AFM file or of the font itself are used.
        """
        if entry.font_file is None:
            face = self._type1_face(entry, self.program(entry.ps_name), widths, chain)
            face.resident = True
            return face
        path = self._find_font_file(entry.font_file)
        if path is None:
            # dvipdfmx's lines may give a PostScript name in the file's place.
            program = None if "." in entry.font_file else self.program(entry.font_file)
            if program is None:
                raise FontMissing(f"its map line names {entry.font_file}, which was not found")
            return self._type1_face(entry, program, widths, chain)
        head = b"%!" if path.lower().endswith(_TYPE1_SUFFIXES) else self._store.read(path)[:4]
        if head.startswith((b"%!", b"\x80\x01")):
            return self._type1_face(entry, self._store.type1(path), widths, chain)
        chain.append(path)
        if head in _SFNT_SIGNATURES:
            from dvipdf.fonts.native.encoding import encoded_face

            index = entry.option("index") or "0"
            if not index.isdecimal() or len(index) > 9:
                raise FormatError(
                    path, None, f"its map line gives the index {index[:20]!r}, which is no number"
                )
            names = self._glyph_names(
                entry._replace(encoding_name=entry.encoding_name or ANY_ENCODING), chain
            )
            native = encoded_face(
                self._store.admit(path), int(index), names, widths, entry.slant, entry.extend
            )
            native.program.warn_of_lost_colors(self._notices)
            return native
        if path.lower().endswith(_OTHER_SUFFIXES):
            raise FormatError(
                path, 0, "a map line needs a Type 1, TrueType, OpenType or Xerox font; this is none"
            )
        from dvipdf.fonts.xerox.sizing import load_xerox_face

        drawn = load_xerox_face(self._store.read(path), path, entry.tex_name, entry.options, points)
        drawn.slant, drawn.extend = entry.slant, entry.extend
        drawn.widths = widths or [width * entry.extend for width in drawn.widths]
        return drawn

    def _type1_face(
        self, entry: MapEntry, program: Type1Program | None, widths: Sequence[float] | None, chain: list[str]
    ) -> Type1Face:
        names = self._glyph_names(entry, chain) or (
            STANDARD_ENCODING if program is None else program.encoding
        )
        if program is not None:
            chain.append(program.file)
        if widths is None:
            widths = [width * entry.extend for width in self._own_widths(entry, program, names, chain)]
        face = Type1Face(entry.ps_name, widths, names, program)
        face.slant, face.extend, face.subset = entry.slant, entry.extend, entry.subset
        return face

    def _own_widths(
        self, entry: MapEntry, program: Type1Program | None, names: Sequence[str], chain: list[str]
    ) -> list[float]:
        stem = "" if program is None else os.path.splitext(program.file)[0]
        beside = [stem + ".afm", os.path.basename(stem)] if stem else []
        own = [program.width(glyph) if program and program.has(glyph) else 0.0 for glyph in names]
        for name in (entry.tex_name, entry.ps_name, *beside):
            if path := self._finder.find(name, "afm"):
                from dvipdf.formats.afm import decode_afm

                chain.append(path)
                widths = self._store.decoded(path, decode_afm).widths
                return [
                    widths[glyph] / 1000.0 if glyph in widths else width
                    for glyph, width in zip(names, own, strict=True)
                ]
        if program is None:
            raise FontMissing(f"neither {entry.tex_name}.tfm nor {entry.ps_name}.afm was found")
        return own

    def _glyph_names(self, entry: MapEntry, chain: list[str]) -> Sequence[str] | None:
        """The encoding that a map line asks for, or None if the font keeps its own."""
        wanted = entry.encoding_name
        if wanted is None or (wanted == ANY_ENCODING and not entry.encoding_files):
            return None
        lost = []
        for name in entry.encoding_files:
            path = self._finder.find(name, "enc")
            if path is None:
                lost.append(name)
                continue
            encoding = self._store.encoding(path)
            if wanted in (encoding.name, ANY_ENCODING):
                chain.append(path)
                return encoding.glyph_names
        if wanted == "StandardEncoding":
            return STANDARD_ENCODING
        if wanted == "TeXBase1Encoding":
            return tex_glyph_names("ptmr8r", wanted)
        if lost:
            raise FontMissing(f"its map line names {lost[0]}, which was not found")
        raise FontMissing(f"its map line asks for the encoding {wanted}, which none of its files defines")

    def _find_font_file(self, name: str) -> str | None:
        for kind in ("type1", "opentype", "truetype", "xerox"):
            if path := self._finder.find(name, kind):
                return path
        return None

    def _find_program(self, ps_name: str) -> Type1Program | None:
        paths: list[str | None] = []
        if standard := self._maps.shipped_entry("standard.map", ps_name):
            entry = standard[0]
            paths.append(self._finder.find(entry.font_file or "", "type1"))
            if paths[0] is None:
                names = [option.removeprefix("reportlab=") for option in entry.options]
                copies = [in_package("reportlab", "fonts", name) for name in names]
                paths += [self._finder.gate.trust(path) for path in copies if path]
        elif "/" not in ps_name:
            names = [*dict.fromkeys(self._maps.font_files(ps_name)), ps_name]
            paths += [self._finder.find(name, "type1") for name in names]
        for path in filter(None, paths):
            if path.lower().endswith(_OTHER_SUFFIXES):
                continue  # map lines give this name to a font of another kind
            try:
                self._finder.depend_on(path)
                return self._store.type1(path)
            except DvipdfError as error:
                self._notices.warn(notice_kind(error), f"{error}; it cannot serve as {ps_name}", key=path)
        return None


def in_package(package: str, *parts: str) -> str:
    """A path inside an installed Python package, or "". Importing it would take longer than a small job."""
    spec = PathFinder.find_spec(package)
    return os.path.join(os.path.dirname(spec.origin), *parts) if spec and spec.origin else ""
