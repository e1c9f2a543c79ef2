"""The files that specials and PostScript code name, and which of them may be read."""

from __future__ import annotations

from dvipdf.errors import DvipdfError
from dvipdf.formats.pdf.syntax import UTF16_MARKS, decoded_text
from dvipdf.hints import Final
from dvipdf.notices import Kind, Notices
from dvipdf.specials.dialect import where_to_put
from dvipdf.specials.dvips.syntax import (
    Figure,
    Fragment,
    Header,
    Literal,
    PrologueDefinitions,
    parse_special,
    shown_name,
)
from dvipdf.texmf.finder import Finder
from dvipdf.texmf.gate import RefusedError, notice_kind

_OLDER_STARTS: Final = (
    *(b"epsf", b"postscript", b"illustration", b"rawpostscript", b"dvitops:", b"language"),
    *(b"ps: epsfile", b"ps:epsfile"),
)


def _name_variants(name: str) -> list[str]:
    """The file name as given, and then without LaTeX's braces and with slashes for DOS or Mac separators."""
    plain = name.strip().replace("{", "").replace("}", "").replace("\\", "/")
    if plain.startswith(":"):
        plain = plain[1:].replace(":", "/")
    return list(dict.fromkeys([name, plain]))


class Sources:
    """Finds and reads the files that specials name.

    A method returns None for a file that is missing, damaged or forbidden. Unless it says otherwise, it also
    warns.
    """

    def __init__(self, finder: Finder, notices: Notices) -> None:
        self.finder = finder
        self.notices = notices

    def special(self, text: bytes) -> Fragment | Literal | Figure | Header | PrologueDefinitions:
        """Parse a special of dvips, or one of an older driver, which may need its figure's bounding box."""
        if text.startswith(_OLDER_STARTS):
            from dvipdf.specials.dvips.older_drivers import read_older_special

            if (special := read_older_special(text, self)) is not None:
                return special
        return parse_special(text)

    def find(self, name: str, kind: str) -> str | None:
        """Like `locate`, but a missing file is not reported."""
        other_kind = "header" if kind == "figure" else "figure"
        for variant in _name_variants(name):
            path = self.finder.find(variant, kind) or self.finder.find(variant, other_kind)
            if path is not None:
                return path
        return None

    def locate(self, name: str, kind: str) -> str | None:
        """The path of a "figure" or a "header"."""
        if name.startswith("`"):
            return self._instead_of_command(name)
        path = self.find(name, kind)
        if path is None:
            missing: Kind = "missing-figure" if kind == "figure" else "missing-file"
            variable = "TEXPICTS" if kind == "figure" else "TEXPSHEADERS"
            advice = where_to_put(name, variable)
            self.notices.warn(missing, f"the {kind} {shown_name(name)} was not found; {advice}")
        elif kind == "figure":
            try:
                self.finder.gate.admit(path, "figure")
            except RefusedError as error:
                self.notices.warn("refused", str(error))
                return None
        return path

    def _instead_of_command(self, name: str) -> str | None:
        """The file that a command such as `gunzip -c FILE` would unpack.

        We unpack it ourselves, and run nothing.
        """
        words = name[1:].split()
        if words[:-1] in (["gunzip", "-c"], ["zcat"], ["gzip", "-dc"], ["gzip", "-cd"], ["cat"]):
            return self.locate(words[-1].lstrip("`"), "figure")
        message = f"the command '{shown_name(name[1:])}' was not run; run it yourself and name its output"
        self.notices.warn("refused", message)
        return None

    def program(self, path: str, is_trusted: bool = False) -> bytes | None:
        """The PostScript in a file. It `is_trusted` if a setting names it."""
        if is_trusted:
            self.finder.gate.trust_setting(path)
        from dvipdf.formats.eps import decode_postscript

        try:
            return decode_postscript(self.finder.read(path), path)
        except DvipdfError as error:
            self.notices.warn(notice_kind(error), str(error))
            return None

    def data(self, name: str) -> bytes | None:
        """The bytes of a file, for the operator `file`. A missing file is left for the program to handle."""
        finder = self.finder
        raw = name.encode("utf-8", "surrogateescape")
        if raw.startswith(UTF16_MARKS):  # attachfile2 names files as hyperref writes text
            name = decoded_text(raw)
        path = finder.find(name, "figure") or finder.find(name, "header")
        if path is None:
            return None
        try:
            data = finder.gate.read(path, "data")
        except RefusedError as error:
            self.notices.warn("refused", str(error))
            return None
        finder.note_read(path)
        return data
