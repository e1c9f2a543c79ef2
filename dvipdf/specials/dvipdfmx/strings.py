"""Brings the text strings of a dictionary to an encoding that PDF readers know: `pdf:tounicode`."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.formats.pdf.objects import Dictionary
from dvipdf.formats.pdf.parser import Reader
from dvipdf.formats.pdf.syntax import UTF16_MARKS, unicode_string
from dvipdf.hints import Final
from dvipdf.specials.dialect import SpecialError
from dvipdf.specials.text_encoding import PAIRED_CODECS, TEXT_KEYS, TextEncoding, has_typed_text

# Each row has a part of a CMap's name, and Python's codec for it.
_CODECS: Final = (
    ("UTF8", "utf-8"),
    ("RKSJ", "cp932"),
    ("GBK2K", "gb18030"),
    ("GBK", "gbk"),
    ("GB", "gb2312"),
    ("HKSCS", "big5hkscs"),
    ("B5", "cp950"),
    ("KSC", "cp949"),
    ("EUC", "euc_jp"),
)


class TextStrings:
    """Reads dictionaries, and converts their text strings to UTF-16 (ISO 32000-1, 7.9.2.2).

    A string that is all escapes or hexadecimal digits is in the encoding that `pdf:tounicode` names. With
    none named, one that is valid UTF-8 is taken for UTF-8, which is what XeTeX and LuaTeX write.
    """

    def __init__(self, encoding: TextEncoding) -> None:
        self._encoding = encoding
        self._keys = set(TEXT_KEYS)

    def choose(self, reader: Reader) -> None:
        reader.peek()
        name = reader.token()
        known = [codec for part, codec in _CODECS if part in name.upper()]
        self._encoding.named = known[0] if known else None
        if not known:
            remedy = "write the strings in UTF-8, and name the CMap UTF8-UCS2"
            raise SpecialError(f"the CMap {name!r} is not supported; {remedy}")
        keys = reader.value() if reader.at(b"[") else None
        if isinstance(keys, list):
            self._keys.update([key for key in keys if isinstance(key, str)])

    def dictionary(self, reader: Reader) -> Dictionary:
        reader.double_bytes = self._encoding.named in PAIRED_CODECS
        if has_typed_text(reader.data):
            start = reader.position
            reader.data = reader.data[:start] + self._encoding.recoded(reader.data[start:], self._keys)
        entries = reader.dictionary()
        self._convert(entries)
        return entries

    def _convert(self, entries: Dictionary) -> None:
        codec = self._encoding.named
        for key, entry in entries.items():
            if isinstance(entry, dict):
                self._convert(entry)
            elif isinstance(entry, bytes) and key in self._keys:
                text = entries[key] = unicode_string(entry, codec or "utf-8")
                if codec is not None and not text.startswith(UTF16_MARKS):
                    self._encoding.report(text)
