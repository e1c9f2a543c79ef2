"""Lengths in TeX's units and the names of papers. Results are in big points."""

from __future__ import annotations

from dvipdf.errors import suggest

# Far more than TeX's \maxdimen, and small enough for every output format.
MAX_BIG_POINTS = 1e7

_POINT = 72 / 72.27
_MILLIMETRE = 72 / 25.4
_DIDOT = 1238 / 1157 * _POINT
_UNITS = {
    "bp": 1.0,
    "in": 72.0,
    "pt": _POINT,
    "pc": 12 * _POINT,
    "sp": _POINT / 65536,
    "mm": _MILLIMETRE,
    "cm": 10 * _MILLIMETRE,
    "dd": _DIDOT,
    "cc": 12 * _DIDOT,
}
_LETTERS = "abcdefghijklmnopqrstuvwxyz"

_INCH_PAPERS = {
    "letter": (8.5, 11),
    "legal": (8.5, 14),
    "executive": (7.25, 10.5),
    "statement": (5.5, 8.5),
    "halfletter": (5.5, 8.5),
    "note": (8.5, 11),
    "tabloid": (11, 17),
    "11x17": (11, 17),
    "ledger": (17, 11),
    "folio": (8.5, 13),
    "10x14": (10, 14),
    "archa": (9, 12),
    "archb": (12, 18),
    "archc": (18, 24),
    "archd": (24, 36),
    "arche": (36, 48),
}
# Size 0 of each series in millimetres; each further size halves the longer side (ISO 216, 269; JIS P 0138).
_SERIES = {"a": (841, 1189), "b": (1000, 1414), "c": (917, 1297), "jisb": (1030, 1456)}


def parse_dimension(text: str, default_unit: str = "in", magnification: float = 1.0) -> float:
    """A length is multiplied by `magnification` unless its unit is a `true` one."""
    shown = text.strip()[:40]
    plain = " ".join(text.lower().replace("−", "-").split())
    number = plain.rstrip(_LETTERS + " ")
    if not _is_decimal(number):
        hint = "write a decimal point, not a comma" if "," in text else "write it like 2.5cm or 1in"
        raise ValueError(f"{shown!r} is not a length; {hint}")
    suffix = plain[len(number) :].replace(" ", "")
    unit = suffix.removeprefix("true") or default_unit
    if unit not in _UNITS:
        raise ValueError(f"{shown!r} has no known unit; the units are {', '.join(_UNITS)}")
    length = float(number) * _UNITS[unit] * (1.0 if suffix.startswith("true") else magnification)
    if abs(length) > MAX_BIG_POINTS:
        raise ValueError(f"{shown!r} is too large a length")
    return length


def _is_decimal(text: str) -> bool:
    digits = (text[1:] if text.startswith(("+", "-")) else text).replace(".", "", 1)
    return digits.isascii() and digits.isdigit()


def parse_pair(text: str) -> tuple[float, float]:
    """Two lengths with a comma between them."""
    parts = text.split(",")
    shown = text.strip()[:60]
    # In "21,5cm" the comma may as well be a decimal one.
    bare_then_unit = len(parts) == 2 and parts[0].strip().lstrip("+-0").isdigit()
    bare_then_unit = bare_then_unit and parts[1][:1].isdigit() and parts[1].rstrip()[-1].isalpha()
    if len(parts) > 2 or bare_then_unit:
        raise ValueError(
            f"{shown!r} is ambiguous: a comma may part the two lengths or mark decimals; "
            "give each length its unit and use decimal points, as in 21.0cm,29.7cm"
        )
    if len(parts) < 2:
        raise ValueError(f"{shown!r} is not two lengths with a comma between them, such as 21cm,29.7cm")
    return parse_dimension(parts[0]), parse_dimension(parts[1])


def paper_size(name: str) -> tuple[float, float]:
    """Width and height. `A4`, `a4paper`, dvips's `a4size` and `isob5` are all understood."""
    key = name.strip().lower().removesuffix("paper").removesuffix("size").removeprefix("iso").strip()
    papers = named_papers()
    if key in papers:
        return papers[key]
    hint = suggest(key, papers) or "; try a4, letter, or a width and a height"
    raise ValueError(f"{name.strip()[:40]!r} is not a known paper{hint}")


def named_papers() -> dict[str, tuple[float, float]]:
    """The width and height of each named paper. Of two names for one size, the usual one comes first."""
    papers = {name: (width * 72.0, height * 72.0) for name, (width, height) in _INCH_PAPERS.items()}
    for series, (width, height) in _SERIES.items():
        for number in range(11):
            papers[f"{series}{number}"] = (width * _MILLIMETRE, height * _MILLIMETRE)
            width, height = height // 2, width
    return papers
