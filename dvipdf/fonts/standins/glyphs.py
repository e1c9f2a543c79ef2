"""The glyphs of a stand-in that its main font cannot supply: drawn, put together from others, or boxes."""

from __future__ import annotations

import unicodedata
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property

from dvipdf.fonts.names.encodings import AMS_A, AMS_B, NEW_AMS, OML, OMS, OMX
from dvipdf.fonts.names.meanings import ACCENTS, COMBINING_ACCENTS
from dvipdf.fonts.standins import pen
from dvipdf.fonts.standins.metrics import Box, computer_modern_name, ink_boxes, known_metrics, split_size
from dvipdf.fonts.standins.pictures import is_picture_font, picture_piece
from dvipdf.fonts.standins.sketches import Sketchbook
from dvipdf.fonts.type1 import Type1Program
from dvipdf.fonts.unicode import glyph_text
from dvipdf.formats.fontmap import MapEntry
from dvipdf.formats.glyphs import Outline, transform_outline
from dvipdf.hints import Final

# The font whose signs are imitated for an unknown font with the same encoding.
_MODELS: Final = {OML: "cmmi10", OMS: "cmsy10", OMX: "cmex10", AMS_A: "msam10", AMS_B: "msbm10"}
# The mean width of a small Greek letter's strokes, in em, as measured in cmmi10, txmi and cmmib10.
_MODERN_STROKE: Final = 0.046
_TIMES_STROKE: Final = 0.055
_BOLD_STROKE: Final = 0.077
_CAPITAL_STROKE_FACTOR: Final = 1.15
_SOLID_SIGNS: Final = ("club", "spade", "period", "comma")  # these have no strokes to weigh
_INVISIBLE: Final = (" ", "\xa0", "\u200c")
_ACCENT_NAMES: Final = {sign: name for name, sign in COMBINING_ACCENTS.items()}
# The Symbol font's names, where TeX's fonts have others.
_SYMBOL_NAMES: Final = {
    "Rfractur": "Rfraktur",
    "Ifractur": "Ifraktur",
    "pi1": "omega1",
    "uni03D5": "phi",
    "Upsilon": "Upsilon1",
}
# Signs of the text fonts that formulas join to others, as in \ne and \Longrightarrow, or that no standard
# font has: their boxes, with the left and the right edge as parts of the width.
_TEXT_SIGNS: Final = {
    "equal": (0.072, 0.133, 0.928, 0.367),
    "plus": (0.072, -0.083, 0.928, 0.583),
    "suppress": (0.1, 0.28, 0.92, 0.4),
    "bigcircle": (0.05, -0.25, 0.95, 0.75),
    "openbullet": (0.11, 0.056, 0.89, 0.444),
    "dblverticalbar": (0.26, -0.25, 0.74, 0.75),
    "mho": (0.06, -0.02, 0.94, 0.68),
    "visiblespace": (0.1, -0.1, 0.9, 0.12),
}
_DIGITS: Final = tuple(name.removesuffix("oldstyle") for name in OML[48:58])
_SMALL_CAPITAL_HEIGHT: Final = 0.78
_ITALIC_SLANT: Final = 0.25
_USUAL_WIDTH: Final = 0.5
_WIDEST_GAP: Final = 0.25  # a sign that falls further short of its width is centred

_Part = tuple[Type1Program, str]


class StandInGlyphs(Mapping[int, Outline]):
    """A missing font's outlines by code, each made when it is first used. `line` is from standins.map."""

    def __init__(
        self,
        name: str,
        names: Sequence[str],
        widths: Sequence[float] | None,
        line: MapEntry,
        standard_font: Callable[[str], Type1Program | None],
    ) -> None:
        self._name = computer_modern_name(name)
        self._names = names
        self._line = line
        self._standard_font = standard_font
        self._main = standard_font(line.ps_name)
        family, size = split_size(self._name)
        is_bold = "Bold" in line.ps_name
        # Small sizes are drawn with a relatively broader pen, as Computer Modern's are.
        broadening = (10 / min(size, 10)) ** 0.4
        self._pen = 0.04 * broadening * (1.5 if is_bold else 1.0)
        regular = _MODERN_STROKE if family.startswith(("cm", "rm-lm")) else _TIMES_STROKE
        self._stroke = broadening * (_BOLD_STROKE if is_bold else regular)
        # The family that gives each half of the codes its meanings and its sketches.
        model_families = [
            split_size(model)[0] for layout, model in _MODELS.items() if layout[:128] == names[:128]
        ]
        self._families = ("msbm", "msam") if names == NEW_AMS else (next(iter(model_families), family),) * 2
        self._boxes = ink_boxes(name)
        if not self._boxes and (model := _MODELS.get(tuple(names))):
            self._boxes, widths = _borrowed_boxes(model, widths)
        self._outlines: dict[int, Outline | None] = {}
        self.texts = (
            {}
            if is_picture_font(name)
            else {
                code: text
                for code, glyph in enumerate(names)
                if (text := glyph_text(glyph, self._families[code // 128]))
            }
        )
        self.widths = widths or [self._natural_width(code) for code in range(256)]

    def __iter__(self) -> Iterator[int]:
        return iter(range(256))

    def __len__(self) -> int:
        return 256

    def __getitem__(self, code: int) -> Outline:
        if not 0 <= code < 256:
            raise KeyError(code)
        outline = self._outline(code)
        return _empty_box(self.widths[code]) if outline is None else outline

    def is_box(self, code: int) -> bool:
        """Whether nothing better than an empty box was found for a code."""
        return self._outline(code) is None

    def main_font_serves(self, code: int) -> bool:
        """Whether the standard font's glyph of the same name has the right shape and place."""
        name = self._names[code]
        return (
            self._main is not None
            and code in self.texts
            and self._main.has(name)
            and not (name in ACCENTS or code in self._boxes or self._is_small_capital(code))
            and not self._is_text_sign(name)
            and (self.texts[code].isalpha() or self.widths[code] - self._main.width(name) < _WIDEST_GAP)
        )

    def _outline(self, code: int) -> Outline | None:
        if code not in self._outlines:
            if is_picture_font(self._name):
                self._outlines[code] = picture_piece(self._name, code)
            elif code in self._boxes:
                self._outlines[code] = self._sign(code, self._boxes[code])
            else:
                self._outlines[code] = self._text_glyph(code)
        return self._outlines[code]

    def _sign(self, code: int, box: Box) -> Outline | None:
        """A mathematical sign that fills `box`, drawn from a sketch or taken from a standard font."""
        name, family, text = self._names[code], self._families[code // 128], self.texts.get(code, "")
        if found := self._sketchbook.find(family, name):
            return self._sketchbook.draw(found[0], box, self._pen * found[1])
        plain = unicodedata.normalize("NFKC", text)
        if (
            name not in _SYMBOL_NAMES
            and len(text) == 1
            and plain != text
            and plain.isascii()
            and plain.isalnum()
        ):
            return self._styled_letter(unicodedata.name(text), plain, box)
        # In the Symbol font the two forms of phi have each other's names, as they have in TeX's math italic.
        symbol = "phi1" if text == "φ" else _SYMBOL_NAMES.get(name, name)
        if name not in _DIGITS and (outline := self._letter("Symbol", symbol)):
            is_slanted = family == "cmmi" and (code < 40 or name == "partialdiff")
            outline = pen.fitted(transform_outline(outline, slant=_ITALIC_SLANT * is_slanted), box)
            return outline if name in _SOLID_SIGNS else self._in_weight(outline, text)
        if name == "dotlessj":
            outline = self._dotless_j()
        else:
            upright = "Times-Bold" if "Bold" in self._line.ps_name else "Times-Roman"
            glyph = {"Yen": "yen"}.get(name, name.removesuffix("oldstyle"))
            outline = self._letter(self._line.ps_name if name == "dotlessi" else upright, glyph)
        return pen.fitted(outline, box) if outline else None

    def _styled_letter(self, unicode_name: str, letter: str, box: Box) -> Outline | None:
        """A letter or digit of one of Unicode's mathematical alphabets, such as blackboard bold."""
        name = _DIGITS[int(letter)] if letter.isdigit() else letter
        if "DOUBLE-STRUCK" in unicode_name:
            return self._sketchbook.draw_hollow("Times-Bold", name, box, self._pen)
        if "SCRIPT" in unicode_name and (found := self._sketchbook.find("cmsy", name)):
            return self._sketchbook.draw(found[0], box, self._pen)
        outline = self._letter("Times-BoldItalic" if "Bold" in self._line.ps_name else "Times-Italic", name)
        return pen.fitted(outline, box) if outline else None

    def _in_weight(self, outline: Outline, text: str) -> Outline:
        """A glyph of the Symbol font, which has one heavy weight, in the weight of this font's letters."""
        return pen.reweighted(outline, self._stroke * (_CAPITAL_STROKE_FACTOR if text.isupper() else 1.0))

    def _text_glyph(self, code: int) -> Outline | None:
        name, text, width = self._names[code], self.texts.get(code, ""), self.widths[code]
        if text in _INVISIBLE:
            return ()
        if self._is_text_sign(name):
            left, bottom, right, top = _TEXT_SIGNS[name]
            outline = self._sketchbook.draw(name, (left * width, bottom, right * width, top), self._pen)
        elif self._is_small_capital(code):
            outline = self._letters(text.replace("ȷ", "j").upper(), width, _SMALL_CAPITAL_HEIGHT)
        elif name == "dotlessj":
            outline = self._dotless_j()
        elif name in ACCENTS and self._main is not None and self._main.has(name):
            # TeX centres an accent by its own width, which is not the standard font's.
            outline = transform_outline(self._main.outline(name), right=(width - self._main.width(name)) / 2)
        else:
            plainer = unicodedata.normalize("NFKC", text)  # such as °C for ℃
            outline = self._letters(text, width, 1.0) or self._letters(plainer, width, 1.0)
        return transform_outline(outline, slant=self._line.slant) or None

    def _is_text_sign(self, name: str) -> bool:
        if name in ("equal", "plus"):
            return self._name.startswith(("cmr", "cmb", "rm-lmr", "rm-lmb", "zp", "txr", "pxr"))
        return name in _TEXT_SIGNS

    def _is_small_capital(self, code: int) -> bool:
        return "caps=small" in self._line.options and self.texts.get(code, "").islower()

    def _letters(self, text: str, width: float, height: float) -> Outline:
        """Letters side by side, such as those of a ligature, fitted to a width. Empty if one is lacking."""
        outline: Outline = ()
        x = 0.0
        for base, accents in self._parts(text):
            letter = base[0].outline(base[1])
            if base[0] is self._standard_font("Symbol") and text.isalpha():
                is_italic = self._line.ps_name.endswith(("Italic", "Oblique"))
                letter = transform_outline(self._in_weight(letter, text), slant=_ITALIC_SLANT * is_italic)
            for accent in accents:
                letter += _accent_on(base, accent)
            outline += transform_outline(letter, right=x)
            x += base[0].width(base[1])
        fit = min(width / x, 1.3) if x > 0 and width > 0 else 1.0
        return transform_outline(outline, wide=fit, tall=height, right=max(width - x * fit, 0) / 2)

    def _parts(self, text: str) -> list[tuple[_Part, list[_Part]]]:
        """Each letter of a text, as a glyph and the accents to put on it."""
        parts = []
        for letter in text:
            base, *combining = list(
                letter if letter in self._by_text else unicodedata.normalize("NFD", letter)
            )
            accents = [ACCENTS.get(_ACCENT_NAMES.get(sign, ""), "") for sign in combining]
            if not all(each in self._by_text for each in (base, *accents)):
                return []
            parts.append((self._by_text[base], [self._by_text[accent] for accent in accents]))
        return parts

    def _natural_width(self, code: int) -> float:
        if self._main is not None and self._main.has(self._names[code]) and code in self.texts:
            return self._main.width(self._names[code])
        text = self.texts.get(code, "")
        if text == "\u200c":
            return 0.0
        return sum(font.width(glyph) for (font, glyph), _ in self._parts(text)) or _USUAL_WIDTH

    def _dotless_j(self) -> Outline:
        contours = self._letter(self._line.ps_name, "j")
        return tuple(sorted(contours, key=lambda contour: min(step[-1] for step in contour))[:1])

    def _letter(self, font: str, name: str) -> Outline:
        program = self._standard_font(font)
        return program.outline(name) if program is not None and program.has(name) else ()

    @cached_property
    def _sketchbook(self) -> Sketchbook:
        return Sketchbook(self._letter)

    @cached_property
    def _by_text(self) -> dict[str, _Part]:
        by_text: dict[str, _Part] = {}
        for font in ("ZapfDingbats", "Times-Roman", "Symbol", self._line.ps_name):
            if program := self._standard_font(font):
                by_text |= {glyph_text(name, font): (program, name) for name in program.font.charstrings}
        by_text.pop("", None)
        return by_text


def _borrowed_boxes(model: str, widths: Sequence[float] | None) -> tuple[dict[int, Box], Sequence[float]]:
    """The ink boxes of the font `model`, stretched to `widths`, and the widths that were used."""
    metrics = known_metrics(model)
    assert metrics is not None
    own = metrics.em_widths()
    widths = widths or own
    boxes = {}
    for code, (left, bottom, right, top) in ink_boxes(model).items():
        factor = widths[code] / own[code] if widths[code] > 0 and own[code] > 0 else 1.0
        boxes[code] = (left * factor, bottom, right * factor, top)
    return boxes, widths


def _accent_on(base: _Part, accent: _Part) -> Outline:
    """An accent's outline, moved over or under a letter. Accents are designed for the height of x."""
    (font, letter), (accent_font, sign) = base, accent
    right = (font.width(letter) - accent_font.width(sign)) / 2
    is_above = accent_font.extent(sign)[0] > 0.2
    up = max(font.extent(letter)[1] - font.extent("x")[1], 0.0) if is_above else 0.0
    return transform_outline(accent_font.outline(sign), right=right, up=up)


def _empty_box(width: float) -> Outline:
    left, right = 0.08, max(width, 0.3) - 0.08
    corners = [(left, 0.02), (right, 0.02), (right, 0.66), (left, 0.66), (left, 0.02)]
    return pen.stroked([(x, y, 1.0) for x, y in corners], 0.04)
