"""Runs snippets of the PostScript language here and in Ghostscript."""

from dvipdf.graphics.device import NullDevice
from dvipdf.graphics.state import GraphicsState, Surface
from dvipdf.notices import Notices
from dvipdf.postscript.budget import PostScriptLimits
from dvipdf.postscript.startup import make_interpreter
from dvipdf.postscript.text_forms import source_text
from tests.support.tools import run


def interpreter(**limits):
    return make_interpreter(
        Surface(NullDevice(), GraphicsState()), None, Notices(), PostScriptLimits(**limits)
    )


def stack_after(code, **limits):
    vm = interpreter(**limits)
    vm.run_text(code if isinstance(code, bytes) else code.encode("latin-1"))
    return vm.stack


def shown(code):
    """The stack that `code` leaves, bottom first, as `==` prints it."""
    return b" ".join(map(source_text, stack_after(code))).decode("latin-1")


def ghostscript(program):
    return run("gs", "-q", "-dNODISPLAY", "-dBATCH", "-", input=program).stdout


def _reporting(snippets):
    report = "stopped {$error /errorname get} if count array astore =="
    lines = [f"/before save def {{{code}}} {report} before restore" for code in snippets]
    return "\n".join(lines).encode()


def differences_from_ghostscript(snippets, patience):
    """Each snippet that leaves another stack or error than in Ghostscript, with ours and then Ghostscript's.

    Procedures are traced once they have run `patience` times.
    """
    expected = ghostscript(_reporting(snippets)).splitlines()
    vm = interpreter()
    printed = []
    for code in snippets:
        vm.output.clear()
        vm.tracer.patience = patience
        vm.run_text(_reporting([code]))
        printed.append(bytes(vm.output).strip())
    return [row for row in zip(snippets, printed, expected, strict=True) if row[1] != row[2]]
