"""Page labels (ISO 32000-1, section 12.4.2) for sides that hold several pages."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Sequence
from typing import Final

from dvipdf.filters.imposition.order import Side
from dvipdf.formats.pdf.objects import Dictionary, Value
from dvipdf.formats.pdf.syntax import text_string
from dvipdf.formats.pdf.values import entries_of, items_of, text_of
from dvipdf.graphics.document_data import DocumentData

_ROMAN: Final = {
    "M": 1000, "CM": 900, "D": 500, "CD": 400, "C": 100, "XC": 90, "L": 50, "XL": 40,
    "X": 10, "IX": 9, "V": 5, "IV": 4, "I": 1,
}  # fmt: skip
_LARGEST_IN_LETTERS: Final = 9999  # a larger number would make a very long label


def side_labels(data: DocumentData, sides: Sequence[Side], places: Sequence[int]) -> Value:
    """A PageLabels tree that names each side by its pages, as "iv, 1", or None if they have no labels.

    `places` has the index by which the document knows each page.
    """
    ranges = _ranges(data)
    if not ranges:
        return None
    ranges.setdefault(0, {"S": "D"})
    starts = sorted(ranges)

    def label(page: int) -> str:
        start = starts[bisect_right(starts, page) - 1]
        return _label(ranges[start], page - start)

    numbers: list[Value] = []
    for index, side in enumerate(sides):
        numbers += [
            index,
            {"P": text_string(", ".join(label(places[page]) for page in side if page is not None))},
        ]
    return {"Nums": numbers}


def _ranges(data: DocumentData) -> dict[int, Dictionary]:
    """The document's ranges of labels, by the page where each starts."""
    if data.page_labels:
        return dict(data.page_labels)
    root = entries_of(data.catalog.get("PageLabels"))
    leaves = [root, *map(entries_of, items_of(root.get("Kids")))]
    items = [item for leaf in leaves for item in items_of(leaf.get("Nums"))]
    pairs = zip(items[::2], items[1::2], strict=False)
    return {start: entries_of(style) for start, style in pairs if isinstance(start, int)}


def _label(style: Dictionary, offset: int) -> str:
    first = style.get("St")
    number = offset + (first if isinstance(first, int) else 1)
    return text_of(style.get("P")) + _numeral(number, style.get("S"))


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
