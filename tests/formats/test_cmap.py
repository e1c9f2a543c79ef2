import marshal
import random

import pytest

from dvipdf.errors import FormatError
from dvipdf.formats.cmap import MOST_CODE_SPACES, MOST_WIDE_RANGES, CMap, decode_cmap
from tests.support.cmaps import cmap_file
from tests.support.tools import run


def decode(body, **header):
    return decode_cmap(cmap_file(body, **header), "Trial-H")


def test_the_header_gives_the_collection_and_the_writing_mode():
    cmap = decode("/H usecmap", mode=1)
    assert (cmap.name, cmap.ordering, cmap.supplement) == ("Trial-H", "Japan1", 6)
    assert (cmap.is_vertical, cmap.parent_name) == (True, "H")


def test_the_code_space_decides_the_length_of_a_code():
    # Shift-JIS, as in Adobe Technical Note 5014, section 5.2.
    cmap = decode("", spaces="<00> <80> <8140> <9ffc>")
    assert [cmap.code_length(text) for text in (b"A\x81", b"\x81\x40A", b"\x81\x20", b"\x81")] == [1, 2, 0, 0]


def test_text_counts_up_through_a_range_or_comes_from_an_array():
    cmap = decode("2 beginbfrange <0001> <0002> <d842df9f> <0005> <0006> [<0041> <00420043>] endbfrange")
    texts = [cmap.look_up(bytes([0, code]))[1].decode("utf-16-be") for code in (1, 2, 5, 6)]
    assert texts == ["\U00020b9f", "\U00020ba0", "A", "BC"]


@pytest.mark.parametrize("line_end", [b"\r", b"\r\n"])
def test_line_ends_and_comments_change_nothing(line_end):
    data = cmap_file("1 begincidchar % <0001> 9\n<0001> 7 endcidchar").replace(b"\n", line_end)
    assert decode_cmap(data, "f").cid(b"\0\1") == 7


@pytest.mark.parametrize("seed", range(20))
def test_the_last_range_that_holds_a_code_gives_its_cid(seed):
    chance, expected, lines = random.Random(seed), {}, []
    for _ in range(60):
        low = chance.randrange(0x400)
        high, first = low + chance.choice([0, 3, 40, 300]), chance.randrange(1, 9000)
        lines.append(f"1 begincidrange <{low:04x}> <{high:04X}> {first} endcidrange")
        expected.update({code: first + code - low for code in range(low, high + 1)})
    cached = CMap.from_data(marshal.loads(marshal.dumps(decode("\n".join(lines)).as_data())))
    assert [cached.cid(code.to_bytes(2)) for code in range(0x600)] == [
        expected.get(n, 0) for n in range(0x600)
    ]


def test_a_file_that_is_cut_short_anywhere_is_refused():
    data = cmap_file("2 begincidrange <0001> <0009> 7 <0101> <0109> 70 endcidrange")
    for length in range(data.index(b"endcmap") + len(b"endcmap")):
        with pytest.raises(FormatError, match="Trial-H"):
            decode_cmap(data[:length], "Trial-H")


@pytest.mark.parametrize("seed", range(10))
def test_random_damage_gives_a_usable_cmap_or_a_format_error(seed):
    chance, refused = random.Random(seed), 0
    sound = cmap_file(
        "1 begincidrange <0001> <0009> 7 endcidrange 1 beginbfrange <01> <02> [<41> /B] endbfrange"
    )
    for _ in range(200):
        data = bytearray(sound)
        for _ in range(3):
            data[chance.randrange(len(data))] = chance.choice(b"<>[]/%( 0fz\xff\0")
        try:
            assert 0 <= decode_cmap(bytes(data), "f").cid(b"\0\2") <= 0xFFFF
        except FormatError:
            refused += 1
    assert refused


def test_ranges_and_code_spaces_that_would_make_each_search_slow_are_limited():
    wide = "1 begincidrange <0000> <0fff> 1 endcidrange "
    assert decode(wide * MOST_WIDE_RANGES).cid(b"\1\0") == 257
    with pytest.raises(FormatError, match="more than 1024"):
        decode(wide * (MOST_WIDE_RANGES + 1))
    with pytest.raises(FormatError, match="more than 100"):
        decode("", spaces="<00> <80> " * (MOST_CODE_SPACES + 1))


def test_every_kanji_of_jis_x_0208_comes_back_through_adobes_cmaps():
    paths = run("kpsewhich", "-format=cmap", "H", "Adobe-Japan1-UCS2", check=False, text=True).stdout.split()
    if len(paths) < 2:
        pytest.skip("needs Adobe's CMaps from TeX Live")
    with open(paths[0], "rb") as first, open(paths[1], "rb") as second:
        jis, texts = decode_cmap(first.read(), "H"), decode_cmap(second.read(), "UCS2")
    for code in (bytes([row, cell]) for row in range(0x30, 0x4F) for cell in range(0x21, 0x7F)):
        text = texts.look_up(jis.cid(code).to_bytes(2))[1].decode("utf-16-be")
        assert text[0] == bytes(byte | 0x80 for byte in code).decode("euc-jp")
