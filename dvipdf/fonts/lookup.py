"""The search for one font: its metrics, then each source of glyphs in the configured order."""

from __future__ import annotations

import os
from collections.abc import Callable
from functools import partial

from dvipdf.errors import DvipdfError
from dvipdf.fonts.faces import Face, Type1Face
from dvipdf.fonts.font import Font
from dvipdf.fonts.mapped import FontMissing
from dvipdf.fonts.maps import ANY_ENCODING
from dvipdf.fonts.tex_font import TexFont
from dvipdf.fonts.unicode import tex_glyph_names
from dvipdf.formats.dvi.records import FontDefinition
from dvipdf.formats.fontmap import MapEntry, unread_postscript
from dvipdf.formats.tfm import Metrics, decode_metrics, metrics_of_widths
from dvipdf.hints import TYPE_CHECKING, Final
from dvipdf.texmf.metafont import MAX_MADE_DPI

if TYPE_CHECKING:
    from dvipdf.fonts.library import FontLibrary
    from dvipdf.formats.vf import LocalFont, VirtualFontFile

# These map options need no warning: index= is obeyed, and dvipdfmx's stem width v= changes no glyph.
_HARMLESS_OPTIONS: Final = ("index=", "v=")
_TRACED_DPI: Final = 2400
_NO_MAP: Final = "no map line"  # stands where a map file's path is expected

_MapLine = tuple[MapEntry, str]  # with the path of its map file
_Step = Callable[[], bool]  # returns whether it found the font


class FontLookup:
    """The search for one font definition. `run` always gives a font, if only a blank one."""

    def __init__(self, library: FontLibrary, definition: FontDefinition) -> None:
        self.library = library
        self._finder = library.finder
        self._definition = definition
        self._name = definition.name
        self.points = definition.size / library.units_a_point * library.magnification
        self.problems: list[str] = []
        self.font = TexFont(definition.name, definition.size, library.units_a_point)

    def run(self) -> TexFont:
        if self._definition.size <= 0:
            self.font.is_missing = True
            message = f"the font {self._name} has a size of {self._definition.size}; its text is left out"
            self.library.notices.warn("missing-font", message)
            return self.font
        self._attempt(self._load_metrics)
        if "map" in self.library.options.lookup_order:
            self.library.maps.warn_of_letter_case(self._name)
        if not any(map(self._attempt, self._steps())):
            self.library.stand_ins.replace(self)
        elif self.problems:
            message = f"the font {self._name}: {self.cause()}; {self.font.chain[-1]} is used instead"
            self.library.notices.warn("damaged-file", message, key=self._name)
        elif self.font.source == "bitmap" and (hint := self.replaced_map_hint()):
            message = f"the font {self._name} is drawn from bitmaps: {hint}"
            self.library.notices.warn("option", message, key="forgotten plus")
        return self.font

    def _steps(self) -> list[_Step]:
        """The steps of the search. Most fonts are found before the CJK maps have to be read for a subfont."""
        maps, name, order = self.library.maps, self._name, self.library.options.lookup_order

        def if_unmapped(find: Callable[[], _MapLine | None]) -> _Step:
            return lambda: maps.entry(name) is None and self._from_line(find())

        sources: dict[str, _Step] = {
            "map": lambda: self._from_line(self._map_line()),
            "resident": self._from_resident_line,
            "vf": self._from_virtual_font,
            "bitmap": lambda: self._format() != "JFM" and self._from_bitmaps(),
        }
        steps = [sources[source] for source in order]
        folder_map = if_unmapped(lambda: min(maps.folder_entries(name), key=self._unfitness, default=None))
        if self.is_wide():
            return [*steps, folder_map] if "map" in order else steps
        if "map" in order:
            after = max(order.index(source) for source in ("map", "vf") if source in order)
            steps[after + 1 : after + 1] = [if_unmapped(lambda: maps.cjk_entry(name)), folder_map]
        steps.append(lambda: self._from_line(maps.shipped_entry("resident.map", name), is_shipped=True))
        return [*steps, if_unmapped(self._line_for_font_file)]

    def _format(self) -> str:
        return "" if self.font.metrics is None else self.font.metrics.format

    def is_wide(self) -> bool:
        """Whether the font's metrics allow codes above 255."""
        return self._format() in ("JFM", "OFM")

    def replaced_map_hint(self) -> str:
        """A hint for the user whose own map replaced the standard one that has this font, or ""."""
        wants_maps = self.library.options.lookup_order[:1] == ("map",)
        return self.library.maps.forgotten_plus(self._name) if wants_maps and not self.problems else ""

    def cause(self) -> str:
        return "; ".join(dict.fromkeys(self.problems))

    def _attempt(self, step: _Step) -> bool:
        """Try one step of the search, and return whether it succeeded. A damaged file counts as missing."""
        kept = len(self.font.chain)
        try:
            if step():
                return True
        except DvipdfError as error:
            self.problems.append(str(error))
        del self.font.chain[kept:]
        return False

    def _map_line(self) -> _MapLine | None:
        found = self.library.maps.entry(self._name)
        if self.is_wide() or (found is not None and found[0].is_composite_name()):
            return self.library.maps.cjk_entry(self._name)
        return found

    def _from_resident_line(self) -> bool:
        line = self._map_line()
        return line is not None and line[0].font_file is None and self._from_line(line)

    def _from_line(self, line: _MapLine | None, is_shipped: bool = False) -> bool:
        """Use a map line, if there is one. Those that dvipdf ships need no checks."""
        if line is None:
            return False
        maps, (entry, map_file) = self.library.maps, line
        place = partial(maps.place, entry.tex_name, map_file)
        if self.font.metrics is None and not self.problems:
            self.use_known_metrics(exact=True)
        try:
            if self._needs_cmap(entry):
                self.library.cid_fonts.supply(self.font, entry, map_file, self.points)
            else:
                self._warn_of_unused_parts(entry, self._use_mapped_face(entry, map_file, place), place)
                if not (is_shipped or maps.is_standard(map_file)):
                    from dvipdf.fonts.layout_check import layout_warnings

                    self.font.misplaced = layout_warnings(self.font, self.glyph_names(), place)
        except FontMissing as error:
            raise FontMissing(f"{error} ({place()})") from None
        if not is_shipped:
            self._warn_of_lost_metrics()
        return True

    def _unfitness(self, line: _MapLine) -> tuple[bool, bool]:
        """The rank of a line among several: first those with all their files, then the font's own file."""
        entry = line[0]
        stem = os.path.splitext(os.path.basename(entry.font_file or ""))[0]
        return not self.library.mapped.has_files(entry), stem.lower() != self._name.lower()

    def _line_for_font_file(self) -> _MapLine | None:
        """A line for a Type 1 file with the font's name. In TeX's own trees, only the maps decide."""
        path = self._finder.find(self._name, "type1") if os.path.basename(self._name) == self._name else None
        if path is None or self._finder.is_installed(path) or not path.lower().endswith((".pfb", ".pfa")):
            return None
        return MapEntry(self._name, self.library.store.type1(path).name, path), _NO_MAP

    def use_known_metrics(self, exact: bool) -> None:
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
        store, found = self.library.store, None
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
                self.problems.append(str(error))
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
        self.compare_checksum(metrics.checksum, path)
        return True

    def _compiled(self, path: str) -> tuple[Metrics, VirtualFontFile | None]:
        metrics, virtual, problem = self.library.store.decoded(path, _compile)
        if problem:
            self.library.notices.warn("damaged-file", problem)
        return metrics, virtual

    def compare_checksum(self, checksum: int, path: str) -> None:
        expected = self._definition.checksum or (self.font.metrics.checksum if self.font.metrics else 0)
        if checksum and expected and checksum != expected:
            self.library.notices.warn(
                "checksum",
                f"the font {self._name} has the checksum {checksum:08X} in {path}, but {expected:08X} was "
                "expected; spacing may be wrong unless the document is typeset again with this font",
            )

    def em_widths(self) -> list[float] | None:
        return None if self.font.metrics is None else self.font.metrics.em_widths()

    def glyph_names(self) -> tuple[str, ...]:
        return tex_glyph_names(self._name, self.font.metrics.coding_scheme if self.font.metrics else "")

    def _use_mapped_face(self, entry: MapEntry, map_file: str, place: Callable[[], str]) -> Face:
        library = self.library
        self.font.chain.append(f"{map_file}: {entry.tex_name} {entry.ps_name}")
        face, chain = library.faces.get(entry) or (None, [])
        face = face or library.mapped.face(entry, self.em_widths(), self.points, chain)
        self.font.chain += chain
        self.use(face, "resident" if entry.font_file is None else "outline")
        if isinstance(face, Type1Face):
            library.faces[entry] = (face, chain)
            face.subset = face.subset and library.options.subset
            if face.resident and not library.options.embed_resident:
                face.program = None
            elif face.program is None:
                message = f"the resident font {face.name} ({place()}) was not found, so it is not embedded"
                library.notices.warn("missing-font", message, key=f"resident {face.name}")
        return face

    def _warn_of_unused_parts(self, entry: MapEntry, face: Face, place: Callable[[], str]) -> None:
        unused = []
        if code := unread_postscript(entry):
            unused.append(
                f"the PostScript {code[:60]!r} is not run; SlantFont, ExtendFont and ReEncodeFont are"
            )
        if face.glyph_names and entry.encoding_files and entry.encoding_name is None:
            unused.append(f'{entry.encoding_files[0]} has no effect without "NAME ReEncodeFont"')
        if face.glyph_names or face.program:  # only Xerox fonts take options
            ignored = [option for option in entry.options if not option.startswith(_HARMLESS_OPTIONS)]
            unused += [f"{option[:40]} has no effect" for option in ignored]
        unused += [f"the file {header} is not used" for header in entry.headers]
        if entry.style:
            unused.append(f"the style {entry.style} has no effect without a CMap")
        for problem in unused:
            self.library.notices.warn("unsupported", f"{place()}: for the font {self._name}, {problem}")

    def _warn_of_lost_metrics(self) -> None:
        """Warn if the TFM file is missing although a checksum shows that TeX used one."""
        font = self.font
        has_afm = any(link.endswith(f"{self._name}.afm") for link in font.chain)
        if font.metrics is None and self._definition.checksum and not (has_afm or self.problems):
            message = (
                f"{self._name}.tfm was not found, so the font's own widths are used and spacing may be "
                "wrong; add its folder to paths.fonts"
            )
            self.library.notices.warn("missing-file", message)

    def _from_virtual_font(self) -> bool:
        virtual = None
        first, second = ("ovf", "vf") if self._format() == "OFM" else ("vf", "ovf")
        if path := self._finder.find(self._name, first) or self._finder.find(self._name, second):
            virtual = self.library.store.virtual_font(path)
        elif path := self._finder.find(self._name, "vpl"):
            virtual = self._compiled(path)[1]
        if virtual is None or path is None:
            return False
        font = self.font
        self.compare_checksum(virtual.checksum, path)
        if font.metrics is None:
            packets = virtual.packets
            font.set_metrics(metrics_of_widths({n: packets[n].width for n in range(256) if n in packets}))
        font.falls_back = self.is_wide() and bool(virtual.fonts) and self._can_take_any_code(virtual.fonts[0])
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

    def resolution(self) -> float:
        library, definition = self.library, self._definition
        design_size = definition.design_size if definition.design_size > 0 else definition.size
        return library.options.resolution * library.magnification * definition.size / design_size

    def _from_bitmaps(self) -> bool:
        dpi = self.resolution()
        found = self._fine_bitmaps(dpi) if self.library.options.outlines else None
        if found is not None:
            dpi = found[1]
        found = found or self._finder.find_bitmap(self._name, dpi)
        if found is None and (path := self._finder.find(self._name, "xerox")):
            entry = MapEntry(self._name, self._name, path)
            self.use(self.library.mapped.face(entry, self.em_widths(), self.points, self.font.chain), "xerox")
            return True
        if found is None and 1 <= dpi <= MAX_MADE_DPI:
            found = self._finder.make_bitmap(self._name, dpi)
            if found is None and self._finder.metafont_time.is_spent:
                message = "Metafont's time for this document is spent; another run makes more of its fonts"
                self.library.notices.warn("limit", message)
        if found is not None:
            from dvipdf.fonts.bitmaps import use_bitmaps

            use_bitmaps(self, found[0], dpi)
        return found is not None

    def _fine_bitmaps(self, dpi: float) -> tuple[str, int] | None:
        """The file to trace, with its resolution, if one finer than `dpi` can be found or made."""
        finder, name = self._finder, self._name
        is_enlarged = dpi > self.library.options.resolution * 1.001
        # Metafont's numbers overflow in a large font at the higher resolution.
        for wanted in (2 * _TRACED_DPI, _TRACED_DPI) if is_enlarged else (_TRACED_DPI,):
            if wanted <= dpi:
                return None
            if found := finder.find_bitmap(name, wanted) or finder.make_bitmap(name, wanted):
                return found
        nearest = finder.nearest_bitmap(name, _TRACED_DPI)
        return nearest if nearest is not None and nearest[1] > dpi * 1.01 else None

    def use(self, face: Face, source: str) -> Font:
        """Make `face` the source of the font's glyphs, and return it at the font's size."""
        font = self.font
        widths = None if font.metrics is None else font.byte_widths()
        real = font.real = Font(self._name, face, font.size, widths)
        if font.metrics is not None and font.metrics.has_heights():
            real.metrics = font.metrics
        font.source, font.has_glyph = source, face.has_glyph
        if self.is_wide():
            font.glyph_code = lambda code: code
            font.has_glyph = lambda glyph: 0 <= glyph < 256 and face.has_glyph(glyph)
        return real


def _compile(data: bytes, file: str) -> tuple[Metrics, VirtualFontFile | None, str]:
    """The metrics and the virtual font of a PL or VPL file, and its first error or ""."""
    from dvipdf.formats.pl.compile import compile_property_list
    from dvipdf.formats.vf import decode_vf

    tfm, vf, problems = compile_property_list(data, file)
    first = next((str(problem).partition("\n")[0] for problem in problems if problem.is_error), "")
    return decode_metrics(tfm, file), None if vf is None else decode_vf(vf, file), first
