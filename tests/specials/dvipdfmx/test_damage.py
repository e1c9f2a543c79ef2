"""A damaged special warns, and spoils only itself."""

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from dvipdf.formats.pdf.streams import MAX_DECODED_BYTES
from dvipdf.pdfcontent.templates import MAX_FORM_DEPTH, MAX_VARIANTS
from tests.support.special_pages import color_at, converted, right, rule

FORM = "/Subtype /Form /BBox [0 0 9 9]"
USE_X = ["pdf:put @resources << /XObject << /X @x >> /Shading << /X @x >> >>"]
NESTED = [
    special
    for depth in range(MAX_FORM_DEPTH + 1)
    for special in (f"pdf:bxobj @f{depth + 1} bbox 0 0 1 1", f"pdf:uxobj @f{depth}", "pdf:exobj")
]
PENS = ["pdf:bxobj @pen bbox 0 0 1 1", "pdf:code" + " 0 0 m 1 1 l S" * 5, "pdf:exobj"] + [
    special for width in range(MAX_VARIANTS + 1) for special in (f"pdf:code {width} w", "pdf:uxobj @pen")
]
# Each pass of run-length decoding makes 64 times as much.
BOMB = (
    f"<{'81' * (MAX_DECODED_BYTES // 64**3 + 2)}> << /Length 0 /Filter [{'/RunLengthDecode' * 3}] {FORM} >>"
)
DOUBLING = [f"pdf:obj @d{depth} [@d{depth + 1} @d{depth + 1}]" for depth in range(25)] + ["pdf:obj @d25 0"]

CASES = {
    "closing parenthesis": ["pdf:literal (open"],
    "Q has no q": ["pdf:code Q Q"],
    "not a PDF operator": ["pdf:code q frobnicate", "pdf:code Q"],
    "needs: number, number": ["pdf:code /A 1 m"],
    "must begin with m": ["pdf:code 1 1 l S"],
    "lack an operator": ["pdf:code " + "1 " * 600],
    "would grow past": ["pdf:content " + "1000 0 0 1000 0 0 cm " * 200],
    "no ExtGState resource is named 'None'": ["pdf:code /None gs"],
    "EMC has no BMC": ["pdf:code EMC"],
    "text needs a font": ["pdf:content BT (a) Tj ET"],
    "one, three or four numbers": ["pdf:bcolor [1 0]", "pdf:ecolor"],
    "not a keyword": ["pdf:btrans turn 3", "pdf:etrans"],
    "no graphics state was saved": ["pdf:etrans"],
    "expected a /key or >>": ["pdf:docinfo << /Title (a) (b) >>"],
    "already defined": ["pdf:obj @a 1", "pdf:obj @a 2"],
    "is reserved": ["pdf:obj @thispage 1"],
    "no object is named @a": ["pdf:put @a << >>"],
    "@a is used but never defined": ["pdf:uxobj @a"],
    "no link is open": ["pdf:eann"],
    "'gone.png' was not found": ["pdf:image width 5bp height 5bp (gone.png)"],
    "unknown special": ["pdf:frobnicate"],
    "option 'D' is not supported": ["dvipdfmx:config D touch file"],
    "must lie between": ["pdf:pagesize width 0pt height 1in"],
    "uses itself": [f"pdf:stream @x (/X Do) << {FORM} >>", *USE_X, "pdf:code /X Do"],
    "a resource nests": ["pdf:obj @x << /Function @x >>", *USE_X, "pdf:code /X sh"],
    "100000 parts": [*DOUBLING, "pdf:obj @x << /Function @d0 >>", *USE_X, "pdf:code /X sh"],
    "forms nest more than": ["pdf:bxobj @f0 bbox 0 0 1 1", "pdf:exobj", *NESTED],
    "different pens": PENS,
    "decodes to more than": [f"pdf:stream @x {BOMB}", *USE_X, "pdf:code /X Do"],
    "past the limit": ["pdf:code BI /W 999999 /H 999999 /IM true /F /Fl ID x EI"],
    "bytes of samples": ["pdf:code BI /W 64 /H 64 /IM true /F /AHx ID 00> EI"],
}


@pytest.mark.parametrize("words", CASES)
def test_the_warning_names_the_cause_and_later_ink_is_unharmed(tmp_path, words):
    pdf, warnings = converted(tmp_path, [*CASES[words], right(100), rule(10, 10)])
    assert words in warnings[0] and "doc.dvi" in warnings[0]
    assert [color_at(pdf, x, 5) for x in (98, 101, 108, 111)] == [(255,) * 3, (0,) * 3, (0,) * 3, (255,) * 3]


def test_what_a_page_leaves_open_does_not_reach_the_next(tmp_path):
    first = ["pdf:code q 0 0 1 1 re W n /Tag BMC", "pdf:bcontent", "pdf:bxobj @f bbox 0 0 1 1"]
    pdf, warnings = converted(tmp_path, first, [rule(20, 20)])
    assert "@f lacks its pdf:exobj" in warnings[0]
    assert color_at(pdf, 10, 10, page=1) == (0, 0, 0)


COMMANDS = "code literal content obj put stream ann bann eann dest out names bxobj exobj uxobj bc ec bt et"
COMMANDS += " bcontent econtent bxgstate exgstate bead docview pageresources"
WORDS = "@a @b @resources @thispage << >> [ ] (s) /A /Pattern /ExtGState /XObject /Font /SMask /G 0 1 -7.5"
WORDS += " width bbox q Q cm m l re W f S gs Do sh cs scn Tf Tj Tr BDC EMC"
WORDS += " <</A@a>> <</ExtGState@b/XObject@b/Font@b>>"
SPECIAL = st.builds(
    lambda command, words: f"pdf:{command} {' '.join(words)}",
    st.sampled_from(COMMANDS.split()),
    st.lists(st.sampled_from(WORDS.split()), max_size=6),
)


@settings(max_examples=30, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.lists(SPECIAL, min_size=10, max_size=30))
def test_any_specials_leave_a_sound_file(tmp_path, specials):
    pdf, _ = converted(tmp_path, specials, [rule(5, 5)])
    with pdf:
        assert (len(pdf.pages), pdf.check_pdf_syntax()) == (2, [])
