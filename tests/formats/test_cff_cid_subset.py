import io
import random

import pytest
from fontTools.cffLib import CFFFontSet
from fontTools.pens.recordingPen import RecordingPen

from dvipdf.formats.cff.cid_subset import subset_cid_keyed
from dvipdf.formats.sfnt import cff_table
from tests.support.tools import texlive_file


@pytest.fixture(scope="module")
def mincho():
    return cff_table(texlive_file("HaranoAjiMincho-Regular.otf").read_bytes(), 0)


def opened(data):
    fonts = CFFFontSet()
    fonts.decompile(io.BytesIO(data), None)
    return fonts[0]


def glyph(font, name):
    pen, charstring = RecordingPen(), font.CharStrings[name]
    charstring.draw(pen)
    return pen.value, charstring.width, charstring.private.rawDict.get("BlueValues")


def test_fonttools_finds_the_same_glyphs_in_the_subset(mincho):
    whole = opened(mincho)
    chosen = random.Random(1).sample(range(1, len(whole.charset)), 400)
    glyph_ids = {2 * place + 1: glyph_id for place, glyph_id in enumerate([*chosen, chosen[0]])}
    part = opened(subset_cid_keyed(mincho, glyph_ids, "ABCDEF+Part"))
    assert (part.ROS, part.Notice) == (("Adobe", "Identity", 0), whole.Notice)
    for cid, glyph_id in glyph_ids.items():
        assert glyph(part, f"cid{cid:05d}") == glyph(whole, whole.charset[glyph_id])


def test_a_font_of_named_glyphs_is_declined():
    named = cff_table(texlive_file("lmroman10-regular.otf").read_bytes(), 0)
    assert named and subset_cid_keyed(named, {1: 1}, "A") is None


def test_random_damage_gives_a_subset_or_none(mincho):
    small, chance = subset_cid_keyed(mincho, {1: 842, 2: 1125}, "A"), random.Random(2)
    results = []
    for _ in range(1000):
        data = bytearray(small)
        data[chance.randrange(len(data))] = chance.randrange(256)
        results.append(subset_cid_keyed(bytes(data), {1: 1, 2: 2}, "B"))
    assert None in results and any(results)
