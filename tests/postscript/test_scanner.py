import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dvipdf.errors import DvipdfError
from dvipdf.postscript.errors import Exit, Quit, Stop
from dvipdf.postscript.filters import source_file
from dvipdf.postscript.objects import Operator, make_string
from dvipdf.postscript.text_forms import source_text, string_literal
from tests.support.postscript import interpreter, shown, stack_after

NAMES = st.text("abcXYZ@$.*_-", min_size=1, max_size=30).map(lambda text: "n" + text)
ATOMS = st.one_of(
    st.integers(-(2**31), 2**31 - 1).map(str),
    NAMES,
    NAMES.map(lambda name: "/" + name),
    st.text("abc %{}<>/", max_size=9).map(lambda text: f"({text})"),
)
PROCEDURES = st.recursive(ATOMS, lambda inner: st.lists(inner, max_size=6), max_leaves=40)
GAPS = st.sampled_from([" ", "\t", "\n", "\r", "\r\n", "\f", "\0", " % (remark {\r", "%\n"])


def trickle(vm, content, step):
    """A file that gives its bytes a few at a time, as a filter may."""
    pieces = iter([content[start : start + step] for start in range(0, len(content), step)])
    give = Operator("give", lambda vm: vm.push(make_string(next(pieces, b""))))
    return source_file(vm, vm.new_array([give], executable=True))


def spelled(tree, gap):
    return tree if isinstance(tree, str) else "{" + gap.join(spelled(part, gap) for part in tree) + "}"


@given(st.lists(PROCEDURES, max_size=8), GAPS, st.integers(1, 9))
def test_tokens_do_not_depend_on_the_gaps_between_them_or_on_how_the_bytes_arrive(tree, gap, step):
    vm = interpreter()
    vm.run_file(trickle(vm, spelled(tree, gap).encode(), step))
    assert [source_text(value).decode() for value in vm.stack] == [spelled(tree, " ")]


@given(st.binary(max_size=40))
def test_any_bytes_survive_each_kind_of_string(content):
    strings = stack_after(string_literal(content) + b"<" + content.hex().encode() + b">")
    assert [string.value() for string in strings] == [content, content]


@given(st.floats(allow_nan=False, allow_infinity=False, width=32))
def test_a_real_is_read_exactly(real):
    assert stack_after(repr(real)) == [real]


@given(st.from_regex(r"-?[0-9]{0,9}\.[0-9]{1,12}", fullmatch=True))
def test_a_decimal_is_read_to_single_precision(text):
    assert stack_after(text) == [pytest.approx(float(text), rel=2**-24, abs=0)]


@given(st.integers(1, 9))
def test_a_line_end_of_two_bytes_ends_an_operator_however_the_bytes_arrive(step):
    vm = interpreter()
    vm.run_file(trickle(vm, b"currentfile read\r\nA (a\\)\r\nb) //true", step))
    assert [source_text(value) for value in vm.stack] == [b"65", b"true", rb"(a\)\nb)", b"true"]


@given(st.integers(0, 3000), st.binary(min_size=1, max_size=30), st.sampled_from([b" ", b"\n", b"\r\n"]))
def test_a_program_reads_its_own_data_from_just_after_the_operator(padding, content, gap):
    code = b"1 pop " * padding + b"currentfile %d string readstring" % len(content) + gap + content + b" 7"
    string, filled, following = stack_after(code)
    assert (string.value(), filled, following) == (content, True, 7)


@given(st.binary(max_size=60))
def test_any_bytes_run_or_raise_an_error_of_the_language(content):
    vm = interpreter(seconds=1)
    with contextlib.suppress(Stop, Exit, Quit, DvipdfError):
        vm.run_text(content)
    assert vm.files == []


@pytest.mark.parametrize(
    ("code", "result"),
    [
        ("(a\r\nb\rc)", r"(a\nb\nc)"),
        ("(a\\\r\nb\\\nc)", "(abc)"),
        ("(a(b)c)", r"(a\(b\)c)"),
        ("2147483648 type", "realtype"),
        ("-2147483648 type", "integertype"),
        ("-2147483649 type", "realtype"),
        ("-.5 5. +5 1e2 0000000000000000012 2#101", "-0.5 5.0 5 100.0 12 5"),
        ("{- . -. 1.2.3 1-2 -|} {type} forall", " ".join(["nametype"] * 6)),
        (r"(\1\018\1011\777\q\t) {} forall", "1 1 56 65 49 255 113 9"),
        ("16#FFFFFFFF", "-1"),
        ("1\x042", "1 2"),
        ("/ length", "0"),
    ],
)
def test_the_corners_of_the_syntax(code, result):
    assert shown(code) == result


@pytest.mark.parametrize("code", ["(open", "{open", "<4g>", "<41", ")", "}", "<~a{~>", "\x84\x00"])
def test_broken_syntax_is_a_syntaxerror(code):
    with pytest.raises(Stop) as stop:
        stack_after(code)
    assert stop.value.error.name == "syntaxerror"
