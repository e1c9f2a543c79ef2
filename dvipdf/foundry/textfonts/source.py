"""The font that afm2tfm starts from, and the encoding of the raw font."""

import os
from collections.abc import Sequence

from dvipdf.errors import FormatError
from dvipdf.fonts.names.encodings import TEX_BASE
from dvipdf.fonts.unicode import glyph_text
from dvipdf.formats.afm import Afm, decode_afm
from dvipdf.formats.encoding import Encoding
from dvipdf.formats.signatures import AFM, SFNT_SIGNATURES, TYPE1_SIGNATURES, refuse_other_kinds
from dvipdf.foundry.names import read_input
from dvipdf.foundry.textfonts.characters import NO_GLYPH, Builder, Style, with_extras
from dvipdf.foundry.textfonts.mapline import file_word, postscript_name
from dvipdf.records import NamedTuple
from dvipdf.texmf.finder import Finder


class RawFont(NamedTuple):
    """The metrics and the encoding of the font that afm2tfm starts from.

    `words` are the words of the map line that name its outlines. `new_encoding` is set if an encoding file
    must be written.
    """

    afm: Afm
    glyph_names: Sequence[str]
    words: list[str]
    new_encoding: Encoding | None = None


def load_raw_font(
    finder: Finder, path: str, index: int, layout: Sequence[str], encoding: Encoding | None, tex_name: str
) -> RawFont:
    data = read_input(path)
    if data.startswith(SFNT_SIGNATURES):
        words = [file_word(finder, path, "opentype" if data.startswith(b"OTTO") else "truetype")]
        words += [f"index={index}"] if index else []
        return _from_opentype(data, path, index, layout, encoding, tex_name)._replace(words=words)
    if data.startswith(TYPE1_SIGNATURES):
        raise FormatError(path, None, "a Type 1 font has no kerns or ligatures; give its AFM file")
    refuse_other_kinds(data, path, AFM)
    if index:
        raise FormatError(path, None, f"an AFM file describes one font, so there is none of index {index}")
    afm = decode_afm(data, path)
    stem = os.path.splitext(path)[0]
    outlines = finder.find(os.path.abspath(stem), "type1") or finder.find(os.path.basename(stem), "type1")
    words = [] if outlines is None else [file_word(finder, outlines, "type1")]
    return RawFont(afm, afm.encoding if encoding is None else encoding.glyph_names, words)


def _from_opentype(
    data: bytes, path: str, index: int, layout: Sequence[str], encoding: Encoding | None, tex_name: str
) -> RawFont:
    from dvipdf.foundry.textfonts.opentype import measure_font

    wanted = [*layout, *TEX_BASE, *(encoding.glyph_names if encoding else ())]
    afm, own_names = measure_font(data, path, index, list(dict.fromkeys(wanted)))
    if encoding is not None:
        return RawFont(afm, encoding.glyph_names, [])
    # Such a font has no useful codes of its own, so it takes the layout's, and Latin-1 where there is room.
    names = with_extras(layout, Builder(afm, TEX_BASE, Style()), afm)
    names = [name if name in afm.glyphs else NO_GLYPH for name in names]
    # Other drivers know only the font's own names, but one that means nothing would not copy as text.
    written = [own_names[name] if glyph_text(own_names.get(name, "")) else name for name in names]
    return RawFont(afm, names, [], Encoding(f"Enc-{postscript_name(tex_name)}", tuple(written)))
