"""What is fuzzed. A font or a picture goes through a whole conversion, as what parses may still do harm."""

import contextlib
import struct
import zlib
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from dvipdf.errors import DvipdfError
from dvipdf.formats import fontmap, png
from dvipdf.formats.bitmap_font import BitmapFont
from dvipdf.formats.gf_writer import encode_gf
from dvipdf.formats.pk import decode_pk
from dvipdf.formats.pk_writer import encode_pk
from dvipdf.formats.pl.compile import compile_property_list
from dvipdf.formats.pl.decompile import decompile_tfm, decompile_vf
from dvipdf.formats.type1.cipher import EEXEC_KEY, encrypt
from dvipdf.formats.xerox.detect import decode_xerox
from fuzzing import seeds
from fuzzing.bench import ROOT, Bench, builders
from fuzzing.seeds import OPEN_EEXEC, SEPARATOR, Seeds, snippets

Run = Callable[[Bench, bytes], None]


class Target(NamedTuple):
    run: Run
    seeds: Callable[[Seeds], Iterable[bytes]]
    is_text: bool = False
    needs_tex: bool = False

    @property
    def takes_specials(self) -> bool:
        return self.run in (_postscript, _specials)


def _font(file: str, map_line: str = "") -> Run:
    def run(bench: Bench, data: bytes) -> None:
        bench.put(file, data)
        bench.set_font(file.partition(".")[0], len(data), map_line)

    return run


def _dvi(bench: Bench, data: bytes) -> None:
    bench.convert(data, len(data))


def _vf(bench: Bench, data: bytes) -> None:
    metrics = (ROOT / "samples/banner.tfm").read_bytes()
    with contextlib.suppress(DvipdfError):
        decompile_vf(data, "f.vf", metrics, "f.tfm", lambda name: metrics)
    _font("f.vf")(bench, data)


def _tfm(bench: Bench, data: bytes) -> None:
    with contextlib.suppress(DvipdfError):
        decompile_tfm(data, "f.tfm")
    _font("f.tfm", "f Times-Roman")(bench, data)


def _type1(bench: Bench, data: bytes) -> None:
    clear, is_open, secret = data.partition(OPEN_EEXEC)
    font = clear + b"currentfile eexec\n" + encrypt(secret, EEXEC_KEY) if is_open else data
    _font("f.pfb", "f Trial <f.pfb")(bench, font)


def _map(bench: Bench, data: bytes) -> None:
    entries = fontmap.split_map(data)
    for _, line in entries:
        for parse in (fontmap.parse_map_line, fontmap.parse_dvipdfmx_map_line):
            with contextlib.suppress(DvipdfError):
                parse(line, "f.map")
    for name, line in entries[:1]:
        bench.set_font(name[:40], len(data), line)


def _property_list(bench: Bench, data: bytes) -> None:
    compile_property_list(data, "f.pl")
    _font("f.vpl")(bench, data)


def _xerox(bench: Bench, data: bytes) -> None:
    for entry in decode_xerox(data, "f.al")[:4]:
        entry.load()
    _font("f.al")(bench, data)


def _postscript(bench: Bench, data: bytes) -> None:
    prefix = b'" ' if len(data) % 2 else b"ps: "
    bench.run_specials([code and prefix + code for code in data.split(SEPARATOR)], len(data))


def _specials(bench: Bench, data: bytes) -> None:
    bench.run_specials(data.split(SEPARATOR), len(data))


def _figure(bench: Bench, data: bytes) -> None:
    bench.checks_forms = b"%PDF" not in data  # an included page's content is copied as it stands
    bench.put("f.eps", _with_png_checksums(data))
    texts = [b"pdf:image width 9cm (f.eps)", b"PSfile=f.eps llx=0 lly=0 urx=99 ury=99 rwi=990"]
    bench.run_specials(texts, len(data))


def _with_png_checksums(data: bytes) -> bytes:
    mended, at = bytearray(data), len(png.SIGNATURE)
    while data.startswith(png.SIGNATURE) and (end := at + 8 + int.from_bytes(data[at : at + 4])) < len(data):
        mended[end : end + 4] = struct.pack(">I", zlib.crc32(data[at + 4 : end]))
        at = end + 4
    return bytes(mended)


def _bitmap_seeds(encode: Callable[[BitmapFont], bytes]) -> Callable[[Seeds], Iterator[bytes]]:
    """Fonts of two glyphs, as a whole one takes too long."""

    def make(found: Seeds) -> Iterator[bytes]:
        for data in found.files(r"\dpk", most=6):
            font = decode_pk(data, "f.pk")
            for codes in (list(font.glyphs)[:2], list(font.glyphs)[-2:]):
                glyphs = {65 + index: font.glyphs[code] for index, code in enumerate(codes)}
                yield encode(font._replace(glyphs=glyphs))

    return make


def _map_seeds(found: Seeds) -> list[bytes]:
    lines = [line for data in found.files(r"\.map") for line in data.splitlines()[-3:]]
    return [*lines, *snippets("formats/test_fontmap.py")]


def _dialect_seeds(dialects: str, *tests: str) -> Callable[[Seeds], list[bytes]]:
    return lambda found: [*found.specials(*dialects.split()), *snippets(*tests)]


TARGETS = {
    "dvi": Target(_dvi, lambda found: found.files(r"\.dvi", 3000), needs_tex=True),
    "xdv": Target(_dvi, lambda found: found.files(r"\.xdv"), needs_tex=True),
    "vf": Target(_vf, lambda found: found.files(r"\.vf", 3000), needs_tex=True),
    "tfm": Target(_tfm, lambda found: found.files(r"\.tfm", 2000)),
    "pk": Target(_font("f.600pk"), _bitmap_seeds(encode_pk)),
    "gf": Target(_font("f.600gf"), _bitmap_seeds(encode_gf)),
    "type1": Target(_type1, lambda found: [*seeds.type1_fonts(), *found.files(r"\.pf[ab]", 6000, 9)], True),
    "map": Target(_map, _map_seeds, True),
    "encoding": Target(
        _font("f.enc", 'f Times-Roman "E ReEncodeFont" <f.enc'),
        lambda found: found.files(r"\.enc", 4000),
        True,
    ),
    "afm": Target(_font("f.afm", "f Times-Roman"), lambda found: found.files(r"\.afm", 5000), True),
    "pl": Target(_property_list, lambda found: found.files(r"\.v?pl", 6000), True),
    "xerox": Target(
        _xerox, lambda found: [*builders("xerox").SAMPLES.values(), *found.files("xerox/.*", 3000)]
    ),
    "ps-language": Target(_postscript, lambda found: snippets("postscript/test_*.py"), True),
    "ps-graphics": Target(_postscript, lambda found: snippets("postscript/graphics/*.py"), True),
    "ps-fonts": Target(_postscript, lambda found: snippets("postscript/fonts/*.py"), True),
    "eps": Target(
        _figure, lambda found: [*found.files(r"\.eps", 6000), *snippets("formats/test_eps.py")], True
    ),
    "dvips": Target(_specials, _dialect_seeds("dvips", "specials/dvips/*.py"), True, True),
    "pdfmark": Target(_postscript, lambda found: seeds.pdfmarks(), True),
    "dvipdfmx": Target(_specials, _dialect_seeds("dvipdfmx", "specials/dvipdfmx/*.py"), True),
    "specials": Target(
        _specials,
        _dialect_seeds("color paper tpic emtex html", "specials/test_[ct]*.py", "specials/test_html.py"),
        True,
    ),
    "pictures": Target(_figure, lambda found: [*seeds.pictures(), *found.files(r"\.png|\.jpg", 3000)]),
}
