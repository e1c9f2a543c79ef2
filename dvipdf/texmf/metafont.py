"""Making a missing PK font with the installation's mktexpk."""

from __future__ import annotations

import os
import re
import time
from collections.abc import Callable

from dvipdf.formats.text import decode_file_name
from dvipdf.texmf.cache import Cache, stamp
from dvipdf.texmf.installation import find_program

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


def make_font(
    name: str, dpi: int, mode: str, base_dpi: int, source: str | None, cache: Cache, seconds: float
) -> str | None:
    """Run mktexpk to make a PK font.

    The installation keeps its own fonts. A font from a private `source` goes to our cache instead, so that no
    other document gets it by that name.
    """
    if not (is_safe_name(name) and is_safe_name(mode) and 0 < dpi <= MAX_MADE_DPI):
        return None
    folder = os.path.dirname(source) if source else None
    kept = cache.entry_path("pk", repr((name, dpi, mode, base_dpi, _source_stamps(folder))))
    if kept is not None and _is_whole(kept):
        return kept + ".pk"
    if seconds <= 0:
        return None
    import tempfile

    arguments = ["--mfmode", mode, "--bdpi", str(base_dpi), "--dpi", str(dpi)]
    arguments += ["--mag", f"{dpi // base_dpi}+{dpi % base_dpi}/{base_dpi}"]
    try:
        with tempfile.TemporaryDirectory(prefix="dvipdf-") as scratch:
            arguments += ["--destdir", scratch, name] if source else [name]
            made = _run(arguments, scratch, folder, seconds)
            if made is None or not os.path.realpath(made).startswith(os.path.realpath(scratch)):
                return made
            with open(made, "rb") as file:
                return _keep(file.read(), kept, cache)
    except OSError:
        return None


def sources_in(folder: str) -> list[str]:
    """List the Metafont sources of a folder.

    A source may input its neighbours, so a change in any of them counts.
    """
    return [os.path.join(folder, name) for name in sorted(os.listdir(folder)) if name.endswith(".mf")]


def _source_stamps(folder: str | None) -> list[object]:
    return [] if folder is None else [stamp(path) for path in sources_in(folder)]


def _is_whole(kept: str) -> bool:
    """Whether a cached font is undamaged.

    Its stamp was recorded when it was made, and any damage changes that.
    """
    try:
        with open(kept, "rb") as file:
            return file.read() == ascii(stamp(kept + ".pk")).encode()
    except OSError:
        return False


def _keep(font: bytes, kept: str | None, cache: Cache) -> str:
    if kept is not None and cache.store(kept + ".pk", font):
        cache.store(kept, ascii(stamp(kept + ".pk")).encode())
        return kept + ".pk"
    import atexit
    import tempfile

    descriptor, path = tempfile.mkstemp(prefix="dvipdf-", suffix=".pk")
    atexit.register(os.unlink, path)
    with open(descriptor, "wb") as file:
        file.write(font)
    return path


def _run(arguments: list[str], scratch: str, source_folder: str | None, seconds: float) -> str | None:
    import signal
    import subprocess

    program = find_program("mktexpk")
    if program is None:
        return None
    # These are where mktexpk leaves its logs, and its work if it is stopped.
    environment = {**os.environ, "KPSE_DOT": scratch, "TMPDIR": scratch}
    if source_folder is not None:
        environment["MFINPUTS"] = source_folder + os.pathsep + os.environ.get("MFINPUTS", "")
    with subprocess.Popen(
        [program, *arguments],
        cwd=scratch,
        env=environment,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    ) as process:
        try:
            answer = process.communicate(timeout=seconds)[0]
        except subprocess.TimeoutExpired:
            return None
        finally:
            if process.poll() is None and os.name == "posix":
                os.killpg(process.pid, signal.SIGKILL)
            process.kill()
    path = os.path.join(scratch, decode_file_name(answer).strip())
    return path if os.path.isfile(path) else None
