"""Choose the ligatures and kerns of a virtual font."""

from collections.abc import Mapping, Sequence

from dvipdf.formats.afm import Afm
from dvipdf.formats.pl.names import LEFT_BOUNDARY
from dvipdf.formats.pl.problems import Problems
from dvipdf.foundry.textfonts.characters import Style, TextFontCharacter
from dvipdf.foundry.textfonts.rules import BOUNDARY, F_LIGATURES, Rules
from dvipdf.hints import Final
from dvipdf.records import NamedTuple

# What a TFM file has room for, beside its other tables.
MAX_STEPS: Final = 28000
_LARGEST_KERN: Final = 16000


class Action(NamedTuple):
    """A step of a lig/kern program. `value` is a kern in thousandths of an em, or a ligature's code."""

    name: str
    right: int
    value: int


class LigKernProgram(NamedTuple):
    """A lig/kern program (TeX: The Program, section 545). Characters with the same steps share them."""

    labels: dict[tuple[Action, ...], list[int]]
    boundary_code: int | None


def make_program(
    afm: Afm,
    names: Sequence[str],
    characters: Mapping[int, TextFontCharacter],
    rules: Rules,
    style: Style,
    problems: Problems,
) -> LigKernProgram:
    codes: dict[str, list[int]] = {}
    for code in characters:
        codes.setdefault(names[code], []).append(code)
    boundary_code = rules.boundary_code(names)
    actions = _kerns(afm, names, characters, rules, style)
    ligatures = {} if afm.is_fixed_pitch else _font_ligatures(afm)
    if style.small_caps is not None:
        small = {names[code] for code, character in characters.items() if character.is_small}
        ligatures = {pair: result for pair, result in ligatures.items() if small.isdisjoint(pair)}
    lefts = codes | {BOUNDARY: [LEFT_BOUNDARY]}
    rights = codes | {BOUNDARY: [] if boundary_code is None else [boundary_code]}
    for (left, right), (kind, glyph) in (ligatures | rules.ligatures).items():
        for left_code in lefts.get(left, []) if glyph in codes else []:
            for right_code in rights.get(right, []):
                actions.setdefault(left_code, {})[right_code] = Action(kind, right_code, codes[glyph][0])
    return LigKernProgram(_fitted(actions, problems), boundary_code)


def _font_ligatures(afm: Afm) -> dict[tuple[str, str], tuple[str, str]]:
    own = {(left, right): to for left, glyph in afm.glyphs.items() for right, to in glyph.ligatures.items()}
    return {pair: ("LIG", glyph) for pair, glyph in (F_LIGATURES | own).items()}


def _kerns(
    afm: Afm, names: Sequence[str], characters: Mapping[int, TextFontCharacter], rules: Rules, style: Style
) -> dict[int, dict[int, Action]]:
    kerned_lefts, kerned_rights = {left for left, _ in afm.kerns}, {right for _, right in afm.kerns}

    def kerned_as(glyph: str, kerned: set[str]) -> str:
        """A composite with no kerns of its own takes those of its letter."""
        parts = afm.composites.get(glyph)
        return parts[0][0] if parts and glyph not in kerned else glyph

    rights = {code: kerned_as(character.glyphs[0], kerned_rights) for code, character in characters.items()}
    actions: dict[int, dict[int, Action]] = {}
    for left_code, left in characters.items():
        left_glyph = kerned_as(left.glyphs[-1], kerned_lefts)
        for right_code, right_glyph in rights.items():
            amount = afm.kerns.get((left_glyph, right_glyph), 0.0) * style.extend
            if style.small_caps is not None and (left.is_small or characters[right_code].is_small):
                amount *= style.small_caps
            if round(amount) and rules.allows_kern(names[left_code], names[right_code]):
                actions.setdefault(left_code, {})[right_code] = Action("KRN", right_code, round(amount))
    return actions


def _fitted(actions: dict[int, dict[int, Action]], problems: Problems) -> dict[tuple[Action, ...], list[int]]:
    """Leave out the smallest kerns until the program fits."""
    least = 0
    while True:
        labels: dict[tuple[Action, ...], list[int]] = {}
        for code, row in sorted(actions.items()):
            kept = tuple(
                action for action in row.values() if action.name != "KRN" or abs(action.value) > least
            )
            if kept:
                labels.setdefault(kept, []).append(code)
        if sum(map(len, labels)) <= MAX_STEPS or least > _LARGEST_KERN:
            break
        least += 1 + least // 4
    if least:
        problems.warn(f"a TFM file cannot hold all the kerns; those up to {least}/1000 em are left out")
    return labels
