"""Faces whose glyphs each have the ink of two others, and the text of the character that these make."""

from __future__ import annotations

from dvipdf.fonts.faces import Face, Type1Face
from dvipdf.fonts.outline_program import OutlineProgram
from dvipdf.fonts.unicode import glyph_name_of
from dvipdf.formats.bitmap_font import glyph_from_rows, glyph_rows
from dvipdf.formats.glyphs import BitmapGlyph, Outline, reversed_contour, transform_outline
from dvipdf.formats.type1.encodings import NOTDEF
from dvipdf.formats.type1.font import STANDARD_MATRIX
from dvipdf.formats.type1.glyph import CURVE, LINE, MOVE, Type1Glyph
from dvipdf.hints import Final
from dvipdf.records import NamedTuple

_FIRST_CODE: Final = 33  # some readers take a lower code for a blank
_SAME_PIXELS: Final = 0.02


class Addition(NamedTuple):
    """A glyph that is added to another. Its origin and its size are given in the other's em."""

    face: Face
    code: int
    x: float
    y: float
    scale: float


class _BuiltProgram(OutlineProgram):
    """A program whose glyphs keep the hints of their letters, so that they look like the rest of a word."""

    def __init__(self, model: Face) -> None:
        super().__init__(model.name)
        self.hinted: dict[str, Type1Glyph] = {}
        if isinstance(model, Type1Face) and model.program is not None:
            self.font = self.font._replace(notices=model.program.font.notices)
            if model.program.font.matrix == STANDARD_MATRIX:
                self.font = self.font._replace(hints=model.program.font.hints)

    def _run(self, name: str) -> Type1Glyph:
        return self.hinted.get(name) or super()._run(name)


class _Family:
    """The glyphs that are built on those of one `model`, until the codes of one face run out."""

    def __init__(self, model: Face) -> None:
        self.model = model
        self.next_code = _FIRST_CODE
        self.widths = [0.0] * 256
        self.names = [NOTDEF] * 256
        self.bitmaps: dict[int, BitmapGlyph] = {}
        self.program = _BuiltProgram(model)
        self.face: Face = Type1Face(self.program.name, self.widths, self.names, self.program)
        if model.pixels_per_em is not None:
            from dvipdf.fonts.bitmaps import BitmapFace

            self.face = BitmapFace(model.name, self.widths, self.bitmaps, model.pixels_per_em)
            # The writer needs the width of an m, by which Poppler judges the size of the text.
            for code in [code for code, text in model.texts.items() if text == "m"][:1]:
                self.face.texts[0], self.widths[0] = "m", model.widths[code]
        self.face.slant, self.face.extend, self.face.embolden = model.slant, model.extend, model.embolden


class BuiltFaces:
    """The built glyphs of one output file. Each is made once."""

    def __init__(self) -> None:
        self._families: dict[Face, _Family] = {}  # by its model, and by its own face
        self._glyphs: dict[tuple[Face, int, Addition, float], tuple[Face, int] | None] = {}

    def glyph(
        self, face: Face, code: int, addition: Addition, width: float, text: str
    ) -> tuple[Face, int] | None:
        """The face and the code of a glyph with its addition, or None if no one font can hold the two."""
        key = (face, code, addition, width)
        if key not in self._glyphs:
            can_join = _can_join(face, addition)
            self._glyphs[key] = self._build(face, code, addition, width, text) if can_join else None
        return self._glyphs[key]

    def _build(self, face: Face, code: int, addition: Addition, width: float, text: str) -> tuple[Face, int]:
        model = self._families[face].model if face in self._families else face
        family = self._families.get(model)
        if family is None or family.next_code > 255:
            family = _Family(model)
            self._families[model] = self._families[family.face] = family
        new = family.next_code
        family.next_code += 1
        family.widths[new], family.face.texts[new] = width, text
        if face.pixels_per_em is not None:
            family.bitmaps[new] = _merged_pixels(face, code, addition, face.pixels_per_em)
            return family.face, new
        program, name = family.program, glyph_name_of(text)
        name = family.names[new] = f"{name}.g{new}" if program.has(name) else name
        outline = face.outline(code)
        added = _placed_outline(face, addition)
        # Where outlines that wind in opposite directions overlap, they would leave a hole.
        if _area(outline) * _area(added) < 0.0:
            added = tuple(map(reversed_contour, added))
        program.add(name, outline + added, width / face.extend, parts=1)
        if isinstance(face, Type1Face) and face.program and face.program.font.matrix == STANDARD_MATRIX:
            letter = face.program.glyph(face.glyph_name(code))
            program.hinted[name] = _with_outline(letter, added, width / face.extend)
        return family.face, new


def _can_join(face: Face, addition: Addition) -> bool:
    other = addition.face
    if face.pixels_per_em is not None and other.pixels_per_em is not None:
        is_alike = (face.slant, face.extend) == (other.slant, other.extend)
        return is_alike and all(
            abs(own * addition.scale / its - 1.0) < _SAME_PIXELS
            for own, its in zip(face.pixels_per_em, other.pixels_per_em, strict=True)
        )
    return face.embolden == other.embolden and _is_filled_outline(face) and _is_filled_outline(other)


def _is_filled_outline(face: Face) -> bool:
    program = face.program if isinstance(face, Type1Face) else None
    is_stroked = program is not None and program.font.numbers.get("PaintType")
    return face.is_embedded and face.has_outlines and not is_stroked


def _placed_outline(face: Face, addition: Addition) -> Outline:
    """The added outline in the glyph space of `face`, which is yet to be slanted and extended."""
    other, code, x, y, scale = addition
    wide, slant = scale * other.extend / face.extend, scale * (other.slant - face.slant) / face.extend
    return transform_outline(
        other.outline(code), wide, 0, slant, scale, (x - face.slant * y) / face.extend, y
    )


def _area(outline: Outline) -> float:
    """Twice the area of the polygons through an outline's points. Anticlockwise ones count as positive."""
    area = 0.0
    for contour in outline:
        numbers = [number for step in contour for number in step]
        xs, ys = numbers[0::2], numbers[1::2]
        area += sum(xs[at - 1] * ys[at] - xs[at] * ys[at - 1] for at in range(len(xs)))
    return area


def _with_outline(letter: Type1Glyph, added: Outline, advance: float) -> Type1Glyph:
    glyph = Type1Glyph()
    glyph.advance, glyph.hint_sets, glyph.counters = (
        (1000.0 * advance, 0.0),
        letter.hint_sets,
        letter.counters,
    )
    glyph.steps = letter.steps + [
        (
            CURVE if len(step) == 6 else LINE if index else MOVE,
            tuple([float(round(1000 * em)) for em in step]),
        )
        for contour in added
        for index, step in enumerate(contour)
    ]
    return glyph


def _merged_pixels(face: Face, code: int, addition: Addition, pixels: tuple[float, float]) -> BitmapGlyph:
    letter, mark = face.bitmap(code), addition.face.bitmap(addition.code)
    assert letter is not None and mark is not None
    across = round((addition.x - face.slant * addition.y) / face.extend * pixels[0])
    parts = [
        letter,
        mark._replace(left=mark.left + across, bottom=mark.bottom + round(addition.y * pixels[1])),
    ]
    left, right = min(part.left for part in parts), max(part.left + part.width for part in parts)
    bottom, top = min(part.bottom for part in parts), max(part.bottom + part.height for part in parts)
    rows = [0] * (top - bottom)
    for part in parts:
        for place, row in enumerate(glyph_rows(part), top - part.bottom - part.height):
            rows[place] |= row << right - part.left - part.width
    return glyph_from_rows(rows, right - left, left, bottom, letter.dx)
