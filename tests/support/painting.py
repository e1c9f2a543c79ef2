"""Runs PostScript graphics here and in Ghostscript, for stacks, marks and pictures to compare."""

import io
import re

from PIL import Image, ImageChops, ImageFilter

from dvipdf.devices.pdf.device import PdfDevice
from dvipdf.document.data import DocumentData, Sheet
from dvipdf.graphics.drawing import Drawing
from dvipdf.graphics.matrix import IDENTITY
from dvipdf.graphics.state import GraphicsState, Surface
from dvipdf.notices import Notices
from dvipdf.postscript.budget import PostScriptLimits
from dvipdf.postscript.objects import Array, Name
from dvipdf.postscript.startup import make_interpreter
from tests.support.tools import run

SIDE = 100  # of the page, in big points
GHOSTSCRIPT = (
    *("gs", "-q", "-dBATCH", "-dNOPAUSE", "-sDEVICE=pdfwrite", "-dALLOWPSTRANSPARENCY"),
    *("-dPDFSETTINGS=/prepress", "-dAutoFilterColorImages=false", "-dAutoFilterGrayImages=false"),
    *("-dColorImageFilter=/FlateEncode", "-dGrayImageFilter=/FlateEncode"),
    *(f"-dDEVICEWIDTHPOINTS={SIDE}", f"-dDEVICEHEIGHTPOINTS={SIDE}"),
)


def interpret(code, painter=None, **limits):
    """The interpreter after `code` has run on an open page."""
    vm = make_interpreter(
        Surface(painter or Drawing(), GraphicsState()), None, Notices(), PostScriptLimits(**limits)
    )
    vm.graphics.begin_page(Sheet(SIDE, SIDE), IDENTITY)
    vm.run_text(code if isinstance(code, bytes) else code.encode("latin-1"))
    return vm


def operations_of(code):
    vm = interpret(code)
    vm.graphics.end_page()
    return list(vm.graphics.surface.painter)


def _words(value):
    if type(value) is Array:
        return [word for item in value.values() for word in _words(item)]
    if type(value) is bool or value is None:
        return [{True: "true", False: "false", None: "null"}[value]]
    return [value.text if type(value) is Name else value]


def _caught(code):
    return f"{{ {code} }} stopped {{ clear $error /errorname get }} if"


def stack_of(code):
    """Numbers and words, with arrays spread out. An error leaves only its name."""
    return [word for value in interpret(f"save pop {_caught(code)}").stack for word in _words(value)]


def ghostscript_stacks(snippets, folder):
    program = "".join(
        f"/before save def {_caught(code)} count array astore == clear before restore\n" for code in snippets
    )
    printed = run(*GHOSTSCRIPT, "-o", folder / "unused.pdf", "-", input=program, text=True).stdout
    stacks = [re.findall(r"[^\s\[\]{}/]+", line) for line in printed.splitlines()]
    numbered = [[word if word[0].isalpha() else float(word) for word in stack] for stack in stacks]
    return dict(zip(snippets, numbered, strict=True))


def pdf_of(scenes):
    """A page for each piece of code."""
    out = io.BytesIO()
    device = PdfDevice(out)
    for scene in scenes:
        sheet = Sheet(SIDE, SIDE)
        device.begin_page(sheet)
        interpret(scene, device).graphics.end_page()
        device.end_page(sheet)
    device.finish(DocumentData())
    return out.getvalue()


def pictures_of(pdf):
    run("pdftoppm", "-r", "144", pdf, pdf.with_suffix(""))
    return [Image.open(page) for page in sorted(pdf.parent.glob(f"{pdf.stem}-*.ppm"))]


def rendered_pairs(scenes, folder):
    """Our picture and Ghostscript's, by the name of the scene."""
    (folder / "ours.pdf").write_bytes(pdf_of(scenes.values()))
    program = "".join(f"/before save def {scene}\nbefore restore showpage\n" for scene in scenes.values())
    run(*GHOSTSCRIPT, "-o", folder / "theirs.pdf", "-", input=program.encode("latin-1"))
    pairs = zip(pictures_of(folder / "ours.pdf"), pictures_of(folder / "theirs.pdf"), strict=True)
    return dict(zip(scenes, pairs, strict=True))


def stray_pixels(first, second):
    """How many pixels have a colour that the other picture has nowhere near them."""
    worst = Image.new("RGB", first.size)
    for one, other in ((first, second), (second, first)):
        above = ImageChops.subtract(one, other.filter(ImageFilter.MaxFilter(3)))
        below = ImageChops.subtract(other.filter(ImageFilter.MinFilter(3)), one)
        worst = ImageChops.lighter(worst, ImageChops.lighter(above, below))
    red, green, blue = worst.split()
    return sum(ImageChops.lighter(red, ImageChops.lighter(green, blue)).histogram()[24:])
