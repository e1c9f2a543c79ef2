"""Code that runs often enough to be traced must act as in Ghostscript when what the trace assumes changes."""

import random
import tracemalloc

import pytest

from dvipdf.postscript.errors import BudgetError
from tests.support.postscript import differences_from_ghostscript, interpreter, shown

# Each loop is traced long before the turn in which something changes.
LATE_CHANGES = r"""
/p {1 add} def 0 1 1 400 {300 eq {/p load 0 5 put} if p} for
/p {1 add} def 0 1 1 400 {300 eq {/p load 0 1 getinterval 0 [5] putinterval} if p} for
/p {1 add} def /w /p load cvlit def 0 1 1 400 {300 eq {7 /sub load w astore pop} if p} for
/p {/p load 7 3 -1 roll put 0 add} def 0 1 1 400 {p} for
/p {1 add} def 0 save /p load 0 5 put exch 300 {p} repeat exch restore 300 {p} repeat
/p {1 add} def 0 1 1 400 {dup 200 eq {/p load bind pop} if 300 eq {/add {sub} def} if p} for
/p {1 add} def 0 1 1 400 {300 eq {/p {2 add} def} if p} for
0 1 1 400 {300 eq {/add /sub load def} if 1 add} for
0 1 1 400 {300 eq {<< /add {sub} >> begin} if 1 add} for end
/x 1 def 0 1 1 400 {300 eq {/x {2 3 mul} def} if x add} for
/x 1 def /y 2 def 0 1 1 400 {300 eq {/x /y cvx def} if x add} for
/x 1 def 0 1 1 400 {300 eq {/x (3 4 add) cvx def} if x add} for
/x 1 def 0 1 1 400 {300 eq {userdict /x undef} if x add} for
/a [1 {2}] def 0 1 1 400 {300 idiv a exch get /x exch def x add} for
/x 0 def 0 1 1 400 {x exch /x exch store x sub add} for
/x 1 def 0 400 {x 1 dict begin /x 2 def x end x add add add} repeat
/x 1 def 0 400 {x save /x 2 def x exch restore x add add add} repeat
1 dict begin {1 1 400 {dup 300 eq {currentdict readonly pop} if /x exch def} for} stopped x end
0 1 1 400 {300 eq {0.5 add} if 1 add} for
400 {0 -5 mul 1.5 mul -1 atan} repeat 399 {pop} repeat
0 1 1 400 {16777000 add 16777217 eq {1 add} if} for
0 1 1 400 {300 sub 6000 exch idiv add} for
0 1 1 400 {300 eq {(a)} {1} ifelse 7 exch add add} for
1 1 300 {} for 400 {pop} repeat
0 1 1 400 {dup 300 eq {pop 3} {2 mod 0 eq} ifelse {1 add} if} for
errordict /undefinedresult {pop pop pop 9} put 0 1 1 400 {2 mod 4 exch idiv add} for
errordict /typecheck {pop exit} put 0 1 1 400 {300 eq {(a)} {1} ifelse neg add} for
errordict /stackunderflow {pop 0} put 0 400 {pop maxlength} {pop pop 1} exec
0 1 1 400 {dup 300 eq {exit} if add} for
0 1 1 400 {dup 300 eq {(exit) cvx exec} if add} for
0 {1 1 400 {dup 300 eq {stop} if add} for} stopped
/f {dup 1 gt {dup 1 sub f exch 2 sub f add} if} def 15 f
/f {dup 0 gt {dup {1 sub f} stopped pop add} if} def 0 30 {20 f add} repeat
0 1 1 400 {3 mod 1 add 10 20 30 4 -1 roll 1 roll sub mul add} for
0 1 1 4000 {20 mod [0 1 19 {[exch /add load] cvx} for] exch get exec} for
/a [0 1 19 {[exch /add load] cvx} for] def 0 1 1 4000 {20 mod a exch get exec} for
0 1 1 400 {5 mod array aload length dup {exch pop} repeat add} for
0 [1 1 400 {} for] {dup 2 mod 0 eq {1 3 -1 roll 2 copy exch pop 4 1 roll pop pop add} {sub} ifelse} forall
""".strip().splitlines()

VALUES = ["0", "1", "2", "-3", "2.5", "true", "false", "(ab)", "/x", "[4 5 6]"]
WORDS = """0|1|2|-3|0.5|i|i|i 3 mod|x|y|p|v|v|add|sub|mul|neg|abs|floor|dup|dup|exch|pop|2 copy|
3 1 roll|1 index|
eq|lt|not|and|length|get|cvi|count|/x exch def|/y exch def|/x exch store|/x {y 1} def|/p load 0 i put|
i 2 mod 0 eq {p} {7} ifelse|i 4 gt {exch} if|dup 0 gt {neg} {1 sub} ifelse|2 {x} repeat|{1 add} exec|
1 dict begin /x 5 def x end|save /y 6 def y exch restore|i 5 eq {/dup {3} def} if|[ 2 1 roll ] aload pop"""


def random_loop(choose):
    """A loop whose operands, branches, names and errors differ by turn. It keeps each turn's stack."""
    values = " ".join(choose.choices(VALUES, k=8))
    body = " ".join(choose.choices(WORDS.replace("\n", "").split("|"), k=9))
    return (
        f"/x 1 def /y 2 def /p {{3 x}} def /all 8 array def /values [{values}] def "
        f"/v {{values i get}} def /body {{{body}}} def "
        "0 1 7 {/i exch def 4 i 1.5 /body load stopped {$error /errorname get} if "
        "count array astore all i 3 -1 roll put} for all"
    )


@pytest.mark.parametrize("patience", [100, 0])
def test_late_changes_act_as_in_ghostscript(patience):
    assert differences_from_ghostscript(LATE_CHANGES, patience) == []


@pytest.mark.parametrize("patience", [0, 2])
def test_random_loops_act_as_in_ghostscript(patience):
    choose = random.Random(3)
    assert differences_from_ghostscript([random_loop(choose) for _ in range(400)], patience) == []


def test_a_traced_sum_becomes_a_real_past_32_bits():
    # PLRM 3.3.2. Ghostscript has wider integers.
    assert shown("2147483300 347 {1 add} repeat dup type exch 1 add type") == "integertype realtype"
    assert shown("2147483300 400 {1 add} repeat type") == "realtype"


def test_a_trace_may_end_a_thousand_calls_deep():
    chain = " ".join(f"/p{depth} {{p{depth + 1} 1 add}} def" for depth in range(990))
    assert shown(f"{chain} /p990 {{1 {{}} repeat}} def 0 110 {{p0}} repeat") == str(110 * 990)


def test_only_code_that_runs_often_is_traced():
    vm = interpreter()
    vm.run_text(b"/often {1 add} def /seldom {2 add} def 0 1000 /often load repeat 10 /seldom load repeat")
    assert vm.stack == [1020]
    assert vm.lookup("often").trace is not None
    assert vm.lookup("seldom").trace is None


@pytest.mark.parametrize(
    ("code", "limit"),
    [
        (b"/x 0 def {/x x 1 add def} loop", "time limit"),
        (b"/f {f} def f", "time limit"),
        (b"{1 2 exch} loop", "operands on the stack"),
        (b"/f {1 f add} def f", "nests more than"),
    ],
)
def test_limits_stop_traced_code(code, limit):
    vm = interpreter(seconds=0.5, stack=20_000, depth=1000)
    with pytest.raises(BudgetError, match=limit):
        vm.run_text(code)


def test_a_trace_does_not_keep_dead_objects_alive():
    vm = interpreter()
    tracemalloc.start()
    try:
        vm.run_text(b"/size {length} def 200 {() size pop} repeat 16000000 string size")
        vm.run_text(b"3000 {" + b"1 pop " * 200 + b"} repeat")
        held = tracemalloc.get_traced_memory()[0]
    finally:
        tracemalloc.stop()
    assert vm.stack == [16_000_000]
    assert held < 4_000_000


def test_code_with_a_million_ways_through_it_takes_little_memory():
    vm = interpreter()
    vm.tracer.patience = 0
    branches = "rand 64 and 0 eq {1 add} {1 add} ifelse " * 20
    tracemalloc.start()
    try:
        vm.run_text(f"0 600 {{{branches}}} repeat".encode())
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert vm.stack == [12_000]
    assert peak < 20_000_000
