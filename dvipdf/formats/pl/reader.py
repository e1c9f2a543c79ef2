"""Read the properties of a PL or VPL file into a draft."""

from dvipdf.formats.pl.draft import CharacterTag, Draft
from dvipdf.formats.pl.names import DIMENSIONS, LIGATURES, PARAMETER_NUMBERS, PIECES, describe_code
from dvipdf.formats.pl.syntax import ListProperty, Source
from dvipdf.formats.pl.values import Values
from dvipdf.formats.pl.virtual_reader import read_local_font, read_map, read_short_string
from dvipdf.formats.tfm import UNITY
from dvipdf.formats.tfm_tables import (
    EXT_TAG,
    KERN,
    LIG_TAG,
    LIST_TAG,
    NAMED_HEADER_WORDS,
    NO_TAG,
    STOP,
    LigKernStep,
    Recipe,
)
from dvipdf.hints import Final

MAX_HEADER_WORDS: Final = 250
MAX_PARAMETERS: Final = 254
MAX_STEPS: Final = 32510
MAX_KERNS: Final = 5000
MAX_RECIPES: Final = 256

_FONT_PROPERTIES: Final = (
    *("CHECKSUM", "DESIGNSIZE", "DESIGNUNITS", "CODINGSCHEME", "FAMILY", "FACE", "SEVENBITSAFEFLAG"),
    *("HEADER", "FONTDIMEN", "LIGTABLE", "BOUNDARYCHAR", "CHARACTER"),
)
_CHARACTER_PROPERTIES: Final = (*DIMENSIONS, "NEXTLARGER", "VARCHAR")
_STEP_PROPERTIES: Final = ("LABEL", "KRN", "STOP", "SKIP", *LIGATURES)
_TAG_NAMES: Final = {LIG_TAG: "LABEL", LIST_TAG: "NEXTLARGER", EXT_TAG: "VARCHAR"}


class PropertyListReader:
    """Fills a draft from the properties of one file."""

    def __init__(self, source: Source, virtual: bool) -> None:
        self._source = source
        self._problems = source.problems
        self._virtual = virtual
        self._draft = Draft()

    def read(self) -> Draft:
        names = _FONT_PROPERTIES + (("VTITLE", "MAPFONT") if self._virtual else ())
        where = "of the outer level" if self._virtual else "of a PL file's outer level"
        for item in self._source.properties(0, len(self._source.text), names, where):
            values = Values(self._source, item)
            self._font_property(item, values)
            values.finish()
        return self._draft

    def _font_property(self, item: ListProperty, values: Values) -> None:
        draft = self._draft
        match item.name:
            case "CHECKSUM":
                draft.checksum = values.four_bytes(self._virtual)
            case "DESIGNSIZE":
                if (size := values.real()) < UNITY:
                    values.abandon("the design size must be at least 1 point")
                else:
                    draft.design_size = size
            case "DESIGNUNITS":
                self._design_units(values)
            case "CODINGSCHEME":
                draft.coding_scheme = self._header_string(item, values, 39)
            case "FAMILY":
                draft.family = self._header_string(item, values, 19)
            case "FACE":
                draft.face = values.byte()
            case "SEVENBITSAFEFLAG":
                if (letter := values.peek()) in ("T", "F"):
                    draft.claims_seven_bit_safety = letter == "T"
                    values.skip_rest()
                else:
                    values.fail("expected TRUE or FALSE")
            case "HEADER":
                if NAMED_HEADER_WORDS <= (index := values.byte()) < MAX_HEADER_WORDS:
                    draft.extra_header[index] = values.four_bytes(self._virtual)
                else:
                    values.abandon(f"a HEADER index runs from {NAMED_HEADER_WORDS} to {MAX_HEADER_WORDS - 1}")
            case "FONTDIMEN":
                self._parameters(values)
            case "LIGTABLE":
                self._program(values)
            case "BOUNDARYCHAR":
                draft.boundary_char = values.byte()
            case "CHARACTER":
                self._character(values)
            case "VTITLE":
                draft.title = read_short_string(values)
            case "MAPFONT":
                read_local_font(draft, values)

    def _design_units(self, values: Values) -> None:
        units = values.real()
        if units <= 0:
            values.abandon("DESIGNUNITS must be positive")
        elif self._draft.units_are_in_use:
            values.abandon("DESIGNUNITS must come before any FONTAT, and any move or rule in a MAP")
        else:
            self._draft.design_units = units

    def _header_string(self, item: ListProperty, values: Values, longest: int) -> bytes:
        text = values.plain_string().upper()
        if len(text) > longest:
            self._problems.error(f"{item.name} is cut to {longest} characters", item.at)
        return text[:longest]

    def _parameters(self, parent: Values) -> None:
        for item, values in parent.properties(("PARAMETER", *PARAMETER_NUMBERS)):
            number = PARAMETER_NUMBERS.get(item.name) or values.byte()
            if 1 <= number <= MAX_PARAMETERS:
                self._draft.params[number] = values.real()
            else:
                values.abandon(f"a PARAMETER number runs from 1 to {MAX_PARAMETERS}")

    def _program(self, parent: Values) -> None:
        follows_step = False
        for item, values in parent.properties(_STEP_PROPERTIES):
            if item.name == "LABEL":
                self._label(item, values)
            elif item.name not in ("STOP", "SKIP"):
                self._step(item, values)
            elif follows_step:
                self._end_step(item, values)
            else:
                values.abandon(f"{item.name} must follow a LIG or KRN")
            follows_step = item.name not in ("LABEL", "STOP", "SKIP")

    def _label(self, item: ListProperty, values: Values) -> None:
        draft = self._draft
        if values.peek() == "B":
            draft.boundary_label = len(draft.steps)
            values.skip_rest()
        else:
            self._set_tag(values.byte(), CharacterTag(LIG_TAG, len(draft.steps), item.at))
        draft.steps_needed = max(draft.steps_needed, len(draft.steps) + 1)

    def _step(self, item: ListProperty, values: Values) -> None:
        draft = self._draft
        next_char = values.byte()
        if item.name == "KRN":
            amount = values.real()
            if amount not in draft.kerns and len(draft.kerns) == MAX_KERNS:
                values.abandon(f"a font may have at most {MAX_KERNS} different kerns")
                index = MAX_KERNS - 1
            else:
                index = draft.kerns.setdefault(amount, len(draft.kerns))
            step = LigKernStep(0, next_char, KERN + index // 256, index % 256)
        else:
            step = LigKernStep(0, next_char, LIGATURES[item.name], values.byte())
        if len(draft.steps) + 1 < MAX_STEPS:
            draft.steps_at[len(draft.steps)] = item.at
            draft.steps.append(step)
        else:
            values.abandon(f"a LIGTABLE must have fewer than {MAX_STEPS} steps")

    def _end_step(self, item: ListProperty, values: Values) -> None:
        draft = self._draft
        skip = STOP
        if item.name == "SKIP":
            skip = values.byte()
            if skip >= STOP or len(draft.steps) + skip >= MAX_STEPS:
                values.abandon(f"SKIP passes over at most {STOP - 1} steps, within the first {MAX_STEPS}")
                return
            draft.steps_needed = max(draft.steps_needed, len(draft.steps) + skip + 1)
        draft.steps[-1] = draft.steps[-1]._replace(skip=skip)

    def _character(self, parent: Values) -> None:
        draft = self._draft
        code = parent.byte()
        for item, values in parent.properties(_CHARACTER_PROPERTIES + (("MAP",) if self._virtual else ())):
            if item.name in DIMENSIONS:
                table = DIMENSIONS.index(item.name)
                amount = draft.dimensions[table][code] = values.real()
                draft.dimensions_at[table].setdefault(amount, item.at)
            elif item.name == "NEXTLARGER":
                self._set_tag(code, CharacterTag(LIST_TAG, values.byte(), item.at))
            elif item.name == "VARCHAR":
                self._recipe(code, item, values)
            else:
                draft.packets[code] = read_map(draft, item, values, self._problems)
        draft.add_character(code)

    def _recipe(self, code: int, item: ListProperty, parent: Values) -> None:
        recipes = self._draft.recipes
        if len(recipes) == MAX_RECIPES:
            parent.abandon(f"a font may have at most {MAX_RECIPES} VARCHAR recipes")
            return
        self._set_tag(code, CharacterTag(EXT_TAG, len(recipes), item.at))
        pieces = [0, 0, 0, 0]
        for piece, values in parent.properties(PIECES):
            pieces[PIECES.index(piece.name)] = values.byte()
        recipes.append(Recipe(*pieces))

    def _set_tag(self, code: int, tag: CharacterTag) -> None:
        earlier = self._draft.tag(code).kind
        if earlier != NO_TAG:
            message = f"{describe_code(code)} already has a {_TAG_NAMES[earlier]}, which this replaces"
            self._problems.error(message, tag.at)
        self._draft.tags[code] = tag
