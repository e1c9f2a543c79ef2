"""Readers for the kinds of value. Each takes text or a Python value, and raises ValueError if it is wrong."""

from __future__ import annotations

import os
import re
from collections.abc import Callable

from dvipdf.errors import suggest
from dvipdf.formats.dimensions import MAX_BIG_POINTS, paper_size, parse_dimension, parse_pair
from dvipdf.hints import TypeVar
from dvipdf.job.config.model import PageNumber, Pair
from dvipdf.texmf.bitmap_names import check_pattern
from dvipdf.texmf.metafont import is_safe_name

T = TypeVar("T")

_TRUTHS = {"true": True, "yes": True, "on": True, "1": True}
_TRUTHS |= {"false": False, "no": False, "off": False, "0": False}
STANDARDS = (
    *("pdfa-1b", "pdfa-2a", "pdfa-2b", "pdfa-2u", "pdfa-3a", "pdfa-3b", "pdfa-4", "pdfa-4f"),
    *("pdfua-1", "pdfua-2", "pdfx-1a", "pdfx-3", "pdfx-4"),
)
_BYTES_A_UNIT = {"": 1, "k": 10**3, "m": 10**6, "g": 10**9, "ki": 2**10, "mi": 2**20, "gi": 2**30}
_LONGEST_GRID_SIDE = 32
_LARGEST_SIGNATURE = 10_000
_LAST_PAGE = 2**31 - 1
_LAST_PLACE = 999_999_999


def text(value: object) -> str:
    if isinstance(value, (str, int, float)):
        return str(value)
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    raise ValueError(
        "a value is missing" if value is None else "one value is expected, not a list or a table"
    )


def _word(value: object) -> str:
    return text(value).strip().lower()


def optional(read: Callable[[object], T]) -> Callable[[object], T | None]:
    return lambda value: None if value is None else read(value)


def several(read: Callable[[object], T]) -> Callable[[object], tuple[T, ...]]:
    """Make a reader of lists from a reader of items. A single value may stand for a list of one."""

    def read_all(value: object) -> tuple[T, ...]:
        items = value if isinstance(value, list | tuple) else [] if value is None else [value]
        return tuple(read(item) for item in items)

    return read_all


def boolean(value: object) -> bool:
    if (word := _word(value)) not in _TRUTHS:
        raise ValueError(f"{text(value)[:40]!r} is neither true nor false")
    return _TRUTHS[word]


def number(low: float, high: float) -> Callable[[object], float]:
    def read(value: object) -> float:
        try:
            result = float(_word(value))
        except ValueError:
            hint = "; write a decimal point and no commas" if "," in text(value) else ""
            raise ValueError(f"{text(value)[:40]!r} is not a number{hint}") from None
        if not low <= result <= high:
            raise ValueError(f"{text(value)[:40]} is not between {low} and {high}")
        return result

    return read


def integer(low: int, high: int = _LAST_PAGE) -> Callable[[object], int]:
    def read(value: object) -> int:
        if _word(value)[-4:-3] in (".", ","):
            raise ValueError(f"{text(value)[:40]!r} is ambiguous: write a whole number in digits alone")
        result = number(low, high)(value)
        if result != int(result):
            raise ValueError(f"{text(value)[:40]} is not a whole number")
        return int(result)

    return read


def magnification(value: object) -> int:
    """Read a magnification in thousandths. Like dvips, we accept fractions, as in -x 1095.445."""
    return round(number(10, 1_000_000)(value))


def choice(*words: str) -> Callable[[object], str]:
    def read(value: object) -> str:
        if (word := _word(value)) not in words:
            raise ValueError(f"{text(value)[:40]!r} is not one of {', '.join(words)}{suggest(word, words)}")
        return word

    return read


def _signed_length(value: object) -> float:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return number(-MAX_BIG_POINTS, MAX_BIG_POINTS)(value)
    # A bare number is ambiguous: dvips reads inches, PostScript big points. Only zero needs no unit.
    result = parse_dimension(text(value))
    if result and not text(value).rstrip()[-1].isalpha():
        raise ValueError(f"{text(value)[:40]!r} needs a unit, such as mm, in, pt or bp")
    return result


def length(value: object) -> float:
    result = _signed_length(value)
    if result < 0:
        raise ValueError(f"{text(value)} is negative")
    return result


def pair(value: object) -> Pair:
    if not isinstance(value, list | tuple):
        return parse_pair(text(value))
    if len(value) != 2:
        raise ValueError("two lengths are expected, with decimal points, as in [21.0cm, 29.7cm]")
    return _signed_length(value[0]), _signed_length(value[1])


def paper(value: object) -> Pair:
    if isinstance(value, str) and "," not in value:
        return paper_size(value)
    width, height = pair(value)
    if min(width, height) <= 0:
        raise ValueError("a paper's width and height must be positive")
    return width, height


def page_number(value: object) -> PageNumber:
    if isinstance(value, PageNumber):
        return value
    match = re.fullmatch(r"(=?) ?(-?[0-9]{1,10})(?:\.([0-9]{1,10}))?", _word(value))
    if match is None:
        raise ValueError(f"{text(value)[:40]!r} is not a page; write 7 for TeX's page 7, =7 for the seventh")
    return PageNumber(int(match[2]), bool(match[1]), int(match[3] or 0))


def page_ranges(value: object) -> tuple[tuple[int, int], ...]:
    items = [part for item in several(_range_text)(value) for part in item.split(",")]
    return tuple(_page_range(item) for item in items)


def page_sequence(value: object) -> tuple[tuple[int, int], ...]:
    """Read ranges of places in the file, as dvipdfmx's -s takes them. A range may run backwards."""
    ranges = []
    for item in [part for each in several(_range_text)(value) for part in each.split(",")]:
        match = re.fullmatch(r"([0-9]{0,9}) ?([-:–]?) ?([0-9]{0,9})", item.strip())
        if not match or not match[0] or (match[3] and not match[2]):
            raise ValueError(f"{item[:40]!r} is not a range of pages; write them like 1-4,7,10-")
        start = int(match[1] or 1)
        end = int(match[3] or _LAST_PLACE) if match[2] else start
        if 0 in (start, end):
            raise ValueError("the places of pages count from 1")
        ranges.append((start, end))
    return tuple(ranges)


def _range_text(value: object) -> str:
    if isinstance(value, tuple) and len(value) == 2:
        return f"{value[0]}:{value[1]}"
    return text(value)


def _page_range(item: str) -> tuple[int, int]:
    match = re.fullmatch(r"(-?[0-9]{1,10})? ?(?:([-:–]) ?(-?[0-9]{1,10})?)?", item.strip())
    if match is None or not (match[1] or match[3]):
        raise ValueError(f"{item[:40]!r} is not a range of pages; write them like 1-4,7,10-")
    low = int(match[1]) if match[1] else -_LAST_PAGE - 1
    high = int(match[3]) if match[3] else _LAST_PAGE if match[2] else low
    if low > high:
        raise ValueError(f"the range {item.strip()} runs backwards")
    return low, high


def pdf_version(value: object) -> str:
    return choice("1.3", "1.4", "1.5", "1.6", "1.7", "2.0")(value)


def key_bits(value: object) -> int:
    """Read the length of an encryption key."""
    return int(choice(*map(str, range(40, 129, 8)), "256")(value))


def standard(value: object) -> str:
    """Read the name of a standard, which may be written as ISO does: PDF/A-2b. Commas part several."""
    given = ",".join(several(text)(value)).replace("/", "").split(",")
    names = sorted({choice(*STANDARDS)(name) for name in given}, reverse=True)
    if len(names) > 1:
        from dvipdf.document.standards import common_versions, named_standards

        standards = named_standards(",".join(names))
        if [each.family for each in standards] != ["A", "UA"] or not common_versions(standards):
            raise ValueError(
                f"one file cannot be {' and '.join(each.name for each in standards)}; "
                "pdfua-1 goes with one level of PDF/A-1, 2 or 3, and pdfua-2 with one of PDF/A-4"
            )
    return ",".join(names)


def language(value: object) -> str:
    """Read the tag of a language (RFC 5646), which may be written as a locale is: en_GB."""
    tag = text(value).strip().replace("_", "-")
    if not re.fullmatch("([a-zA-Z]{2,3}|[ixIX](?=-))(-[a-zA-Z0-9]{1,8})*", tag):
        raise ValueError(f"{text(value)[:40]!r} is not the tag of a language, such as en, de-CH or ja")
    return tag


def color_model(value: object) -> str:
    return choice("gray", "cmyk", "rgb")(_word(value).replace("grey", "gray"))


def grid(value: object) -> tuple[int, int]:
    """Read a number of columns and a number of rows, from "2x3" or a list of two."""
    sides = value if isinstance(value, list | tuple) else re.split(" ?[x×] ?", _word(value))
    if len(sides) != 2:
        raise ValueError(f"{str(value)[:40]!r} is not columns and rows, such as 2x1")
    read = integer(1, _LONGEST_GRID_SIDE)
    return read(sides[0]), read(sides[1])


def signature(value: object) -> int:
    pages = integer(4, _LARGEST_SIGNATURE)(value)
    if pages % 4:
        raise ValueError(f"{pages} is not a multiple of 4, the number of pages on a folded sheet")
    return pages


def file_size(value: object) -> int:
    """Read a number of bytes, such as 4MB or 500 kB. A megabyte is a million, and a MiB is 1024 KiB."""
    match = re.fullmatch(r"([0-9]{1,15}(?:\.[0-9]{0,9})?|\.[0-9]{1,9})\s*([kmg]i?|)b?", _word(value))
    if match is None:
        raise ValueError(f"{text(value)[:40]!r} is not a size; write it like 4MB, 1.5MB or 500kB")
    size = round(float(match[1]) * _BYTES_A_UNIT[match[2]])
    if size < 100:
        raise ValueError(f"no file is as small as {size} bytes; give a unit, as in 4MB or 500kB")
    return size


def file_name(value: object) -> str:
    name = text(value).strip()
    if not name or "\0" in name:
        raise ValueError(f"{name[:40]!r} is not a file name")
    return name


def mode_name(value: object) -> str:
    if not is_safe_name(text(value).strip()):
        raise ValueError(f"{text(value)[:40]!r} is not the name of a Metafont mode, such as ljfour")
    return _word(value)


def bitmap_name(value: object) -> str:
    check_pattern(text(value))
    return text(value)
