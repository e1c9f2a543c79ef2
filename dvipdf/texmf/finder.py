"""Finds files by name and kind: beside the document, on the user's paths, then in the TeX installation."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence

from dvipdf.records import NamedTuple
from dvipdf.texmf import metafont
from dvipdf.texmf.aliases import Aliases, load_aliases
from dvipdf.texmf.bitmap_names import NamingScheme, margin, stated_resolution
from dvipdf.texmf.cache import Cache, Stamp, stamp
from dvipdf.texmf.database import folded, stem_of
from dvipdf.texmf.files import shipped_path
from dvipdf.texmf.gate import Gate, ReadRules
from dvipdf.texmf.guard import stays_inside
from dvipdf.texmf.index import FileIndex
from dvipdf.texmf.installation import Installation, find_installation
from dvipdf.texmf.kinds import CONFIGURATION_KINDS, KINDS, MODE_MARK
from dvipdf.texmf.search_path import SearchPlace, is_explicit, is_inside, parse_element
from dvipdf.texmf.searches import BITMAP, EVERY, FIXED, LISTED, NEAREST_BITMAP, Search, Searches


class SearchOptions(NamedTuple):
    """The settings that affect where files are found and whether bitmap fonts are made."""

    # Path elements by kind; those under "fonts" serve every kind of font file.
    paths: Mapping[str, Sequence[str]]
    bitmap_names: Sequence[str]
    resolution: int
    mode: str | None
    make_fonts: bool
    max_megabytes: int
    embedded_megabytes: int = 16384
    read_outside_folders: bool = True


# For tools that take no settings: kpathsea's own conventions.
_PLAIN = SearchOptions({}, ("{name}.{dpi}pk", "dpi{dpi}/{name}.pk", "{name}.{dpi}gf"), 600, None, True, 1024)
# Most fonts have no virtual font, so kpathsea never walks a tree for one that its ls-R lacks.
_OFTEN_ABSENT = ("vf", "ovf")
_MOST_CHOICES_IN_A_NAME = 64
_LONGEST_EXPANDED_NAME = 1024

# A file's name as it was given, then its folder, its last part, and the stem under which it is indexed.
_Name = tuple[str, str, str, str]
# What a finder has learnt of the installation, which another finder can start from.
TexTrees = tuple[Installation, FileIndex]


class Finder:
    """The service that finds and reads files for a job, and records its searches."""

    def __init__(
        self,
        options: SearchOptions,
        cache: Cache,
        folder: str = ".",
        tex: TexTrees | None = None,
    ) -> None:
        if tex is None:
            installation = find_installation(cache)
            tex = installation, FileIndex(installation.database_files(), cache)
        self.options = options
        self.cache = cache
        self.folder = os.path.abspath(folder)
        self.files_read: list[str] = []
        self.searches = Searches()
        self.tex = tex
        self._installation, self._index = tex
        self.has_tex = self._installation.kpsewhich is not None
        self._own_folders = list(dict.fromkeys([self.folder, os.getcwd()]))
        rules = ReadRules(options.read_outside_folders, options.max_megabytes, options.embedded_megabytes)
        self.gate = Gate(rules, self._own_folders, self._all_folders, self._is_of_installation)
        self._mode, self._base_dpi = metafont.choose_mode(options.mode, options.resolution)
        self._places: dict[tuple[str, str], list[SearchPlace]] = {}
        self._searchable: dict[str, list[tuple[SearchPlace, bool]]] = {}
        self._aliases: Aliases | None = None
        self.metafont_time = metafont.Allowance()
        self._made: dict[tuple[str, int], str | None] = {}

    @staticmethod
    def plain(folder: str | os.PathLike[str] = ".") -> Finder:
        return Finder(_PLAIN, Cache.default(), os.fspath(folder))

    def for_document(self, folder: str) -> Finder:
        """A finder for a document in `folder`, which shares what this one knows of the installation."""
        return Finder(self.options, self.cache, folder, self.tex)

    def find(self, name: str, kind: str) -> str | None:
        if not name or "\0" in name:
            return None
        found = None
        for meaning in self._meanings(name, kind):
            if found := self._find(meaning, kind):
                break
        self.searches.note(Search(kind, name), found)
        return found

    def find_all(self, name: str, kind: str) -> list[str]:
        """Every file of this name along the kind's path, in order."""
        found = list(dict.fromkeys(self._matches(_file_names(name, kind), kind)))
        if (asked := self._ask([name], kind)) and asked not in found:
            found.append(asked)
        # The closing None records that there was no further file.
        for number, path in enumerate([*found, None]):
            self.searches.note(Search(EVERY + kind, name, number), path)
        return found

    def in_font_folders(self, kind: str) -> list[str]:
        """Every file of a kind in the folders that the setting `paths.fonts` names."""
        elements = self.options.paths.get("fonts", ())
        places = dict.fromkeys(parse_element(each, base) for each in elements for base in self._own_folders)
        paths = dict.fromkeys(path for place in places for path in self._index.all_files(place))
        found = [
            path for path in paths if path.lower().endswith(KINDS[kind].suffixes) and os.path.isfile(path)
        ]
        for number, path in enumerate([*found, None]):
            self.searches.note(Search(LISTED + kind, "", number), path)
        return found

    def expect(self, names: Iterable[str], *kinds: str) -> None:
        """Name files that will probably be wanted, so that MiKTeX can be asked for them all at once."""
        if (asked := self._installation.asked) is not None:
            names = list(names)
            for kind in kinds:
                asked.expect((each for name in names for each in _file_names(name, kind)), kind)

    def expand_path(self, path: str) -> list[str]:
        """The elements of a search path in kpathsea's notation, with variables, braces and `~` expanded."""
        return self._installation.variables().elements(path)

    def find_bitmap(self, name: str, dpi: float) -> tuple[str, int] | None:
        """A PK or GF file near enough to `dpi` to count as that size, and its resolution."""
        best = self._nearest(name, dpi, self._mode)
        found = best if best is not None and abs(best[1] - dpi) <= margin(dpi) else None
        if found is None and (asked := self._installation.asked) is not None:
            path = asked.known_bitmap(name, round(dpi), self._mode)
            found = None if path is None else (path, round(dpi))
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
        names = [name] if self.find(name, "mf") else [*self._real_names(name), name]
        wanted = next((each for each in names if self.find(each, "mf")), names[0]), round(dpi)
        if wanted not in self._made:
            self._made[wanted] = self._make(*wanted)
        path = self._made[wanted]
        if path is None:
            return None
        self.depend_on(self.gate.trust(path))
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
            elif (kind := search.kind.removeprefix(EVERY)) in KINDS:
                self.find_all(search.name, kind)
            elif (kind := search.kind.removeprefix(LISTED)) in KINDS:
                self.in_font_folders(kind)
        return self.searches.answers.get(search)

    def is_installed(self, path: str) -> bool:
        """Whether a file lies in one of the TeX installation's listed trees."""
        return any(is_inside(path, database.root) for database in self._index.databases)

    def searched(self, kind: str) -> list[str]:
        """The folders on this kind's path that exist, for a message."""
        return [str(place) for place in self._path(kind) if os.path.isdir(place.folder)]

    def may_read(self, path: str) -> bool:
        """Whether a document may have this file's content, whatever that is."""
        return self.gate.allows(path, "data")

    def read(self, path: str) -> bytes:
        """Read a figure or a header through the gate, which raises a DvipdfError if that cannot be done."""
        data = self.gate.read(path, "figure")
        self.gate.count_embedded(path, len(data), use=path)
        self.note_read(path)
        return data

    def note_read(self, path: str) -> None:
        """List a file among the job's inputs."""
        if path not in self.files_read:
            self.files_read.append(path)

    def _is_of_installation(self, path: str) -> bool:
        asked = self._installation.asked
        in_a_tree = any(stays_inside(path, database.root) for database in self._index.databases)
        return in_a_tree or (asked is not None and asked.has_given(path))

    def _all_folders(self) -> Iterator[str]:
        return (place.folder for kind in KINDS for place in self._path(kind))

    def _path(self, kind: str, mode: str | None = None) -> list[SearchPlace]:
        mode = self._mode if mode is None else mode
        if (kind, mode) not in self._places:
            places: list[SearchPlace] = []
            for element in self._elements(kind):
                bases = self._own_folders[:1] if element.startswith(("/", "!!/")) else self._own_folders
                places += [parse_element(element.replace(MODE_MARK, mode), base) for base in bases]
            self._places[kind, mode] = list(dict.fromkeys(places))
        return self._places[kind, mode]

    def _elements(self, kind: str) -> list[str]:
        is_map = kind in ("map", "dvipdfmx_map")
        configured = list(self.options.paths.get("map" if is_map else kind, ()))
        if KINDS[kind].is_font:
            configured += self.options.paths.get("fonts", ())
        # A configuration file that came with a document is not to be trusted.
        own = [] if kind in CONFIGURATION_KINDS else ["."]
        return own + configured + self._installation.path(kind) + ([shipped_path("maps")] if is_map else [])

    def _meanings(self, name: str, kind: str) -> list[str]:
        """What a name may stand for: itself with variables and `~` expanded, itself, then its braces."""
        if not ("$" in name or "{" in name or name.startswith("~")) or len(name) > _LONGEST_EXPANDED_NAME:
            return [name]
        from dvipdf.texmf.expansion import expand_braces

        expanded = self._installation.variables(KINDS[kind].program).expand(name)
        choices = expand_braces(expanded, _MOST_CHOICES_IN_A_NAME) if len(expanded) <= 4096 else []
        names = [expanded, name, *(os.path.expanduser(each.removeprefix("!!")) for each in choices)]
        return [each for each in dict.fromkeys(names) if each]

    def _find(self, name: str, kind: str) -> str | None:
        file_names = _file_names(name, kind)
        if kind in ("tfm", "ofm"):
            # TeX tried the real names along with the alias in each place, so we must take the same file.
            file_names += self._real_file_names(file_names[0], kind)
        found = self._search(file_names, kind)
        if found is None and kind in _OFTEN_ABSENT:
            found = self._search(self._real_file_names(file_names[0], kind), kind)
        return found

    def _search(self, file_names: list[str], kind: str) -> str | None:
        """Look along the kind's path, then on the disk behind ls-R, and last in ls-R in any letter case."""
        file_names = [name for name in file_names if self.gate.may_look_at(name)]
        if not file_names:
            return None
        if found := next(self._matches(file_names, kind), None) or self._ask(file_names, kind):
            return found
        places, names = self._places_for(file_names[0], kind), _split_names(file_names)
        for place, is_listed in places:
            if is_listed and not place.listed_only and (kind not in _OFTEN_ABSENT or place.is_one_folder):
                for path in self._files_in(place, names, any_case=True, on_disk=True):
                    return path
        for place, is_listed in places:
            if is_listed or not self._installation.folds_case:
                for path in self._files_in(place, names, any_case=True, on_disk=not is_listed):
                    return path
        return None

    def _matches(self, file_names: list[str], kind: str) -> Iterator[str]:
        """The files along a path, as kpathsea finds them (its manual, "Searching overview")."""
        names = _split_names(file_names)
        aliased = _split_names([real for name in file_names for real in self._index.aliases.get(name, ())])
        for place, is_listed in self._places_for(file_names[0], kind):
            if is_listed:
                yield from self._files_in(place, names + aliased, any_case=False, on_disk=False)
            elif not self._index.is_empty_tree(place):
                yield from self._files_in(place, names, self._installation.folds_case, on_disk=True)

    def _places_for(self, file_name: str, kind: str) -> list[tuple[SearchPlace, bool]]:
        """The places where a file may be, each with whether an ls-R file speaks for it."""
        if is_explicit(file_name):
            return [(SearchPlace(folder), False) for folder in self._own_folders]
        if kind not in self._searchable:
            self._searchable[kind] = []
            for place in self._path(kind):
                is_own = place.folder in self._own_folders and place.is_one_folder
                is_listed = not is_own and self._index.is_listed(place)
                if is_listed or not place.listed_only:
                    self._searchable[kind].append((place, is_listed))
        return self._searchable[kind]

    def _files_in(self, place: SearchPlace, names: list[_Name], any_case: bool, on_disk: bool) -> list[str]:
        """The files of these names in one place. Another letter case counts only if no name is exact."""
        if on_disk and place.is_one_folder:
            paths = [os.path.join(place.folder, name[0].removeprefix("./")) for name in names]
            if (found := list(filter(os.path.isfile, paths))) or not any_case:
                return found
        exact: list[str] = []
        similar: list[str] = []
        for _, subfolder, base, stem in names:
            for path in self._index.files(place, stem, subfolder, on_disk, "" if any_case else base):
                if os.path.basename(path) == base:
                    exact.append(path)
                elif any_case and folded(os.path.basename(path)) == folded(base):
                    similar.append(path)
        if not (exact or similar):
            return []
        return list(filter(os.path.isfile, exact)) or list(filter(os.path.isfile, similar))

    def _ask(self, file_names: list[str], kind: str) -> str | None:
        asked = self._installation.asked
        return asked.find(file_names, kind) if asked is not None and KINDS[kind].format else None

    def _real_names(self, alias: str) -> list[str]:
        if self._aliases is None:
            paths = self.find_all("texfonts.map", "map")
            self._aliases = load_aliases(paths, lambda name: self.find(name, "map"), self.gate, self.cache)
        return self._aliases.get(alias, [])

    def _real_file_names(self, file_name: str, kind: str) -> list[str]:
        """The files for which texfonts.map makes this one an alias, with its suffix or else without."""
        names = self._real_names(file_name) or self._real_names(os.path.splitext(file_name)[0])
        return [_file_names(name, kind)[0] for name in names]

    def _nearest(self, name: str, dpi: float, mode: str) -> tuple[str, int] | None:
        found = list(self._bitmaps(name, mode))
        if not any(abs(size - dpi) <= margin(dpi) for _, size in found):
            found += [bitmap for real in self._real_names(name) for bitmap in self._bitmaps(real, mode)]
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
                    if len(sizes) > 1 and (stated := stated_resolution(path, self.gate)):
                        sizes = [min((abs(size - stated), size) for size in sizes)[1]]
                    if sizes:
                        yield path, sizes[0]

    def _bitmap_files(self, place: SearchPlace, stem: str, schemes: list[NamingScheme]) -> list[str]:
        paths = list(self._index.files(place, stem))
        if not place.listed_only and self._index.is_listed(place):
            paths += self._index.files(place, stem, on_disk=True)
        if not place.recursive:
            entries = [path for same in self._index.folder(place.folder).values() for path in same]
            for scheme in schemes:
                for subfolder in map(os.path.basename, entries if scheme.has_folder else ()):
                    if scheme.matches_folder(subfolder):
                        paths += self._index.files(place, stem, subfolder)
        return paths

    def _make(self, name: str, dpi: int) -> str | None:
        source = self.find(name, "mf")
        asked = self._installation.asked
        has_source = source is not None or metafont.is_generated_family(name)
        if not has_source and asked is None:
            return None
        private = None if source is None or self._is_in_a_tree(source) else source
        if private is not None and not self.gate.allows(private, "data"):
            return None
        from dvipdf.texmf import mktexpk

        for path in mktexpk.sources_in(os.path.dirname(private)) if private else ():
            self.depend_on(path)

        def make(seconds: float) -> str | None:
            may_ask = private is None and 0 < dpi <= metafont.MAX_MADE_DPI and metafont.is_safe_name(name)
            if asked is not None and may_ask:
                found = asked.ask_for_bitmap(name, dpi, self._mode, seconds)
                if found is not None or not has_source:
                    return found
            return mktexpk.make_font(name, dpi, self._mode, self._base_dpi, private, self.cache, seconds)

        made = self.metafont_time.spend(name, dpi / self.options.resolution, make)
        if made is not None:
            self._index.forget_trees()
        return made

    def _is_in_a_tree(self, path: str) -> bool:
        asked = self._installation.asked
        trees = self._installation.trees
        return any(is_inside(path, tree) for tree in trees) or (asked is not None and asked.has_given(path))


def _split_names(file_names: list[str]) -> list[_Name]:
    return list(map(_split_name, file_names))


def _split_name(name: str) -> _Name:
    is_bare = name.replace(".", "").isalnum()  # as nearly all are
    folder, base = ("", name) if is_bare else os.path.split(os.path.normpath(name))
    return name, folder, base, stem_of(base)


def _file_names(name: str, kind: str) -> list[str]:
    if kind == "figure":
        return [name, name + ".gz"]
    suffixes = KINDS[kind].suffixes
    if not suffixes or name.lower().endswith(suffixes):
        return [name]
    # A bare name is most likely some other file, but one with a suffix of its own may be meant as it is.
    return [name + suffix for suffix in suffixes] + ([name] if "." in os.path.basename(name) else [])
