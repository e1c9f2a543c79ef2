"""The one gate for every file that a document can have read. docs/limits.md states its rules."""

from __future__ import annotations

import os
from collections.abc import Callable, Hashable, Iterable

from dvipdf.errors import DvipdfError, LimitError
from dvipdf.hints import Literal, NewType
from dvipdf.notices import Kind
from dvipdf.records import NamedTuple
from dvipdf.texmf.files import read_head, read_regular_file
from dvipdf.texmf.guard import is_visible_inside, may_look_at
from dvipdf.texmf.search_path import is_inside

# What a file is wanted as. "figure" includes headers, and "font" metrics and encodings. "data" is whatever
# first bytes cannot vouch for: attachments, maps, subfont definitions and CMaps.
Role = Literal["figure", "font", "data"]
# A path that has passed the gate. Code that keeps decoded files in a cache takes one, as it may read nothing.
AdmittedPath = NewType("AdmittedPath", str)


class ReadRules(NamedTuple):
    """The settings that the gate applies."""

    read_outside_folders: bool
    input_megabytes: int
    embedded_megabytes: int


class RefusedError(DvipdfError):
    """A document names a file that it may not have read."""


def notice_kind(error: DvipdfError) -> Kind:
    """The kind of warning for a file that could not be read or decoded."""
    return "refused" if isinstance(error, RefusedError) else "damaged-file"


def read_admitted(path: AdmittedPath, max_megabytes: int) -> bytes:
    return read_regular_file(path, max_megabytes)


class Gate:
    """Decides which files one document may have read, reads them, and totals those that it embeds.

    `own_folders` are the document's and the current one, whose content may be a stranger's. `search_folders`
    lists the folders of all search paths, and `is_installed` tells the files of the TeX installation.
    """

    def __init__(
        self,
        rules: ReadRules,
        own_folders: list[str],
        search_folders: Callable[[], Iterable[str]],
        is_installed: Callable[[str], bool],
    ) -> None:
        self.rules = rules
        self._own_folders = own_folders
        self._search_folders = search_folders
        self._is_installed = is_installed
        self._allowed: set[str] = set()
        self._attachments: dict[str, bytes] = {}
        self._counted: set[Hashable] = set()
        self._embedded_bytes = 0

    def trust(self, path: str) -> AdmittedPath:
        """Admit a file that dvipdf chose by itself, such as one in the system's font folders."""
        self._allowed.add(path)
        return AdmittedPath(path)

    def trust_setting(self, path: str) -> None:
        """Admit a file that a setting names, unless it may be a stranger's link that has taken that name."""
        if self.rules.read_outside_folders or not self._is_own(path):
            self.trust(path)

    def allows(self, path: str, role: Role) -> bool:
        if path in self._allowed:
            return True
        if "\0" in path or not self.may_look_at(path):
            return False
        if self._is_in_allowed_folder(path):
            self._allowed.add(path)
            return True
        if role == "data" or not self.rules.read_outside_folders:
            return False
        from dvipdf.formats.signatures import HEAD_BYTES, starts_a_figure, starts_a_font

        head, size = read_head(path, HEAD_BYTES)
        return starts_a_figure(head) if role == "figure" else starts_a_font(head, size)

    def admit(self, path: str, role: Role) -> AdmittedPath:
        """Raises RefusedError, whose message tells nothing of the file's content."""
        if self.allows(path, role):
            return AdmittedPath(path)
        reason = "it is hidden, or lies outside the document's folder and the search paths"
        if role != "data" and self.rules.read_outside_folders:
            reason += f", and does not start as a {role} does"
        raise RefusedError(f"{path} was not read: {reason}; if it is yours, copy it beside the DVI file")

    def read(self, path: str, role: Role, max_megabytes: int | None = None) -> bytes:
        """Raises RefusedError, FormatError if the file cannot be read, and LimitError if it is too large."""
        limit = self.rules.input_megabytes
        return read_admitted(self.admit(path, role), min(max_megabytes or limit, limit))

    def read_attachment(self, path: str, use: Hashable) -> bytes:
        """Read data that stays in memory until the output is written. All uses of one file share it."""
        real = os.path.realpath(self.admit(path, "data"))
        data = self._attachments.get(real) or self.read(path, "data")
        self.count_embedded(path, len(data), use)
        self._attachments[real] = data
        return data

    def count_embedded(self, path: str, size: int, use: Hashable | None = None) -> None:
        """Add a file to the document's total, or raise LimitError if there is no room for it.

        A job may run a special several times, so a `use` that has been counted is not counted again.
        """
        if use in self._counted:
            return
        if self._embedded_bytes + size > self.rules.embedded_megabytes << 20:
            raise LimitError(
                f"{path}: with it, the document's figures and attachments would pass the limit of "
                f"{self.rules.embedded_megabytes} MB (limits.embedded_megabytes)"
            )
        self._embedded_bytes += size
        if use is not None:
            self._counted.add(use)

    def may_look_at(self, name: str) -> bool:
        """Whether a name from a document may go to the system. Windows has devices and network shares."""
        return os.name != "nt" or may_look_at(name, self._search_folders())

    def _is_own(self, path: str) -> bool:
        """Whether a path, as it is written, leads through a folder whose links may be a stranger's."""
        whole = os.path.join(os.getcwd(), path)
        return any(is_inside(whole, folder) for folder in self._own_folders)

    def _is_in_allowed_folder(self, path: str) -> bool:
        # Distributions and users link files into their trees from elsewhere, so links in those are trusted.
        if self._is_installed(path):
            return True
        real = os.path.realpath(path)
        if any(is_visible_inside(real, os.path.realpath(folder)) for folder in self._own_folders):
            return True
        folders = set(self._search_folders())
        if not self._is_own(path) and any(is_visible_inside(path, folder) for folder in folders):
            return True
        # A folder on a search path, such as ./figures, may itself be a stranger's link.
        own = [os.path.realpath(folder) for folder in self._own_folders]
        for folder in folders:
            real_folder = os.path.realpath(folder)
            is_diverted = self._is_own(folder) and not any(is_inside(real_folder, each) for each in own)
            if is_visible_inside(real, real_folder) and (self.rules.read_outside_folders or not is_diverted):
                return True
        return False
