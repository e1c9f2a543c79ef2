"""The schemes by which a bitmap font's file name tells its resolution."""

from __future__ import annotations

import os
import re

from dvipdf.errors import DvipdfError
from dvipdf.texmf.gate import Gate

_FIELDS = ("{dpi}", "{magnification}")
_PK_SIGNATURE = b"\xf7\x59"


def check_pattern(pattern: str) -> None:
    """Raise ValueError unless the pattern is one that can be searched for."""
    folder, _, file = pattern.rpartition("/")
    rest = folder + file.removeprefix("{name}")
    fields = sum(rest.count(field) for field in _FIELDS)
    if not file.startswith("{name}.") or "/" in folder or fields != 1 or rest.count("{") != 1:
        raise ValueError(
            f"{pattern!r} is not a naming pattern: it needs a file name that starts with '{{name}}.', "
            "at most one folder, and either {dpi} or {magnification}"
        )


class NamingScheme:
    """One pattern, such as `dpi{dpi}/{name}.pk`."""

    def __init__(self, pattern: str) -> None:
        self.kind = "gf" if pattern.lower().endswith("gf") else "pk"
        self.has_folder = "/" in pattern
        self._by_magnification = "{magnification}" in pattern
        expression = re.escape(pattern).replace(r"\{name\}", "(?P<name>[^/]+)")
        for field in _FIELDS:
            expression = expression.replace(re.escape(field), "(?P<number>[0-9]{1,7})")
        self._path = f"(?i)/{expression}$"
        self._folder = f"(?i){expression.partition('/')[0]}"

    def matches_folder(self, folder_name: str) -> bool:
        return re.fullmatch(self._folder, folder_name) is not None

    def resolution(self, path: str, name: str) -> float | None:
        """The dots per inch of the font `name` in this file, or None if it is some other file."""
        match = re.search(self._path, path.replace(os.sep, "/"))
        if match is None or match["name"].lower() != name.lower() or not int(match["number"]):
            return None
        return int(match["number"]) / (5 if self._by_magnification else 1)


def stated_resolution(path: str, gate: Gate) -> float | None:
    """Return the resolution in a PK file's preamble.

    The name alone is ambiguous: 3000 may be dots per inch or a magnification number.
    """
    try:
        head = gate.read(path, "font")
    except DvipdfError:
        return None
    if not head.startswith(_PK_SIGNATURE) or len(head) < 3:
        return None
    start = 3 + head[2] + 8
    return int.from_bytes(head[start : start + 4], "big") * 72.27 / 65536


def margin(dpi: float) -> float:
    """Return how far a font's resolution may be from the wanted one.

    The driver standard allows 0.2% (Level 0, §4.3.2). Like dvips, we add a dot because file names hold whole
    numbers.
    """
    return dpi / 500 + 1
