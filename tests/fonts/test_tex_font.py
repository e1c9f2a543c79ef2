"""A font with large, sparse character codes needs nothing of the walker but metrics and a glyph mapping."""

from dvipdf.fonts.faces import ContourFace, WritingMode
from dvipdf.fonts.font import Font
from dvipdf.fonts.library import FontLibrary
from dvipdf.fonts.tex_font import TexFont
from dvipdf.formats.dvi.records import FontDefinition
from dvipdf.formats.glyphs import Dimensions
from dvipdf.formats.tfm import UNITY, Metrics
from dvipdf.graphics.events import GlyphRun
from dvipdf.notices import Notices
from dvipdf.walker.options import VirtualLimits
from dvipdf.walker.words import WalkerFonts

COMMA, IDEOGRAPH = 0x3001, 0x20B9F


class LibraryOfOneFont(FontLibrary):
    def __init__(self, definition, font):
        self.loaded, self.notices = {definition[1:]: font}, Notices()


def test_a_character_code_gives_the_width_and_its_glyph_code_goes_into_the_run():
    face = ContourFace("wide", [1.0] * 400, {})
    face.code_bytes, face.writing_mode = 2, WritingMode.VERTICAL
    font = TexFont("wide", 1000, 65536.0)
    half, full = Dimensions(UNITY // 2, 0, 0), Dimensions(UNITY, 0, 0)
    font.set_metrics(Metrics({COMMA: half}, code_limit=1 << 24, default=full))
    font.real = Font("wide", face, 1000, [1000] * 400)
    font.glyph_code, font.has_glyph = {COMMA: 7, IDEOGRAPH: 300}.get, {7, 300}.__contains__
    definition = FontDefinition(0, 0, 1000, 1000, "wide")
    library = LibraryOfOneFont(definition, font)
    slot = WalkerFonts(library, library.notices, VirtualLimits(4, 100)).slot(definition)

    comma, ideograph = slot.character(COMMA), slot.character(IDEOGRAPH)

    assert (comma.width, comma.advance, ideograph.width) == (500, 1000, 1000)
    run = GlyphRun(font.real, 0, 0, [comma.codes, ideograph.codes], [0, -500], 1500)
    assert (run.glyphs(), run.writing_mode) == ([(7, 0), (300, 500)], WritingMode.VERTICAL)
    assert not library.notices.all()
