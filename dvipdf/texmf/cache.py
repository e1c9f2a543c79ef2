"""The user's cache of parsed files. Losing or damaging it costs time and nothing else."""

from __future__ import annotations

import marshal
import os
import sys
from collections.abc import Callable, Sequence

import deflate  # its CRC is several times as quick as zlib's

from dvipdf.hints import Any, TypeVar, cast
from dvipdf.version import VERSION

T = TypeVar("T")
Stamp = tuple[str, int, int, int]

_WRITER = f"{VERSION} {sys.implementation.cache_tag}"


def stamp(path: str) -> Stamp:
    """Return a value that changes whenever the file does. An absent file has a stamp too."""
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return (path, -1, 0, 0)
    return (path, status.st_size, status.st_mtime_ns, status.st_ctime_ns)


def short_hash(text: str) -> str:
    data = text.encode("utf-8", "surrogatepass")
    return f"{deflate.crc32(data):08x}{deflate.adler32(data):08x}"


def seal(value: Any) -> bytes:
    body = marshal.dumps(value)
    return deflate.crc32(body).to_bytes(4, "big") + body


def unseal(data: bytes) -> Any:
    """The value that `seal` was given, or None if the bytes have changed since."""
    body = memoryview(data)[4:]
    if deflate.crc32(body) != int.from_bytes(data[:4], "big"):
        return None
    try:
        return marshal.loads(body)
    except (EOFError, ValueError, TypeError):
        return None


class Cache:
    """A store of plain data (what marshal can write), valid while the files it came from are unchanged."""

    def __init__(self, folder: str | None) -> None:
        self.folder = folder

    @staticmethod
    def default() -> Cache:
        """The folder that DVIPDF_CACHE names (none if it is empty), or else the platform's usual one."""
        chosen = os.environ.get("DVIPDF_CACHE")
        if chosen is not None:
            return Cache(os.path.abspath(chosen) if chosen else None)
        base = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
        base = base or os.path.expanduser("~/Library/Caches" if sys.platform == "darwin" else "~/.cache")
        return Cache(os.path.join(base, "dvipdf") if os.path.isabs(base) else None)

    def load(self, kind: str, sources: Sequence[str], build: Callable[[], T], key: str = "") -> T:
        """Return the cached value, building it if it is missing or stale.

        `key` names whatever else, beside the files, the value depends on.
        """
        paths = [os.path.abspath(source) for source in sources]

        def build_with_stamps() -> tuple[T, list[Stamp]]:
            # Stamp first: a file that changes during the build must not pass for unchanged.
            stamps = [stamp(path) for path in paths]
            return build(), stamps

        return self.load_stamped(kind, "\0".join([key, *paths]), build_with_stamps)

    def load_stamped(self, kind: str, key: str, build: Callable[[], tuple[T, list[Stamp]]]) -> T:
        """Like `load`, for a value whose sources are known only once it is built."""
        path = self.entry_path(kind, key)
        if path is None:
            return build()[0]
        identity = (_WRITER, kind, key)
        entry = self.fetch(path)
        if entry and entry[0] == identity and all(stamp(old[0]) == old for old in entry[1]):
            return cast("T", entry[2])
        value, stamps = build()
        self.store(path, seal((identity, stamps, value)))
        return value

    def entry_path(self, kind: str, key: str) -> str | None:
        if self.folder is None:
            return None
        label = "".join(letter for letter in kind[:40] if letter.isascii() and letter.isalnum())
        return os.path.join(self.folder, f"{label}-{short_hash(_WRITER + kind + key)}")

    def fetch(self, path: str) -> Any:
        """The value that is sealed in an entry, or None if the entry is missing or damaged."""
        try:
            with open(path, "rb", buffering=0) as file:
                return unseal(file.read())
        except OSError:
            return None

    def store(self, path: str, data: bytes) -> bool:
        """Write an entry atomically, and return whether it was written."""
        partial = f"{path}.{os.urandom(6).hex()}.part"
        try:
            os.makedirs(self.folder or ".", mode=0o700, exist_ok=True)
            with open(partial, "xb") as file:
                file.write(data)
            os.replace(partial, path)
        except OSError:
            return False
        finally:
            if os.path.exists(partial):
                os.unlink(partial)
        return True
