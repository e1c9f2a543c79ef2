"""Finds the font that an XDV file names, which may be a path on the machine that typeset it."""

from __future__ import annotations

import glob
import os

from dvipdf.errors import reraise_at_memory_limit
from dvipdf.hints import Final
from dvipdf.texmf.finder import Finder
from dvipdf.texmf.gate import Gate, read_admitted

_SUFFIXES: Final = (".otf", ".ttf", ".ttc", ".otc", ".woff", ".woff2", ".pfb", ".pfa")
_SYSTEM_FOLDERS: Final = (
    "~/.fonts",
    "~/.local/share/fonts",
    "$XDG_DATA_HOME/fonts",
    "~/Library/Fonts",
    "$LOCALAPPDATA/Microsoft/Windows/Fonts",
    "/usr/local/share/fonts",
    "/usr/share/fonts",
    "/Library/Fonts",
    "/System/Library/Fonts",
    # Fonts that macOS downloads on demand. The number changes with the release.
    "/System/Library/AssetsV2/com_apple_MobileAsset_Font*",
    "$WINDIR/Fonts",
)
_LARGEST_SEARCHED_MEGABYTES: Final = 64


def find_native_font(name: str, finder: Finder) -> str | None:
    """The path of a font, or None.

    It is sought by the path as given, then by its file name in TeX's folders and the system's, and last by
    its PostScript name. Failing all these, a file that the gate refuses is given, for the caller to report.
    """
    name = name.removeprefix("[").removesuffix("]")
    path = _search(name, finder) if name and "\0" not in name else None
    if path is not None:
        finder.depend_on(path)
    return path


def _search(name: str, finder: Finder) -> str | None:
    gate, refused = finder.gate, None
    if os.path.isabs(name) and gate.may_look_at(name) and os.path.isfile(name):
        if gate.allows(name, "font"):
            return name
        if name in system_fonts():
            return gate.trust(name)
        refused = name
    base = name.replace("\\", "/").rpartition("/")[2]
    for candidate in dict.fromkeys([name, base]):
        for kind in ("type1",) if base.lower().endswith((".pfb", ".pfa")) else ("opentype", "truetype"):
            path = finder.find(candidate, kind)
            if path is not None and gate.allows(path, "font"):
                return path
            refused = refused or path
    path = _system_font(base, finder)
    return refused if path is None else gate.trust(path)


def _system_font(base: str, finder: Finder) -> str | None:
    """The system's font of this file name or PostScript name."""
    installed = system_fonts()
    has_suffix = base.lower().endswith(_SUFFIXES)
    stem, suffix = os.path.splitext(base) if has_suffix else (base, "")
    wanted = _plain(stem)
    # Another format of the same design numbers its glyphs otherwise, so the suffix has to match.
    suffixes = suffix.lower() or _SUFFIXES
    for path in installed:
        if path.lower().endswith(suffixes) and _plain(os.path.splitext(os.path.basename(path))[0]) == wanted:
            return path
    if has_suffix:
        return None
    by_name = finder.cache.load("fontnames", installed, lambda: _by_postscript_name(installed, finder.gate))
    return by_name.get(wanted)


def _plain(name: str) -> str:
    return "".join(letter for letter in name.casefold() if letter.isalnum())


def system_fonts() -> list[str]:
    """The paths of the font files in the system's font folders."""
    folders: list[str] = []
    for folder in _SYSTEM_FOLDERS:
        # On Windows, a path that starts with a slash would mean a folder of the current drive.
        if not (os.name == "nt" and folder.startswith("/")):
            expanded = os.path.expandvars(os.path.expanduser(folder))
            folders += sorted(glob.glob(folder)) if folder.endswith("*") else [expanded]
    return [
        os.path.join(place, name)
        for folder in dict.fromkeys(folders)
        if os.path.isabs(folder)
        for place, _, names in sorted(os.walk(folder))
        for name in sorted(names)
        if name.lower().endswith(_SUFFIXES)
    ]


def _by_postscript_name(paths: list[str], gate: Gate) -> dict[str, str]:
    from dvipdf.fonts.native.tables import OpenFont, postscript_name

    names: dict[str, str] = {}
    for path in paths:
        try:
            font = OpenFont(read_admitted(gate.trust(path), _LARGEST_SEARCHED_MEGABYTES), 0).font
        except Exception as error:  # any font on the machine may be damaged, and is then not found
            reraise_at_memory_limit(error)
            continue
        if name := _plain(postscript_name(font)):
            names.setdefault(name, path)
    return names
