"""The rules on which files a document may name and read.

Each function takes the module of path rules to follow, so that Windows's can be tested anywhere.
"""

from __future__ import annotations

import os
from collections.abc import Iterable
from types import ModuleType

# Microsoft, "Naming Files, Paths, and Namespaces". These mean a device in any folder and with any suffix.
_DEVICES = {"CON", "PRN", "AUX", "NUL", "CONIN$", "CONOUT$"} | {
    port + digit for port in ("COM", "LPT") for digit in "123456789¹²³"
}


def parts_below(path: str, folder: str, rules: ModuleType = os.path) -> list[str] | None:
    """The names that lead from a folder to a path, or None if the path does not start with the folder."""
    start = rules.normcase(folder).rstrip(rules.sep) + rules.sep
    text = rules.normcase(path) + rules.sep
    if not text.startswith(start):
        return None
    return [part for part in text[len(start) :].split(rules.sep) if part not in ("", ".")]


def stays_inside(path: str, folder: str, rules: ModuleType = os.path) -> bool:
    """Whether a path, read as it is written, leads into a folder and never climbs."""
    parts = parts_below(path, folder, rules)
    # Windows drops dots and spaces from the end of a name, so ".. " may climb too.
    return parts is not None and all(part.strip(". ") for part in parts)


def is_visible_inside(real_path: str, real_folder: str, rules: ModuleType = os.path) -> bool:
    """Whether a file lies in a folder with no hidden name on the way. Links must be resolved already."""
    parts = parts_below(real_path, real_folder, rules)
    if parts is None:
        # A Mac's disk ignores letter case although its path rules do not, so the disk has to be asked.
        start = real_path[: len(real_folder)]
        if start.lower() == real_folder.lower() and _is_same_folder(start, real_folder):
            parts = parts_below(real_path, start, rules)
    # The current folder may be the home folder, where hidden files hold keys and passwords.
    return parts is not None and not any(part.startswith(".") for part in parts)


def may_look_at(name: str, folders: Iterable[str], rules: ModuleType = os.path) -> bool:
    """Whether it is harmless to ask the system if a file exists.

    On Windows a name may mean a device or a file's hidden stream. It may also lie on a network share, and
    asking would log the user in to that host, so only the shares that hold one of `folders` are allowed.
    """
    if rules.sep == "/":
        return True
    text = name.replace("/", "\\")
    drive, rest = rules.splitdrive(text)
    if text.startswith("\\??\\") or ":" in rest:
        return False
    if any(part.partition(".")[0].rstrip(" ").upper() in _DEVICES for part in rest.split("\\")):
        return False
    if not text.startswith("\\\\"):
        return True
    return any(rules.normcase(rules.splitdrive(folder)[0]) == rules.normcase(drive) for folder in folders)


def _is_same_folder(one: str, other: str) -> bool:
    try:
        return os.path.samefile(one, other)
    except OSError:
        return False
