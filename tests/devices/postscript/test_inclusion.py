"""Other people's code is made fit for a file that follows the Document Structuring Conventions."""

from hypothesis import given
from hypothesis import strategies as st

from dvipdf.devices.postscript.inclusion import included_file, special_code


@given(
    st.lists(st.sampled_from([b"(", b")", b"\\", b"%", b"/", b"<", b"~>", b" ", b"ab", b"\n"]), min_size=300)
)
def test_any_code_gives_short_lines(tokens):
    assert max(map(len, special_code(b"".join(tokens)).split(b"\n"))) < 256


def test_stripping_takes_comments_but_not_data_that_looks_like_them():
    program = b"%!PS\r% remark\r\n%%Title: x\n1 % kept\n%%a!b#c\n%%EndComments"
    assert included_file(program, "f", True) == b"%%BeginDocument: f\n1 % kept\n%%a!b#c\n\n%%EndDocument\n"
    binary = b"%!PS\n\0\n% x\n"
    assert binary in included_file(binary, "f", True)
