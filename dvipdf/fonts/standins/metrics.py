"""The dimensions of TeX's common fonts, which dvipdf carries for machines with no TeX."""

import os
import re

from dvipdf.formats.glyphs import Dimensions
from dvipdf.formats.tfm import UNITY, Metrics
from dvipdf.hints import Final

Box = tuple[float, float, float, float]  # left, bottom, right, top

# In the table of widths, a code's letter is the place of its width in the font's list; "." is no character.
WIDTH_LETTERS: Final = "".join([chr(code) for code in (*range(48, 127), *range(0xC0, 0x180))])


def known_metrics(name: str, exact: bool = False) -> Metrics | None:
    """The widths of a common TeX font or, unless they must be `exact`, of another size of its family."""
    rows = read_table("tex_widths.txt")
    known = _nearest_row(name, rows)
    if known is None or (exact and known != name):
        return None
    depths = _unpack(rows.get(f"{known}/depths", "."))
    characters = {
        code: Dimensions(width, 0 if depths.get(code) else 7 * UNITY // 10, depths.get(code, 0))
        for code, width in _unpack(rows[known]).items()
    }
    return Metrics(characters, design_size=10 * UNITY)


def ink_boxes(name: str) -> dict[int, Box]:
    """The box, in em, that each sign of a mathematical font fills. Empty for any other font."""
    rows = read_table("ink_boxes.txt")
    known = _nearest_row(name, rows)
    boxes: dict[int, Box] = {}
    for code, word in enumerate([] if known is None else rows[known].split()):
        if word != ".":
            left, bottom, right, top = [int(number) / 1000 for number in word.split(",")]
            boxes[code] = (left, bottom, right, top)
    return boxes


def split_size(name: str) -> tuple[str, int]:
    """A font's family and its design size in points: ("cmr", 12) for cmr12, ("ecrm", 11) for ecrm1095."""
    family = name.rstrip("0123456789")
    digits = name[len(family) :]
    # No font is designed for less than 5 points: the digit of txmi1 numbers a variant.
    if not 0 < len(digits) <= 4 or int(digits) < 5:
        return family, 10
    return family, max(round(int(digits) / 100) if len(digits) == 4 else int(digits), 1)


def computer_modern_name(name: str) -> str:
    """Latin Modern's mathematical fonts have the layout and the dimensions of Computer Modern's."""
    return re.sub(r"^lm(?=(mib?|b?sy|ex)\d)", "cm", name)


def read_table(file_name: str) -> dict[str, str]:
    """One of this package's tables, as the rest of each line by its first word."""
    with open(os.path.join(os.path.dirname(__file__), file_name), encoding="utf-8") as file:
        rows = [line.split(None, 1) for line in file if line[0] not in "#\n"]
    return {row[0]: row[1] for row in rows}


def _nearest_row(name: str, rows: dict[str, str]) -> str | None:
    name = computer_modern_name(name)
    if name in rows:
        return name
    family, size = split_size(name)
    sizes = [(abs(split_size(row)[1] - size), row) for row in rows if row.rstrip("0123456789") == family]
    return min(sizes)[1] if sizes else None


def _unpack(row: str) -> dict[int, int]:
    """The lengths in a row of tex_widths.txt, by character code."""
    letters, *table = row.split()
    return {code: int(table[WIDTH_LETTERS.index(key)]) for code, key in enumerate(letters) if key != "."}
