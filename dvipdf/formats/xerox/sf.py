"""SF, the standard format of spline outlines (section 5.1): text in Interlisp's notation."""

from dvipdf.errors import FormatError
from dvipdf.formats.glyphs import Contour
from dvipdf.formats.text import decode_text
from dvipdf.formats.xerox.contours import MAX_COORDINATE, cubic_step, oriented
from dvipdf.formats.xerox.lisp import Form, as_list, as_numbers, read_forms
from dvipdf.formats.xerox.model import Label, OutlineFont, OutlineGlyph, face_of_style

_Properties = dict[str, list[Form]]


def is_sf(data: bytes) -> bool:
    start = "".join(decode_text(data[:400]).split()).upper()
    return start.startswith(("((FAMILY", "((COMMENT", "((CHARACTER", "(COMMENT"))


def decode_sf(data: bytes, file: str) -> tuple[Label, OutlineFont]:
    """Read an SF font. Its several files may be joined end to end, and then a later character wins."""
    label: Label | None = None
    glyphs: dict[int, OutlineGlyph] = {}
    drawn: dict[tuple[str, int], OutlineGlyph] = {}
    borrowed: dict[int, tuple[str, int]] = {}
    stopped = False
    for line, form in read_forms(decode_text(data), file):
        if isinstance(form, str) or form[:1] == ["COMMENT"]:
            stopped = stopped or form == "STOP"
            continue
        stopped = False
        properties = {
            item[0]: item[1:] for item in form if isinstance(item, list) and item and isinstance(item[0], str)
        }
        try:
            code = _code(_property(properties, "CHARACTER"))
            family = _atoms(_property(properties, "FAMILY"))
            label = label or Label(family, face_of_style(_atoms(properties.get("FACE", []))) or 0)
            if "USE" in properties:
                borrowed[code] = (_atoms(properties["USE"][:1]), _code(properties["USE"][1:2]))
            else:
                glyphs[code] = drawn[family, code] = _glyph(properties, file, code)
                borrowed.pop(code, None)
        except ValueError as error:
            raise FormatError(file, None, f"in the character that starts on line {line}: {error}") from None
    if not stopped or label is None:
        raise FormatError(file, len(data), "expected characters and then STOP before the file's end")
    glyphs.update({code: drawn[source] for code, source in borrowed.items() if source in drawn})
    warnings = tuple(
        f"character {code} is left out: it copies {source[0]}'s character {source[1]}, from another file"
        for code, source in borrowed.items()
        if source not in drawn
    )
    return label, OutlineFont(dict(sorted(glyphs.items())), warnings)


def _property(properties: _Properties, name: str) -> list[Form]:
    if name not in properties:
        raise ValueError(f"{name} is missing")
    return properties[name]


def _atoms(forms: list[Form]) -> str:
    text = "".join(form for form in forms if isinstance(form, str))
    return "".join(letter for letter in text if " " <= letter <= "~")


def _code(forms: list[Form]) -> int:
    [code] = as_numbers(forms, 1)
    if not (code.is_integer() and 0 <= code < 1 << 16):
        raise ValueError(f"{code:g} is not a character code")
    return int(code)


def _glyph(properties: _Properties, file: str, code: int) -> OutlineGlyph:
    em = as_numbers(_property(properties, "FIDUCIAL"), 2)
    if min(em) <= 0:
        raise ValueError("FIDUCIAL must be positive")
    dx, dy = _in_em(as_numbers(_property(properties, "WIDTH"), 2), em)
    if max(abs(dx), abs(dy)) > MAX_COORDINATE:
        raise ValueError(f"WIDTH is {max(abs(dx), abs(dy)):g} em")
    contours = [_contour(as_list(curve), em) for curve in _property(properties, "SPLINES")]
    return OutlineGlyph(oriented(contours, file, code), dx, dy)


def _contour(splines: list[Form], em: list[float]) -> Contour:
    steps: list[tuple[float, ...]] = []
    for spline in splines:
        parts = as_list(spline)
        if len(parts) < 4:
            raise ValueError("a spline lacks its knots, weights or derivatives")
        knots = [_in_em(as_numbers(knot, 2), em) for knot in as_list(parts[1])]
        derivatives = as_list(parts[3])
        if len(derivatives) != len(knots) - 1:
            raise ValueError(f"a spline of {len(knots)} knots has {len(derivatives)} lists of derivatives")
        if not steps or steps[-1][-2:] != knots[0]:
            steps.append(knots[0])
        for (x, y), end, derivative in zip(knots, knots[1:], derivatives, strict=False):
            x1, y1, x2, y2, x3, y3 = _in_em(as_numbers(derivative, 6), em)
            step = cubic_step(x, y, (x1, y1, x2 / 2, y2 / 2, x3 / 6, y3 / 6))
            # The knots are exact, while the derivatives were rounded for printing.
            steps.append(step[:-2] + end)
    return tuple(steps)


def _in_em(numbers: list[float], em: list[float]) -> tuple[float, ...]:
    return tuple(number / em[index % 2] for index, number in enumerate(numbers))
