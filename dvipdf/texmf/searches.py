"""A record of the files that a job looked for, and of what it found.

It tells which files an output must not replace, and whether the same job would find the same files today.
"""

from __future__ import annotations

from dvipdf.records import NamedTuple
from dvipdf.texmf.cache import Stamp, stamp


class Search(NamedTuple):
    """One search for a file.

    `kind` is a key of KINDS, or is made from the constants below. A search for a bitmap has a `dpi`. In a
    search for every file of a name, that field counts the files instead.
    """

    kind: str
    name: str
    dpi: float = 0.0


BITMAP = "bitmap"
NEAREST_BITMAP = "nearest-bitmap"
# A file that the job knew by its path, with no search.
FIXED = "file"
# Before a key of KINDS, for a search that does not stop at the first file.
EVERY = "every-"
# Before a key of KINDS, for a listing of the folders in `paths.fonts`.
LISTED = "listed-"


class Searches:
    """The searches of one job, each with the stamp of the file that it found."""

    def __init__(self) -> None:
        # Each file is stamped when it is first found, so a change during the job counts as a change.
        self.answers: dict[Search, Stamp | None] = {}

    def note(self, search: Search, path: str | None) -> None:
        if self.answers.get(search) is None:
            self.answers[search] = None if path is None else stamp(path)

    def files(self) -> list[str]:
        return list(dict.fromkeys(found[0] for found in self.answers.values() if found is not None))
