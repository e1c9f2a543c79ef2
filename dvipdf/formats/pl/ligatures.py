"""Follow lig/kern programs, and find the ligatures that TeX would never finish."""

from collections.abc import Iterator, Mapping, Sequence

from dvipdf.formats.tfm_tables import STOP, LigKernStep

Pair = tuple[int, int]


def walk_program(steps: Sequence[LigKernStep], start: int) -> Iterator[int]:
    """Yield the index of each step of the program that begins at `start`."""
    while start < len(steps):
        yield start
        skip = steps[start].skip
        if skip >= STOP:
            return
        start += skip + 1


def find_loop(rules: Mapping[Pair, LigKernStep]) -> Pair | None:
    """Return a pair of characters whose ligatures lead back to itself, if there is one."""
    # The character that TeX is left with, once it has moved past the left one of the pair.
    outcomes: dict[Pair, int] = {}
    for first in rules:
        # Our own stack, since a chain of ligatures can be longer than Python's.
        pending = {first: None}
        while pending and first not in outcomes:
            pair = next(reversed(pending))
            current, *following = _left_to_scan(pair, rules[pair])
            for right in following:
                inner = (current, right)
                if inner in pending:
                    return inner
                if inner in rules and inner not in outcomes:
                    pending[inner] = None
                    break
                current = outcomes.get(inner, right)
            else:
                outcomes[pair] = current
                pending.popitem()
    return None


def _left_to_scan(pair: Pair, step: LigKernStep) -> list[int]:
    left, right = pair
    if step.is_kern:
        return [right]
    passed_over, keeps_left, keeps_right = step.operation >> 2, step.operation >> 1 & 1, step.operation & 1
    result = [left] * keeps_left + [step.remainder] + [right] * keeps_right
    return result[passed_over:] or [step.remainder]
