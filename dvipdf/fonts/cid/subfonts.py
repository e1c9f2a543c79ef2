"""Subfonts: the TeX fonts of 256 characters that one map line `name@SFD@` stands for."""

from __future__ import annotations

from dvipdf.errors import DvipdfError
from dvipdf.fonts.store import LARGEST_SFD_MEGABYTES, FontStore
from dvipdf.formats.sfd import Subfont, decode_sfd, subfont_codes
from dvipdf.notices import Notices
from dvipdf.texmf.finder import Finder


class Subfonts:
    """Reads the SFD files that map lines name. One that is missing or damaged defines nothing."""

    def __init__(self, finder: Finder, store: FontStore, notices: Notices) -> None:
        self._finder = finder
        self._store = store
        self._notices = notices
        self._files: dict[str, dict[str, Subfont]] = {}

    def has(self, family: str, name: str) -> bool:
        """Whether the TeX font `name` belongs to a family such as cyberb@Unicode@."""
        sfd, subfont = _split_name(family, name)
        return bool(subfont) and subfont in self._definitions(sfd)

    def member_codes(self, family: str, name: str) -> dict[int, int] | None:
        return self.codes(*_split_name(family, name))

    def codes(self, sfd: str, subfont: str) -> dict[int, int] | None:
        """The code in the whole font for each character of a subfont, or None if it is not defined."""
        runs = self._definitions(sfd).get(subfont)
        return None if runs is None else subfont_codes(runs)

    def _definitions(self, sfd: str) -> dict[str, Subfont]:
        if sfd not in self._files:
            self._files[sfd] = {}
            path = self._finder.find(sfd, "sfd")
            if path is None:
                file = sfd.removesuffix(".sfd") + ".sfd"
                message = f"the subfont definitions {file} were not found; add their folder to paths.sfd"
                self._notices.warn("missing-file", message)
            else:
                try:
                    self._files[sfd] = self._store.cached_data(path, "sfd", decode_sfd, LARGEST_SFD_MEGABYTES)
                except DvipdfError as error:
                    self._notices.warn("damaged-file", f"{error}; its subfonts are left out")
        return self._files[sfd]


def _split_name(family: str, name: str) -> tuple[str, str]:
    """The SFD file of a family, and the subfont that `name` asks of it, which is "" if it does not fit.

    For cyberb@Unicode@ and cyberb4e, they are Unicode and 4e.
    """
    prefix, sfd, suffix = family.split("@")
    fits = name.startswith(prefix) and name[len(prefix) :].endswith(suffix)
    return sfd, name[len(prefix) : len(name) - len(suffix)] if fits else ""
