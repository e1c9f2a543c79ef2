import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dvipdf.errors import DvipdfError, FormatError, LimitError
from dvipdf.formats.pl.compile import compile_property_list
from dvipdf.formats.pl.problems import MAX_PROBLEMS
from dvipdf.formats.pl.syntax import MAX_SOURCE_BYTES
from dvipdf.formats.tfm_tables import decode_tables
from dvipdf.formats.vf import decode_vf
from tests.support.property_lists import RandomFont, mistype, texlive_compile
from tests.support.tools import outside_files

FONT = "(MAPFONT D 0 (FONTNAME cmr10))"
REGULAR = "".join(f"(CHARACTER D {code}\n   (CHARWD R 0.5)\n   )\n" for code in range(9))


def compiled(source, virtual=True):
    tfm, vf, problems = compile_property_list(source, "a.vpl", virtual)
    return tfm, vf, any(problem.is_error for problem in problems)


def messages(text):
    return [str(problem) for problem in compile_property_list(text.encode(), "a.vpl").problems]


@pytest.mark.parametrize("careless", [False, True])
@pytest.mark.parametrize("seed", range(10))
def test_a_random_font_compiles_to_texlives_bytes(tmp_path, seed, careless):
    source = RandomFont(random.Random(seed), virtual := seed % 2 == 1, careless).text().encode()
    assert compiled(source, virtual) == texlive_compile(tmp_path, source, virtual)


def test_slips_of_the_keyboard_get_texlives_recovery(tmp_path):
    text = RandomFont(random.Random(1), virtual=True).text()
    for seed in range(25):
        source = mistype(text, random.Random(seed)).encode()
        assert compiled(source) == texlive_compile(tmp_path, source, virtual=True), seed


@pytest.mark.parametrize(
    "name", ["Ant.pl", "mftrap.pl", "trip.pl", "GenR-ec.vpl", "charwd-v.vpl", "ofontv4.vpl", "ptmr.vpl"]
)
def test_outside_files_compile_to_texlives_bytes(tmp_path, name):
    source, virtual = (outside_files("fonts") / name).read_bytes(), name.endswith(".vpl")
    assert compiled(source, virtual) == texlive_compile(tmp_path, source, virtual)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("(LIGTABLE (LABEL C a) (LIG/ C a C a)) (CHARACTER C a)", "C a and C a never end"),
        ("(CHARACTER C a (NEXTLARGER C b)) (CHARACTER C b (NEXTLARGER C a))", "leads back to C b"),
        ("(CHARACTER C a (VARCHAR (TOP C t) (REP C a)))", "TOP needs CHARACTER C t"),
        ("(LIGTABLE (KRN C z R 1)) (CHARACTER C a)", "unused step or recipe names C z"),
        ("(LIGTABLE (LABEL C a)) (CHARACTER C a)", "no step follows"),
        ("(LIGTABLE (STOP))", "STOP must follow"),
        ("(LIGTABLE (KRN C a R 1) (SKIP D 128))", "at most 127 steps"),
        ("(LIGTABLE (LABEL C a) (KRN C a R 1)) (CHARACTER C a (NEXTLARGER C b))", "already has a LABEL"),
        ("(CHARACTER C a (MAP (PUSH)))", "1 more PUSH than POP"),
        ("(CHARACTER C a (MAP (POP)))", "POP has no PUSH"),
        ("(CHARACTER C a (MAP (SETCHAR C a)))", "SETCHAR needs a font"),
        (FONT + "(CHARACTER C a (MAP (SELECTFONT D 1)))", "no MAPFONT D 1"),
        ("(CHARACTER C a (MAP (SPECIALHEX 1G)))", "not a hexadecimal digit"),
        ("(CHARACTER C a (MAP (MOVEUP R 1))) (DESIGNUNITS R 2)", "DESIGNUNITS must come before"),
        ("(CHARACTER C a (CHARHT R -16))", "16 design sizes"),
        ("(CHARACTER C a (CHARWD R 2048))", "less than 2048"),
        ("(CHARACTER C a (CHARWD R 1,5))", "decimal point"),
        ("(CHARACTER D 256)", "largest value here is D 255"),
        ("(CHECKSUM H 100000000)", "D 4294967295"),
        ("(CHECKSUM O 178)", "base 8"),
        ("(FACE F MIX)", "face code"),
        ("(DESIGNSIZE R 0.9)", "at least 1 point"),
        ("(DESIGNUNITS R 0)", "positive"),
        ("(HEADER D 17 O 1)", "from 18 to 249"),
        ("(HEADER D 250 O 1)", "from 18 to 249"),
        ("(FONTDIMEN (PARAMETER D 255 R 1))", "from 1 to 254"),
        ("(SEVENBITSAFEFLAG YES)", "TRUE or FALSE"),
        (f"(FAMILY {'x' * 20})", "cut to 19"),
        (f"(VTITLE {'x' * 256})", "cut to 255"),
        ("(CHARACTER C a", "file ends before"),
        ("(FACE D 1))", "closes nothing"),
        pytest.param(REGULAR + "(CHARACTER C a\n(CHARACTER C b))", "indentation", id="indentation"),
        pytest.param(f"(CHARACTER C a (MAP {'(PUSH)' * 101}))", "at most 100 deep", id="pushes"),
        pytest.param("".join(f"(MAPFONT D {n})" for n in range(257)), "at most 256 MAPFONT", id="fonts"),
        pytest.param(
            f"(LIGTABLE {''.join(f'(KRN D 0 R 0.{n:04})' for n in range(5001))})",
            "5000 different",
            id="kerns",
        ),
    ],
)
def test_each_check_names_the_fault_and_recovers_as_vptovf_does(tmp_path, text, message):
    source = f"{text}\n".encode()
    assert any(message in line and ": error: " in line for line in messages(text))
    assert compiled(source) == texlive_compile(tmp_path, source, virtual=True)


def test_a_message_points_at_the_word_and_offers_the_nearest():
    assert messages("(CHARACTER C a\n\t(CHARWID R 1))") == [
        "a.vpl:2:3: error: CHARWID is not a property of CHARACTER, and is ignored; did you mean CHARWD?\n"
        "     (CHARWID R 1))\n"
        "      ^"
    ]


@pytest.mark.parametrize(
    "retype",
    [
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.replace("\n", "\r\n").encode("utf-16"),
        lambda text: text.replace("\n", "\r").encode(),
        lambda text: text.replace("   ", "\t").replace(" ", "\t").encode(),
        lambda text: text.replace("   (CHARWD R 0.5)\n   )", "\t(CHARWD R 0.5)\n   )").encode(),
        lambda text: text.lower().encode(),
        lambda text: f"(COMMENT Müller)\n{text}".encode("latin-1"),
    ],
)
def test_a_file_as_editors_save_it_gives_the_clean_files_bytes(tmp_path, retype):
    assert compiled(retype(REGULAR)) == texlive_compile(tmp_path, REGULAR.encode(), virtual=True)


def test_a_title_that_is_not_ascii_gets_a_warning():
    (message,) = messages("(VTITLE café) (CHARACTER C a)")
    assert "warning: only ASCII" in message


def test_a_loop_through_every_character_is_found():
    steps = "".join(f"(/LIG D {right} D {(right + 1) % 256})" for right in range(256))
    characters = "".join(f"(CHARACTER D {code})" for code in range(256))
    assert "never end" in messages(f"(LIGTABLE (LABEL C a) {steps}) {characters}")[0]
    assert messages(f"(LIGTABLE (LABEL C a) {steps.rpartition('(')[0]}) {characters}") == []


def test_input_past_a_limit_is_refused():
    with pytest.raises(LimitError, match="at most 8 MB"):
        compile_property_list(b" " * (MAX_SOURCE_BYTES + 1), "a.pl")
    with pytest.raises(FormatError, match="a TFM file holds 32767"):
        compiled(b"(CHARACTER D 0) (CHARACTER D 255) (LIGTABLE" + b"(KRN D 0 R 1)" * 32500 + b")")
    with pytest.raises(FormatError, match="binary file"):
        compiled(b"\1\x44\0\x12\0\0\0\x7f")
    assert len(messages("(X)" * 1000)) == MAX_PROBLEMS + 1


NAMES = "CHARACTER LIGTABLE LABEL LIG KRN SKIP MAP VARCHAR CHARWD SETRULE DESIGNUNITS SPECIALHEX"
WORDS = [*"())CDR1", "2000", ".000001", *(f"({name}" for name in NAMES.split())]


@given(st.lists(st.sampled_from(WORDS), max_size=60).map(" ".join).map(str.encode) | st.binary())
def test_any_text_gives_well_formed_files_or_an_error(source):
    try:
        tfm, vf, _ = compiled(source)
    except DvipdfError as error:
        assert "a.vpl" in str(error)
    else:
        assert decode_tables(tfm, "a.tfm").checksum == decode_vf(vf, "a.vf").checksum
