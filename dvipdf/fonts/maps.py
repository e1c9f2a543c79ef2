"""The map lines in force for a document."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from typing import Final

from dvipdf.errors import DvipdfError, FormatError
from dvipdf.fonts.store import FontStore
from dvipdf.formats.fontmap import MapEntry, line_number, parse_dvipdfmx_map_line, parse_map_line
from dvipdf.notices import Notices
from dvipdf.texmf.finder import Finder
from dvipdf.texmf.shipped import shipped_path

# As an `encoding_name`: whatever the line's encoding file defines.
ANY_ENCODING: Final = "*"
_STANDARD_MAP: Final = "psfonts.map"
# A longer map was made by a program, and checking it whole would slow every job. Its lines are checked as
# they are used.
_LONGEST_CHECKED_MAP: Final = 2000
_MOST_PROBLEMS_SHOWN: Final = 10


class FontMaps:
    """The font maps of a document. Lines from specials override added maps, which override the main maps."""

    def __init__(
        self, main: Sequence[str], added: Sequence[str], finder: Finder, store: FontStore, notices: Notices
    ) -> None:
        self._finder = finder
        self._store = store
        self._notices = notices
        self._from_specials: dict[str, tuple[MapEntry, str] | None] = {}
        named = [(name, False) for name in reversed(added)] + [(name, True) for name in main]
        self._files = [found for name, first_wins in named if (found := self._load(name, first_wins))]
        self._main = main
        for path, lines in self._files:
            if len(lines) <= _LONGEST_CHECKED_MAP and os.path.basename(path) != _STANDARD_MAP:
                self._check(path)

    def entry(self, name: str) -> tuple[MapEntry, str] | None:
        """The line for a TeX font, and the file that it stands in. A bad line is skipped with a warning."""
        if name in self._from_specials:
            return self._from_specials[name]
        for path, lines in self._files:
            if name in lines:
                try:
                    return parse_map_line(lines[name], path), path
                except FormatError as error:
                    self._warn_of_line(path, self.line_number(path, lines[name]), error.problem)
        return None

    def line_number(self, path: str, line: str) -> int:
        """Where a line stands in a map file. The index keeps no numbers, as only warnings need them."""
        try:
            return line_number(self._store.read(path), line)
        except DvipdfError:
            return 0

    def place(self, name: str, path: str) -> str:
        """The file and the number of the line that `entry` gave for a font, for a message."""
        lines = dict(self._files).get(path, {})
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
        own = os.path.basename(self._main[-1])
        return f"{own} replaces {_STANDARD_MAP}, which has the font; to add to it, write -u +{own}"

    def shipped_entry(self, map_name: str, name: str) -> tuple[MapEntry, str] | None:
        """The line for a name in one of dvipdf's own maps, and the path of that map."""
        path = os.path.join(shipped_path("maps"), map_name)
        line = self._store.map_lines(path, True).get(name)
        return None if line is None else (parse_map_line(line, path), path)

    def font_files(self, ps_name: str) -> Iterator[str]:
        """The files that map lines give for a PostScript name."""
        for path, lines in self._files:
            for line in [line for line in lines.values() if ps_name in line]:
                try:
                    entry = parse_map_line(line, path)
                except DvipdfError:
                    continue
                if entry.ps_name == ps_name and entry.font_file:
                    yield entry.font_file

    def add_line(self, line: str, mode: str, file: str = "special") -> None:
        """Apply a map line from a special.

        `mode` "+" adds it if it is new, "-" removes it, others replace.
        """
        entry = parse_dvipdfmx_map_line(line, file)
        if entry.encoding_files and entry.encoding_name is None:
            entry = entry._replace(encoding_name=ANY_ENCODING)
        name = entry.tex_name
        if mode == "-":
            self._from_specials[name] = None
        elif mode != "+" or self.entry(name) is None:
            self._from_specials[name] = (entry, file)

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
        problems = self._store.map_problems(path)
        for number, problem in problems[:_MOST_PROBLEMS_SHOWN]:
            self._warn_of_line(path, number, problem)
        self._warn_of_the_rest(path, len(problems))

    def _warn_of_the_rest(self, path: str, problems: int) -> None:
        if (more := problems - _MOST_PROBLEMS_SHOWN) > 0:
            self._notices.warn("damaged-file", f"{path}: {more} more lines cannot be understood")

    def _warn_of_line(self, path: str, number: int, problem: str) -> None:
        self._notices.warn("damaged-file", f"{path}, line {number}: {problem}; the line is left out")

    def _load(
        self, name: str, first_wins: bool, from_document: bool = False
    ) -> tuple[str, dict[str, str]] | None:
        path = self._finder.find(name, "map")
        if path is None or (from_document and not self._finder.may_read(path)):
            if name != _STANDARD_MAP:
                self._notices.warn(
                    "missing-file", f"the map file {name} was not found; add its folder to paths.map"
                )
            return None
        try:
            return path, self._store.map_lines(path, first_wins)
        except DvipdfError as error:
            self._notices.warn("damaged-file", f"{error}; the map is left out")
            return None
