"""Which fonts Metafont may make, in which mode, and for how long."""

from __future__ import annotations

import re
import time
from collections.abc import Callable

MKTEXPK_SECONDS = 120  # for all the fonts of one document
ODD_SIZES_SECONDS = 6  # of those, for sizes that are likelier to come of damage than of design
MAX_FAILURES = 30
USUAL_SIZES_A_FONT = 6
USUAL_MAGNIFICATION = 10
MAX_MADE_DPI = 32_000  # Metafont's own arithmetic ends here

# Modes of modes.mf for the common resolutions.
_USUAL_MODES = {
    300: "cx",
    360: "epstylus",
    400: "nexthi",
    600: "ljfour",
    720: "epscszz",
    1200: "ljfzzz",
    1270: "linoone",
    2400: "supre",
    2540: "linotzzh",
    8000: "dpdfezzz",
}


def choose_mode(mode: str | None, resolution: int) -> tuple[str, int]:
    """Return a Metafont mode and its resolution.

    A resolution with no usual mode gets a laser printer's, magnified.
    """
    if mode is not None:
        return mode, resolution
    base = resolution if resolution in _USUAL_MODES else 600
    return _USUAL_MODES[base], base


def is_safe_name(name: str) -> bool:
    """Whether a font's name may be given to mktexpk.

    That is a shell script which leaves its arguments unquoted, and the name comes from a DVI file.
    """
    letters = "".join([letter for letter in name[:101] if letter not in "_+.-"])
    return len(name) <= 100 and name[:1].isalnum() and letters.isascii() and letters.isalnum()


def is_generated_family(name: str) -> bool:
    """Whether mktexpk writes the font's source on demand, as it does for each size of the EC fonts."""
    return re.fullmatch(r"[a-z]{4}[0-9]{3,5}", name) is not None


class Allowance:
    """The time that one document may still give Metafont. What was made is kept for the next run."""

    def __init__(self) -> None:
        self.is_spent = False
        self._seconds = float(MKTEXPK_SECONDS)
        self._odd_seconds = float(ODD_SIZES_SECONDS)
        self._failures = 0
        self._sizes: dict[str, int] = {}

    def spend(self, name: str, magnification: float, make: Callable[[float], str | None]) -> str | None:
        """Call `make` with the seconds that it may take, and deduct the time that it used."""
        self._sizes[name] = self._sizes.get(name, 0) + 1
        is_odd = self._sizes[name] > USUAL_SIZES_A_FONT or magnification > USUAL_MAGNIFICATION
        seconds = min(self._seconds, self._odd_seconds) if is_odd else self._seconds
        if self._failures >= MAX_FAILURES:
            seconds = 0.0
        start = time.monotonic()
        made = make(seconds)
        taken = time.monotonic() - start
        self._seconds -= taken
        self._odd_seconds -= taken if is_odd else 0.0
        self.is_spent = made is None and taken >= seconds
        self._failures += made is None and not self.is_spent
        return made
