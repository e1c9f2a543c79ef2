"""A font as its property list gives it, before it is checked and fitted into tables."""

from dataclasses import dataclass, field

from dvipdf.formats.tfm import UNITY
from dvipdf.formats.tfm_tables import NO_TAG, LigKernStep, Recipe
from dvipdf.formats.vf import LocalFont
from dvipdf.records import NamedTuple


class CharacterTag(NamedTuple):
    """A character's tag (TeX: The Program, §544).

    Depending on `kind`, `value` is the index of a lig/kern step, a larger character, or the index of a
    recipe.
    """

    kind: int = NO_TAG
    value: int = 0
    at: int | None = None


@dataclass
class Draft:
    """A font as its property list gives it.

    Dimensions are fix_words of design units. Fields named `..._at` are places in the source.
    """

    checksum: int | None = None
    design_size: int = 10 * UNITY
    design_units: int = UNITY
    coding_scheme: bytes = b"UNSPECIFIED"
    family: bytes = b"UNSPECIFIED"
    face: int = 0
    claims_seven_bit_safety: bool = False
    extra_header: dict[int, int] = field(default_factory=dict)
    params: dict[int, int] = field(default_factory=dict)

    # Width, height, depth and italic correction by code; a character exists if it has a width.
    dimensions: list[dict[int, int]] = field(default_factory=lambda: [{}, {}, {}, {}])
    # Every value ever given for each, with its place: one that was overridden still takes a table entry.
    dimensions_at: list[dict[int, int | None]] = field(default_factory=lambda: [{}, {}, {}, {}])
    tags: dict[int, CharacterTag] = field(default_factory=dict)
    recipes: list[Recipe] = field(default_factory=list)

    steps: list[LigKernStep] = field(default_factory=list)
    steps_at: dict[int, int] = field(default_factory=dict)
    steps_needed: int = 0  # labels and skips may point past the last step
    kerns: dict[int, int] = field(default_factory=dict)  # the index of each amount
    boundary_char: int | None = None
    boundary_label: int | None = None

    title: bytes = b""
    local_fonts: dict[int, LocalFont] = field(default_factory=dict)  # by the source's own numbers
    packets: dict[int, bytes] = field(default_factory=dict)
    units_are_in_use: bool = False

    def exists(self, code: int) -> bool:
        return code in self.dimensions[0]

    def add_character(self, code: int) -> None:
        if not self.exists(code):
            self.dimensions[0][code] = 0
            self.dimensions_at[0].setdefault(0, None)

    def tag(self, code: int) -> CharacterTag:
        return self.tags.get(code, CharacterTag())

    def relative(self, amount: int) -> int:
        """Turn design units into a fix_word of the design size."""
        if self.design_units == UNITY:
            return amount
        # Floating point, rounded away from zero, gives the bytes that TeX Live's programs give.
        exact = amount / self.design_units * UNITY
        return max(-0x7FFFFFFF, min(0x7FFFFFFF, int(exact + 0.5 if exact >= 0 else exact - 0.5)))
