"""The encoding in which a document's specials give bookmarks, notes and document information."""

from __future__ import annotations

import re
from collections.abc import Container
from contextlib import suppress
from functools import cached_property

from dvipdf.errors import DvipdfError
from dvipdf.formats.pdf.syntax import UTF16_MARKS, text_string
from dvipdf.formats.pdf.typed_strings import ESCAPED_MARK, literal_strings, typed_text
from dvipdf.hints import Final
from dvipdf.specials.context import Context

# The keys whose values are text strings.
TEXT_KEYS: Final = frozenset(
    ["Title", "Author", "Subject", "Keywords", "Creator", "Producer"]  # noqa: RUF005
    + ["Contents", "Subj", "T", "TU", "TM", "Label", "P", "V", "DV", "Desc", "Alt", "ActualText"]
)
# In these, the second byte of a character may look like a backslash.
PAIRED_CODECS: Final = ("cp932", "gb18030", "gbk", "big5hkscs", "cp950", "cp949")

_DESTINATION_KEYS: Final = ("D", "Dest")  # their bytes must stay, since they are compared with others
_EUC: Final = "euc_jis_2004"  # unlike euc_jp, it has the circled numbers of Shift JIS
_SHIFT_JIS_ONLY: Final = rb"[\x80-\xa0]"  # pTeX writes no such byte in EUC-JP
# Two bytes of EUC-JP are often valid UTF-8 too. A longer sequence, or an accent in a word, is not by chance.
_SURELY_UTF8: Final = rb"[\xe0-\xf4]|[A-Za-z]\xc3"
_NOT_LATIN: Final = rb"(?:(?:\\000)?[\x80-\xff]{2}){2}"


def has_typed_text(source: bytes) -> bool:
    """Whether code has raw characters beyond ASCII, or convbkmk's escapes."""
    return not source.isascii() or b"\\0x" in source


def _first_that_decodes(data: bytes, codecs: list[str]) -> str | None:
    for codec in codecs:
        with suppress(UnicodeDecodeError):
            data.decode(codec)
            return codec
    return None


class TextEncoding:
    """Rewrites the text strings of a special in Unicode, as convbkmk does after dvips.

    Raw characters are UTF-8, but for pTeX, which writes EUC-JP or Shift JIS and does not say which.
    """

    def __init__(self, context: Context) -> None:
        self._context = context
        self.named: str | None = None  # the codec that `pdf:tounicode` has chosen

    def recoded(self, source: bytes, keys: Container[str] | None = TEXT_KEYS) -> bytes:
        """PDF or PostScript code, with the values of `keys` in Unicode. None stands for all keys."""
        of_whole = self._codec_of(source)
        parts, done = [], 0
        for key, start, end in literal_strings(source, (of_whole or self.named) in PAIRED_CODECS):
            inside = source[start:end]
            is_marked = inside.startswith(ESCAPED_MARK) and key not in _DESTINATION_KEYS
            if not key or not (keys is None or key in keys or is_marked):
                continue
            if inside.startswith(UTF16_MARKS) or not has_typed_text(inside):
                continue
            codec = of_whole or self._codec_of(inside) or self.report(inside)
            text = None if codec is None else typed_text(inside, codec)
            if text is not None:
                parts += [source[done : start - 1], b"<%b>" % text_string(text).hex().encode()]
                done = end + 1
        return b"".join([*parts, source[done:]])

    def recoded_pdfmarks(self, code: bytes) -> bytes:
        """PostScript code, with the text of its pdfmarks in Unicode."""
        if not has_typed_text(code):
            return code
        return self.recoded(code, None if b"/DOCINFO" in code else TEXT_KEYS)

    def report(self, data: bytes) -> str | None:
        """Warn of a string that fits no encoding, unless it may be Latin. Return the best codec for it."""
        if not re.search(_NOT_LATIN, data):
            return None
        codec = self.named or _first_that_decodes(data, ["euc_jp"])
        if self.named is not None:
            problem = f"is not in {self.named}, as pdf:tounicode says"
        else:
            problem = "is in an unknown encoding" + (", is read as EUC-JP" if codec else "")
        self._context.notices.warn(
            "bad-special",
            f"the text of a bookmark, a note or the document information {problem}, and may be garbled; "
            "write it in UTF-8, or under pLaTeX load hyperref with the option unicode and then pxjahyper",
        )
        return codec

    def _codec_of(self, data: bytes) -> str | None:
        return _first_that_decodes(data, self._likely_codecs(data))

    def _likely_codecs(self, data: bytes) -> list[str]:
        utf8_first = ["utf-8"] if re.search(_SURELY_UTF8, data) else []
        if self.named == "euc_jp":
            return [*utf8_first, _EUC, "utf-8"]
        if self.named is not None:
            return [self.named, "utf-8"]
        if not self._is_by_ptex:
            return ["utf-8"]
        return [*utf8_first, *([] if re.search(_SHIFT_JIS_ONLY, data) else [_EUC]), "cp932", "utf-8"]

    @cached_property
    def _is_by_ptex(self) -> bool:
        """Whether the document has Japanese fonts, and they all list JIS codes where upTeX's list Unicode."""
        context = self._context
        codes: set[int] = set()
        for name in dict.fromkeys(context.font_names):
            with suppress(DvipdfError):  # a damaged file is reported when its font is loaded
                path = context.finder.find(name, "tfm")
                metrics = None if path is None else context.fonts.store.metrics(path)
                if metrics is not None and metrics.format == "JFM":
                    codes.update(metrics.characters)
        return bool(codes) and all(0x21 <= code >> 8 <= 0x7E and 0x21 <= code & 255 <= 0x7E for code in codes)
