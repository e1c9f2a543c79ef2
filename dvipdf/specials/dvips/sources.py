"""The files that specials and PostScript code name, and which of them may be read."""

from __future__ import annotations

import os

from dvipdf.errors import DvipdfError
from dvipdf.formats.eps import decode_postscript
from dvipdf.notices import Kind, excerpt
from dvipdf.specials.context import Context


def shown_name(name: str) -> str:
    return excerpt(os.fsencode(name), 200)


class Sources:
    """Each method gives None for a file that cannot be had, and has then said why."""

    def __init__(self, context: Context) -> None:
        self._context = context

    def locate(self, name: str, kind: str) -> str | None:
        """The path of a "figure" or a "header"."""
        finder, notices = self._context.finder, self._context.notices
        if name.startswith("`"):
            return self._instead_of_command(name)
        path = finder.find(name, kind) or finder.find(name, "header" if kind == "figure" else "figure")
        if path is None:
            missing: Kind = "missing-figure" if kind == "figure" else "missing-file"
            variable = "TEXPICTS" if kind == "figure" else "TEXPSHEADERS"
            advice = f"put it beside the DVI file, or add its folder to {variable}"
            notices.warn(missing, f"the {kind} {shown_name(name)} was not found; {advice}")
        return path

    def _instead_of_command(self, name: str) -> str | None:
        """graphicx asks for a packed figure by a command, which we have no need to run."""
        words = name[1:].split()
        if words[:-1] in (["gunzip", "-c"], ["zcat"], ["gzip", "-dc"], ["gzip", "-cd"], ["cat"]):
            return self.locate(words[-1].lstrip("`"), "figure")
        message = f"the command '{shown_name(name[1:])}' was not run; run it yourself and name its output"
        self._context.notices.warn("refused", message)
        return None

    def program(self, path: str, is_trusted: bool = False) -> bytes | None:
        """The PostScript in a file. Outside the document's reach, a file must say that it is PostScript."""
        finder, notices = self._context.finder, self._context.notices
        try:
            program = decode_postscript(finder.read(path), path)
        except DvipdfError as error:
            notices.warn("damaged-file", str(error))
            return None
        if is_trusted or program.startswith(b"%!") or finder.may_read(path):
            return program
        self._refuse(path, " and does not start with %!")
        return None

    def data(self, name: str) -> bytes | None:
        """For the `file` operator. A missing file is the program's business, so nothing is said."""
        finder = self._context.finder
        path = finder.find(name, "figure") or finder.find(name, "header")
        if path is None:
            return None
        if not finder.may_read(path):
            self._refuse(name, "")
            return None
        return finder.read(path)

    def _refuse(self, path: str, further_reason: str) -> None:
        reason = f"it is hidden, or lies outside the document's folder and the search paths{further_reason}"
        self._context.notices.warn("refused", f"{shown_name(path)} was not read: {reason}")
