import pytest

from dvipdf.postscript.errors import InternalError, Stop
from dvipdf.postscript.objects import Operator
from dvipdf.postscript.operators.printer import PAPERS
from tests.support.postscript import ghostscript, interpreter, shown


@pytest.mark.parametrize("fault", [IndexError, KeyError, TypeError, ValueError, ZeroDivisionError])
@pytest.mark.parametrize("code", [b"broken", b"{broken} stopped", b"{1 {broken} repeat} stopped"])
def test_a_fault_of_ours_is_not_the_programs_error(fault, code):
    def broken(vm):
        raise fault("oops")

    vm = interpreter()
    vm.put(vm.userdict, "broken", Operator("broken", broken))
    with pytest.raises(InternalError, match=f"{fault.__name__} in the operator broken"):
        vm.run_text(code)


@pytest.mark.parametrize("operands", [b"", b"1", b"1 1", b"0 0", b"-2", b"(a)", b"[1]", b"1 dict", b"{} {}"])
def test_every_operator_blames_the_program_for_bad_operands(operands):
    vm = interpreter()
    names = [name for name, value in vm.systemdict.entries.items() if type(value) is Operator]
    underflows = 0
    for name in set(names) - {"exit", "quit", "loop"}:
        vm.stack.clear()
        snapshot, dictionaries = vm.save(), vm.dictionaries.copy()
        try:
            vm.run_text(operands + b" " + name.encode())
        except Stop as stop:
            underflows += stop.error is not None and stop.error.name == "stackunderflow"
        vm.set_dictionaries(dictionaries)
        vm.restore(snapshot)
    assert underflows > 5


def test_each_named_paper_has_ghostscripts_size():
    program = " ".join(f"/{name} load 0 2 getinterval cvlit ==" for name in PAPERS)
    assert ghostscript(program.encode()).decode().split() == shown(program.replace("==", "")).split()


def test_overprinting_is_kept_for_fills_and_strokes_apart():
    vm = interpreter()
    vm.run_text(b"true .setstrokeoverprint false setoverprintmode /Saturation findcolorrendering")
    state = vm.graphics.surface.state
    assert (state.fill_overprint, state.stroke_overprint, state.overprint_mode) == (False, True, 0)
    assert state.rendering_intent == "Saturation"
