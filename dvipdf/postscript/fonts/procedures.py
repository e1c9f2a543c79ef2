"""Glyphs painted by procedures: those of Type 3 fonts (PLRM 5.7), and procedures in a font's CharStrings."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial

from dvipdf.fonts.unicode import glyph_text
from dvipdf.graphics.drawing import Drawing, DrawnFace
from dvipdf.graphics.matrix import IDENTITY, Matrix, multiply, scaling, transform_box
from dvipdf.hints import Final, final
from dvipdf.postscript.errors import BudgetError, PostScriptError
from dvipdf.postscript.fonts.entries import dictionary_at, font_name, numbers_of, text_of
from dvipdf.postscript.fonts.glyphs import NO_CODE, CodePool, PostScriptGlyph, PostScriptGlyphSource
from dvipdf.postscript.graphics.matrices import to_matrix
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import Array, Dict

MAX_GLYPH_NESTING: Final = 12  # glyph procedures that show text themselves

_EM_PER_GLYPH_SIZE: Final = 1.4


@final
class Declaration:
    """The metrics that a glyph procedure declares with setcharwidth, setcachedevice or setcachedevice2."""

    def __init__(self, drawing: Drawing | None, to_drawing: Matrix) -> None:
        self.numbers = [0.0, 0.0]
        self._drawing = drawing
        self._to_drawing = to_drawing

    def declare(self, numbers: list[float]) -> None:
        """Record the metrics. The box of setcachedevice at once becomes the area that clippath returns."""
        self.numbers = numbers
        if self._drawing is not None and len(numbers) > 2:
            left, bottom, right, top = numbers[2:6]
            if left != right and bottom != top:
                self._drawing.box = transform_box((left, bottom, right, top), self._to_drawing)


@final
class ProcedureSource(PostScriptGlyphSource):
    """The glyphs of a font that paints them with procedures. Each is recorded as a drawing."""

    def __init__(self, font: Dict, own_text: Callable[[str | int, int], str | None] | None = None) -> None:
        """`own_text` gets a glyph's key and code, and gives its text unless the key is a true name."""
        self._font = font
        self._own_text = own_text
        self._known: dict[tuple[str | int, int], PostScriptGlyph] = {}
        self._drawings: dict[int, Drawing] = {}  # those of the face that the pool is filling
        self._pool = CodePool(self._new_face)
        self._placement: Matrix | None = None

    def glyph(self, vm: Interpreter, font: Dict, key: str | int, code: int) -> PostScriptGlyph:
        identity = (key, NO_CODE if "BuildGlyph" in font.entries else code)
        known = self._known.get(identity)
        if known is None:
            known = self._known[identity] = self._build(vm, font, key, code)
        return known

    def forget(self) -> None:
        """Empty the cache, so that each glyph is built again when it is next shown."""
        self._known.clear()

    def _build(self, vm: Interpreter, font: Dict, key: str | int, code: int) -> PostScriptGlyph:
        if self._placement is None:
            self._placement = self._choose_em(vm, font, key, code)
        across, up = self._placement[0], self._placement[3]
        to_drawing = scaling(1000.0 / across, 1000.0 / up)
        drawing, numbers = _record(vm, font, key, code, to_drawing)
        embedded, own_code = self._pool.take(code, numbers[0] / across)
        glyph = PostScriptGlyph(embedded, own_code, self._placement, numbers[0], numbers[1])
        glyph.drawing = drawing
        face = embedded.face
        face.texts[own_code] = self._text(key, code, face.name)
        if len(numbers) == 2:
            # It may depend on the graphics state, so it is painted each time. A blank glyph carries its text.
            glyph.repaint = partial(_run, vm, font, key, code, Declaration(None, IDENTITY))
            return glyph
        drawing.colored = False
        self._drawings[own_code] = drawing
        glyph.vertical = numbers[6:] or None
        return glyph

    def _text(self, key: str | int, code: int, font: str) -> str:
        if self._own_text is not None and (text := self._own_text(key, code)) is not None:
            return text
        named = glyph_text(key, font) if isinstance(key, str) else ""
        return named or (chr(code) if 32 <= code < 127 else "")

    def _choose_em(self, vm: Interpreter, font: Dict, key: str | int, code: int) -> Matrix:
        """Choose an upright em of about the glyphs' size.

        A bitmap font's matrix often gives neither size nor direction.
        """
        _, _, c, d, _, _ = to_matrix(self._font.entries.get("FontMatrix"))
        em = 1.0 / (math.hypot(c, d) or 1.0)
        numbers = _record(vm, font, key, code, scaling(1000.0 / em, 1000.0 / em))[1]
        box = numbers_of(font.entries.get("FontBBox"))
        size = max([abs(number) for number in numbers[:6]])
        if not em / 50.0 < size < em * 4.0:
            font_height = abs(box[3] - box[1]) if len(box) == 4 else 0.0
            em = font_height if size / 2.0 < font_height < size * 8.0 else size * _EM_PER_GLYPH_SIZE or em
        a, b, c, d, _, _ = multiply(to_matrix(font.entries.get("FontMatrix")), vm.graphics.surface.state.ctm)
        return scaling(em, -em if a * d < b * c else em)

    def _new_face(self) -> DrawnFace:
        self._drawings = {}
        return DrawnFace(font_name(self._font), [0.0] * 256, self._drawings)


def _record(
    vm: Interpreter, font: Dict, key: str | int, code: int, matrix: Matrix
) -> tuple[Drawing, list[float]]:
    drawing = Drawing()
    token = vm.graphics.begin_recording(drawing, matrix)
    try:
        return drawing, _run(vm, font, key, code, Declaration(drawing, matrix))
    finally:
        vm.graphics.restore(token)


def _run(vm: Interpreter, font: Dict, key: str | int, code: int, declared: Declaration) -> list[float]:
    declarations = vm.fonts.declarations
    if len(declarations) >= MAX_GLYPH_NESTING:
        raise BudgetError(f"it nests more than {MAX_GLYPH_NESTING} glyph procedures")
    depth, dictionaries = len(vm.stack), vm.dictionaries.copy()
    declarations.append(declared)
    try:
        if font.entries.get("FontType") != 3 and "CharStrings" in font.entries:
            vm.begin(vm.systemdict)
            vm.begin(font)
            vm.push(key if code == NO_CODE else code)
            vm.call(dictionary_at(font, "CharStrings").entries.get(key))
        elif "BuildGlyph" in font.entries:
            vm.stack.extend([font, key])
            vm.call(font.entries["BuildGlyph"])
        else:
            vm.stack.extend([font, code_of(font, key) if code == NO_CODE else code])
            vm.call(font.entries.get("BuildChar"))
    finally:
        declarations.pop()
        del vm.stack[depth:]
        vm.set_dictionaries(dictionaries)
    return declared.numbers


def code_of(font: Dict, name: str | int) -> int:
    """Find a glyph's code in the font's Encoding, for glyphshow in a font that takes only codes."""
    encoding = font.entries.get("Encoding")
    names = [text_of(item, "") for item in encoding.values()] if type(encoding) is Array else []
    for wanted in (str(name), ".notdef"):
        if wanted in names:
            return names.index(wanted)
    raise PostScriptError("invalidfont", f"the font's Encoding has no {name}")
