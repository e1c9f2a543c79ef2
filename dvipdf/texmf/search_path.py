"""The elements of a search path, with kpathsea's `//` for subfolders and `!!` for ls-R alone."""

from __future__ import annotations

import os
from types import ModuleType

from dvipdf.records import NamedTuple


class SearchPlace(NamedTuple):
    """One element of a search path."""

    folder: str
    recursive: bool = False
    # In `a//b`, what must follow somewhere below the folder.
    below: tuple[str, ...] = ()
    listed_only: bool = False

    @property
    def is_one_folder(self) -> bool:
        return not (self.recursive or self.below)

    def holds(self, folder: str) -> bool:
        if not is_inside(folder, self.folder):
            return False
        rest = "/" + os.path.normcase(folder[len(self.folder) :]).replace(os.sep, "/").strip("/")
        rest = rest.rstrip("/") + "/"
        if not self.below:
            return self.recursive or rest == "/"
        remaining = rest
        for part in self.below:
            _, found, tail = remaining.partition(f"/{part}/")
            if not found:
                return False
            remaining = "/" + tail
        return self.recursive or rest.endswith(f"/{self.below[-1]}/")

    def __str__(self) -> str:
        return "//".join([self.folder, *self.below]) + ("//" if self.recursive else "")


def is_inside(path: str, folder: str, rules: ModuleType = os.path) -> bool:
    """Whether a path is the folder or starts with it. On Windows, letter case and separator do not matter."""
    if rules.sep != "/":
        path, folder = rules.normcase(path), rules.normcase(folder)
    return path == folder or path.startswith(folder.rstrip(rules.sep) + rules.sep)


def is_explicit(name: str, rules: ModuleType = os.path) -> bool:
    """Whether a file's name says where it is, so that no search path applies to it."""
    return name.replace(rules.sep, "/").startswith(("/", "./", "../")) or bool(rules.splitdrive(name)[0])


def parse_element(element: str, base: str, rules: ModuleType = os.path) -> SearchPlace:
    """Parse one element of a search path. A relative element is taken from the folder `base`."""
    plain = element.removeprefix("!!").removesuffix("//")
    if rules.sep == "/" and plain.startswith("/") and "//" not in plain and not plain.endswith("/"):
        # Nearly every element of an installation is this simple, and each run parses a hundred of them.
        return SearchPlace(rules.normpath(plain), element.endswith("//"), (), element.startswith("!!"))
    # The two slashes that start a network share belong to its drive, and do not ask for subfolders.
    drive, text = rules.splitdrive(rules.expanduser(element.removeprefix("!!")))
    text = text.replace(rules.sep, "/")
    if text.startswith("//") and not drive:
        text = "/" + text.lstrip("/")
    first, *others = text.split("//")
    folder = rules.normpath(rules.join(base, drive + (first or text[:1])))
    below = tuple(
        rules.normcase(part.strip("/")).replace(rules.sep, "/") for part in others if part.strip("/")
    )
    return SearchPlace(folder, bool(others) and text.endswith("//"), below, element.startswith("!!"))
