"""Which character two glyphs make, by their texts and by how one lies to the other."""

from __future__ import annotations

from dvipdf.fonts.faces import InkBox
from dvipdf.hints import Final
from dvipdf.records import NamedTuple

NEGATION: Final = "\u0338"
POLISH_STROKE: Final = "\u0337"
DOTLESS: Final = str.maketrans("ıȷ", "ij")

# The combining character for a mark over a letter, and for one under it.
ABOVE: Final = {
    **{"`": "\u0300", "´": "\u0301", "ˆ": "\u0302", "^": "\u0302", "˜": "\u0303", "~": "\u0303"},
    **{"¯": "\u0304", "˘": "\u0306", "˙": "\u0307", "¨": "\u0308", "˚": "\u030a", "˝": "\u030b"},
    **{"ˇ": "\u030c", "˵": "\u030f", "\u0311": "\u0311", "⁀": "\u0361", "\u20d7": "\u20d7"},
}
_BELOW: Final = {
    **{"`": "\u0316", "´": "\u0317", ".": "\u0323", "˙": "\u0323", "¨": "\u0324", "˚": "\u0325"},
    **{",": "\u0326", "ˇ": "\u032c", "ˆ": "\u032d", "˘": "\u032e", "˜": "\u0330", "¯": "\u0331"},
}
ATTACHED: Final = {"¸": "\u0327", "˛": "\u0328"}  # these touch their letter, even one with a descender


def _recipes(table: str) -> dict[tuple[str, str], str]:
    return {(first, second): result for first, second, result in map(list, table.split())}


# Each word has two pieces and their result. The tail of an arrow has the text of the arrow that it serves.
IN_A_ROW: Final = _recipes("−→⟶ ←−⟵ ←→⟷ =⇒⟹ ⇐=⟸ ⇐⇒⟺ ↦→↦ ↦⟶⟼ ↪→↪ ←↩↩ ⤇⇒⤇ ⤇⟹⟾ ←↤↤ ⟵↤⟻ ⇐⤆⤆ ⟸⤆⟽ |=⊨ ∣=⊨ ▷◁⋈ ⊳⊲⋈")
STROKED: Final = {"l": "ł", "L": "Ł"}
_OVERLAID: Final = _recipes("∼=≅ .=≐ ⇀↽⇌ ◯c© ◯r® ◯R® ¯hℏ ¯dđ ¯DĐ =C€ ‘gģ")

_MARKS: Final = frozenset([*ABOVE, *ATTACHED, NEGATION, POLISH_STROKE, "/"])
_PAIRS: Final = frozenset([*IN_A_ROW, *_OVERLAID, *[(base, mark) for mark, base in _OVERLAID]])

# These distances are in em.
LEAST_OVERLAP: Final = 0.16  # TeX joins the pieces of an arrow by 3 mu, and kerns are smaller
_SAME_BASELINE: Final = 0.1
_OVERHANG: Final = 0.1  # of a mark's middle past the edge of a slanted or narrow letter
_WIDER: Final = 0.45  # a mark that is so much wider than a letter spans its neighbours too
_WIDE_MARK: Final = 0.5  # so does a mark of this width that is further than _SKEW from the letter's middle
_SKEW: Final = 0.22
_HIGHEST: Final = 0.3  # the gap between a letter and a mark over it
_LOWEST: Final = 0.22
_TOUCHING: Final = 0.03


class LetterPiece(NamedTuple):
    """A glyph as it lies on the page, in em, with y up."""

    text: str
    left: float
    right: float
    baseline: float
    ink: InkBox


class LetterRecipe(NamedTuple):
    """What two pieces make. It stands on the origin of the piece that is its `anchor`, 0 or 1."""

    text: str
    anchor: int
    spans_both: bool = False  # or else it is as wide as its anchor


def may_combine(first: str, second: str) -> bool:
    """Whether glyphs with these texts, in this order, are worth measuring."""
    if first in _MARKS or second in _MARKS:
        return True
    return (first, second) in _PAIRS or (second in _BELOW and first[:1].isalpha())


def find_recipe(first: LetterPiece, second: LetterPiece) -> LetterRecipe | None:
    """The character that two glyphs make, given in the order in which they are set."""
    is_level = abs(first.baseline - second.baseline) < _SAME_BASELINE
    overlap = first.right - second.left
    if is_level and first.text == POLISH_STROKE and second.text in STROKED:
        return LetterRecipe(STROKED[second.text], 1)
    is_joined = overlap > LEAST_OVERLAP or (
        abs(overlap) < _TOUCHING and (first.left == first.right or second.left == second.right)
    )
    in_a_row = IN_A_ROW.get((first.text, second.text))
    if in_a_row and is_level and is_joined and second.left > first.left - _TOUCHING:
        return LetterRecipe(in_a_row, 0, True)
    for anchor, mark, base in ((1, first, second), (0, second, first)):
        if not _is_centered(mark.ink, base.ink):
            continue
        overlaid = _OVERLAID.get((mark.text, base.text))
        gap = max(mark.ink[1] - base.ink[3], base.ink[1] - mark.ink[3])
        if overlaid and gap < (_HIGHEST if base.text in "=↽g" else 0.0):
            return LetterRecipe(overlaid, 1 - anchor if mark.text == "◯" else anchor)
        if text := _marked(mark, base):
            import unicodedata

            return LetterRecipe(unicodedata.normalize("NFC", text), anchor)
    return None


def _is_centered(mark: InkBox, base: InkBox) -> bool:
    return base[0] - _OVERHANG < (mark[0] + mark[2]) / 2 < base[2] + _OVERHANG


def _marked(mark: LetterPiece, base: LetterPiece) -> str:
    """The text of `base` with the combining form of `mark`, or "" if that is no mark where it lies."""
    (left, bottom, right, top), (base_left, base_bottom, base_right, base_top) = mark.ink, base.ink
    middle, text = (bottom + top) / 2, base.text
    if not text.strip() or text in ABOVE or text in _BELOW or text in ATTACHED:
        return ""
    if mark.text == NEGATION or mark.text == "/":
        is_through = base_bottom - _OVERHANG < middle < base_top + _OVERHANG
        is_inside = base_left < (left + right) / 2 < base_right
        return text + NEGATION if is_through and (is_inside or mark.text == NEGATION) else ""
    is_astride = right - left > _WIDE_MARK and abs(left + right - base_left - base_right) > 2 * _SKEW
    if mark.text != "⁀" and (is_astride or right - left > base_right - base_left + _WIDER):
        return ""
    if mark.text in ATTACHED:
        return text + ATTACHED[mark.text] if -_LOWEST < top - base_bottom < _HIGHEST else ""
    if mark.text in ABOVE and middle > base_top - _TOUCHING and bottom - base_top < _HIGHEST:
        return text.translate(DOTLESS) + ABOVE[mark.text]
    if mark.text in _BELOW and text[0].isalpha() and middle < base_bottom and base_bottom - top < _LOWEST:
        return text + _BELOW[mark.text]
    return ""
