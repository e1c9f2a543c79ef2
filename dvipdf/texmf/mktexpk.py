"""Making a missing PK font with the installation's mktexpk."""

import atexit
import os
import signal
import subprocess
import tempfile

from dvipdf.formats.text import decode_file_name
from dvipdf.texmf.cache import Cache, stamp
from dvipdf.texmf.installation import find_program
from dvipdf.texmf.metafont import MAX_MADE_DPI, is_safe_name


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

    descriptor, path = tempfile.mkstemp(prefix="dvipdf-", suffix=".pk")
    atexit.register(os.unlink, path)
    with open(descriptor, "wb") as file:
        file.write(font)
    return path


def _run(arguments: list[str], scratch: str, source_folder: str | None, seconds: float) -> str | None:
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
