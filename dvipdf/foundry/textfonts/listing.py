"""Write the raw font and the virtual font as property lists."""

import math
import re
from collections.abc import Mapping, Sequence

from dvipdf.formats.afm import Afm
from dvipdf.formats.pl.names import DIMENSIONS, LEFT_BOUNDARY, TEXT_PARAMETERS
from dvipdf.formats.pl.writer import CharcodeFormat, Writer, real
from dvipdf.formats.tfm import UNITY
from dvipdf.foundry.textfonts.characters import Component, Style, TextFontCharacter
from dvipdf.foundry.textfonts.program import LigKernProgram


class Listing:
    """The text of a PL or VPL file, built up part by part."""

    def __init__(
        self, afm: Afm, style: Style, scheme: str, charcode_format: CharcodeFormat = "default"
    ) -> None:
        self._afm = afm
        self._style = style
        self._out = Writer(afm.font_name, charcode_format)
        self._out.put("FAMILY", _plain(afm.font_name)[:19])
        self._out.put("CODINGSCHEME", _plain(scheme)[:39])
        self._out.put("DESIGNSIZE R 10.0")
        with self._out.group("FONTDIMEN"):
            for name, value in zip(TEXT_PARAMETERS, self._parameters(), strict=True):
                self._out.put(name, _em(value))

    def text(self) -> str:
        return self._out.text()

    def _parameters(self) -> list[float]:
        afm, (slant, extend, _) = self._afm, self._style
        space = afm.widths.get("space", 500.0) * extend
        x_height = afm.x_height or (afm.glyphs["x"].box[3] if "x" in afm.glyphs else 400.0)
        slope = slant - extend * math.tan(math.radians(afm.italic_angle))
        # The glue that fonts made by dvips's afm2tfm have, so that lines break alike.
        stretch, shrink, extra = (
            (0, 0, space) if afm.is_fixed_pitch else (n * extend for n in (200, 100, 111))
        )
        return [1000 * slope, space, stretch, shrink, x_height, 1000 * extend, extra]

    def add_raw_font(self, name: str) -> None:
        self._out.put("VTITLE", _plain(f"{self._afm.font_name}, made by dvipdf-font afm2tfm")[:255])
        for number, scale in enumerate((1.0, self._style.small_caps)):
            if scale is not None:
                with self._out.group(f"MAPFONT D {number}"):
                    self._out.put("FONTNAME", name)
                    self._out.put("FONTAT", _em(1000 * scale))

    def add_program(self, program: LigKernProgram, names: Sequence[str]) -> None:
        out = self._out
        if program.boundary_code is not None:
            out.put("BOUNDARYCHAR", out.code(program.boundary_code))
        with out.group("LIGTABLE"):
            for actions, codes in program.labels.items():
                for code in codes:
                    if code == LEFT_BOUNDARY:
                        out.put("LABEL BOUNDARYCHAR")
                    else:
                        out.line(f"(LABEL {out.code(code)}){_comment(names[code])}")
                for name, right, value in actions:
                    result = _em(value) if name == "KRN" else out.code(value)
                    out.line(f"({name} {out.code(right)} {result}){_comment(names[right])}")
                out.put("STOP")

    def add_characters(
        self, characters: Mapping[int, TextFontCharacter], names: Sequence[str], mapped: bool
    ) -> None:
        out = self._out
        for code, character in characters.items():
            with out.group("CHARACTER", out.code(code) + _comment(names[code])):
                sizes = (character.width, character.height, character.depth, character.italic)
                for name, size in zip(DIMENSIONS, sizes, strict=True):
                    if size or name == "CHARWD":
                        out.put(name, _em(size))
                if mapped and (character.is_small or character.components != (Component(code),)):
                    self._add_map(character)

    def _add_map(self, character: TextFontCharacter) -> None:
        out = self._out
        with out.group("MAP"):
            if character.is_small:
                out.put("SELECTFONT D 1")
            for count, (code, x, y) in enumerate(character.components, 1):
                moves = [f"({name} {_em(by)})" for name, by in (("MOVERIGHT", x), ("MOVEUP", y)) if by]
                commands = " ".join([*moves, f"(SETCHAR {out.code(code)})"])
                out.line(commands if count == len(character.components) else f"(PUSH) {commands} (POP)")


def _em(thousandths: float) -> str:
    return real(round(thousandths * UNITY / 1000))


def _plain(text: str) -> str:
    """`text` with a hyphen for each parenthesis or other character that a property list cannot hold."""
    return re.sub(r"[^ -'*-~]", "-", text)


def _comment(glyph: str) -> str:
    return f" (COMMENT {_plain(glyph)})" if len(glyph) > 1 else ""
