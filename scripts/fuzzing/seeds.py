"""First inputs: files that lie in folders, what the tests build, and the snippets that the tests hold."""

import ast
import io
import random
import re
from collections.abc import Iterator
from pathlib import Path

from dvipdf.errors import DvipdfError
from dvipdf.formats.type1.cipher import EEXEC_KEY, decrypt
from dvipdf.specials.registry import dialect_name
from dvipdf.walker.document import DviDocument
from fuzzing.bench import ROOT, builders

SEPARATOR = b"\f"  # between the specials of one input
OPEN_EEXEC = b"currentfile EEXEC\n"  # what follows is enciphered by the target, so that it can be mutated
LARGEST = 40_000
_MOST_FILES = 60
_SPECIALS_A_SEED = 12


class Seeds:
    def __init__(self, folders: list[Path]) -> None:
        self._paths = [path for folder in folders for path in sorted(folder.rglob("*"))]
        random.Random(0).shuffle(self._paths)

    def files(self, pattern: str, largest: int = LARGEST, most: int = _MOST_FILES) -> list[bytes]:
        """`pattern` matches the end of a path."""
        matches = re.compile(f"(?:{pattern})$", re.IGNORECASE).search
        found: list[bytes] = []
        for path in self._paths:
            if len(found) < most and matches(str(path)) and path.is_file() and path.stat().st_size <= largest:
                found.append(path.read_bytes())
        return found

    def specials(self, *dialects: str) -> Iterator[bytes]:
        """Runs of specials from DVI files, one for each different run of kinds."""
        runs: dict[bytes, bytes] = {}
        for data in self.files(r"\.dvi|\.xdv", 20 * LARGEST, 5 * _MOST_FILES):
            texts = [text for text in _specials_of(data) if dialect_name(text.strip()) in dialects]
            for start in range(0, min(len(texts), 10 * _SPECIALS_A_SEED), _SPECIALS_A_SEED):
                run = texts[start : start + _SPECIALS_A_SEED]
                kinds = {re.sub(rb"[^a-z]", b"", text)[:12] for text in run}
                runs.setdefault(b" ".join(sorted(kinds)), SEPARATOR.join(run))
        yield from list(runs.values())[: 2 * _MOST_FILES]


def _specials_of(data: bytes) -> list[bytes]:
    found: list[bytes] = []
    try:
        DviDocument(io.BytesIO(data), "").scan(lambda texts, _: found.extend(texts), recover=True)
    except DvipdfError:
        return []
    return found


def snippets(*patterns: str) -> Iterator[bytes]:
    """The strings in the test files that match. Those of one list or call also come joined."""
    for path in [path for pattern in patterns for path in sorted((ROOT / "tests").glob(pattern))]:
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.List | ast.Call):
                texts = [_text_of(child) for child in ast.iter_child_nodes(node)]
                if 1 < sum(map(bool, texts)) <= _SPECIALS_A_SEED:
                    yield SEPARATOR.join(filter(None, texts))
            elif len(text := _text_of(node)) > 12:
                yield text


def _text_of(node: ast.AST) -> bytes:
    if isinstance(node, ast.JoinedStr):
        return b"".join(_text_of(part) or b" 1 " for part in node.values)
    value = node.value if isinstance(node, ast.Constant) else None
    return (
        value.encode("utf-8", "replace")
        if isinstance(value, str)
        else value
        if isinstance(value, bytes)
        else b""
    )


def type1_fonts() -> Iterator[bytes]:
    build = builders("type1")
    flex = "0 1 callsubr" + " 9 9 rmoveto 2 callsubr" * 7 + " 50 63 63 0 callsubr"
    glyphs = {
        "A": build.SQUARE,
        "acute": build.WEDGE,
        "B": "0 500 hsbw 0 10 20 65 194 seac",
        "C": f"0 0 500 0 sbw 0 9 hstem 1 2 3 4 5 6 vstem3 4 1 3 callothersubr pop callsubr "
        f"{flex[2:]} endchar",
        "D": "0 9000 7 div hsbw 1 vmoveto 1 2 3 4 5 6 rrcurveto 1 2 3 4 vhcurveto "
        "dotsection closepath endchar",
    }
    hints = "/BlueValues [-9 0 600 610] def /StdHW [30] def /BlueScale 0.04 def /ForceBold false def"
    for len_iv in (-1, 4):
        clear, cipher, _ = build.font_parts(glyphs, ["5 9 vstem return"], private=hints, len_iv=len_iv)
        yield clear.replace(b"currentfile eexec\n", OPEN_EEXEC) + decrypt(cipher, EEXEC_KEY)
    yield build.pfa(glyphs, top="/Encoding 256 array dup 65 /A put dup 66 /B put def /ItalicAngle -9 def")
    yield build.pfb(*build.font_parts(glyphs))


def pictures() -> Iterator[bytes]:
    build = builders("pictures")
    for color_type, bits in [(0, 1), (0, 16), (2, 8), (3, 4), (4, 8), (6, 16)]:
        extra = build.chunk(b"PLTE", bytes(range(48))) + build.chunk(b"pHYs", b"\0\0\1\0\0\0\1\0\1")
        extra += build.chunk(b"tRNS", bytes(6 if color_type == 2 else 2))
        for interlaced in (False, True):
            yield build.png_file(
                build.random_pixels(5, 3, color_type, bits), color_type, bits, interlaced, extra
            )
    yield build.pillow_file("JPEG", "CMYK", (1, 2, 3, 4), dpi=(90, 90))
    yield build.pillow_file("JPEG", progressive=True, icc_profile=bytes(140))
    resolution = b"\0\0\0\x1ares \0\0\0\x12resd\0\x48\0\1\0\x48\0\1\2\2"
    before, _, after = build.pillow_file("JPEG2000").partition(b"jp2h")
    length = int.from_bytes(before[-4:])
    header = (length + len(resolution)).to_bytes(4) + b"jp2h" + after[: length - 8] + resolution
    yield before[:-4] + header + after[length - 8 :]
    for kind in ("GIF", "BMP", "TIFF", "PCX", "PDF"):
        yield build.pillow_file(kind)


def pdfmarks() -> Iterator[bytes]:
    array, table, stream = (
        b"/_objdef {a} /type /%b /OBJ, " % kind for kind in (b"array", b"dict", b"stream")
    )
    shown = b", {Catalog} << /A {a} >> /PUT"
    for marks in [
        b"/Rect [0 0 9 9] /Title (t) /Color [1 0 0] /Border [0 0 1 [3]] /SrcPg 1 /QuadPoints [1 2] /ANN",
        b"/Rect [0 0 9 9] /Page 1 /View [/XYZ 1 2 null] /LNK, /Dest /d /View [/FitH 3] /Page /Next /DEST",
        b"/Rect [0 0 9 9] /Action << /Subtype /URI /URI (u) >> /Subtype /Link /_objdef {a} /ANN" + shown,
        b"/Count -1 /Title (a) /Dest /d /OUT, /Title (b) /Action /GoToR /File (f) /Page 2 /C [1 0 0] /OUT",
        b"/Title (t) /DOCINFO, /PageMode /UseOutlines /Page 1 /View [/Fit] /DOCVIEW, /Label (i) /PAGELABEL",
        b"/CropBox [0 0 99 99] /PAGES, /Rotate 90 /MediaBox [0 0 9 9] /PAGE, {ThisPage} << /Dur 1 >> /PUT",
        array + b"{a} 3 {a} /PUT, {a} [1 2] /APPEND, {a} 1 [{Page1} 2] /PUTINTERVAL" + shown,
        table + b"{a} << /K {a} /P {NextPage} >> /PUT, {DocInfo} << /K {a} >> /PUT" + shown,
        stream + b"{a} (data) /PUT, {a} << /N 3 >> /PUT, {a} /CLOSE, /Name (n) /FS << /F {a} >> /EMBED",
        b"/BBox [0 0 9 9] /_objdef {a} /BP pdfmark 0 0 5 5 rectfill mark /EP, {a} /SP" + shown,
        b"/NamespacePush, /T /BMC, /T << /MCID 1 >> /BDC, /EMC, /T /MP, /EMC, /NamespacePop",
        b"/Title (t) /Rect [0 0 9 9] /Page 1 /ARTICLE, /ca .5 /CA .5 /BM /Multiply /SetTransparency",
    ]:
        yield SEPARATOR.join(b"mark %b pdfmark" % mark for mark in marks.split(b", "))
