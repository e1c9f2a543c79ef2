"""Brings the text strings of a dictionary to an encoding that PDF readers know: `pdf:tounicode`."""

from __future__ import annotations

from typing import Final

from dvipdf.formats.pdf.objects import Dictionary
from dvipdf.formats.pdf.parser import Reader
from dvipdf.notices import Notices
from dvipdf.specials.dialect import SpecialError

_TEXT_KEYS: Final = ("Title", "Author", "Subject", "Keywords", "Creator", "Producer", "Contents", "Subj")
_FIELD_KEYS: Final = ("TU", "T", "TM")
# Each row has a part of a CMap's name, Python's codec for it, and whether the second byte of a
# character may look like a backslash.
_CODECS: Final = (
    ("UTF8", "utf-8", False),
    ("RKSJ", "cp932", True),
    ("GBK2K", "gb18030", True),
    ("GBK", "gbk", True),
    ("GB", "gb2312", False),
    ("HKSCS", "big5hkscs", True),
    ("B5", "cp950", True),
    ("KSC", "cp949", True),
    ("EUC", "euc_jp", False),
)


class TextStrings:
    """Reads dictionaries, and converts their text strings to UTF-16 (ISO 32000-1, 7.9.2.2).

    Unless `pdf:tounicode` names a CMap, a string that is valid UTF-8 is taken for UTF-8, which is what
    XeTeX and LuaTeX write.
    """

    def __init__(self, notices: Notices) -> None:
        self._notices = notices
        self._codec: str | None = None
        self._double_bytes = False
        self._keys = {*_TEXT_KEYS, *_FIELD_KEYS}

    def choose(self, reader: Reader) -> None:
        reader.peek()
        name = reader.token()
        known = [(codec, double_bytes) for part, codec, double_bytes in _CODECS if part in name.upper()]
        self._codec, self._double_bytes = known[0] if known else (None, False)
        if not known:
            raise SpecialError(f"the CMap {name!r} is not supported; write the strings in UTF-8")
        keys = reader.value() if reader.at(b"[") else None
        if isinstance(keys, list):
            self._keys.update([key for key in keys if isinstance(key, str)])

    def dictionary(self, reader: Reader) -> Dictionary:
        reader.double_bytes = self._double_bytes
        entries = reader.dictionary()
        self._convert(entries)
        return entries

    def _convert(self, entries: Dictionary) -> None:
        for key, entry in entries.items():
            if isinstance(entry, dict):
                self._convert(entry)
            elif isinstance(entry, bytes) and key in self._keys:
                entries[key] = self._converted(entry)

    def _converted(self, text: bytes) -> bytes:
        if text.isascii() or text.startswith(b"\xfe\xff"):
            return text
        try:
            decoded = text.decode(self._codec or "utf-8").removeprefix("\ufeff")
            return b"\xfe\xff" + decoded.encode("utf-16-be")
        except UnicodeDecodeError:
            if self._codec is not None:
                message = f"a string is not in {self._codec}, as pdf:tounicode says; it is left as it is"
                self._notices.warn("bad-special", message)
            return text
