"""The search for one font: its metrics, then each source of glyphs in the configured order."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Final

from dvipdf.errors import DvipdfError
from dvipdf.fonts.faces import BitmapFace, ContourFace, Face, Type1Face
from dvipdf.fonts.font import Font
from dvipdf.fonts.mapped import FontMissing
from dvipdf.fonts.maps import ANY_ENCODING
from dvipdf.fonts.tex_font import TexFont
from dvipdf.fonts.unicode import glyph_text, tex_glyph_names
from dvipdf.formats.dvi.records import FontDefinition
from dvipdf.formats.fontmap import MapEntry, unread_postscript
from dvipdf.formats.tfm import Metrics, decode_metrics, metrics_of_widths
from dvipdf.formats.vf import LocalFont, VirtualFontFile, decode_vf
from dvipdf.texmf.metafont import MAX_MADE_DPI

if TYPE_CHECKING:
    from dvipdf.fonts.library import FontLibrary
    from dvipdf.formats.bitmap_font import BitmapFont

# These map options need no warning: index= is obeyed, and dvipdfmx's stem width v= changes no glyph.
_HARMLESS_OPTIONS: Final = ("index=", "v=")
_NO_MAP: Final = "no map line"  # stands where a map file's path is expected


class Lookup:
    """The search for one font definition. `run` always gives a font, if only a blank one."""

    def __init__(self, library: FontLibrary, definition: FontDefinition) -> None:
        self._library = library
        self._finder = library.finder
        self._definition = definition
        self._name = definition.name
        self._points = definition.size / library.units_a_point * library.magnification
        self._problems: list[str] = []
        self.font = TexFont(definition.name, definition.size, library.units_a_point)

    def run(self) -> TexFont:
        if self._definition.size <= 0:
            self.font.is_missing = True
            message = f"the font {self._name} has a size of {self._definition.size}; its text is left out"
            self._library.notices.warn("missing-font", message)
            return self.font
        self._attempt("metrics")
        if "map" in self._library.options.lookup_order:
            self._library.maps.warn_of_letter_case(self._name)
        if not any(self._attempt(source) for source in self._sources()):
            self._replace()
        elif self.font.source == "bitmap" and (hint := self._replaced_map_hint()):
            message = f"the font {self._name} is drawn from bitmaps: {hint}"
            self._library.notices.warn("option", message, key="forgotten plus")
        return self.font

    def _sources(self) -> list[str]:
        """The steps of the search. Most fonts are found before the CJK maps have to be read for a subfont."""
        order = list(self._library.options.lookup_order)
        if self._is_wide():
            order = [source for source in order if source != "bitmap" or self._format() == "OFM"]
            return [*order, "folder map"] if "map" in order else order
        if "map" in order:
            after = max(order.index(source) for source in ("map", "vf") if source in order)
            order[after + 1 : after + 1] = ["cjk map", "folder map"]
        return [*order, "last", "font file"]

    def _format(self) -> str:
        return "" if self.font.metrics is None else self.font.metrics.format

    def _is_wide(self) -> bool:
        """Whether the font's metrics allow codes above 255."""
        return self._format() in ("JFM", "OFM")

    def _replaced_map_hint(self) -> str:
        """A hint for the user whose own map replaced the standard one that has this font, or ""."""
        wants_maps = self._library.options.lookup_order[:1] == ("map",)
        return self._library.maps.forgotten_plus(self._name) if wants_maps and not self._problems else ""

    def _cause(self) -> str:
        return "; ".join(dict.fromkeys(self._problems))

    def _attempt(self, step: str) -> bool:
        """Try one step of the search, and return whether it succeeded. A damaged file counts as missing."""
        kept = len(self.font.chain)
        try:
            found = self._try(step)
        except DvipdfError as error:
            self._problems.append(str(error))
            found = False
        if not found:
            del self.font.chain[kept:]
        elif step != "metrics" and self._problems:
            message = f"the font {self._name}: {self._cause()}; {self.font.chain[-1]} is used instead"
            self._library.notices.warn("damaged-file", message, key=self._name)
        return found

    def _try(self, step: str) -> bool:
        if step == "metrics":
            return self._load_metrics()
        if step == "vf":
            return self._from_virtual_font()
        if step == "bitmap":
            return self._from_bitmaps()
        maps = self._library.maps
        found = self._map_line(step)
        if found is None or (step == "resident" and found[0].font_file is not None):
            return False
        if self.font.metrics is None and not self._problems:
            self._use_known_metrics(exact=True)
        try:
            if self._needs_cmap(found[0]):
                self._library.cid_fonts.supply(self.font, *found, self._points)
            else:
                self._from_map_line(*found)
                self._warn_of_unused_parts(*found)
                if step != "last" and not maps.is_standard(found[1]):
                    self._check_layout(found[1])
        except FontMissing as error:
            raise FontMissing(f"{error} ({maps.place(found[0].tex_name, found[1])})") from None
        if step != "last":
            self._warn_of_lost_metrics()
        return True

    def _map_line(self, step: str) -> tuple[MapEntry, str] | None:
        maps = self._library.maps
        if step == "last":
            return maps.shipped_entry("resident.map", self._name)
        found = maps.entry(self._name)
        if step in ("cjk map", "folder map", "font file") and found is not None:
            return None
        if step == "cjk map":
            return maps.cjk_entry(self._name)
        if step == "folder map":
            return min(maps.folder_entries(self._name), key=self._unfitness, default=None)
        if step == "font file":
            return self._line_for_font_file()
        if self._is_wide() or (found is not None and found[0].is_composite_name()):
            return maps.cjk_entry(self._name)
        return found

    def _unfitness(self, line: tuple[MapEntry, str]) -> tuple[bool, bool]:
        """The rank of a line among several: first those with all their files, then the font's own file."""
        entry = line[0]
        stem = os.path.splitext(os.path.basename(entry.font_file or ""))[0]
        return not self._library.mapped.has_files(entry), stem.lower() != self._name.lower()

    def _line_for_font_file(self) -> tuple[MapEntry, str] | None:
        """A line for a Type 1 file with the font's name. In TeX's own trees, only the maps decide."""
        path = self._finder.find(self._name, "type1") if os.path.basename(self._name) == self._name else None
        if path is None or self._finder.is_installed(path) or not path.lower().endswith((".pfb", ".pfa")):
            return None
        return MapEntry(self._name, self._library.store.type1(path).name, path), _NO_MAP

    def _check_layout(self, map_file: str) -> None:
        """Prepare a warning for each code at which the mapped font has another character than TeX's font."""
        from dvipdf.fonts.layout_check import misplaced_characters, remedy
        from dvipdf.fonts.names.encodings import ASCII

        font, layout = self.font, self._glyph_names()
        # ASCII is also the answer where the layout is unknown.
        if font.real is None or font.metrics is None or layout is ASCII:
            return
        face = font.real.face
        differences = misplaced_characters(face, self._name, layout, font.metrics.em_widths())
        place = self._library.maps.place(self._name, map_file) if differences else ""
        font.misplaced = {
            code: f"the font {self._name} is drawn with {face.name} ({place}), which has another layout: "
            f"character {code} prints as {drawn} and not as {meant}; {remedy(layout)}"
            for code, (meant, drawn) in differences.items()
        }

    def _use_known_metrics(self, exact: bool) -> None:
        from dvipdf.fonts.standins.metrics import known_metrics

        if known := known_metrics(self._name, exact):
            self.font.set_metrics(known)

    def _needs_cmap(self, entry: MapEntry) -> bool:
        """Whether a map line selects glyphs by a CMap or by Unicode, and not by an encoding of one byte."""
        if entry.cmap is not None or entry.tex_name != self._name or entry.option("m") is not None:
            return True
        if entry.is_composite_name():
            return self._format() != "TFM"
        # In dvipdfmx's syntax, a CMap of any name may stand in the encoding's place.
        name = entry.encoding_files[0] if entry.encoding_name == ANY_ENCODING else ""
        return bool(name and not self._finder.find(name, "enc") and self._finder.find(name, "cmap"))

    def _find_metrics(self, name: str, checksum: int) -> tuple[Metrics, str] | None:
        """A font's TFM, JFM or OFM file.

        Of a JFM and an OFM file the OFM file counts, as in dvipdfmx, because the otf package has the widths
        of its narrow glyphs only there. A checksum that fits just one of two files decides before that.
        """
        store, found = self._library.store, None
        if path := self._finder.find(name, "tfm"):
            found = store.metrics(path), path
            fits = checksum in (0, found[0].checksum)
            if fits and (found[0].format != "JFM" or checksum):
                return found
        if path := self._finder.find(name, "ofm"):
            try:
                wide = store.metrics(path)
            except DvipdfError as error:
                if found is None:
                    raise
                self._problems.append(str(error))
            else:
                if found is None or checksum in (0, wide.checksum):
                    return wide, path
        return found

    def _load_metrics(self) -> bool:
        path: str | None
        if found := self._find_metrics(self._name, self._definition.checksum):
            metrics, path = found
        elif path := self._finder.find(self._name, "pl") or self._finder.find(self._name, "vpl"):
            metrics = self._compiled(path)[0]
        else:
            return False
        self.font.set_metrics(metrics)
        self.font.chain.append(path)
        self._check(metrics.checksum, path)
        return True

    def _compiled(self, path: str) -> tuple[Metrics, VirtualFontFile | None]:
        metrics, virtual, problem = self._library.store.decoded(path, _compile)
        if problem:
            self._library.notices.warn("damaged-file", problem)
        return metrics, virtual

    def _check(self, checksum: int, path: str) -> None:
        expected = self._definition.checksum or (self.font.metrics.checksum if self.font.metrics else 0)
        if checksum and expected and checksum != expected:
            self._library.notices.warn(
                "checksum",
                f"the font {self._name} has the checksum {checksum:08X} in {path}, but {expected:08X} was "
                "expected; spacing may be wrong unless the document is typeset again with this font",
            )

    def _em_widths(self) -> list[float] | None:
        return None if self.font.metrics is None else self.font.metrics.em_widths()

    def _glyph_names(self) -> tuple[str, ...]:
        return tex_glyph_names(self._name, self.font.metrics.coding_scheme if self.font.metrics else "")

    def _from_map_line(self, entry: MapEntry, map_file: str) -> None:
        library, font = self._library, self.font
        font.chain.append(f"{map_file}: {entry.tex_name} {entry.ps_name}")
        face = library.faces.get(entry)
        if face is None or not isinstance(face[0], Type1Face):
            chain: list[str] = []
            face = library.faces[entry] = (
                library.mapped.face(entry, self._em_widths(), self._points, chain),
                chain,
            )
        font.chain += face[1]
        self._use(face[0], "resident" if entry.font_file is None else "outline")
        if isinstance(face[0], Type1Face):
            self._settle_embedding(face[0], map_file)

    def _warn_of_unused_parts(self, entry: MapEntry, map_file: str) -> None:
        face = None if self.font.real is None else self.font.real.face
        unused = []
        if code := unread_postscript(entry):
            unused.append(
                f"the PostScript {code[:60]!r} is not run; SlantFont, ExtendFont and ReEncodeFont are"
            )
        if isinstance(face, Type1Face) and entry.encoding_files and entry.encoding_name is None:
            unused.append(f'{entry.encoding_files[0]} has no effect without "NAME ReEncodeFont"')
        if not isinstance(face, (BitmapFace, ContourFace)):
            ignored = [option for option in entry.options if not option.startswith(_HARMLESS_OPTIONS)]
            unused += [f"{option[:40]} has no effect" for option in ignored]
        unused += [f"the file {header} is not used" for header in entry.headers]
        if entry.style:
            unused.append(f"the style {entry.style} has no effect without a CMap")
        for problem in unused:
            place = self._library.maps.place(self._name, map_file)
            self._library.notices.warn("unsupported", f"{place}: for the font {self._name}, {problem}")

    def _warn_of_lost_metrics(self) -> None:
        """Warn if the TFM file is missing although a checksum shows that TeX used one."""
        font = self.font
        has_afm = any(link.endswith(f"{self._name}.afm") for link in font.chain)
        if font.metrics is None and self._definition.checksum and not (has_afm or self._problems):
            message = (
                f"{self._name}.tfm was not found, so the font's own widths are used and spacing may be "
                "wrong; add its folder to paths.fonts"
            )
            self._library.notices.warn("missing-file", message)

    def _settle_embedding(self, face: Type1Face, map_file: str) -> None:
        options = self._library.options
        face.subset = face.subset and options.subset
        if face.resident and not options.embed_resident:
            face.program = None
        elif face.program is None:
            place = self._library.maps.place(self._name, map_file)
            message = f"the resident font {face.name} ({place}) was not found, so it is not embedded"
            self._library.notices.warn("missing-font", message, key=f"resident {face.name}")

    def _from_virtual_font(self) -> bool:
        virtual = None
        first, second = ("ovf", "vf") if self._format() == "OFM" else ("vf", "ovf")
        if path := self._finder.find(self._name, first) or self._finder.find(self._name, second):
            virtual = self._library.store.virtual_font(path)
        elif path := self._finder.find(self._name, "vpl"):
            virtual = self._compiled(path)[1]
        if virtual is None or path is None:
            return False
        font = self.font
        self._check(virtual.checksum, path)
        if font.metrics is None:
            packets = virtual.packets
            font.set_metrics(metrics_of_widths({n: packets[n].width for n in range(256) if n in packets}))
        font.falls_back = (
            self._is_wide() and bool(virtual.fonts) and self._can_take_any_code(virtual.fonts[0])
        )
        font.virtual, font.source = virtual, "virtual"
        font.chain.append(path)
        return True

    def _can_take_any_code(self, local: LocalFont) -> bool:
        """Whether a local font can set the characters that a wide virtual font has no packets for.

        Since TeX Live 2021 the drivers allow this, and Japanese virtual fonts leave out their plain packets.
        """
        try:
            found = self._find_metrics(local.name, 0)
        except DvipdfError:
            found = None
        # If its metrics are lost, the search for the local font will say so.
        return found is None or found[0].format != "TFM"

    def _resolution(self) -> float:
        library, definition = self._library, self._definition
        design_size = definition.design_size if definition.design_size > 0 else definition.size
        return library.options.resolution * library.magnification * definition.size / design_size

    def _from_bitmaps(self) -> bool:
        dpi = self._resolution()
        found = self._finder.find_bitmap(self._name, dpi)
        if found is None and (path := self._finder.find(self._name, "xerox")):
            entry = MapEntry(self._name, self._name, path)
            self._use(
                self._library.mapped.face(entry, self._em_widths(), self._points, self.font.chain), "xerox"
            )
            return True
        if found is None and 1 <= dpi <= MAX_MADE_DPI:
            found = self._finder.make_bitmap(self._name, dpi)
            if found is None and self._finder.metafont_time.is_spent:
                message = "Metafont's time for this document is spent; another run makes more of its fonts"
                self._library.notices.warn("limit", message)
        if found is not None:
            self._use_bitmaps(found[0], dpi)
        return found is not None

    def _use_bitmaps(self, path: str, dpi: float) -> None:
        """Draw the font from a PK or GF file that is taken to have the resolution `dpi`.

        For a file within the margin of the wanted resolution, `dpi` is the wanted one, so that the bitmaps
        are not scaled.
        """
        bitmaps = self._library.store.decoded(path, _decode_bitmaps)
        font = self.font
        self._check(bitmaps.checksum, path)
        if font.metrics is None:
            font.set_metrics(metrics_of_widths({code: g.tfm_width for code, g in bitmaps.glyphs.items()}))
        across = self._points / 72.27 * self._library.options.resolution * dpi / self._resolution()
        aspect = bitmaps.vppp / bitmaps.hppp if bitmaps.hppp > 0 and bitmaps.vppp > 0 else 1.0
        face = BitmapFace(self._name, self._em_widths() or [], bitmaps.glyphs, (across, across * aspect))
        names = self._glyph_names()
        face.texts = {code: glyph_text(names[code], self._name) for code in bitmaps.glyphs if 0 <= code < 256}
        font.chain.append(path)
        self._use(face, "bitmap")

    def _use(self, face: Face, source: str) -> Font:
        """Make `face` the source of the font's glyphs, and return it at the font's size."""
        font = self.font
        if font.metrics is None:
            widths = [round(width * font.size) for width in face.widths]
        else:
            widths = font.byte_widths()
        real = font.real = Font(self._name, face, font.size, widths)
        if font.metrics is not None and any(font.metrics.dimensions(code).height for code in range(256)):
            real.metrics = font.metrics
        font.source, font.has_glyph = source, face.has_glyph
        if self._is_wide():
            font.glyph_code = lambda code: code
            font.has_glyph = lambda glyph: 0 <= glyph < 256 and face.has_glyph(glyph)
        return real

    def _replace(self) -> None:
        """Replace a font that was not found, as the setting missing_font asks, and give a warning."""
        from dvipdf.fonts.standins.replacement import black_boxes

        library, font = self._library, self.font
        font.is_missing = True
        if font.metrics is None:
            self._use_known_metrics(exact=False)
        outcome = "its text is left blank"
        if self._is_wide():
            pass  # nothing tells which characters its codes stand for
        elif library.options.missing_font == "stand-in":
            outcome = self._stand_in() or outcome
        elif library.options.missing_font == "box" and font.metrics is not None:
            self._use(black_boxes(self._name, font.metrics, self._glyph_names()), "boxes")
            outcome = "black boxes take its place"
        lacks_only_tex = not (self._finder.has_tex or self._problems)
        if lacks_only_tex and font.source == "stand-in" and library.stand_ins.line(self._name):
            library.notices.warn("missing-font", library.stand_ins.no_tex_message(self._name), key="no TeX")
            return
        cause = self._cause() or "no map line, virtual font or bitmap font was found"
        message = f"the font {self._name} is missing: {cause}; {outcome}; {self._remedy()}"
        library.notices.warn("missing-font", message, key=self._name)

    def _remedy(self) -> str:
        if hint := self._replaced_map_hint():
            return hint
        finder = self._finder
        could_be_made = finder.has_tex and "bitmap" in self._library.options.lookup_order
        if could_be_made and not finder.options.make_fonts and finder.find(self._name, "mf"):
            return "it has a Metafont source, so let it be made: leave out -M, or set make_fonts to true"
        return "install the package that provides it, or add its folder to paths.fonts"

    def _stand_in(self) -> str | None:
        """Use bitmaps of another resolution or a similar font. Return a phrase for the warning, or None."""
        nearest = self._finder.nearest_bitmap(self._name, self._resolution())
        if nearest is not None:
            try:
                self._use_bitmaps(*nearest)
            except DvipdfError as error:
                self._problems.append(str(error))
            else:
                self._problems.append(f"it was not found at {self._resolution():.0f} dpi")
                return f"it is scaled from {nearest[1]} dpi"
        stand_in = self._library.stand_ins.find(self._name, self._glyph_names(), self._em_widths())
        if stand_in is None:
            return None
        font = self.font
        real = self._use(stand_in.face, "stand-in")
        font.has_glyph, font.is_box = stand_in.has_glyph, stand_in.is_box
        font.spare = Font(self._name, stand_in.spare, font.size, real.widths)
        font.chain.append(stand_in.file)
        spacing = "" if font.metrics else ", with other widths than TeX used"
        return f"{stand_in.face.name} stands in for it{spacing}"


def _decode_bitmaps(data: bytes, file: str) -> BitmapFont:
    if data[:2] == b"\xf7\x83":
        from dvipdf.formats.gf import decode_gf

        return decode_gf(data, file)
    from dvipdf.formats.pk import decode_pk

    return decode_pk(data, file)


def _compile(data: bytes, file: str) -> tuple[Metrics, VirtualFontFile | None, str]:
    """The metrics and the virtual font of a PL or VPL file, and its first error or ""."""
    from dvipdf.formats.pl.compile import compile_property_list

    tfm, vf, problems = compile_property_list(data, file)
    first = next((str(problem).partition("\n")[0] for problem in problems if problem.is_error), "")
    return decode_metrics(tfm, file), None if vf is None else decode_vf(vf, file), first
