import time

import pytest

from dvipdf.postscript.errors import BudgetError, Stop
from dvipdf.postscript.objects import Operator
from dvipdf.postscript.pdf_values import to_pdf
from tests.support.postscript import interpreter, shown, stack_after

RUNAWAYS = [
    ("{} loop", {"seconds": 0.05}, "time limit"),
    ("/f {f} def f", {"seconds": 0.05}, "time limit"),
    ("/f /f cvx def f", {}, "nests more than"),
    ("0 0 1 {pop} for", {"seconds": 0.05}, "time limit"),
    ("{( )} /ASCIIHexDecode filter read", {"seconds": 0.05}, "time limit"),
    ("{1} loop", {"stack": 1000}, "operands"),
    ("1 {count copy} loop", {"stack": 1000}, "operands"),
    ("/f {f 1} def f", {"depth": 100}, "procedure calls"),
    ("/f {1 {f} repeat} def f", {}, "nests more than 10000"),
    ("/f (f) cvx def f", {}, "nests more than 200"),
    ("{save pop} loop", {"depth": 100}, "nests more than 100"),
    ("{1000000 array} loop", {"megabytes": 20}, "memory limit"),
    ("/a null def {/a [a a a a a a a a a a a a] def} loop", {"megabytes": 1}, "memory limit"),
    ("(" + "{" * 200 + ") cvx exec", {"depth": 100}, "braces"),
]


@pytest.mark.parametrize(("code", "limits", "cause"), RUNAWAYS)
def test_a_runaway_program_is_stopped_even_inside_stopped(code, limits, cause):
    with pytest.raises(BudgetError, match=cause):
        stack_after(f"{{ {{ {code} }} stopped pop }} loop", **limits)


def one_procedure(words, times):
    """Code that builds one procedure of `words` repeated, with no call or loop in it, and leaves it."""
    count = len(words.split())
    fill = f"0 {count} {count * (times - 1)} {{1 index exch {{{words}}} bind putinterval}} for"
    return f"{count * times} array {fill} cvx"


@pytest.mark.parametrize(
    "words",
    [
        *("a a lt pop", "a b eq pop", "a /x ne pop", "a print", "a =", "a b cvs pop", "a b search clear"),
        *("n cvi pop", "n token clear", "n cvx exec pop", "a stringwidth clear", "1 pop 2 pop"),
    ],
)
def test_the_time_limit_holds_inside_one_long_procedure(words, monkeypatch):
    """The clock jumps once the procedure has begun, and few of its 4000 parts may run after that."""
    vm = interpreter(seconds=1000.0, megabytes=10_000)
    vm.run_text(b"/Courier 9 selectfont /a 9000000 string def /b 9000000 string def")
    vm.run_text(b"/n 9000000 string def n 0 (1 ) putinterval")
    parts = []
    vm.systemdict.entries["tick"] = Operator("tick", lambda vm: parts.append(None))
    vm.run_text(f"/p {one_procedure('tick ' + words, 4000)} def".encode())
    monkeypatch.setattr(time, "thread_time", lambda: 1e9 if parts else 0.0)
    with pytest.raises(BudgetError, match="time limit"):
        vm.run_text(b"p")
    assert len(parts) <= (500 if words == "1 pop 2 pop" else 1)


def test_a_long_procedure_runs_in_order_through_calls_exits_and_changes():
    adding = "1 add " * 400
    assert shown(f"/f {{1000 add}} def 0 300 {{{adding} f {adding}}} repeat") == str(300 * 1800)
    assert shown(f"0 {{{adding} exit {adding}}} loop") == "400"
    assert shown(f"/p {{/p load 806 7 put 0 {adding} 1}} def p") == "400 7"
    # A call in last place takes no room on the execution stack.
    assert stack_after(f"/f {{{adding} dup 20000 lt {{f}} if}} def 0 f", depth=20) == [20000]


@pytest.mark.parametrize(
    "code", ["1 dict a 1 put", "a 1 def", "a 1 store", "<< a 1 >>", "a cvn", "a findfont", "a load"]
)
def test_a_long_string_cannot_become_a_name(code):
    assert shown(f"/a 20000 string def {{{code}}} stopped clear $error /errorname get") == "/limitcheck"
    assert shown("1 dict dup 16000 string 1 put length 20000 string /a eq") == "1 false"


def test_saves_of_memory_alone_are_limited_too():
    vm = interpreter(depth=100)
    with pytest.raises(BudgetError, match="more than 100 saves"):
        for _ in range(102):
            vm.save_memory()


def test_an_error_handler_that_fails_forever_is_stopped():
    with pytest.raises(BudgetError):
        stack_after("errordict /undefined {pop nonsense} put nonsense")


@pytest.mark.parametrize(
    "code",
    [
        "(out.txt) (w) file",
        "(out.txt) (a+) file",
        "(%pipe%true) (r) file",
        "(a) deletefile",
        "(a) (b) renamefile",
    ],
)
def test_a_program_can_change_no_file_and_run_no_command(code, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a").touch()
    vm = interpreter()
    with pytest.raises(Stop) as stop:
        vm.run_text(code.encode())
    assert stop.value.error.name == "invalidfileaccess"
    assert [notice.kind for notice in vm.notices.all()] == ["refused"]
    assert [path.name for path in tmp_path.iterdir()] == ["a"]


def test_an_array_that_holds_itself_can_be_bound_and_printed_but_is_no_pdf_value():
    code = "/a 1 array cvx def /a load 0 /a load put /a load bind"
    assert "-array-" in shown(code)
    with pytest.raises(Exception, match="limitcheck"):
        to_pdf(stack_after(code)[0])


def test_a_chain_of_filters_has_a_limit():
    assert (
        shown("{() 40 {/ASCIIHexDecode filter} repeat} stopped clear $error /errorname get") == "/limitcheck"
    )


def test_two_interpreters_share_nothing():
    first, second = interpreter(), interpreter()
    first.run_text(b"/add {mul} def statusdict /seen true put product 0 88 put")
    second.run_text(b"3 4 add statusdict /seen known product 0 get")
    assert second.stack == [7, False, ord("d")]


def test_a_binary_sequence_that_holds_itself_is_a_syntaxerror():
    code = "{<80 01 000c 09 00 0001 00000000> token} stopped clear $error /errorname get"
    assert shown(code) == "/syntaxerror"
