"""Check a draft as a whole, and repair it so that TeX accepts the font."""

from dvipdf.formats.pl.draft import Draft
from dvipdf.formats.pl.ligatures import Pair, find_loop, walk_program
from dvipdf.formats.pl.names import LEFT_BOUNDARY, PIECES, describe_code
from dvipdf.formats.pl.problems import Problems
from dvipdf.formats.tfm_tables import (
    BOUNDARY_MARK,
    EXT_TAG,
    LIG_TAG,
    LIST_TAG,
    NO_TAG,
    STOP,
    LigKernStep,
    Recipe,
)


def check_draft(draft: Draft, problems: Problems) -> bool:
    """Return whether the font is seven-bit safe: no code below 128 leads to one above."""
    if not draft.dimensions[0]:
        problems.warn("the font has no CHARACTER")
    checker = _Checker(draft, problems)
    checker.close_program()
    checker.follow_characters()
    if draft.claims_seven_bit_safety and not checker.is_seven_bit_safe:
        problems.warn("SEVENBITSAFEFLAG is TRUE, but a code below 128 leads to one above; it becomes FALSE")
    checker.clear_looping_ligatures()
    checker.check_unused_steps()
    checker.check_unused_recipes()
    checker.break_cycles()
    return checker.is_seven_bit_safe


class _Checker:
    """Follows the lig/kern programs and the links between characters, and repairs their faults."""

    def __init__(self, draft: Draft, problems: Problems) -> None:
        self.is_seven_bit_safe = True
        self._draft = draft
        self._problems = problems
        self._step_for_pair: dict[Pair, int] = {}

    def close_program(self) -> None:
        draft = self._draft
        if not draft.steps:
            return
        # The last step will hold the address of the boundary's program.
        length = max(len(draft.steps) + (draft.boundary_label is not None), draft.steps_needed)
        draft.steps += [LigKernStep(BOUNDARY_MARK, 0, 0, 0)] * (length - len(draft.steps))
        if draft.steps[-1].skip == 0:
            draft.steps[-1] = draft.steps[-1]._replace(skip=STOP)

    def follow_characters(self) -> None:
        draft = self._draft
        for code in range(256):
            if not draft.exists(code):
                continue
            kind, value, at = draft.tag(code)
            if kind == LIG_TAG:
                self._follow_program(code, value)
            elif kind == LIST_TAG:
                self._follow_link(code, value, "NEXTLARGER", at)
            elif kind == EXT_TAG:
                for name, piece in zip(PIECES, draft.recipes[value], strict=True):
                    if piece or name == "REP":
                        self._follow_link(code, piece, name, at)
        if draft.boundary_label is not None:
            self._follow_program(LEFT_BOUNDARY, draft.boundary_label)

    def _follow_link(self, code: int, target: int, name: str, at: int | None) -> None:
        if code < 128 <= target:
            self.is_seven_bit_safe = False
        self._require(target, name, at)

    def _follow_program(self, code: int, start: int) -> None:
        draft = self._draft
        if not draft.steps:
            self._require(0, "a LABEL that no step follows", draft.tag(code).at)
        for index in walk_program(draft.steps, start):
            step = draft.steps[index]
            if self._step_for_pair.setdefault((code, step.next_char), index) != index:
                continue
            at = draft.steps_at.get(index)
            user = "a LABEL or SKIP past the last step" if at is None else "this step"
            at_boundary = step.next_char == draft.boundary_char
            if not at_boundary:
                self._require(step.next_char, user, at)
            if not step.is_kern:
                self._require(step.remainder, user, at)
                from_seven_bits = (code < 128 or code == LEFT_BOUNDARY) and (
                    step.next_char < 128 or at_boundary
                )
                if from_seven_bits and step.remainder >= 128:
                    self.is_seven_bit_safe = False

    def _require(self, code: int, user: str, at: int | None) -> None:
        if not self._draft.exists(code):
            self._draft.add_character(code)
            self._problems.error(f"{user} needs CHARACTER {describe_code(code)}; an empty one is added", at)

    def clear_looping_ligatures(self) -> None:
        draft = self._draft
        pair = find_loop({pair: draft.steps[index] for pair, index in self._step_for_pair.items()})
        if pair is None:
            return
        self._problems.error(
            f"the ligatures of {describe_code(pair[0])} and {describe_code(pair[1])} never end; "
            "the whole LIGTABLE is left out",
            draft.steps_at.get(self._step_for_pair[pair]),
        )
        draft.tags = {code: tag for code, tag in draft.tags.items() if tag.kind != LIG_TAG}
        draft.steps = []
        draft.boundary_char = draft.boundary_label = None

    def check_unused_steps(self) -> None:
        draft = self._draft
        for index, step in enumerate(draft.steps):
            if step.skip == BOUNDARY_MARK:
                continue
            at = draft.steps_at.get(index)
            if step.next_char != draft.boundary_char:
                step = step._replace(next_char=self._existing(step.next_char, at))
            if not step.is_kern and step.remainder != draft.boundary_char:
                step = step._replace(remainder=self._existing(step.remainder, at))
            draft.steps[index] = step

    def check_unused_recipes(self) -> None:
        for index, (*ends, repeated) in enumerate(self._draft.recipes):
            pieces = [piece and self._existing(piece, None) for piece in ends]
            self._draft.recipes[index] = Recipe._make([*pieces, self._existing(repeated, None)])

    def _existing(self, code: int, at: int | None) -> int:
        """TeX checks even the steps and recipes that no character uses."""
        if self._draft.exists(code):
            return code
        self._draft.add_character(0)
        message = f"an unused step or recipe names {describe_code(code)}, which has no CHARACTER; O 0 is used"
        self._problems.error(message, at)
        return 0

    def break_cycles(self) -> None:
        """Break each cycle of next larger characters at its largest code."""
        draft = self._draft
        for code, tag in sorted(draft.tags.items()):
            if tag.kind != LIST_TAG:
                continue
            larger = tag.value
            while larger < code and draft.tag(larger).kind == LIST_TAG:
                larger = draft.tag(larger).value
            if larger == code:
                draft.tags[code] = tag._replace(kind=NO_TAG)
                self._problems.error(
                    f"NEXTLARGER leads back to {describe_code(code)}, and is ignored", tag.at
                )
