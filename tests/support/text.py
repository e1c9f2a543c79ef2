"""Runs PostScript that shows text, with the installed fonts, here and in Ghostscript."""

import io

from dvipdf.devices.pdf.device import PdfDevice
from dvipdf.document.data import DocumentData, Sheet
from dvipdf.fonts.library import FontLibrary
from dvipdf.graphics.drawing import Drawing
from dvipdf.graphics.matrix import IDENTITY
from dvipdf.graphics.state import GraphicsState, Surface
from dvipdf.notices import Notices
from dvipdf.postscript.startup import make_interpreter
from dvipdf.texmf.finder import Finder
from tests.support.painting import GHOSTSCRIPT, SIDE, pictures_of
from tests.support.tools import run
from tests.support.type1 import SQUARE, WEDGE, pfa

# /Trial has A, a square 600 wide, and B, a wedge 800 wide. /Drawn has the like as procedures.
PRELUDE = (
    pfa({"A": SQUARE, "B": WEDGE}).decode()
    + """
/derive { exch findfont dup length 4 add dict begin {1 index /FID eq {pop pop} {def} ifelse} forall
  {def} forall /Derived currentdict end definefont } def
/type3 { /procedure exch def /key exch def
  << /FontType 3 /FontMatrix [.001 0 0 .001 0 0] /FontBBox [0 0 1000 1000] /Encoding StandardEncoding
     key /procedure load >> /Drawn exch definefont } def
/BuildGlyph { exch pop /A eq { 400 0 0 0 300 300 setcachedevice
    0 0 moveto 300 0 lineto 300 300 lineto 0 300 lineto closepath fill }
  { 900 0 0 0 800 900 setcachedevice 0 0 moveto 800 0 lineto 0 900 lineto closepath fill } ifelse
} type3 pop
/composite { dup begin /FontType 0 def /FontMatrix matrix def /Encoding [0 1] def
  currentdict /FDepVector known not { /FDepVector [/Trial findfont /Drawn findfont] def } if
  end /Composite exch definefont } def
"""
)


def interpreter(painter=None):
    notices = Notices()
    library = FontLibrary(Finder.plain("."), notices)
    vm = make_interpreter(Surface(painter or Drawing(), GraphicsState()), library, notices)
    vm.graphics.begin_page(Sheet(SIDE, SIDE), IDENTITY)
    vm.run_text(PRELUDE.encode())
    return vm


def after(code):
    vm = interpreter()
    vm.run_text(code.encode("latin-1"))
    return vm


def pdf_of(scenes):
    """A page for each piece of code."""
    out = io.BytesIO()
    device = PdfDevice(out)
    vm = interpreter(device)
    for scene in scenes:
        sheet = Sheet(SIDE, SIDE)
        device.begin_page(sheet)
        vm.run_text(f"/before save def {scene}\nbefore restore".encode("latin-1"))
        device.end_page(sheet)
    device.finish(DocumentData())
    return out.getvalue()


def rendered_pairs(scenes, folder):
    """Our picture and Ghostscript's, by the name of the scene."""
    (folder / "ours.pdf").write_bytes(pdf_of(scenes.values()))
    program = "".join(f"/before save def {scene}\nbefore restore showpage\n" for scene in scenes.values())
    run(*GHOSTSCRIPT, "-o", folder / "theirs.pdf", "-", input=(PRELUDE + program).encode("latin-1"))
    pairs = zip(pictures_of(folder / "ours.pdf"), pictures_of(folder / "theirs.pdf"), strict=True)
    return dict(zip(scenes, pairs, strict=True))
