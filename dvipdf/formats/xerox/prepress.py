"""The PrePress container (section 4): an index of names and segments, which are read only when asked for."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

from dvipdf.formats.xerox.ac import decode_characters
from dvipdf.formats.xerox.model import Label, XeroxEntry, XeroxFont
from dvipdf.formats.xerox.sd import decode_sd_segment
from dvipdf.formats.xerox.widths import decode_width_segment
from dvipdf.formats.xerox.words import Words

END, NAME, SPLINES, CHARACTERS, WIDTHS, ORBITIZED, MULTIPLE_WIDTHS = range(7)
NAME_WORDS = 12
LONGEST_NAME = 19

# For each type of segment, its format's name and the least length of its index entry.
_SEGMENT_TYPES = {
    SPLINES: ("SD", 9),
    CHARACTERS: ("AC", 11),
    WIDTHS: ("Widths", 9),
    ORBITIZED: ("Orbitized", 11),
    MULTIPLE_WIDTHS: ("Orbitized with multiple widths", 14),
}


@dataclass(frozen=True, slots=True)
class PrePressSegment:
    """An entry of the index, which describes one font and says where its data lies."""

    type: int
    label: Label
    codes: range
    start: int
    length: int


@dataclass(frozen=True, slots=True)
class PrePressIndex:
    """The directory of a PrePress file: the family names by their codes, and the segments."""

    names: dict[int, str]
    segments: list[PrePressSegment]


def is_prepress(data: bytes) -> bool:
    first = int.from_bytes(data[:2])
    return first == NAME << 12 | NAME_WORDS or any(
        first == kind << 12 | length for kind, (_, length) in _SEGMENT_TYPES.items()
    )


def decode_prepress(data: bytes, file: str) -> list[XeroxEntry]:
    words = Words(data, file)
    return [
        XeroxEntry(
            _SEGMENT_TYPES[segment.type][0],
            segment.label,
            partial(_load, words, segment),
            segment.start + segment.length <= len(words),
        )
        for segment in decode_index(words).segments
    ]


def decode_index(words: Words) -> PrePressIndex:
    entries = list(_index_entries(words))
    names = {}
    for kind, at, _ in entries:
        if kind == NAME:
            raw = words.raw(at + 1, NAME_WORDS - 1, "the index")
            text = raw[3 : 3 + min(raw[2], LONGEST_NAME)].decode("latin-1")
            names[int.from_bytes(raw[:2])] = "".join(letter for letter in text if " " <= letter <= "~")
    segments = [
        _segment(words, kind, at, length, names) for kind, at, length in entries if kind in _SEGMENT_TYPES
    ]
    if not segments:
        raise words.error(0, "the PrePress index lists no font")
    return PrePressIndex(names, segments)


def _index_entries(words: Words) -> Iterator[tuple[int, int, int]]:
    """The type, place and length of each entry of the index."""
    at = 0
    while True:
        kind, length = divmod(words.unsigned(at, 1, "the index")[0], 1 << 12)
        if kind == END:
            return
        if not length:
            raise words.error(at, f"an index entry of type {kind} has no length")
        yield kind, at, length
        at += length


def _segment(words: Words, kind: int, at: int, entry_length: int, names: dict[int, str]) -> PrePressSegment:
    format_name, least = _SEGMENT_TYPES[kind]
    if entry_length < least:
        raise words.error(at, f"an index entry of {format_name} takes {least} words, not {entry_length}")
    family, face, first, last, micas, rotation = words.fields(at + 1, "4B2H", "the index")
    across = up = 0
    if kind == MULTIPLE_WIDTHS:
        # The first segment has the rasters and today's widths. The others only served old documents.
        across, up, _, start, length = words.fields(at + 5, "3H2I", "the index")
    elif kind in (CHARACTERS, ORBITIZED):
        start, length, across, up = words.fields(at + 5, "2I2H", "the index")
    else:
        start, length = words.fields(at + 5, "2I", "the index")
    resolution = (across / 10, up / 10) if across or up else None
    label = Label(names.get(family, ""), face, micas, rotation, resolution)
    return PrePressSegment(kind, label, range(first, last + 1), start, length)


def _load(words: Words, segment: PrePressSegment) -> XeroxFont:
    if segment.type == SPLINES:
        return decode_sd_segment(words, segment.start, segment.codes)
    if segment.type == WIDTHS:
        return decode_width_segment(words, segment.start, segment.codes, segment.label.micas)
    return decode_characters(words, segment.start, segment.codes, is_orbitized=segment.type != CHARACTERS)
