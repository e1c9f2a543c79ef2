"""What is fuzzed. A font or a picture goes through a whole conversion, as what parses may still do harm."""

import contextlib
import re
import struct
import zlib
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from dvipdf.errors import DvipdfError
from dvipdf.formats import fontmap
from dvipdf.formats.bitmap_font import BitmapFont
from dvipdf.formats.gf_writer import encode_gf
from dvipdf.formats.pk import decode_pk
from dvipdf.formats.pk_writer import encode_pk
from dvipdf.formats.pl.compile import compile_property_list
from dvipdf.formats.pl.decompile import decompile_tfm, decompile_vf
from dvipdf.formats.signatures import PNG_SIGNATURE
from dvipdf.formats.type1.cipher import EEXEC_KEY, encrypt
from dvipdf.formats.vf_index import index_vf, indexed_vf
from dvipdf.formats.xerox.detect import decode_xerox
from fuzzing import made_seeds, parsers, seeds
from fuzzing.bench import ROOT, Bench, builders
from fuzzing.seeds import OPEN_EEXEC, SEPARATOR, Seeds, snippets

Run = Callable[[Bench, bytes], None]

_ALT_TEXTS = [
    b'# Figures\na.png: A square # grey\n"./a.eps": "Two\\nlines: \\u00e9 \\ud83d\\ude00 \\x07"\n',
    "a: &same >\n  Marée\n  haute\nPage 1, Figure 1: *same\na.eps: “decorative”\n".encode(),
]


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


def _tagged(bench: Bench, data: bytes) -> None:
    bench.options = {"tag": True}
    bench.convert(data, 0)


def _vf(bench: Bench, data: bytes) -> None:
    metrics = (ROOT / "samples/banner.tfm").read_bytes()
    with contextlib.suppress(DvipdfError):
        decompile_vf(data, "f.vf", metrics, "f.tfm", lambda name: metrics)
    _font("f.vf")(bench, data)


def _tfm(bench: Bench, data: bytes) -> None:
    with contextlib.suppress(DvipdfError):
        decompile_tfm(data, "f.tfm")
    _font("f.tfm", "f Times-Roman")(bench, data)


def _wide_font(file: str, map_line: str = "") -> Run:
    """A JFM, OFM, OVF or SFD file, in a document that also sets codes above 255."""
    name = "w00" if file.endswith(".sfd") else file.partition(".")[0]

    def run(bench: Bench, data: bytes) -> None:
        build = bench.build
        bench.put(file, data)
        mapping = build.special(f"pdf:mapline {map_line}") if map_line else b""
        text = b"".join(map(build.char, [0, 65, 255, 0x410, 0x3001, 0x20B9F]))
        bench.convert(build.dvi(mapping + build.use(name) + text), len(data))

    return run


def _ovf(bench: Bench, data: bytes) -> None:
    # Only files larger than any seed are indexed in a job, so the index is tried directly.
    with contextlib.suppress(DvipdfError):
        dict(indexed_vf(data, "v.ovf", index_vf(data, "v.ovf")).packets)
    _wide_font("v.ovf")(bench, data)


def _ofm_seeds(found: Seeds) -> list[bytes]:
    made = [builders("wide_fonts").ofm(0x40F, [(2, 1), (1, 0), (3, 2)], level) for level in (0, 1)]
    return [*made, *found.files(r"\.ofm", 2000)]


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


def _postscript_file(bench: Bench, data: bytes) -> None:
    """Selection runs the file twice, and renumbers the pages that its pdfmarks name."""
    bench.options = {"assume_postscript": True, "recover": len(data) % 3 > 0, "reverse": len(data) % 5 == 0}
    bench.convert(data, len(data))


def _specials(bench: Bench, data: bytes) -> None:
    bench.run_specials(data.split(SEPARATOR), len(data))


def _figure(bench: Bench, data: bytes) -> None:
    bench.checks_forms = b"%PDF" not in data  # an included page's content is copied as it stands
    bench.put("f.eps", _with_png_checksums(data))
    texts = [b"pdf:image width 9cm (f.eps)", b"PSfile=f.eps llx=0 lly=0 urx=99 ury=99 rwi=990"]
    bench.run_specials(texts, len(data))


def _old_xdv(bench: Bench, data: bytes) -> None:
    if not (bench.folder / "f.ttf").exists():
        bench.put("f.ttf", made_seeds.small_truetype())
    _dvi(bench, data)


def _type42(bench: Bench, data: bytes) -> None:
    font = b"""" /F <</FontType 42 /FontMatrix [1 0 0 1 0 0] /FontBBox [0 0 1 1] /Encoding StandardEncoding
        /CharStrings <</.notdef 0 /A 1 /B 2>> /sfnts [<%b>]>> definefont setfont
        0 0 moveto (AB) show (AB) true charpath fill"""
    bench.run_specials([font % data.hex().encode()], len(data))


def _profile(bench: Bench, data: bytes) -> None:
    bench.put("f.icc", data)
    bench.options = {"colors": "rgb", "output_intent": str(bench.folder / "f.icc")}
    bench.run_specials([b"color cmyk .1 .2 .3 .4", b"pdf:image (a.png)"], len(data))


def _alt_text(bench: Bench, data: bytes) -> None:
    bench.put("alt.yaml", data)
    bench.options = {"alt_text": str(bench.folder / "alt.yaml")}
    bench.run_specials([b"pdf:image (a.png)", b"PSfile=a.eps llx=0 lly=0 urx=9 ury=9 rwi=90"], len(data))


def _recolored_pdf(bench: Bench, data: bytes) -> None:
    """The input is the objects of a PDF file. Right lengths and a cross-reference table are added."""
    file, table = b"%PDF-1.7\n", [b"0000000000 65535 f \n"]
    for number, body in enumerate(data.split(b"endobj"), 1):
        length = len(body.partition(b"stream\n")[2].rpartition(b"endstream")[0])
        table.append(b"%010d 00000 n \n" % len(file))
        file += b"%d 0 obj%bendobj\n" % (number, re.sub(rb"/Length \d+", b"/Length %d" % length, body))
    trailer = b"trailer <</Root 1 0 R /Size %d>>\nstartxref\n%d\n%%%%EOF\n" % (len(table), len(file))
    bench.put("f.pdf", file + b"xref\n0 %d\n" % len(table) + b"".join(table) + trailer)
    bench.checks_forms = False
    bench.options = {"colors": ("gray", "rgb", "cmyk")[len(data) % 3]}
    bench.run_specials([b"pdf:image (f.pdf)"], len(data))


def _with_png_checksums(data: bytes) -> bytes:
    mended, at = bytearray(data), len(PNG_SIGNATURE)
    while data.startswith(PNG_SIGNATURE) and (end := at + 8 + int.from_bytes(data[at : at + 4])) < len(data):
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
    "tagged": Target(_tagged, lambda found: found.files(r"\.dvi", 3000), needs_tex=True),
    "vf": Target(_vf, lambda found: found.files(r"\.vf", 3000), needs_tex=True),
    "tfm": Target(_tfm, lambda found: found.files(r"\.tfm", 2000)),
    "jfm": Target(
        _wide_font("j.tfm", "j UniJIS-UTF16-H !Ryumin-Light"),
        lambda found: [builders("wide_fonts").jfm([0x3001, 0x20B9F], n) for n in (9, 11)],
    ),
    "ofm": Target(_wide_font("o.ofm", "o Times-Roman"), _ofm_seeds),
    "ovf": Target(_ovf, lambda found: found.files(r"\.o?vf", 3000)),
    "sfd": Target(
        _wide_font("w.sfd", "w@w@ UniJIS-UTF16-H !Ryumin-Light"),
        lambda found: [b"# a remark\n00 0x41_0x43 010 \\\n 65: 0x3042\n01 0x100_0x1FF\n"],
        True,
    ),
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
    "ps-file": Target(
        _postscript_file, lambda found: [*made_seeds.postscript_files(), *found.files(r"\.e?ps", 6000)], True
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
    "older-drivers": Target(
        _specials, lambda found: snippets("specials/dvips/test_older_drivers.py"), True, True
    ),
    "ptex": Target(_dvi, lambda found: made_seeds.turned_pages()),
    "xdv5": Target(_old_xdv, lambda found: made_seeds.old_xdv_files()),
    "truetype": Target(_type42, lambda found: [made_seeds.small_truetype()]),
    "figure-font": Target(parsers.figure_font, lambda found: made_seeds.figure_fonts()),
    "cid-cff": Target(parsers.cid_keyed_cff, lambda found: made_seeds.cid_keyed_cffs()),
    "cmap": Target(parsers.cmap, lambda found: made_seeds.cmaps(), True),
    "tounicode": Target(parsers.unicode_map, lambda found: made_seeds.cmaps(), True),
    "icc": Target(_profile, lambda found: made_seeds.profiles()),
    "xmp": Target(parsers.xmp, lambda found: [made_seeds.XMP], True),
    "function": Target(parsers.function, lambda found: made_seeds.FUNCTIONS, True),
    "pdf-colors": Target(_recolored_pdf, lambda found: made_seeds.colored_pdf_pages(), True, True),
    "texmf-cnf": Target(parsers.texmf_cnf, lambda found: [made_seeds.TEXMF_CNF], True),
    "dvipdfmx-cfg": Target(parsers.dvipdfmx_cfg, lambda found: made_seeds.DVIPDFMX_CFG, True),
    "distiller-flags": Target(parsers.distiller_flags, lambda found: made_seeds.DISTILLER_FLAGS, True),
    "alt-text": Target(_alt_text, lambda found: _ALT_TEXTS, True),
    "batch-report": Target(parsers.batch_report, lambda found: made_seeds.batch_reports(), True),
}
