"""Page labels (ISO 32000-1, section 12.4.2)."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Sequence

from dvipdf.document.data import DocumentData
from dvipdf.formats.pdf.objects import Dictionary, Value
from dvipdf.formats.pdf.values import entries_of, number_tree, text_of
from dvipdf.hints import Final
from dvipdf.records import NamedTuple

_ROMAN: Final = {
    "M": 1000, "CM": 900, "D": 500, "CD": 400, "C": 100, "XC": 90, "L": 50, "XL": 40,
    "X": 10, "IX": 9, "V": 5, "IV": 4, "I": 1,
}  # fmt: skip
_LARGEST_IN_LETTERS: Final = 9999  # a larger number would make a very long label


class LabelRange(NamedTuple):
    """How pages are labelled: a prefix, and then a number in a style such as "r". Each may be absent."""

    style: Value = None
    prefix: Value = None
    first: Value = None

    def entries(self) -> Dictionary:
        return {key: value for key, value in zip(("S", "P", "St"), self, strict=True) if value is not None}

    def label(self, offset: int) -> str:
        number = offset + (self.first if isinstance(self.first, int) else 1)
        return text_of(self.prefix) + _numeral(number, self.style)


def label_page(data: DocumentData, page: int, label: Value, total: int) -> None:
    """Label one of `total` pages. Those after it keep their numbers."""
    data.page_labels[page] = LabelRange(prefix=label)
    if page + 1 < total:
        data.page_labels.setdefault(page + 1, LabelRange("D", first=page + 2))


def labels_of(data: DocumentData, pages: Sequence[int]) -> list[str]:
    """The label of each of `pages`, or an empty list if the document has no labels."""
    given = number_tree(data.label_tree())
    ranges = {at: LabelRange(*map(entries_of(entry).get, ("S", "P", "St"))) for at, entry in given.items()}
    if not ranges:
        return []
    ranges.setdefault(0, LabelRange("D"))
    starts = sorted(ranges)
    found = [starts[bisect_right(starts, page) - 1] for page in pages]
    return [ranges[start].label(page - start) for page, start in zip(pages, found, strict=True)]


def _numeral(number: int, style: Value) -> str:
    if style is None:
        return ""
    if style not in ("R", "r", "A", "a") or not 0 < number <= _LARGEST_IN_LETTERS:
        return str(number)
    if style in ("A", "a"):
        repeats, letter = divmod(number - 1, 26)
        numeral = chr(ord("A") + letter) * (repeats + 1)
    else:
        numeral = ""
        for letters, worth in _ROMAN.items():
            count, number = divmod(number, worth)
            numeral += letters * count
    return numeral if style in ("R", "A") else numeral.lower()
