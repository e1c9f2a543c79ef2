"""Lay a checked draft out as TFM tables and as a VF file."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable

from dvipdf.formats.pl.draft import Draft
from dvipdf.formats.pl.opcodes import set_character
from dvipdf.formats.pl.problems import Problems
from dvipdf.formats.tfm import UNITY
from dvipdf.formats.tfm_tables import (
    BOUNDARY_MARK,
    LIG_TAG,
    NAMED_HEADER_WORDS,
    CharInfo,
    LigKernStep,
    TfmTables,
)
from dvipdf.formats.vf import VfPacket, VirtualFontFile
from dvipdf.hints import Final

_TABLES: Final = (("widths", 255), ("heights", 15), ("depths", 15), ("italic corrections", 63))
_LARGEST_DIMENSION: Final = 16 * UNITY - 1


class TfmLayout:
    """A checked draft, with its dimensions fitted into the tables of a TFM file."""

    def __init__(self, draft: Draft, problems: Problems) -> None:
        self._draft = draft
        self._problems = problems
        existing = draft.dimensions[0]
        self._codes = range(min(existing), max(existing) + 1) if existing else range(1, 1)
        self._groups = [self._group(table) for table in range(len(_TABLES))]
        # In the checksum and in packets, TeX Live's programs round only the largest width of a group.
        rounded = {group[-1]: midpoint(group) for group in self._groups[0]}
        self._widths = {code: draft.relative(rounded.get(w, w)) for code, w in sorted(existing.items())}
        self._checksum = self._compute_checksum() if draft.checksum is None else draft.checksum

    def tables(self, is_seven_bit_safe: bool) -> TfmTables:
        draft = self._draft
        steps, starts = self._program()
        widths, heights, depths, italics = (
            [0, *(self._dimension(midpoint(group), places[group[0]]) for group in groups)]
            for groups, places in zip(self._groups, draft.dimensions_at, strict=True)
        )
        params = [draft.params.get(number + 1, 0) for number in range(max(draft.params, default=0))]
        return TfmTables(
            self._header(is_seven_bit_safe),
            self._codes.start,
            self._characters(starts),
            widths,
            heights,
            depths,
            italics,
            steps,
            [self._dimension(amount, None) for amount in draft.kerns],
            draft.recipes,
            params[:1] + [self._dimension(amount, None) for amount in params[1:]],  # a slant has no unit
        )

    def virtual_font(self) -> VirtualFontFile:
        draft = self._draft
        packets = {
            code: VfPacket(width, draft.packets.get(code, set_character(code)))
            for code, width in self._widths.items()
        }
        fonts = list(draft.local_fonts.values())
        return VirtualFontFile(self._checksum, draft.design_size, draft.title, fonts, packets)

    def _group(self, table: int) -> list[list[int]]:
        name, room = _TABLES[table]
        # Entry 0 is always 0. It is no use as a width, where it marks a missing character.
        groups = group_values(
            (value for value in self._draft.dimensions_at[table] if value or not table), room
        )
        error = max((group[-1] - midpoint(group) for group in groups), default=0)
        if error:
            self._problems.warn(
                f"a TFM file holds {room} different {name}, so some were rounded "
                f"by up to {error / UNITY:.7f} units"
            )
        return groups

    def _dimension(self, amount: int, at: int | None) -> int:
        if abs(amount) >= 16 * self._draft.design_units:
            self._problems.error(f"{amount / UNITY:g} is 16 design sizes or more, and becomes 0", at)
            return 0
        return max(-_LARGEST_DIMENSION, min(_LARGEST_DIMENSION, self._draft.relative(amount)))

    def _compute_checksum(self) -> int:
        """Metafont's checksum, in the 32-bit arithmetic of C."""
        parts = [self._codes.start, self._codes.stop - 1] * 2
        for code, width in self._widths.items():
            for index, modulus in enumerate((255, 253, 251, 247)):
                total = (2 * parts[index] + width + ((code + 4) << 22) + 2**31) % 2**32 - 2**31
                parts[index] = total % (modulus if total >= 0 else -modulus) & 255
        return int.from_bytes(parts)

    def _header(self, is_seven_bit_safe: bool) -> bytes:
        draft = self._draft
        header = self._checksum.to_bytes(4) + draft.design_size.to_bytes(4)
        for text, room in ((draft.coding_scheme, 39), (draft.family, 19)):
            header += bytes([len(text)]) + text.ljust(room, b"\0")
        header += bytes([128 * is_seven_bit_safe, 0, 0, draft.face])
        extra = range(NAMED_HEADER_WORDS, max(draft.extra_header, default=0) + 1)
        return header + b"".join(draft.extra_header.get(index, 0).to_bytes(4) for index in extra)

    def _characters(self, starts: dict[int, int]) -> list[CharInfo]:
        columns = []
        for groups, values in zip(self._groups, self._draft.dimensions, strict=True):
            indexes = {value: index for index, group in enumerate(groups, 1) for value in group}
            columns.append([indexes.get(values[code], 0) if code in values else 0 for code in self._codes])
        return [
            CharInfo._make([*indexes, kind, starts[value] if kind == LIG_TAG else value])
            for indexes, (kind, value, _) in zip(
                zip(*columns, strict=True), map(self._draft.tag, self._codes), strict=True
            )
        ]

    def _program(self) -> tuple[list[LigKernStep], dict[int, int]]:
        """Return the steps, and the byte that stands for each label.

        A label past 255 needs a step at the front that points to it, and such steps move the others.
        """
        draft = self._draft
        labels = sorted({tag.value for tag in map(draft.tag, self._codes) if tag.kind == LIG_TAG})
        has_boundary = draft.boundary_char is not None
        far: list[int] = []
        while labels and labels[-1] + max(len(far), has_boundary) > 255:
            far.append(labels.pop())
        offset = max(len(far), has_boundary)
        mark = BOUNDARY_MARK if has_boundary else BOUNDARY_MARK - 1
        addresses = [label + offset for label in far] or [0] * offset
        steps = [LigKernStep(mark, draft.boundary_char or 0, *divmod(address, 256)) for address in addresses]
        steps += draft.steps
        if draft.boundary_label is not None and draft.steps:
            steps[-1] = LigKernStep(BOUNDARY_MARK, 0, *divmod(draft.boundary_label + offset, 256))
        return steps, {label: label + offset for label in labels} | {label: n for n, label in enumerate(far)}


def group_values(values: Iterable[int], room: int) -> list[list[int]]:
    """Split the sorted values into at most `room` runs that share a table entry, with the least error."""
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
