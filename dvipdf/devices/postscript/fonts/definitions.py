"""The code that defines all the fonts of a file, and the choice of which to embed."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from collections.abc import Callable, Iterable, Mapping

from dvipdf.devices.postscript.fonts.encoded import EncodedFont, Encodings
from dvipdf.devices.postscript.fonts.named import NamedFonts
from dvipdf.devices.postscript.fonts.type3 import bitmap_font, drawn_font, resident_cid_font
from dvipdf.devices.postscript.syntax import ascii85, comment_text, filled, name, numbers
from dvipdf.fonts.faces import Type1Face
from dvipdf.fonts.library import FontLibrary
from dvipdf.fonts.type1 import Type1Program
from dvipdf.formats.type1.writer import encode_type1
from dvipdf.hints import TYPE_CHECKING

if TYPE_CHECKING:
    from dvipdf.graphics.drawing import Drawing

_TEX_FONT_POINTS = 10.0


class FontDefinitions:
    """The font code of one file, which `build` fills in.

    `programs` go in the prolog. `setup` follows the prolog, because a header may supply a resident font.
    `needed` names the fonts that are left to the printer.
    """

    def __init__(self, encodings: Encodings, library: FontLibrary, compress_bitmaps: bool) -> None:
        self.programs: dict[str, bytes] = {}
        self.needed: dict[str, None] = {}
        self.setup: list[bytes] = []
        self.needs_level_3 = False  # for CID-keyed fonts
        self._encodings = encodings
        self._library = library
        self._compress_bitmaps = compress_bitmaps
        self._aliases: list[bytes] = []
        self._whole: dict[Type1Program, str] = {}

    def build(self, named: NamedFonts, call: Callable[[Drawing], bytes]) -> None:
        """Define every font in use. `call` returns the code that paints a drawing."""
        self._provide(named)
        drawn = self._drawn_fonts(call)
        type1 = {font: face for font in self._encodings.fonts if isinstance(face := font.face, Type1Face)}
        bases = self._embed_type1_programs(type1)
        for font in self._encodings.fonts:
            if font in type1:
                face = type1[font]
                if face.program is None and face.name not in named.supplied:
                    self.needed[face.name] = None
                names = {slot: face.glyph_names[code] for slot, code in font.codes.items()}
                self._recode(font, face.name if face.program is None else bases[face.program], names)
            elif font.face.pixels_per_em is not None:
                self._define_bitmaps(font, font.face.pixels_per_em)
            elif font in drawn:
                self.setup.append(drawn[font])
            elif font.face.is_embedded:
                self._define_outlines(font)
            else:
                self._define_resident(font)
        for (font, size), selector in self._encodings.selectors.items():
            matrix = font.matrix(size, -1)
            self.setup.append(b"/%s %s %s .size\n" % (selector.strip(), name(font.key), matrix))
        self.setup += self._aliases

    def _provide(self, named: NamedFonts) -> None:
        """Embed each font that passed-through code names, or else list it as needed."""
        library = self._library
        for tex_name, (size, codes) in named.labels.items():
            if self._alias_tex_font(tex_name, size * 72.27 / 72, codes):
                self._aliases.append(b"userdict %s dup put\n" % name(tex_name))
        if named.composite or named.composed:
            from dvipdf.devices.postscript.fonts.named_cid import define_named_cid_fonts

            code, defined = define_named_cid_fonts(named, library)
            self.setup.append(code)
            self.needs_level_3 = bool(defined)
            named.supplied.update(defined)
        embeds_all = library.options.embed_resident
        for wanted in {**named.wanted, **(named.mentioned if embeds_all else {})}:
            if wanted in named.supplied or wanted in named.labels:
                continue
            if not embeds_all and library.maps.shipped_entry("standard.map", wanted):
                self.needed[wanted] = None
            elif (program := library.type1_program(wanted)) is not None:
                self._embed(program, program.font.charstrings, wanted)
                self._whole[program] = wanted
            elif wanted in named.wanted and not self._alias_tex_font(wanted, _TEX_FONT_POINTS, range(256)):
                self.needed[wanted] = None

    def _alias_tex_font(self, tex_name: str, points: float, codes: Iterable[int]) -> bool:
        """Define a TeX font under its TeX name, as MetaPost's figures expect.

        Return whether that was possible.
        """
        real = self._library.tex_font(tex_name, points)
        if real is None or real.face.code_bytes != 1:
            return False
        for font in {self._encodings.place(real.face, code)[0] for code in codes}:
            made = b"%s findfont %s makefont" % (name(font.key), font.matrix(1, 1))
            self._aliases.append(b"%s\n%s definefont pop\n" % (name(tex_name), made))
        return True

    def _drawn_fonts(self, call: Callable[[Drawing], bytes]) -> dict[EncodedFont, bytes]:
        """The Type 3 fonts whose glyphs are drawings.

        Such a glyph may itself set text, and so add glyphs to any font. These fonts are therefore made
        first, and made again until none of them grows.
        """
        drawn: dict[EncodedFont, bytes] = {}
        counts: dict[EncodedFont, int] = {}
        while waiting := [
            font
            for font in self._encodings.fonts
            if not (font.face.has_outlines or font.face.pixels_per_em) and counts.get(font) != len(font.codes)
        ]:
            for font in waiting:
                counts[font] = len(font.codes)
                drawn[font] = drawn_font(font, call)
        return drawn

    def _embed_type1_programs(self, fonts: Mapping[EncodedFont, Type1Face]) -> dict[Type1Program, str]:
        """Embed the Type 1 programs in use, and return their font names.

        A subset gets a name of its own, so that no figure mistakes it for the whole font.
        """
        used: dict[Type1Program, set[str]] = {}
        for font, face in fonts.items():
            if face.program is not None:
                names = [face.glyph_names[code] for code in font.codes.values()]
                used.setdefault(face.program, set()).update(
                    names if face.subset else face.program.font.charstrings
                )
        bases = dict(self._whole)
        for program, glyphs in used.items():
            for problem in filter(None, map(program.damage, sorted(glyphs))):
                message = f"{program.file}: {problem}; it is left blank"
                self._library.notices.warn("damaged-file", message, program.file)
            if program not in bases:
                is_whole = glyphs.issuperset(program.font.charstrings) and program.name not in self.programs
                bases[program] = program.name if is_whole else program.subset_name(glyphs)
                self._embed(program, glyphs, bases[program])
        return bases

    def _embed(self, program: Type1Program, glyphs: Iterable[str], font_name: str) -> None:
        self._add_program(font_name, program.type1_subset(glyphs, font_name).as_text())

    def _add_program(self, font_name: str, text: bytes) -> None:
        opening = b"%%BeginResource: font " + comment_text(font_name) + b"\n"
        self.programs[font_name] = opening + text + b"%%EndResource\n"

    def _recode(self, font: EncodedFont, base: str, names: Mapping[int, str]) -> None:
        """Define `font` as a copy of `base` with our encoding and widths (PLRM, section 5.9)."""
        glyphs = [
            b"[%d %s %s]" % (slot, name(names[slot]), numbers([font.advance(code)]))
            for slot, code in sorted(font.codes.items())
        ]
        self.setup.append(b"%s %s [\n%s\n] .recode\n" % (name(font.key), name(base), filled(glyphs)))

    def _define_bitmaps(self, font: EncodedFont, pixels_per_em: tuple[float, float]) -> None:
        from dvipdf.formats.filters.lzw import encode_lzw

        code = bitmap_font(font, pixels_per_em)
        self.setup.append(b".expand" + ascii85(encode_lzw(code)) if self._compress_bitmaps else code)

    def _define_resident(self, font: EncodedFont) -> None:
        """Define a font whose glyphs are those of a CID-keyed font in the printer."""
        base = font.face.name.partition(",")[0] + ("-Identity-V" if font.face.writing_mode else "-Identity-H")
        self.needed[base] = None
        self.setup.append(resident_cid_font(font, base))
        self.needs_level_3 = True

    def _define_outlines(self, font: EncodedFont) -> None:
        from dvipdf.devices.postscript.fonts.outlines import outline_font

        names = font.glyph_names()
        made = outline_font(font, names, self._library.notices)
        self._add_program(made.name, encode_type1(made).as_text())
        self._recode(font, made.name, names)
