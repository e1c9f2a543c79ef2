"""The widths in an embedded CFF font agree with `hmtx`, and so with the PDF font (ISO 19005-2, 6.2.11.5)."""

import io
from pathlib import Path

import pytest
from fontTools.cffLib import CFFFontSet
from fontTools.pens.recordingPen import RecordingPen
from fontTools.ttLib import TTFont

from dvipdf.fonts.native.program import NativeProgram
from tests.support.tools import texlive_file


def drawn(charstring):
    pen = RecordingPen()
    charstring.draw(pen)
    return charstring.width, pen.value


@pytest.mark.parametrize("method", ["quick_subset", "cff_subset"])
def test_a_subset_has_the_widths_of_hmtx_and_the_same_outlines(method):
    path = str(texlive_file("HaranoAjiMincho-Regular.otf"))
    font = TTFont(path)
    # Latin, a kanji, and the small kana of vertical text, whose charstrings have wrong widths.
    names = {cid: f"cid{cid:05d}" for cid in (*range(1, 96), 1125, *range(7918, 7940))}
    ids = {cid: font.getGlyphID(name) for cid, name in names.items()}
    subset = CFFFontSet()
    subset.decompile(
        io.BytesIO(getattr(NativeProgram(Path(path).read_bytes(), path, 0, None), method)(ids, "Trial")), None
    )
    for name in names.values():
        _, outline = drawn(font["CFF "].cff[0].CharStrings[name])
        assert drawn(subset[0].CharStrings[name]) == (font["hmtx"][name][0], outline)
