"""ToUnicode CMaps (ISO 32000-1, section 9.10.3)."""

from dvipdf.formats.cmap import read_unicode_map

HEAD = b"/CIDInit /ProcSet findresource begin 1 begincodespacerange <0000> <FFFF> endcodespacerange "


def test_single_codes_ranges_and_arrays():
    body = b"""2 beginbfrange <0001> <0003> <0061> <0010> <0011> [<00660066> <00660069>] endbfrange
        1 beginbfchar <3A51> <D840DC3E> endbfchar endcmap"""
    assert read_unicode_map(HEAD + body) == {1: "a", 2: "b", 3: "c", 16: "ff", 17: "fi", 0x3A51: "\U0002003e"}


def test_malformed_entries_are_passed_over():
    body = b"4 beginbfchar /a <0041> <0000000001> <0042> <02> <0000> <03> <0043> endbfchar"
    assert read_unicode_map(HEAD + body) == {3: "C"}


def test_strings_in_parentheses_and_codes_of_four_bytes():
    body = rb"2 beginbfchar (\)) (\000A) <D842DF9F> <D842DF9F> endbfchar"
    assert read_unicode_map(HEAD + body) == {41: "A", 0xD842DF9F: "\U00020b9f"}
