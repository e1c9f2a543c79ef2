"""From a font's metrics to a raw TFM file, a virtual font and a map line."""

import os
from collections.abc import Sequence

from dvipdf.errors import FormatError, UsageError
from dvipdf.fonts.names.encodings import OT1
from dvipdf.formats.encoding import Encoding, decode_encoding
from dvipdf.formats.pl.compile import compile_property_list
from dvipdf.formats.pl.problems import Problem, Problems
from dvipdf.formats.pl.writer import CharcodeFormat
from dvipdf.foundry.names import FileName, bare_name, locate, read_input, with_default_suffix, write_outputs
from dvipdf.foundry.outcome import Outcome
from dvipdf.foundry.textfonts.characters import NO_GLYPH, Builder, Style, with_extras
from dvipdf.foundry.textfonts.listing import Listing
from dvipdf.foundry.textfonts.mapline import encoding_file, file_word, map_line, map_word
from dvipdf.foundry.textfonts.program import make_program
from dvipdf.foundry.textfonts.rules import Rules, accent_ligatures, read_rules, usual_rules
from dvipdf.foundry.textfonts.source import RawFont, load_raw_font
from dvipdf.records import NamedTuple
from dvipdf.texmf.finder import Finder

_TEX_TEXT = Encoding("TeX text", OT1)


class _ChosenEncoding(NamedTuple):
    path: str
    encoding: Encoding
    rules: Rules | None
    problems: list[Problem]


def afm2tfm(
    font: FileName,
    raw: FileName | None = None,
    *,
    virtual: FileName | None = None,
    layout: FileName | None = None,
    raw_encoding: FileName | None = None,
    slant: float = 0.0,
    extend: float = 1.0,
    small_caps: float | None = None,
    extras: bool = True,
    charcode_format: CharcodeFormat = "default",
    index: int = 0,
) -> Outcome:
    """Make the TFM file `raw` from an AFM, OpenType or TrueType file. The outcome's text is its map line.

    With `virtual`, also make that font's VPL, VF and TFM files, in TeX text or the .enc file `layout`.
    `small_caps` is the size of small capitals, such as 0.8. `extras` fills free codes with other glyphs.
    """
    style = _checked(Style(slant, extend, small_caps), index)
    finder = Finder.plain()
    path = locate(finder, font, "afm", "opentype", "truetype")
    raw_path = with_default_suffix(raw or os.path.splitext(os.path.basename(path))[0] + ".tfm", ".tfm")
    raw_name = map_word(bare_name(raw_path, ".tfm"))
    layout_file, raw_file = _read_encoding(finder, layout), _read_encoding(finder, raw_encoding)
    layout_encoding = layout_file.encoding if layout_file else _TEX_TEXT
    encoding = raw_file.encoding if raw_file else None
    source = load_raw_font(finder, path, index, layout_encoding.glyph_names, encoding, raw_name)

    files = [(raw_path, _raw_metrics(source, style, encoding or source.new_encoding, path))]
    words = [file_word(finder, raw_file.path, "enc")] if raw_file else []
    if source.new_encoding is not None:
        encoding = source.new_encoding
        files.append((os.path.join(os.path.dirname(raw_path), f"{raw_name}.enc"), encoding_file(encoding)))
        words = [f"<{raw_name}.enc"]
    problems = Problems(path)
    if virtual is not None:
        vpl_path = with_default_suffix(virtual, ".vpl")
        stem = os.path.splitext(vpl_path)[0]
        if os.path.basename(stem) == raw_name:
            raise UsageError(
                f"{raw_name} cannot be both the raw and the virtual font; name the raw r{raw_name}"
            )
        listing = Listing(source.afm, style, layout_encoding.name, charcode_format)
        listing.add_raw_font(raw_name)
        _fill_virtual_font(listing, source, style, layout_file, extras, problems)
        vpl = listing.text().encode()
        tfm, vf = _compiled(vpl, path, virtual=True)
        files += [(f"{stem}.vpl", vpl), (f"{stem}.vf", vf), (f"{stem}.tfm", tfm)]
    line = map_line(raw_name, source.afm.font_name, style, encoding, words + source.words)
    outputs = write_outputs(
        files, [path, *(file.path for file in (layout_file, raw_file) if file), *finder.searches.files()]
    )
    return Outcome(outputs, (layout_file.problems if layout_file else []) + problems.all(), line)


def _checked(style: Style, index: int) -> Style:
    if not abs(style.slant) <= 4:
        raise UsageError(f"the slant must be from -4 to 4, as in 0.167, not {style.slant:g}")
    if not 0.01 <= style.extend <= 8:
        raise UsageError(f"the extension must be from 0.01 to 8, as in 1.2, not {style.extend:g}")
    if style.small_caps is not None and not 0.01 <= style.small_caps <= 8:
        raise UsageError(f"the size of small capitals must be from 0.01 to 8, not {style.small_caps:g}")
    if index < 0:
        raise UsageError(f"the fonts of a collection count from 0, not {index}")
    return style


def _read_encoding(finder: Finder, name: FileName | None) -> _ChosenEncoding | None:
    if name is None:
        return None
    path = locate(finder, name, "enc")
    data = read_input(path)
    rules, problems = read_rules(data, path)
    return _ChosenEncoding(path, decode_encoding(data, path), rules, problems.all())


def _raw_metrics(source: RawFont, style: Style, encoding: Encoding | None, path: str) -> bytes:
    style = style._replace(small_caps=None)
    builder = Builder(source.afm, source.glyph_names, style)
    characters = {code: made for code, name in enumerate(source.glyph_names) if (made := builder.glyph(name))}
    if not characters:
        raise FormatError(
            path, None, "none of its glyphs has a code; give an encoding that names them with -T"
        )
    listing = Listing(source.afm, style, encoding.name if encoding else source.afm.encoding_scheme)
    listing.add_characters(characters, source.glyph_names, mapped=False)
    return _compiled(listing.text().encode(), path, virtual=False)[0]


def _fill_virtual_font(
    listing: Listing,
    source: RawFont,
    style: Style,
    layout: _ChosenEncoding | None,
    extras: bool,
    problems: Problems,
) -> None:
    afm = source.afm
    builder = Builder(afm, source.glyph_names, style)
    rules = (layout and layout.rules) or usual_rules(afm.is_fixed_pitch)
    names: Sequence[str] = OT1 if layout is None else layout.encoding.glyph_names
    if builder.glyph("suppress") is None:
        names = ["space" if name == "suppress" else name for name in names]
    if extras:
        # A glyph at the boundary's code would lend its kerns to the end of every word.
        names = with_extras(names, builder, afm, reserved=rules.boundary_code(names))
    if layout is None and not afm.is_fixed_pitch:
        rules.ligatures |= accent_ligatures(names)
    characters = {code: made for code, name in enumerate(names) if (made := builder.character(name))}
    missing = [name for code, name in enumerate(names) if name != NO_GLYPH and code not in characters]
    if absent := [name for name in missing if not builder.has_glyph(name)]:
        problems.warn(f"the font lacks {_some(absent)}")
    if unencoded := [name for name in missing if builder.has_glyph(name)]:
        problems.warn(f"the raw font has no code for {_some(unencoded)}; re-encode it with -p or -T")
    listing.add_program(make_program(afm, names, characters, rules, style, problems), names)
    listing.add_characters(characters, names, mapped=True)


def _some(names: list[str]) -> str:
    shown = " ".join(name if name.isprintable() else ascii(name) for name in names[:20])
    return shown if len(names) <= 20 else f"{shown} and {len(names) - 20} more"


def _compiled(text: bytes, path: str, virtual: bool) -> tuple[bytes, bytes]:
    """The TFM and VF files of a property list. Warnings are dropped, as heights are nearly always rounded."""
    tfm, vf, problems = compile_property_list(text, path, virtual)
    for problem in problems:
        if problem.is_error:
            raise FormatError(path, None, f"no sound TeX font can be made of it: {problem.message}")
    return tfm, vf or b""
