"""The map lines in force for a document."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property

from dvipdf.errors import DvipdfError, FormatError
from dvipdf.fonts.store import FontStore
from dvipdf.formats.fontmap import (
    MapEntry,
    line_number,
    map_problems,
    parse_dvipdfmx_map_line,
    parse_either_map_line,
    parse_map_line,
)
from dvipdf.hints import TYPE_CHECKING, Final
from dvipdf.notices import Notices
from dvipdf.texmf.files import shipped_path
from dvipdf.texmf.finder import Finder
from dvipdf.texmf.gate import notice_kind

if TYPE_CHECKING:
    from dvipdf.fonts.cid.subfonts import Subfonts

# As an `encoding_name`: whatever the line's encoding file defines.
ANY_ENCODING: Final = "*"
_STANDARD_MAP: Final = "psfonts.map"
# The maps of CJK fonts that dvipdfmx reads in TeX Live, with the one that it lets win first.
_CJK_MAPS: Final = ("ckx.map", "kanjix.map")
# A longer map was made by a program, and checking it whole would slow every job. Its lines are checked as
# they are used.
_LONGEST_CHECKED_MAP: Final = 2000
_MOST_PROBLEMS_SHOWN: Final = 10
_ALIASES: Final = "texfonts.map"  # no font map, although it has the suffix of one
_SPECIALS: Final = ""  # stands for the lines from specials where a file's path is expected

# The path of a map file, and its lines by TeX font name.
_MapFile = tuple[str, Mapping[str, str]]


class FontMaps:
    """The font maps of a document. Lines from specials override added maps, which override the main maps."""

    def __init__(
        self, main: Sequence[str], added: Sequence[str], finder: Finder, store: FontStore, notices: Notices
    ) -> None:
        self._finder = finder
        self._store = store
        self._notices = notices
        self._from_specials: dict[str, tuple[MapEntry, str] | None] = {}
        self._subfont_names: dict[str, list[str]] = {_SPECIALS: []}  # the names with @SFD@, by file
        self._added = [found for name in reversed(added) if (found := self._load(name, False))]
        self._files = self._added + [found for name in main if (found := self._load(name, True))]
        self._cjk_files: list[_MapFile] | None = None
        self._main = main
        self._spellings: dict[str, dict[str, str]] = {_SPECIALS: {}}  # each map's names, by their lower case
        for path, lines in self._files:
            if len(lines) <= _LONGEST_CHECKED_MAP and os.path.basename(path) != _STANDARD_MAP:
                self._check(path)

    @cached_property
    def subfonts(self) -> Subfonts:
        from dvipdf.fonts.cid.subfonts import Subfonts

        return Subfonts(self._finder, self._store, self._notices)

    def entry(self, name: str) -> tuple[MapEntry, str] | None:
        """The line for a TeX font, and the file that it stands in. A bad line is skipped with a warning.

        The line for a subfont is that of its whole family, whose `tex_name` has the form name@SFD@.
        """
        if key := self._special_key(name):
            return self._from_specials[key]
        return self._in_files(name, self._files, parse_either_map_line)

    def cjk_entry(self, name: str) -> tuple[MapEntry, str] | None:
        """Like `entry`, but kanjix.map and ckx.map are read too.

        They fill the gaps in the other maps. They also override the names of printers' fonts in the main
        maps, as updmap writes both from one source and only theirs tell the font file.
        """
        found = self.entry(name)
        if self._special_key(name):
            return found
        if found is not None and (found[1] in dict(self._added) or not found[0].is_composite_name()):
            return found
        if self._cjk_files is None:
            paths = [self._finder.find(file, "dvipdfmx_map") for file in _CJK_MAPS]
            self._cjk_files = [read for path in paths if path and (read := self._read(path, False))]
        return self._in_files(name, self._cjk_files, parse_dvipdfmx_map_line) or found

    def folder_entries(self, name: str) -> list[tuple[MapEntry, str]]:
        """The lines for a font in the maps that lie in the folders of `paths.fonts`."""
        found = [self._in_files(name, [file], parse_either_map_line) for file in self._folder_files]
        return [each for each in found if each is not None]

    @cached_property
    def _folder_files(self) -> list[_MapFile]:
        files: list[_MapFile] = []
        for path in self._finder.in_font_folders("map"):
            # Nobody named these files, and other programs have maps too, so one that is not ours is no fault.
            try:
                if os.path.basename(path).lower() != _ALIASES and path not in dict(self._files):
                    files.append((path, self._store.map_lines(path, True)))
            except DvipdfError:
                pass
        return files

    def is_standard(self, path: str) -> bool:
        """Whether a map is the one that the TeX installation keeps for all its fonts."""
        return os.path.basename(path) == _STANDARD_MAP and (
            self._finder.is_installed(path) or len(dict(self._files).get(path, ())) > _LONGEST_CHECKED_MAP
        )

    def warn_of_letter_case(self, name: str) -> None:
        """Warn of a line that would be the font's, if its name were not in another letter case."""
        if name in self._from_specials:
            return
        folded = name.lower()
        special = self._from_specials.get(self._spellings[_SPECIALS].get(folded, ""))
        others = [] if special is None else [(special[0].tex_name, special[1])]
        for path, lines in self._files:
            if name in lines:
                break
            if self.is_standard(path):
                # Listing its names would slow every job, and nearly all of them are in lower case.
                others += [(folded, path)] if folded != name and folded in lines else []
                continue
            if path not in self._spellings:
                self._spellings[path] = {key.lower(): key for key in lines}
            if other := self._spellings[path].get(folded):
                others.append((other, path))
        for other, path in others[:1]:
            # With a TFM file of its own, the other name is another font's.
            if self._finder.find(other, "tfm") in (None, self._finder.find(name, "tfm")):
                self._notices.warn(
                    "option",
                    f"{self.place(other, path)}: the line for {other} is not used for the font {name}, "
                    "because letter case counts; spell the name alike in the map and in the document",
                )

    def _special_key(self, name: str) -> str | None:
        return name if name in self._from_specials else self._family(name, self._subfont_names[_SPECIALS])

    def _family(self, name: str, families: list[str]) -> str | None:
        """The last of some names of the form name@SFD@ that has the subfont `name`."""
        for family in reversed(families):
            if name.startswith(family.partition("@")[0]) and self.subfonts.has(family, name):
                return family
        return None

    def _in_files(
        self, name: str, files: list[_MapFile], parse: Callable[[str, str], MapEntry]
    ) -> tuple[MapEntry, str] | None:
        for path, lines in files:
            if path not in self._subfont_names:
                # dvips knows no subfonts, so its long standard map is not searched for them.
                keys = () if os.path.basename(path) == _STANDARD_MAP else lines
                self._subfont_names[path] = [key for key in keys if key.count("@") == 2]
            if key := name if name in lines else self._family(name, self._subfont_names[path]):
                try:
                    return _with_any_encoding(parse(lines[key], path), lines[key]), path
                except FormatError as error:
                    self._warn_of_line(path, self.line_number(path, lines[key]), error.problem)
        return None

    def line_number(self, path: str, line: str) -> int:
        """Where a line stands in a map file. The index keeps no numbers, as only warnings need them."""
        try:
            return line_number(self._store.read(path), line)
        except DvipdfError:
            return 0

    def place(self, name: str, path: str) -> str:
        """The file and the number of the line that `entry` gave for a font, for a message."""
        lines = dict([*self._files, *(self._cjk_files or [])]).get(path) or dict(self._folder_files).get(
            path, {}
        )
        return f"{path}, line {self.line_number(path, lines[name])}" if name in lines else path

    def forgotten_plus(self, name: str) -> str:
        """A hint if a font has no line only because the user's map took the place of the standard one."""
        # TeX Live's own psfonts_pk.map and the like leave fonts out on purpose.
        if not self._main or any(os.path.basename(file).startswith("psfonts") for file in self._main):
            return ""
        path = self._finder.find(_STANDARD_MAP, "map")
        try:
            if path is None or name not in self._store.map_lines(path, True):
                return ""
        except DvipdfError:
            return ""  # the map is not in use, so its damage does not matter
        own = self._main[-1]
        flag = f'-u "+{own}"' if " " in own else f"-u +{own}"
        cause = f"{os.path.basename(own)} replaces {_STANDARD_MAP}, which has the font"
        return f"{cause}; to add to it, write {flag} instead, or move it from maps to extra_maps"

    def shipped_entry(self, map_name: str, name: str) -> tuple[MapEntry, str] | None:
        """The line for a name in one of dvipdf's own maps, and the path of that map."""
        path = os.path.join(shipped_path("maps"), map_name)
        line = self._store.map_lines(path, True).get(name)
        return None if line is None else (parse_map_line(line, path), path)

    def font_files(self, ps_name: str) -> Iterator[str]:
        """The files that map lines give for a PostScript name."""
        for path, lines in [*self._files, *self._folder_files]:
            for line in [line for line in lines.values() if ps_name in line]:
                try:
                    entry = parse_either_map_line(line, path)
                except DvipdfError:
                    continue
                if entry.ps_name == ps_name and entry.font_file:
                    yield entry.font_file

    def add_line(self, line: str, mode: str, file: str = "special") -> None:
        """Apply a map line from a special.

        `mode` "+" adds it if it is new, "-" removes it, others replace.
        """
        entry = _with_any_encoding(parse_dvipdfmx_map_line(line, file), "")
        name = entry.tex_name
        if mode == "+" and self._has_line(entry):
            return
        if name.count("@") == 2 and name not in self._from_specials:
            self._subfont_names[_SPECIALS].append(name)
        self._spellings[_SPECIALS][name.lower()] = name
        self._from_specials[name] = None if mode == "-" else (entry, file)

    def _has_line(self, entry: MapEntry) -> bool:
        """Whether the font of a new line already has one. A printer's name does not count against a CMap."""
        if entry.cmap is None:
            return self.entry(entry.tex_name) is not None
        found = self.cjk_entry(entry.tex_name)
        return found is not None and not found[0].is_composite_name()

    def add_file(self, name: str, mode: str) -> None:
        found = self._load(name, False, from_document=True)
        if found is None:
            return
        problems = 0
        for line in found[1].values():
            try:
                self.add_line(line, mode, found[0])
            except FormatError as error:
                problems += 1
                if problems <= _MOST_PROBLEMS_SHOWN:
                    self._warn_of_line(found[0], self.line_number(found[0], line), error.problem)
        self._warn_of_the_rest(found[0], problems)

    def _check(self, path: str) -> None:
        problems = self._store.cached_data(path, "map-problems", map_problems)
        for number, problem in problems[:_MOST_PROBLEMS_SHOWN]:
            self._warn_of_line(path, number, problem)
        self._warn_of_the_rest(path, len(problems))

    def _warn_of_the_rest(self, path: str, problems: int) -> None:
        if (more := problems - _MOST_PROBLEMS_SHOWN) > 0:
            self._notices.warn("damaged-file", f"{path}: {more} more lines cannot be understood")

    def _warn_of_line(self, path: str, number: int, problem: str) -> None:
        self._notices.warn("damaged-file", f"{path}, line {number}: {problem}; the line is left out")

    def _load(self, name: str, first_wins: bool, from_document: bool = False) -> _MapFile | None:
        kinds = ("dvipdfmx_map", "map") if from_document else ("map", "dvipdfmx_map")
        path = self._finder.find(name, kinds[0]) or self._finder.find(name, kinds[1])
        if path is None:
            if name != _STANDARD_MAP:
                self._notices.warn(
                    "missing-file", f"the map file {name} was not found; add its folder to paths.map"
                )
            return None
        if not from_document and name != _STANDARD_MAP:
            self._finder.gate.trust_setting(path)
        return self._read(path, first_wins)

    def _read(self, path: str, first_wins: bool) -> _MapFile | None:
        try:
            return path, self._store.map_lines(path, first_wins)
        except DvipdfError as error:
            self._notices.warn(notice_kind(error), f"{error}; the map is left out")
            return None


def _with_any_encoding(entry: MapEntry, line: str) -> MapEntry:
    """Let an encoding file take effect without ReEncodeFont, unless `line` is in dvips's syntax."""
    if entry.encoding_files and entry.encoding_name is None and "<" not in line.partition("%")[0]:
        return entry._replace(encoding_name=ANY_ENCODING)
    return entry
