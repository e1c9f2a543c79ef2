"""PDF objects as Python values: `str` is a name (in Latin-1), `bytes` a string, `None` the null object."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

from dvipdf.hints import Final, TypeAlias

# The short names of filters, which inline images use (ISO 32000-1, table 94).
FILTER_ABBREVIATIONS: Final = {
    "AHx": "ASCIIHexDecode",
    "A85": "ASCII85Decode",
    "LZW": "LZWDecode",
    "Fl": "FlateDecode",
    "RL": "RunLengthDecode",
    "CCF": "CCITTFaxDecode",
    "DCT": "DCTDecode",
}

# The standard blend modes (ISO 32000-1, 11.3.5).
BLEND_MODES: Final = (
    *("Normal", "Multiply", "Screen", "Overlay", "Darken", "Lighten", "ColorDodge", "ColorBurn"),
    *("HardLight", "SoftLight", "Difference", "Exclusion", "Hue", "Saturation", "Color", "Luminosity"),
)


class Indirect:
    """An indirect object (ISO 32000-1, section 7.3.10). It is written once, however often it is used."""


Value: TypeAlias = (
    "bool | int | float | str | bytes | Sequence[Value] | Mapping[str, Value] | Indirect | None"
)
Dictionary: TypeAlias = "dict[str, Value]"


class Ref(Indirect):
    """An object that already has its number in the file being written."""

    def __init__(self, number: int) -> None:
        self.number = number


class Shared(Indirect):
    """An object that a document may go on changing, so it is written when the file ends."""

    def __init__(self, value: Value = None) -> None:
        self.value = value


class DataHolder(Indirect):
    """An object with data, which may be kept outside memory while nobody needs them."""

    _data: bytes | Callable[[], bytes]

    @property
    def data(self) -> bytes:
        return self._data() if callable(self._data) else self._data

    @data.setter
    def data(self, data: bytes) -> None:
        self._data = data

    @property
    def size_in_memory(self) -> int:
        return 0 if callable(self._data) else len(self._data)

    def fetch_data_with(self, fetch: Callable[[], bytes]) -> None:
        """Drop the data. From now on `fetch` gives them."""
        self._data = fetch


class Stream(DataHolder):
    """A stream. `data` is encoded as the dictionary's Filter says; with none, the writer compresses it."""

    def __init__(self, dictionary: Dictionary, data: bytes) -> None:
        self.dictionary = dictionary
        self._data = data


class PageRef(Indirect):
    """A page of the output, counted from 0. It becomes null if there is no such page."""

    def __init__(self, index: int) -> None:
        self.index = index
