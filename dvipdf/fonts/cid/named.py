"""The CID-keyed fonts that PostScript code names and does not hold, such as Ryumin-Light."""

from __future__ import annotations

import os
from collections.abc import Callable
from typing import TYPE_CHECKING

from dvipdf.errors import DvipdfError
from dvipdf.fonts.cid import free_fonts
from dvipdf.fonts.cid.loader import CidFontLoader, CidRequest
from dvipdf.fonts.faces import Face
from dvipdf.formats.cmap import CMap

if TYPE_CHECKING:
    from dvipdf.fonts.library import FontLibrary


class NamedCidFonts:
    """Finds installed CMaps and fonts for the names in figures, headers and specials."""

    def __init__(self, library: FontLibrary) -> None:
        self._library = library
        self._loader = CidFontLoader(library.finder, library.notices)

    def cmap(self, name: str) -> CMap | None:
        """An installed CMap. One that is damaged counts as missing, after a warning."""
        try:
            return self._loader.cmaps.find(name)
        except DvipdfError as error:
            self._library.notices.warn("damaged-file", f"{error}; it counts as missing", name)
            return None

    def split(self, name: str) -> tuple[str, CMap] | None:
        """The two parts of a name of the form CIDFont-CMap or CIDFont--CMap (PLRM 5.11.1), if it has them."""
        for at in (at for at, letter in enumerate(name[:127]) if letter == "-" and at):
            cmap = self.cmap(name[at:].lstrip("-"))
            if cmap is not None:
                # V alone is also how the names of some Latin fonts end.
                is_sure = len(cmap.name) > 1 or self.ordering(name[:at], "")
                return (name[:at], cmap) if is_sure and self.ordering(name[:at], cmap.ordering) else None
        return None

    def ordering(self, name: str, of_cmap: str) -> str:
        """The character collection of a font that is used with a CMap of the ordering `of_cmap`, or ""."""
        if of_cmap not in ("", "Identity"):
            return of_cmap
        if known := free_fonts.ordering_of(name):
            return known
        try:
            path = self._own_file(name)
            return "" if path is None else self._loader.program(path, 0).ordering()
        except DvipdfError as error:
            self._library.notices.warn("damaged-file", f"{error}; it counts as missing", name)
            return ""

    def load(self, name: str, ordering: str) -> tuple[Face, Callable[[int], int]]:
        """A horizontal face for a font, and the function from a CID to its glyph code."""
        library = self._library
        request = CidRequest(name, None, 0, "Identity-H", ordering)
        cause = "no free font can take its place"
        try:
            if path := self._own_file(name):
                return self._loader.load(request._replace(path=path))
            if not library.options.embed_resident_cjk:
                return self._loader.load(request)
            if free := free_fonts.free_font(name, ordering, library.finder):
                if not free_fonts.ordering_of(name):
                    fate = f"{os.path.basename(free.path)} stands in for it. Embed the font in the figure."
                    self._warn(name, fate)
                return self._loader.load(request._replace(path=free.path, index=free.index))
        except DvipdfError as error:
            cause = str(error)
        hint = free_fonts.installation_hint(ordering)
        self._warn(name, f"only a reader or printer that has it shows its text: {cause}; {hint}")
        return self._loader.load(request)

    def _own_file(self, name: str) -> str | None:
        finder = self._library.finder
        is_plain = name.isascii() and name.replace("-", "").replace("_", "").isalnum()
        return (finder.find(name, "opentype") or finder.find(name, "truetype")) if is_plain else None

    def _warn(self, name: str, fate: str) -> None:
        message = f"PostScript code uses the font {name[:60]!a}, which it does not hold; {fate}"
        self._library.notices.warn("missing-font", message, key=f"named {name}")
