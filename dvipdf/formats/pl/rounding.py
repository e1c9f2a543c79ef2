"""Fit a font's dimensions into TFM's small tables, with the least possible largest error."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable


def group_values(values: Iterable[int], room: int) -> list[list[int]]:
    """Split the sorted values into at most `room` runs. Each run will share one table entry."""
    ordered = sorted(values)
    excess = len(ordered) - room
    if excess <= 0:
        return [[value] for value in ordered]
    spreads = range(ordered[-1] - ordered[0] + 1)
    spread = bisect_left(spreads, True, key=lambda spread: _fits(ordered, spread, room))
    groups: list[list[int]] = []
    for value in ordered:
        # Once enough values have been merged, the rest stay exact.
        if excess and groups and value - groups[-1][0] <= spread:
            groups[-1].append(value)
            excess -= 1
        else:
            groups.append([value])
    return groups


def midpoint(group: list[int]) -> int:
    return (group[0] + group[-1]) // 2


def _fits(ordered: list[int], spread: int, room: int) -> bool:
    at = 0
    for _ in range(room):
        at = bisect_right(ordered, ordered[at] + spread)
        if at == len(ordered):
            return True
    return False
