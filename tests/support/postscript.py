"""Runs snippets of the PostScript language here and in Ghostscript."""

from dvipdf.graphics.device import NullDevice, Surface
from dvipdf.graphics.state import GraphicsState
from dvipdf.notices import Notices
from dvipdf.postscript.budget import Limits
from dvipdf.postscript.startup import make_interpreter
from dvipdf.postscript.text_forms import source_text
from tests.support.tools import run


def interpreter(**limits):
    return make_interpreter(Surface(NullDevice(), GraphicsState()), None, Notices(), Limits(**limits))


def stack_after(code, **limits):
    vm = interpreter(**limits)
    vm.run_text(code if isinstance(code, bytes) else code.encode("latin-1"))
    return vm.stack


def shown(code):
    """The stack that `code` leaves, bottom first, as `==` prints it."""
    return b" ".join(map(source_text, stack_after(code))).decode("latin-1")


def ghostscript(program):
    return run("gs", "-q", "-dNODISPLAY", "-dBATCH", "-", input=program).stdout
