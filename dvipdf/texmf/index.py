"""Which files lie in a place: from an ls-R file where one covers it, or else from the disk."""

from __future__ import annotations

import os

from dvipdf.texmf.cache import Cache, Stamp, stamp
from dvipdf.texmf.database import Database, stem_of
from dvipdf.texmf.search_path import SearchPlace, is_inside

MAX_FOLDERS_WALKED = 50_000

# Listing a larger folder anew for each document in it would make a batch quadratic.
_LARGEST_RELISTED = 2000

Listing = dict[str, list[str]]


class FileIndex:
    """The listings of folders and trees, each made once and then remembered."""

    def __init__(self, database_files: list[str], cache: Cache) -> None:
        self.databases = [Database(path, cache) for path in database_files]
        self._starts = [(os.path.normcase(os.path.join(each.root, "")), each) for each in self.databases]
        self._databases_of: dict[str, list[Database]] = {}
        # The real names behind each name in the trees' `aliases` files.
        self.aliases: dict[str, list[str]] = {}
        for database in self.databases:
            for real_name, alias in database.aliases():
                self.aliases.setdefault(alias, []).append(real_name)
        self._trees: dict[str, Listing] = {}
        self._folders: dict[str, tuple[Stamp, Listing]] = {}

    def is_listed(self, place: SearchPlace) -> bool:
        """Whether an ls-R file covers the place. As in kpathsea, none covers the top of its tree alone."""
        databases = self._databases_for(place.folder)
        return any(place.folder != database.root or not place.is_one_folder for database in databases)

    def files(
        self, place: SearchPlace, stem: str, subfolder: str = "", on_disk: bool = False, name: str = ""
    ) -> list[str]:
        """The files of this stem in the place, or in the `subfolder` of any of its folders.

        With `on_disk`, ls-R is passed over, in case it is out of date. A caller that wants only one `name`
        may give it, and then gets fewer of the others.
        """
        if not on_disk and (databases := self._databases_for(place.folder)):
            # Most files of a stem are of other kinds, and lie elsewhere in the tree.
            paths = []
            for database in databases:
                for path in database.files(stem):
                    if path.endswith(name) and is_inside(path, place.folder):
                        paths.append(path)
        elif place.listed_only:
            return []
        elif place.recursive or place.below:
            paths = self._tree(place.folder).get(stem, [])
        else:
            return self.folder(os.path.join(place.folder, subfolder)).get(stem, [])
        if not paths:
            return []
        ending = os.path.normcase(os.sep + subfolder) if subfolder else ""
        folders = [(path, os.path.normcase(os.path.dirname(path))) for path in paths]
        return [
            path
            for path, folder in folders
            if folder.endswith(ending) and place.holds(folder.removesuffix(ending))
        ]

    def is_empty_tree(self, place: SearchPlace) -> bool:
        """Whether the place is a tree with no file on the disk, as most of a user's own trees are."""
        return place.recursive and not self._tree(place.folder)

    def all_files(self, place: SearchPlace) -> list[str]:
        """Every file that the disk has in the place, in the order of their paths."""
        listing = self.folder(place.folder) if place.is_one_folder else self._tree(place.folder)
        return sorted(
            path for same in listing.values() for path in same if place.holds(os.path.dirname(path))
        )

    def folder(self, folder: str) -> Listing:
        known = self._folders.get(folder)
        if known is not None and len(known[1]) > _LARGEST_RELISTED:
            return known[1]
        now = stamp(folder)
        if known is None or known[0] != now:
            listing: Listing = {}
            for entry in _entries(folder):
                listing.setdefault(stem_of(entry.name), []).append(entry.path)
            known = self._folders[folder] = (now, listing)
        return known[1]

    def forget_trees(self) -> None:
        """Drop the remembered listings of trees. Call this after adding a file to a tree."""
        self._trees = {}

    def _databases_for(self, folder: str) -> list[Database]:
        if folder not in self._databases_of:
            text = os.path.normcase(folder) + os.sep
            self._databases_of[folder] = [each for start, each in self._starts if text.startswith(start)]
        return self._databases_of[folder]

    def _tree(self, root: str) -> Listing:
        listing = self._trees.get(root)
        if listing is None:
            listing = self._trees[root] = _walk(root)
        return listing


def _walk(root: str) -> Listing:
    listing: Listing = {}
    folders = [root]
    followed: set[str] = set()
    for folder in folders:
        for entry in _entries(folder):
            if not _is_folder(entry):
                listing.setdefault(stem_of(entry.name), []).append(entry.path)
            elif not entry.name.startswith(".") and len(folders) < MAX_FOLDERS_WALKED:
                if entry.is_symlink():
                    target = os.path.realpath(entry.path)
                    if target in followed:
                        continue
                    followed.add(target)
                folders.append(entry.path)
    return listing


def _is_folder(entry: os.DirEntry[str]) -> bool:
    try:
        return entry.is_dir()
    except OSError:
        return False


def _entries(folder: str) -> list[os.DirEntry[str]]:
    try:
        with os.scandir(folder) as entries:
            return sorted(entries, key=lambda entry: entry.name)
    except (OSError, ValueError):
        return []
