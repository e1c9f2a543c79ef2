"""PostScript objects as PDF values."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from collections.abc import Callable

from dvipdf.formats.pdf.objects import Value
from dvipdf.hints import Final
from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.files import File
from dvipdf.postscript.objects import Array, Dict, Name, String, from_key
from dvipdf.postscript.text_forms import plain_text

MAX_VALUE_DEPTH: Final = 64
MAX_VALUE_SIZE: Final = 64 << 20  # in bytes of memory; shared parts count each time


class _Converter:
    """The conversion of one object, which limits the depth and the total size of the result."""

    def __init__(self, reference: Callable[[str], Value] | None) -> None:
        self._reference = reference
        self._size = 0

    def convert(self, value: object, depth: int) -> Value:
        self._size += 64
        if type(value) is str or type(value) is int or type(value) is bool or value is None:
            return value
        if depth > MAX_VALUE_DEPTH or self._size > MAX_VALUE_SIZE:
            raise PostScriptError("limitcheck", "the object is too large or too deeply nested for PDF")
        if type(value) is float:
            return float(f"{value:.7g}")  # drops the noise of single precision
        if type(value) is Name:
            return value.text
        if type(value) is String:
            self._size += value.length
            return value.value()
        if type(value) is Array:
            items = value.values()
            if self._reference is not None and value.executable and len(items) == 1:
                return self._reference(plain_text(items[0]).decode("latin-1"))
            return [self.convert(item, depth + 1) for item in items]
        if type(value) is Dict:
            return {
                plain_text(from_key(key)).decode("latin-1"): self.convert(item, depth + 1)
                for key, item in value.entries.items()
            }
        if isinstance(value, File):
            return value.read_all()
        raise PostScriptError("typecheck", "PDF has no such type of object")


def to_pdf(value: object, reference: Callable[[str], Value] | None = None) -> Value:
    """Convert an object to a PDF value. A file gives its unread bytes, and `reference` resolves a {name}."""
    return value if type(value) is str else _Converter(reference).convert(value, 0)
