"""Build TeX characters from the glyphs of a raw font: whole, composed, or as small capitals."""

from collections.abc import Sequence

from dvipdf.fonts.unicode import glyph_text
from dvipdf.formats.afm import Afm
from dvipdf.hints import Final
from dvipdf.records import NamedTuple

NO_GLYPH: Final = ".notdef"


class Style(NamedTuple):
    """The changes made to a font. `small_caps` is the scale of small capitals, or None for lower case."""

    slant: float = 0.0
    extend: float = 1.0
    small_caps: float | None = None


class Component(NamedTuple):
    """A glyph of the raw font, at an offset within a virtual character."""

    code: int
    x: float = 0.0
    y: float = 0.0


class TextFontCharacter(NamedTuple):
    """A TeX character, with lengths in thousandths of an em.

    `glyphs` names the glyphs that it shows, which decide its kerns.
    """

    glyphs: tuple[str, ...]
    components: tuple[Component, ...]
    width: float
    height: float
    depth: float
    italic: float
    is_small: bool = False


class Builder:
    """Makes TeX characters from the glyphs of one raw font."""

    def __init__(self, afm: Afm, raw_encoding: Sequence[str], style: Style) -> None:
        self._afm = afm
        self._style = style
        self.raw_codes = {
            name: code for code, name in reversed(list(enumerate(raw_encoding))) if self.has_glyph(name)
        }
        self._by_text: dict[str, str] = {}
        if style.small_caps is not None:
            # Reversed, so that A wins over a later A.swash.
            self._by_text = {glyph_text(name): name for name in reversed(afm.glyphs) if self.glyph(name)}

    def has_glyph(self, name: str) -> bool:
        return name != NO_GLYPH and name in self._afm.glyphs

    def character(self, name: str) -> TextFontCharacter | None:
        return self._small_capital(name) or self.glyph(name) or self._double_s(name)

    def glyph(self, name: str) -> TextFontCharacter | None:
        """The character for a glyph, or None if the raw font has neither the glyph nor its components."""
        parts = self._afm.composites.get(name, [])
        if name in self.raw_codes:
            components = [Component(self.raw_codes[name])]
        elif self.has_glyph(name) and parts and all(part in self.raw_codes for part, _, _ in parts):
            components = [Component(self.raw_codes[part], self._across(x, y), y) for part, x, y in parts]
        else:
            return None
        width, (_, bottom, right, top), _ = self._afm.glyphs[name]
        width *= self._style.extend
        overhang = self._across(right, top) - width
        return TextFontCharacter(
            (name,), tuple(components), width, max(top, 0), max(-bottom, 0), max(overhang, 0)
        )

    def _across(self, x: float, y: float) -> float:
        return x * self._style.extend + y * self._style.slant

    def _small_capital(self, name: str) -> TextFontCharacter | None:
        """The small capital for a lower-case glyph, or None. A ligature or a sharp s gives several."""
        scale = self._style.small_caps
        if scale is None or name[0].isupper():
            return None
        text = glyph_text(name)
        found = [self.glyph(self._by_text.get(letter, NO_GLYPH)) for letter in text.upper()]
        capitals = [capital for capital in found if capital is not None]
        if not text.islower() or text == text.upper() or len(capitals) < len(found):
            return None
        return _side_by_side(capitals, scale)._replace(is_small=True)

    def _double_s(self, name: str) -> TextFontCharacter | None:
        """The Cork encoding's capital sharp s, which few fonts have, made of two capitals S."""
        letter = self.glyph("S") if name in ("Germandbls", "SS") else None
        return None if letter is None else _side_by_side([letter, letter], 1.0)


def _side_by_side(letters: list[TextFontCharacter], scale: float) -> TextFontCharacter:
    components, width = [], 0.0
    for letter in letters:
        components += [Component(code, width + x * scale, y * scale) for code, x, y in letter.components]
        width += letter.width * scale
    return TextFontCharacter(
        tuple(letter.glyphs[0] for letter in letters),
        tuple(components),
        width,
        max(letter.height for letter in letters) * scale,
        max(letter.depth for letter in letters) * scale,
        letters[-1].italic * scale,
    )


def with_extras(layout: Sequence[str], builder: Builder, afm: Afm, reserved: int | None = None) -> list[str]:
    """Give the layout's free codes to the glyphs that it leaves out, keeping their raw codes if it can."""
    names = list(layout)
    free = {code for code, name in enumerate(names) if name == NO_GLYPH and code != reserved}
    unplaced = []
    for name in [*sorted(builder.raw_codes, key=builder.raw_codes.__getitem__), *afm.composites]:
        if name in names or name in unplaced or builder.glyph(name) is None:
            continue
        if builder.raw_codes.get(name) in free:
            free.remove(builder.raw_codes[name])
            names[builder.raw_codes[name]] = name
        else:
            unplaced.append(name)
    for code, name in zip(sorted(free), unplaced, strict=False):
        names[code] = name
    return names
