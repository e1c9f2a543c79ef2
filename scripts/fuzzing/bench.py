"""Runs whole conversions in a scratch folder, and checks the PDF that comes of them."""

import importlib
import io
import logging
import os
import time
from pathlib import Path
from types import ModuleType

import pikepdf

from dvipdf.job.convert import Converter
from dvipdf.job.settings import settings_from_options

ROOT = Path(__file__).parents[2]
_MOST_PAGES = 100
_LIMITS = {"postscript_seconds": 0.3, "postscript_megabytes": 300, "image_pixels": 4_000_000}
_OPTIONS = {"make_fonts": False, "missing_font": "box", "compression": 0, "limits": _LIMITS}
# An input's length picks one, so that a finding comes again when it is replayed.
_VARIANTS: list[dict[str, object]] = [{}] * 5 + [{"tight": True}, {"pixel_rounding": True}, {"format": "ps"}]
VARIANT_PERIOD = len(_VARIANTS)
_OPERATORS = """b B b* B* BDC BMC BX c cm CS cs d d0 d1 Do DP EMC ET BT EX f F f* G g gs h i j J K k l m M MP
    n q Q re RG rg ri s S SC sc SCN scn sh T* Tc Td TD Tf Tj TJ TL Tm Tr Ts Tw Tz v w W W* y"""


class InvalidPdf(Exception):
    pass


def builders(name: str) -> ModuleType:
    """A module of tests/support. Those have no types, so they are kept from the type checker."""
    return importlib.import_module(f"tests.support.{name}")


class Bench:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.build = builders("dvi")
        self.checks_forms = True
        self.options: dict[str, object] = {}  # a target's own settings
        self._converters: dict[str, Converter] = {}
        folder.mkdir(parents=True, exist_ok=True)
        self.build.block_font(folder)
        self.put("a.png", builders("pictures").pillow_file("PNG"))
        self.put("a.pdf", builders("pictures").pillow_file("PDF"))
        self.put("a.eps", b"%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: 0 0 9 9\n0 0 9 9 rectfill\n")

    def put(self, name: str, data: bytes) -> None:
        (self.folder / name).write_bytes(data)
        # The file system's own clock is too coarse to tell one input from the next.
        os.utime(self.folder / name, ns=(time.time_ns(),) * 2)

    def convert(self, dvi: bytes, variant: int) -> None:
        options = {**_OPTIONS, **_VARIANTS[variant % VARIANT_PERIOD], **self.options}
        key = repr(options)
        if key not in self._converters:
            paths = {"fonts": [str(ROOT / "samples")]}
            self._converters[key] = Converter(settings_from_options(paths=paths, **options))
        self.put("doc.dvi", dvi)
        out = io.BytesIO()
        self._converters[key].convert(str(self.folder / "doc.dvi"), out)
        if "format" not in options:
            check_pdf(out.getvalue(), self.checks_forms)

    def run_specials(self, texts: list[bytes], variant: int) -> None:
        """Text and a rule follow each special. An empty one starts a page."""
        build = self.build
        pages = [build.use("blocks")]
        for text in texts:
            if text:
                pages[-1] += build.special(text) + b"A" + build.set_rule(1 << 16, 1 << 18)
            else:
                pages.append(build.select(0))
        self.convert(build.dvi(*pages[:_MOST_PAGES]), variant)

    def set_font(self, name: str, variant: int, map_line: str = "") -> None:
        build = self.build
        mapping = build.special(f"pdf:mapline {map_line}") if map_line else b""
        text = b"".join(map(build.char, [0, 1, 12, 32, *range(64, 80), 97, 127, 200, 255]))
        self.convert(build.dvi(mapping + build.use(name) + text), variant)


def check_pdf(data: bytes, forms: bool) -> None:
    """Every object and all content must parse, with no repair, and each q must have its Q."""
    logging.getLogger("pikepdf").setLevel(logging.CRITICAL)
    try:
        with pikepdf.open(io.BytesIO(data), attempt_recovery=False) as pdf:
            for page in pdf.pages:
                _check_content(page.obj)
                left, bottom, right, top = map(float, page.mediabox.as_list())
                if left == right or bottom == top:
                    raise InvalidPdf("a page has no area")
            for stream in pdf.objects if forms else []:
                is_form = isinstance(stream, pikepdf.Stream) and stream.get("/Subtype") == "/Form"
                if is_form and "/Resources" in stream and "/Filter" not in stream:
                    _check_content(stream)
            if warnings := pdf.get_warnings():
                raise InvalidPdf(str(warnings[0]).rpartition(": ")[2])
    except pikepdf.PdfError as error:
        raise InvalidPdf(str(error).rpartition(": ")[2]) from None


def _check_content(content: pikepdf.Object) -> None:
    depth = 0
    for instruction in pikepdf.parse_content_stream(content):
        operator = instruction.operator.unparse().decode("latin-1")
        if isinstance(instruction, pikepdf.ContentStreamInstruction) and operator not in _OPERATORS.split():
            raise InvalidPdf("content has an unknown operator")
        depth += (operator == "q") - (operator == "Q")
        if depth < 0:
            break
    if depth:
        raise InvalidPdf("q and Q do not match")
