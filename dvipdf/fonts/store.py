"""Decoded font files, kept from one document to the next."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Mapping, ValuesView
from functools import cached_property, partial

from dvipdf.errors import FormatError
from dvipdf.fonts.type1 import Type1Program, load_type1
from dvipdf.formats.encoding import Encoding, decode_encoding
from dvipdf.formats.fontmap import split_map
from dvipdf.formats.tfm import Metrics, decode_metrics, metrics_format
from dvipdf.hints import TYPE_CHECKING, Final, TypeVar, cast
from dvipdf.texmf.cache import Cache
from dvipdf.texmf.cached_table import CachedTable
from dvipdf.texmf.finder import Finder
from dvipdf.texmf.gate import AdmittedPath, Role

if TYPE_CHECKING:
    from dvipdf.formats.vf import VirtualFontFile

Decoded = TypeVar("Decoded")
# Each decoded file with its size and time, by its path and the way of decoding.
DecodedFiles = dict[tuple[str, object], tuple[tuple[int, int], object]]

LARGEST_METRICS_MEGABYTES: Final = 16
LARGEST_VIRTUAL_FONT_MEGABYTES: Final = 32
LARGEST_SFD_MEGABYTES: Final = 4
# A virtual font of up to this many bytes is decoded whole, which is quicker than to load an index.
_SMALL_VIRTUAL_FONT: Final = 16384
_LINE_COUNT: Final = " count"  # a key that no font can have, as it holds a blank


def decode_any_metrics(data: bytes, file: str) -> Metrics:
    """The metrics in a TFM, JFM or OFM file. The content decides which it is, as JFM files are named .tfm."""
    kind = metrics_format(data)
    if kind == "JFM":
        from dvipdf.formats.jfm import decode_jfm

        return decode_jfm(data, file)
    if kind == "OFM":
        from dvipdf.formats.ofm import decode_ofm

        return decode_ofm(data, file)
    return decode_metrics(data, file)


class MapIndex(Mapping[str, str]):
    """The lines that `read` finds in a map. TeX Live's has thousands, and a document needs a few of them.

    The constructor raises whatever `read` does.
    """

    def __init__(self, cache: Cache, kind: str, path: str, read: Callable[[], dict[str, str]]) -> None:
        self._load = partial(cache.load, f"{kind}-whole", [path], read)
        self._table = CachedTable(
            cache, kind, os.path.abspath(path), lambda: {**self._all, _LINE_COUNT: str(len(self._all))}
        )
        self._count = int(self._table.get(_LINE_COUNT) or 0)

    def __getitem__(self, name: str) -> str:
        if name == _LINE_COUNT or (line := self._table.get(name)) is None:
            raise KeyError(name)
        return line

    def __iter__(self) -> Iterator[str]:
        return iter(self._all)

    def __len__(self) -> int:
        return self._count

    def values(self) -> ValuesView[str]:
        return self._all.values()

    @cached_property
    def _all(self) -> dict[str, str]:
        return self._load()


class FontStore:
    """One document's access to font files, through its gate.

    Documents may share `kept`. A file that has changed since it was decoded is read again.
    """

    def __init__(self, finder: Finder, kept: DecodedFiles | None = None) -> None:
        self._cache = finder.cache
        self._gate = finder.gate
        self._kept = {} if kept is None else kept

    def admit(self, path: str) -> AdmittedPath:
        """Raises RefusedError unless the document may have this font file read."""
        return self._gate.admit(path, "font")

    def read(self, path: str, max_megabytes: int | None = None) -> bytes:
        return self._gate.read(path, "font", max_megabytes)

    def decoded(
        self, path: str, decode: Callable[[bytes, str], Decoded], max_megabytes: int | None = None
    ) -> Decoded:
        return self._keep(path, decode, lambda: decode(self.read(path, max_megabytes), path))

    def metrics(self, path: str) -> Metrics:
        return self.decoded(path, decode_any_metrics, LARGEST_METRICS_MEGABYTES)

    def virtual_font(self, path: str) -> VirtualFontFile:
        """A VF or OVF file. The packets of a large one are decoded when they are asked for."""
        from dvipdf.formats.vf import decode_vf

        def load() -> VirtualFontFile:
            data = self.read(path, LARGEST_VIRTUAL_FONT_MEGABYTES)
            if len(data) <= _SMALL_VIRTUAL_FONT:
                return decode_vf(data, path)
            from dvipdf.formats.vf_index import index_vf, indexed_vf

            index = self._cache.load("vf-index", [path], lambda: index_vf(data, path), str(len(data)))
            return indexed_vf(data, path, index)

        return self._keep(path, "vf", load)

    def encoding(self, path: str) -> Encoding:
        def decode() -> tuple[str, tuple[str, ...]]:
            name, glyph_names = decode_encoding(self.read(path), path)
            return name, glyph_names

        return self._keep(path, "enc", lambda: Encoding(*self._cache.load("enc", [path], decode)))

    def cached_data(
        self, path: str, kind: str, decode: Callable[[bytes, str], Decoded], max_megabytes: int | None = None
    ) -> Decoded:
        """Like `decoded`, for a file of data that is slow to decode. The cache keeps the result as `kind`."""

        def load() -> Decoded:
            return self._cache.load(kind, [path], lambda: decode(self.read(path, max_megabytes), path))

        return self._keep(path, kind, load, "data")

    def type1(self, path: str) -> Type1Program:
        return self._keep(path, "type1", lambda: load_type1(self.admit(path), self._cache))

    def map_lines(self, path: str, first_wins: bool) -> MapIndex:
        """The unparsed lines of a map file, by TeX font name. `first_wins` decides between duplicates."""

        def read() -> dict[str, str]:
            data = self.read(path)
            entries = split_map(data)
            if any("\0" in line for _, line in entries):
                raise FormatError(path, data.find(b"\0"), "a map file is text, but this has binary data")
            return dict(reversed(entries) if first_wins else entries)

        kind = "map-first" if first_wins else "map-last"
        return self._keep(path, kind, lambda: MapIndex(self._cache, kind, path, read), "data")

    def _keep(self, path: str, kind: object, load: Callable[[], Decoded], role: Role = "font") -> Decoded:
        # What another document has read, or the cache holds, may be forbidden to this one.
        self._gate.admit(path, role)
        try:
            status = os.stat(path)
        except OSError as error:
            raise FormatError(path, None, error.strerror or "cannot be read") from None
        stamp = (status.st_size, status.st_mtime_ns)
        kept = self._kept.get((path, kind))
        if kept is None or kept[0] != stamp:
            kept = self._kept[path, kind] = (stamp, load())
        return cast(Decoded, kept[1])
