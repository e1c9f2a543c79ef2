"""From a map line with a CMap to the glyphs of a TeX font."""

from __future__ import annotations

import functools
import os
import re
from collections.abc import Callable

from dvipdf.fonts.cid import free_fonts
from dvipdf.fonts.cid.loader import CidRequest
from dvipdf.fonts.faces import Face
from dvipdf.fonts.font import Font
from dvipdf.fonts.mapped import FontMissing
from dvipdf.fonts.native.search import find_native_font
from dvipdf.fonts.tex_font import TexFont
from dvipdf.formats.fontmap import MapEntry, unread_postscript
from dvipdf.formats.glyphs import Dimensions
from dvipdf.formats.jfm import CODE_LIMIT
from dvipdf.formats.tfm import Metrics
from dvipdf.hints import TYPE_CHECKING, Final

if TYPE_CHECKING:
    from dvipdf.fonts.library import FontLibrary

_GLYPH_LIMIT: Final = 1 << 16
_SYNTHETIC_SLANT: Final = 0.2
_BIG_POINTS_A_POINT: Final = 72 / 72.27
# The stem width v= and pdfTeX's PidEid= change no glyph, and text is copied right without the CMap of u=.
_KNOWN_OPTIONS: Final = ("index=", "w=", "l=", "b=", "m=", "v=", "u=", "PidEid=3,1")
# The TeX fonts of the otf package and of upTeX, and the SFD files of the CJK package, tell their language.
_TEX_NAMES: Final = {
    "Japan1": r"otf-[cu]j|(up|u)?(rml|gbm|hmin|hm?goth)|.*@(UJIS|SJIS)@",
    "GB1": r"otf-[cu]c|upst(sl|ht)|.*@UGB",
    "CNS1": r"otf-[cu]t|upm(sl|hm)|.*@UB(ig|g)5",
    "Korea1": r"otf-[cu]k|uphy|.*@UKS",
}


class MappedCidFonts:
    """Gives glyphs to the TeX fonts whose map lines name a CMap, Unicode or subfonts."""

    def __init__(self, library: FontLibrary) -> None:
        self._options, self._maps = library.options, library.maps
        self._finder, self._notices = library.finder, library.notices
        self._requests: dict[MapEntry, CidRequest] = {}
        self._load = functools.cache(library.cid_loader.load)
        # Subfonts are many, so all the fonts of one face and size share their widths.
        self._widths: dict[tuple[Face, int], list[int]] = {}

    def supply(self, font: TexFont, entry: MapEntry, map_file: str, points: float) -> None:
        """Let `font`, which is set at `points`, draw with the face of a map line. Raises DvipdfError."""
        codes = self._subfont_codes(font.name, entry)
        if entry not in self._requests:
            self._requests[entry] = self._request(_with_cmap(entry), map_file)
            self._warn_of_unused_parts(entry, map_file)
        request = self._requests[entry]
        if stroke := entry.option("b"):
            # dvipdfmx strokes the glyphs with a line of this many big points, whatever their size.
            em = max(_float(stroke), 0.0) / (points * _BIG_POINTS_A_POINT)
            request = request._replace(embolden=request.embolden + em)
        face, find_glyph = self._load(request)
        if codes is None:
            self._attach(font, face, find_glyph)
            font.code_limit = CODE_LIMIT if font.metrics is None else font.code_limit
        else:
            self._attach(font, face, lambda code: find_glyph(codes[code & 255]) if code & 255 in codes else 0)
        font.chain += [f"{map_file}: {entry.tex_name} {entry.ps_name}", f"CMap {request.cmap}"]
        font.chain.append(request.path or f"{request.name}, not embedded")

    def _attach(self, font: TexFont, face: Face, find_glyph: Callable[[int], int]) -> None:
        """Make the font's real font. Its widths and boxes are filled in as its glyphs are asked for."""
        widths = self._widths.setdefault((face, font.size), [0])
        boxes: dict[int, Dimensions] = {}

        def glyph_code(code: int) -> int:
            glyph = find_glyph(code) if code >= 0 else 0
            widths.extend([0] * (glyph + 1 - len(widths)))
            widths[glyph] = round(face.widths[glyph] * font.size)
            if font.metrics is not None:
                boxes[glyph] = font.metrics.dimensions(code)
            return glyph

        font.real = Font(font.name, face, font.size, widths)
        if font.metrics is not None:
            font.real.metrics = Metrics(boxes, code_limit=_GLYPH_LIMIT)
        font.source, font.glyph_code, font.has_glyph = "cid", glyph_code, face.has_glyph

    def _subfont_codes(self, name: str, entry: MapEntry) -> dict[int, int] | None:
        """The code in the whole font for each of a subfont's characters, or None if it is no subfont."""
        mapping = entry.option("m")
        if entry.tex_name != name:
            return self._maps.subfonts.member_codes(entry.tex_name, name)
        if mapping is None:
            return None
        if high := re.fullmatch(r"<([0-9a-fA-F]{1,4})>|0x([0-9a-fA-F]{1,4})", mapping):
            return {low: int(high[1] or high[2], 16) << 8 | low for low in range(256)}
        named = re.fullmatch(r"sfd:([^,]+),(.+)", mapping)
        codes = self._maps.subfonts.codes(named[1], named[2]) if named else None
        if codes is None:
            raise FontMissing(f"its map line has -m {mapping[:40]}, which is no <byte> or sfd:FILE,SUBFONT")
        return codes

    def _request(self, entry: MapEntry, map_file: str) -> CidRequest:
        """Choose the font file for a map line: its own, a free one in its place, or none."""
        index, cmap = entry.option("index") or "0", entry.cmap or "unicode"
        if not index.isdecimal() or len(index) > 9:
            raise FontMissing(f"its map line gives the index {index[:20]!r}, which is no number")
        request = CidRequest(
            os.path.basename(entry.ps_name),
            None,
            0,
            cmap,
            ordering=_ordering(entry),
            vertical=entry.option("w") == "1",
            slant=entry.slant,
            extend=entry.extend,
            features=tuple(re.findall(r"[^:,+]+", entry.option("l") or "")),
        )
        is_bold = entry.style.startswith("Bold")
        slant = entry.slant + (_SYNTHETIC_SLANT if entry.style.endswith("Italic") else 0.0)
        if entry.embed and (path := self._find(entry)):
            embolden = free_fonts.SYNTHETIC_BOLD if is_bold else 0.0
            return request._replace(path=path, index=int(index), slant=slant, embolden=embolden)

        place = self._maps.place(entry.tex_name, map_file)
        lost = f"{entry.font_file} was not found" if _names_a_file(entry) else ""
        if lost and (not request.ordering or self._options.missing_font != "stand-in"):
            raise FontMissing(f"its map line names {entry.font_file}, which was not found")
        if not lost and not self._options.embed_resident_cjk:
            return request._replace(style=entry.style)
        free = free_fonts.free_font(request.name, request.ordering, self._finder, is_bold)
        if free is None:
            message = (
                f"the font {request.name} ({place}) is not embedded, so only a reader that has it shows its "
                f"text: {lost or 'no free font can take its place'}; "
                f"{free_fonts.installation_hint(request.ordering)}"
            )
            self._notices.warn("missing-font", message, key=f"resident {request.name}")
            return request._replace(style=entry.style)
        if lost:
            message = (
                f"the font {lost} ({place}); {os.path.basename(free.path)} stands in for it; install it, "
                "or add its folder to paths.fonts"
            )
            self._notices.warn("missing-font", message, key=f"resident {request.name}")
        return request._replace(path=free.path, index=free.index, slant=slant, embolden=free.embolden)

    def _find(self, entry: MapEntry) -> str | None:
        name = entry.font_file or entry.ps_name
        if not _names_a_file(entry):
            # A search of the system's fonts by PostScript name is slow, and these fonts are seldom there.
            return self._finder.find(name, "opentype") or self._finder.find(name, "truetype")
        return find_native_font(name, self._finder)

    def _warn_of_unused_parts(self, entry: MapEntry, map_file: str) -> None:
        unused = [option for option in entry.options if not option.startswith(_KNOWN_OPTIONS)]
        for part in filter(None, [*unused, *entry.headers, unread_postscript(entry)]):
            place = self._maps.place(entry.tex_name, map_file)
            message = f"{place}: for the font {entry.tex_name}, {part[:60]} has no effect"
            self._notices.warn("unsupported", message)


def _with_cmap(entry: MapEntry) -> MapEntry:
    """A line with its CMap in the field for it. dvips's maps join it to the name: Ryumin-Light-EUC-H."""
    if entry.cmap is not None:
        return entry
    if not entry.is_composite_name():
        return entry._replace(cmap=entry.encoding_files[0] if entry.encoding_files else "unicode")
    words = entry.ps_name.split("-")
    for count in range(1, len(words)):
        cmap = "-".join(words[count:])
        if free_fonts.ordering_of_cmap(cmap) or cmap.startswith("Identity-"):
            break
    name, _, style = "-".join(words[:count]).partition(",")
    return entry._replace(ps_name=name, cmap=cmap, style=style)


def _names_a_file(entry: MapEntry) -> bool:
    """Whether a line wants a font file of its own embedded, and does not just name a resident font."""
    if not entry.embed or entry.font_file is None:
        return False
    return entry.font_file != entry.ps_name or not free_fonts.ordering_of(entry.ps_name)


def _ordering(entry: MapEntry) -> str:
    """The character collection of a line's font, or "" if nothing tells it."""
    by_name = (ordering for ordering, names in _TEX_NAMES.items() if re.match(names, entry.tex_name))
    return (
        free_fonts.ordering_of_cmap(entry.cmap or "")
        or entry.ordering
        or free_fonts.ordering_of(entry.ps_name)
        or next(by_name, "")
    )


def _float(word: str) -> float:
    if not re.fullmatch(r"-?\d{0,4}\.?\d+(e-\d+)?", word):
        raise FontMissing(f"its map line gives the stroke {word[:20]!r}, which is no number")
    return float(word)
