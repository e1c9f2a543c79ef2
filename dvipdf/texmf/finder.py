"""Finds files by name and kind: beside the document, on the user's paths, then in the TeX installation."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from dvipdf.texmf import metafont
from dvipdf.texmf.aliases import Aliases, load_aliases
from dvipdf.texmf.bitmap_names import NamingScheme, margin, stated_resolution
from dvipdf.texmf.cache import Cache, Stamp, stamp
from dvipdf.texmf.database import stem_of
from dvipdf.texmf.files import read_regular_file
from dvipdf.texmf.index import Index
from dvipdf.texmf.installation import MODE_MARK, Installation, find_installation
from dvipdf.texmf.kinds import KINDS
from dvipdf.texmf.search_path import Place, expand_path, is_inside, parse_element
from dvipdf.texmf.searches import BITMAP, FIXED, NEAREST_BITMAP, Search, Searches
from dvipdf.texmf.shipped import shipped_path


class SearchOptions(NamedTuple):
    """The settings that affect where files are found and whether bitmap fonts are made."""

    # Path elements by kind; those under "fonts" serve every kind of font file.
    paths: Mapping[str, Sequence[str]]
    bitmap_names: Sequence[str]
    resolution: int
    mode: str | None
    make_fonts: bool
    max_megabytes: int


# For tools that take no settings: kpathsea's own conventions.
_PLAIN = SearchOptions({}, ("{name}.{dpi}pk", "dpi{dpi}/{name}.pk", "{name}.{dpi}gf"), 600, None, True, 1024)
_NOT_FONTS = ("header", "figure", "config")


class Finder:
    """The service that finds and reads files for a job, and records its searches."""

    def __init__(
        self,
        options: SearchOptions,
        cache: Cache,
        folder: str = ".",
        tex: tuple[Installation, Index] | None = None,
    ) -> None:
        if tex is None:
            installation = find_installation(cache)
            tex = installation, Index(installation.database_files(), cache)
        self.options = options
        self.cache = cache
        self.folder = os.path.abspath(folder)
        self.files_read: list[str] = []
        self.searches = Searches()
        self._installation, self._index = tex
        self.has_tex = self._installation.kpsewhich is not None
        self._own_folders = list(dict.fromkeys([self.folder, os.getcwd()]))
        self._mode, self._base_dpi = metafont.choose_mode(options.mode, options.resolution)
        self._places: dict[tuple[str, str], list[Place]] = {}
        self._aliases: Aliases | None = None
        self.metafont_time = metafont.Allowance()
        self._made: dict[tuple[str, int], str | None] = {}

    @staticmethod
    def plain(folder: str | os.PathLike[str] = ".") -> Finder:
        return Finder(_PLAIN, Cache.default(), os.fspath(folder))

    def for_document(self, folder: str) -> Finder:
        """A finder for a document in `folder`, which shares what this one knows of the installation."""
        return Finder(self.options, self.cache, folder, (self._installation, self._index))

    def find(self, name: str, kind: str) -> str | None:
        if not name or "\0" in name:
            return None
        file_names = _file_names(name, kind)
        found = self._search(file_names, kind)
        if found is None and kind in ("tfm", "vf") and (real_name := self._real_name(name)):
            found = self._search(_file_names(real_name, kind), kind)
        if found is None and not self._installation.variables and KINDS[kind].installed:
            found = self._installation.ask(file_names[0])
        self.searches.note(Search(kind, name), found)
        return found

    def find_bitmap(self, name: str, dpi: float) -> tuple[str, int] | None:
        """A PK or GF file near enough to `dpi` to count as that size, and its resolution."""
        best = self._nearest(name, dpi, self._mode)
        found = best if best is not None and abs(best[1] - dpi) <= margin(dpi) else None
        self.searches.note(Search(BITMAP, name, dpi), found[0] if found else None)
        return found

    def nearest_bitmap(self, name: str, dpi: float) -> tuple[str, int] | None:
        """The PK or GF file nearest in size, whichever device it was made for."""
        found = self._nearest(name, dpi, "")
        self.searches.note(Search(NEAREST_BITMAP, name, dpi), found[0] if found else None)
        return found

    def make_bitmap(self, name: str, dpi: float) -> tuple[str, int] | None:
        """Run Metafont, if that is allowed and the font has a source."""
        if not (self.options.make_fonts and self.has_tex and metafont.is_safe_name(name)):
            return None
        wanted = (self._real_name(name) or name) if self.find(name, "mf") is None else name, round(dpi)
        if wanted not in self._made:
            self._made[wanted] = self._make(*wanted)
        path = self._made[wanted]
        if path is None:
            return None
        self.depend_on(path)
        # The next job finds the font that was made, and the record must expect that.
        self.find_bitmap(name, dpi)
        return path, wanted[1]

    def depend_on(self, path: str) -> None:
        """Record a file that the job uses but did not find here, such as a font of the system."""
        self.searches.note(Search(FIXED, os.path.abspath(path)), os.path.abspath(path))

    def repeat(self, search: Search) -> Stamp | None:
        """Repeat another job's search, and return what it finds now.

        A finder gives the same answer each time it is asked.
        """
        if search not in self.searches.answers:
            if search.kind == FIXED:
                return stamp(search.name)
            if search.kind == BITMAP:
                self.find_bitmap(search.name, search.dpi)
            elif search.kind == NEAREST_BITMAP:
                self.nearest_bitmap(search.name, search.dpi)
            elif search.kind in KINDS:
                self.find(search.name, search.kind)
        return self.searches.answers.get(search)

    def is_installed(self, path: str) -> bool:
        """Whether a file lies in one of the TeX installation's listed trees."""
        return any(is_inside(path, database.root) for database in self._index.databases)

    def searched(self, kind: str) -> list[str]:
        """The folders on this kind's path that exist, for a message."""
        return [str(place) for place in self._path(kind) if os.path.isdir(place.folder)]

    def may_read(self, path: str) -> bool:
        """Whether a document may have this file's content."""
        if "\0" in path:
            return False
        # Distributions link files into their trees from elsewhere, so links in those are trusted.
        if self.is_installed(path) and os.pardir not in path.split(os.sep):
            return True
        real = os.path.realpath(path)
        folders = {os.path.realpath(place.folder) for kind in KINDS for place in self._path(kind)}
        # The current folder may be the home folder, where hidden files hold keys and passwords.
        return any(
            is_inside(real, folder) and os.sep + "." not in real[len(folder.rstrip(os.sep)) :]
            for folder in folders
        )

    def read(self, path: str) -> bytes:
        """Raises FormatError if the file cannot be read, and LimitError if it is too large."""
        data = read_regular_file(path, self.options.max_megabytes)
        if path not in self.files_read:
            self.files_read.append(path)
        return data

    def _path(self, kind: str, mode: str | None = None) -> list[Place]:
        mode = self._mode if mode is None else mode
        if (kind, mode) not in self._places:
            places: list[Place] = []
            for element in self._elements(kind):
                bases = self._own_folders[:1] if element.startswith(("/", "!!/")) else self._own_folders
                places += [parse_element(element.replace(MODE_MARK, mode), base) for base in bases]
            self._places[kind, mode] = list(dict.fromkeys(places))
        return self._places[kind, mode]

    def _elements(self, kind: str) -> list[str]:
        variables = self._installation.variables
        elements = variables.get(KINDS[kind].installed, [])
        for name in KINDS[kind].variables:
            if chosen := os.environ.get(f"{name}_dvips") or os.environ.get(name):
                elements = expand_path(chosen, elements, variables)
                break
        configured = list(self.options.paths.get(kind, ()))
        if kind not in _NOT_FONTS:
            configured += self.options.paths.get("fonts", ())
        # A dvips configuration file that came with a document is not to be trusted.
        own = [] if kind == "config" else ["."]
        return own + configured + elements + ([shipped_path("maps")] if kind == "map" else [])

    def _search(self, file_names: list[str], kind: str) -> str | None:
        """Look for a file along its kind's path.

        An exact name anywhere on the path beats one that differs in letter case.
        """
        places = self._path(kind)
        if os.path.isabs(file_names[0]) or file_names[0].startswith(("./", "../")):
            places = [Place(folder) for folder in self._own_folders]
        for exact in (True, False):
            for place in places:
                for file_name in file_names:
                    for path in self._candidates(place, file_name, exact):
                        if os.path.isfile(path):
                            return path
        return None

    def _candidates(self, place: Place, file_name: str, exact: bool) -> list[str]:
        if exact and not (place.recursive or place.below):
            return [os.path.join(place.folder, file_name.removeprefix("./"))]
        subfolder, base = os.path.split(os.path.normpath(file_name))
        paths = self._index.files(place, stem_of(base), subfolder)
        if exact:
            return [path for path in paths if os.path.basename(path) == base]
        return [path for path in paths if os.path.basename(path).lower() == base.lower()]

    def _real_name(self, alias: str) -> str | None:
        if self._aliases is None:
            self._aliases = load_aliases(lambda name: self.find(name, "map"), self.cache)
        return self._aliases.get(alias)

    def _nearest(self, name: str, dpi: float, mode: str) -> tuple[str, int] | None:
        found = list(self._bitmaps(name, mode))
        if not found and (real_name := self._real_name(name)):
            found = list(self._bitmaps(real_name, mode))
        # Scaling down looks better than scaling up, so sizes are compared by their ratio.
        found.sort(key=lambda bitmap: max(bitmap[1] / dpi, dpi / bitmap[1]) if dpi > 0 else bitmap[1])
        return next(((path, round(size)) for path, size in found if os.path.isfile(path)), None)

    def _bitmaps(self, name: str, mode: str) -> Iterator[tuple[str, float]]:
        schemes = [NamingScheme(pattern) for pattern in self.options.bitmap_names]
        for kind in ("pk", "gf"):
            of_kind = [scheme for scheme in schemes if scheme.kind == kind]
            for place in self._path(kind, mode):
                for path in self._bitmap_files(place, stem_of(name), of_kind):
                    sizes = [size for scheme in of_kind if (size := scheme.resolution(path, name))]
                    if len(sizes) > 1 and (stated := stated_resolution(path)):
                        sizes = [min((abs(size - stated), size) for size in sizes)[1]]
                    if sizes:
                        yield path, sizes[0]

    def _bitmap_files(self, place: Place, stem: str, schemes: list[NamingScheme]) -> list[str]:
        paths = list(self._index.files(place, stem))
        if not place.recursive:
            entries = [path for same in self._index.folder(place.folder).values() for path in same]
            for scheme in schemes:
                for subfolder in map(os.path.basename, entries if scheme.has_folder else ()):
                    if scheme.matches_folder(subfolder):
                        paths += self._index.files(place, stem, subfolder)
        return paths

    def _make(self, name: str, dpi: int) -> str | None:
        source = self.find(name, "mf")
        trees = [tree.removeprefix("!!") for tree in self._installation.variables.get("TEXMF", [])]
        if source is None and not metafont.is_generated_family(name):
            return None
        private = None if source is None or any(is_inside(source, tree) for tree in trees) else source
        for path in metafont.sources_in(os.path.dirname(private)) if private else ():
            self.depend_on(path)
        made = self.metafont_time.spend(
            name,
            dpi / self.options.resolution,
            lambda seconds: metafont.make_font(
                name, dpi, self._mode, self._base_dpi, private, self.cache, seconds
            ),
        )
        if made is not None:
            self._index.forget_trees()
        return made


def _file_names(name: str, kind: str) -> list[str]:
    if kind == "figure":
        return [name, name + ".gz"]
    suffixes = KINDS[kind].suffixes
    if not suffixes or name.lower().endswith(suffixes):
        return [name]
    # A bare name is most likely some other file, but one with a suffix of its own may be meant as it is.
    return [name + suffix for suffix in suffixes] + ([name] if "." in os.path.basename(name) else [])
