"""Refusals of docs/limits.md that no test of a single module covers."""

import io
import itertools
import os
import zlib

import pikepdf
import pytest

import dvipdf
from dvipdf import foundry
from dvipdf.errors import DvipdfError, FormatError, LimitError, UsageError
from dvipdf.fonts.native import load_native_face
from dvipdf.formats.pl.compile import compile_property_list
from dvipdf.formats.png import decode_png
from dvipdf.formats.xerox.al import decode_al
from dvipdf.job.batch.many import convert_many
from dvipdf.texmf import kpsewhich
from dvipdf.texmf.cache import Cache
from tests.support.dvi import POP, PUSH, Converted, block_font, down, dvi, save, special, use
from tests.support.machine import bare_machine, put
from tests.support.pictures import chunk, png_file
from tests.support.postscript import shown
from tests.support.systems import put_script
from tests.support.xerox import words

FORM = "/Subtype /Form /BBox [0 0 9 9]"


@pytest.mark.parametrize(
    ("specials", "message"),
    [
        (["pn 1e9"], "too large"),
        (["papersize=200000in,1in"], "too large"),
        (["! userdict /bop-hook {<< /PageSize [14401 9] >> setpagedevice} put"], "no sheet has that size"),
        (
            [
                f"pdf:stream @x () << /Length 0 /Filter [{'/ASCIIHexDecode' * 9}] {FORM} >>",
                "pdf:put @resources << /XObject << /X @x >> >>",
                "pdf:code /X Do",
            ],
            "more than 8 filters",
        ),
        (
            [
                f"ps: [/_objdef {{{name}}} /type /array /OBJ pdfmark [{{{name}}} 600000 1 /PUT pdfmark"
                for name in "ab"
            ],
            "skip more than 1000000",
        ),
    ],
)
def test_a_special_past_a_limit_is_left_out(tmp_path, specials, message):
    (warning,) = Converted(tmp_path, dvi(b"".join(map(special, specials)))).warnings
    assert message in warning


@pytest.mark.parametrize(
    ("code", "error"),
    [
        ("16777217 string", "/limitcheck"),
        ("16777217 array", "/limitcheck"),
        ("65536 1 defineuserobject", "/limitcheck"),
        ("(a) << /Columns 62001 >> /CCITTFaxDecode filter read", "/ioerror"),
        # A binary object sequence whose one array holds itself.
        ("<8001000c 0900000100000000> token", "/syntaxerror"),
    ],
)
def test_postscript_past_a_limit_of_the_language_raises_its_error(code, error):
    assert shown(f"{{ {code} }} stopped clear $error /errorname get") == error


def nested_pdfmark_forms(depth):
    shows = ["", *[f"[{{f{level}}} /SP pdfmark" for level in range(depth)]]
    return [
        f"ps: [/_objdef {{f{level}}} /BBox [0 0 9 9] /BP pdfmark {show} [/EP pdfmark"
        for level, show in enumerate(shows)
    ]


def nested_streams(depth):
    return [
        *[
            f"pdf:stream @f{level} (/X Do) << {FORM} /Resources << /XObject << /X @f{level + 1} >> >> >>"
            for level in range(depth)
        ],
        "pdf:put @resources << /XObject << /X @f0 >> >>",
        "pdf:code /X Do",
    ]


@pytest.mark.parametrize(
    ("specials", "message"),
    [
        ([f"pdf:bxobj @f{level} width 9bp height 9bp" for level in range(41)], "more than 40 deep"),
        (nested_streams(42), "more than 40 deep"),
        (nested_pdfmark_forms(34), "more than 32 deep"),
        ([f"pdf:code 1{'0' * 19} w"], "below 1e+18"),
        (["ps: {1 dict begin} loop"], "dictstackoverflow"),
    ],
)
def test_the_first_warning_names_a_limit_of_nesting_or_size(tmp_path, specials, message):
    assert message in Converted(tmp_path, dvi(b"".join(map(special, specials)))).warnings[0]


def test_more_different_words_than_are_remembered_are_all_set(tmp_path):
    block_font(tmp_path)
    different = list(map(bytes, itertools.product(b"ABC", repeat=10)))
    lines = [PUSH + word + POP + down(1) for word in [*different, different[0]]]
    with pikepdf.open(io.BytesIO(Converted(tmp_path, dvi(use("blocks") + b"".join(lines))).data)) as pdf:
        shown = [bytes(text) for (text,), _ in pikepdf.parse_content_stream(pdf.pages[0], "Tj")]
    assert len(different) > 50_000 and shown == [*different, different[0]]


def test_reflected_segments_nest_100_deep(tmp_path):
    assert Converted(tmp_path, dvi(b"\xfa" * 100 + b"\xfb" * 100, identity=7)).warnings == []
    with pytest.raises(FormatError, match="more than 100 deep"):
        Converted(tmp_path, dvi(b"\xfa" * 101 + b"\xfb" * 101, identity=7))


def test_copies_cannot_multiply_past_the_limit(tmp_path):
    with pytest.raises(UsageError, match="more than 10000"):
        Converted(tmp_path, dvi(b""), copies=10_000, collated_copies=10_000, page_copies=10_000)


def test_a_batch_keeps_100_warnings_of_a_document_and_runs_1024_jobs_at_most(tmp_path):
    source = save(tmp_path, dvi(b"".join(special(f"unknown{number}") for number in range(101))))
    (outcome,) = convert_many(source, tmp_path / "out", jobs=1)
    assert len(outcome.warnings) == 100
    with pytest.raises(UsageError, match="between 1 and 1024"):
        convert_many(source, tmp_path / "out", jobs=1025)


def test_a_kpsewhich_that_never_answers_is_given_up(tmp_path, monkeypatch):
    work = bare_machine(tmp_path, monkeypatch)
    put_script(tmp_path / "bin/kpsewhich", "#!/bin/sh\nexec /bin/sleep 1000\n")
    monkeypatch.setattr(kpsewhich, "KPSEWHICH_SECONDS", 0.01)
    assert dvipdf.convert(dvi(b""), work / "doc.pdf").pages == 1


@pytest.mark.parametrize(
    ("name", "megabytes", "read"),
    [
        ("a.ttf", 512, lambda path: load_native_face(path, 0, Cache(None))),
        ("a.pk", 256, lambda path: foundry.convert_font(path, [path + ".bdf"])),
        ("a.tfm", 64, foundry.tftopl),
    ],
)
def test_a_font_file_past_its_limit_is_not_read(tmp_path, name, megabytes, read):
    os.truncate(put(tmp_path / name), (megabytes << 20) + 1)
    with pytest.raises(DvipdfError, match=f"{name}.* limit of {megabytes} MB"):
        read(str(tmp_path / name))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("".join(f"(MAPFONT D {number})" for number in range(257)), "256 MAPFONTs"),
        (f"(CHARACTER C a (MAP {'(PUSH)' * 101}))", "100 deep"),
        (f"(LIGTABLE {''.join(f'(KRN C a R {n / 1000})' for n in range(5001))})", "5000 different kerns"),
        ("".join(f"(CHARACTER D {n % 256} (VARCHAR (REP C a)))" for n in range(257)), "256 VARCHAR recipes"),
    ],
    ids=["fonts", "pushes", "kerns", "recipes"],
)
def test_a_property_list_keeps_the_limits_of_vptovf(text, message):
    assert any(message in str(problem) for problem in compile_property_list(text.encode(), "a.vpl").problems)


def test_an_al_character_is_at_most_4096_pixels_wide():
    # Every character extends to entry 256, which begins a chain of 300 empty strips.
    entries = 256 + 300
    pointers = [entries + 2 * max(index - 255, 0) - index for index in range(entries)]
    strips = [word for index in range(256, entries + 1) for word in (2 * index, 0)]
    with pytest.raises(LimitError, match="4096 pixels"):
        decode_al(words(4, 0x8000 | 3 << 8 | 21, *pointers, *strips), "a.al")


@pytest.mark.parametrize(("size", "kept"), [(1 << 20, 1 << 20), ((16 << 20) + 1, 0)])
def test_a_png_profile_past_the_limit_is_ignored(size, kept):
    profile = chunk(b"iCCP", b"name\0\0" + zlib.compress(bytes(size), 1))
    assert len(decode_png(png_file([[(0,)]], 0, 8, extra=profile), "a.png").profile) == kept
