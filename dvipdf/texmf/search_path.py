"""Search paths in kpathsea's notation: `//`, `!!`, `~`, `$NAME`, braces and the empty element."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import NamedTuple


class Place(NamedTuple):
    """One element of a search path."""

    folder: str
    recursive: bool = False
    # In `a//b`, what must follow somewhere below the folder.
    below: tuple[str, ...] = ()
    listed_only: bool = False

    def holds(self, folder: str) -> bool:
        if not is_inside(folder, self.folder):
            return False
        rest = folder[len(self.folder) :].replace(os.sep, "/").rstrip("/") + "/"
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


def is_inside(path: str, folder: str) -> bool:
    return path == folder or path.startswith(folder.rstrip(os.sep) + os.sep)


def parse_element(element: str, base: str) -> Place:
    """Parse one element of a search path. A relative element is taken from the folder `base`."""
    text = os.path.expanduser(element.removeprefix("!!"))
    start = len(text) - len(text.lstrip("/"))
    first, *others = text[start:].split("//")
    folder = os.path.normpath(os.path.join(base, text[: min(start, 1)] + first))
    below = tuple(part.strip("/") for part in others if part.strip("/"))
    return Place(folder, bool(others) and text.endswith("//"), below, element.startswith("!!"))


def expand_path(path: str, default: list[str], variables: Mapping[str, list[str]]) -> list[str]:
    """Return the elements of `path`, with `default` in the place of its first empty one."""
    elements: list[str] = []
    for element in _split(os.path.expandvars(path), os.pathsep + ";"):
        if element:
            for choice in _expand_braces(element):
                elements += _expand_variable(choice, variables)
        else:
            elements += default
            default = []
    return elements


def _expand_variable(element: str, variables: Mapping[str, list[str]]) -> list[str]:
    name, slash, rest = element.removeprefix("!!").partition("/")
    if name.startswith("$") and name[1:] in variables:
        return [value + slash + rest for value in variables[name[1:]]]
    return [element]


def _expand_braces(text: str) -> list[str]:
    start = text.find("{")
    depth = 0
    for end in range(max(start, 0), len(text)):
        depth += (text[end] == "{") - (text[end] == "}")
        if start >= 0 and depth == 0:
            inner = text[start + 1 : end]
            if text[:start].endswith("$"):
                return _expand_braces(text[:start] + inner + text[end + 1 :])
            choices = [text[:start] + choice + text[end + 1 :] for choice in _split(inner, "," + os.pathsep)]
            return [expanded for choice in choices for expanded in _expand_braces(choice)]
    return [text]


def _split(text: str, separators: str) -> list[str]:
    """Split at the separators that stand outside braces."""
    parts = [""]
    depth = 0
    for letter in text:
        depth += (letter == "{") - (letter == "}")
        if letter in separators and depth <= 0:
            parts.append("")
        else:
            parts[-1] += letter
    return parts
