import pytest
from hypothesis import given
from hypothesis import strategies as st

from dvipdf.errors import FormatError
from dvipdf.formats.encoding import decode_encoding

NAMES = tuple(f"g{code}" for code in range(256))
TEXT = "% /Not [ this ]\n/Mine[" + "".join(f"/{name}% ] /x\n" for name in NAMES) + "]def\n"


@pytest.mark.parametrize("codec", ["ascii", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_names_are_read_past_comments_however_the_file_was_saved(codec, line_end):
    assert decode_encoding(TEXT.replace("\n", line_end).encode(codec), "a.enc") == ("Mine", NAMES)


def test_repeat_fills_a_gap():
    assert decode_encoding(b"/E [/a 255{/.notdef}repeat] def", "a").glyph_names == ("a", *[".notdef"] * 255)


@pytest.mark.parametrize(
    ("text", "cause"),
    [("/E [/a /b] def", "found 2"), ("/E [/a b]", "code 1, found 'b'"), ("/E [/a", "ends"), ("", "expected")],
)
def test_a_bad_vector_is_refused_with_the_cause(text, cause):
    with pytest.raises(FormatError, match=f"^a.enc: .*{cause}"):
        decode_encoding(text.encode(), "a.enc")


@given(st.lists(st.sampled_from(["/a", "255", "{", "}", "repeat", "255 {/b} repeat", "]", "%", "\n"])))
def test_any_words_give_256_names_or_an_error(words):
    try:
        assert len(decode_encoding(f"/E [{' '.join(words)}]".encode(), "a.enc").glyph_names) == 256
    except FormatError as error:
        assert error.file == "a.enc"
