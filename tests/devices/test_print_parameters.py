"""What a graphics state dictionary tells a printer comes out in the PDF as it was given."""

import io

import pikepdf
import pytest

from tests.support.dvi import Converted, dvi, special

BOX = "pdf:content 0 0 9 9 re f"


def states(folder, *specials):
    """The entries in force at each fill, by the rules of ISO 32000-1, table 58."""
    output = Converted(folder, dvi(b"".join(map(special, specials))))
    assert output.warnings == []
    found = []

    def walk(owner, current):
        for operands, operator in pikepdf.parse_content_stream(owner):
            if str(operator) == "gs":
                entries = {key[1:]: entry for key, entry in owner.Resources.ExtGState[operands[0]].items()}
                current.update({"op": entries["OP"], **entries} if "OP" in entries else entries)
            elif str(operator) == "Do":
                walk(owner.Resources.XObject[operands[0]], dict(current))
            elif str(operator) == "f":
                found.append(
                    {
                        key: e.FunctionType if isinstance(e, pikepdf.Dictionary) else e
                        for key, e in current.items()
                    }
                )

    with pikepdf.open(io.BytesIO(output.data)) as pdf:
        walk(pdf.pages[0], {})
    return found


@pytest.mark.parametrize(
    ("given", "inside", "after"),
    [
        ("/OP true/op false/OPM 0", {"OP": True, "op": False, "OPM": 0}, {"OP": False, "op": False}),
        ("/OP true", {"OP": True, "op": True, "OPM": None}, {"OP": False, "op": False}),
        ("/op true/OPM 1", {"OP": None, "op": True, "OPM": 1}, {"op": False, "OPM": 0}),
        ("/RI/Saturation/SA true", {"RI": "/Saturation", "SA": True}, {"RI": "/RelativeColorimetric"}),
        ("/TR<</FunctionType 2/Domain[0 1]/N 2>>", {"TR": 2}, {"TR2": "/Default"}),
    ],
)
def test_entries_hold_until_their_state_ends(tmp_path, given, inside, after):
    found = states(tmp_path, f"pdf:bxgstate <<{given}>>", BOX, "pdf:exgstate", BOX)
    for state, wanted in zip(found, (inside, after), strict=True):
        assert {key: state.get(key) for key in wanted} == wanted


def test_the_operators_for_intent_and_flatness(tmp_path):
    assert states(tmp_path, "pdf:content /Perceptual ri 3 i 0 0 9 9 re f") == [{"RI": "/Perceptual", "FL": 3}]


def test_a_form_inherits_overprint_unless_it_sets_its_own(tmp_path):
    own = "/Subtype/Form/BBox[0 0 9 9]/Resources<</ExtGState<</H<</ca .5>>/K<</OP false>>>>>>"
    found = states(
        tmp_path,
        f"pdf:stream @f (/H gs 0 0 9 9 re f /K gs 0 0 9 9 re f) <<{own}>>",
        "pdf:put @resources <</XObject<</F @f>>/ExtGState<</O<</OP true>>>>>>",
        "pdf:content /O gs /F Do",
    )
    assert [state["op"] for state in found] == [True, False]


def test_an_image_keeps_its_intent(tmp_path):
    entries = "/Subtype/Image/Width 1/Height 1/BitsPerComponent 8/ColorSpace/DeviceGray/Intent/Saturation"
    specials = (
        f"pdf:stream @i <00> <<{entries}>>",
        "pdf:put @resources <</XObject<</I @i>>>>",
        "pdf:content /I Do",
    )
    with pikepdf.open(io.BytesIO(Converted(tmp_path, dvi(b"".join(map(special, specials)))).data)) as pdf:
        assert {image.Intent for _, image in pdf.pages[0].Resources.XObject.items()} == {"/Saturation"}


@pytest.mark.parametrize(("given", "words"), [("/OP 1", "OP, op has"), ("/Font[null 9]", "Font has")])
def test_an_entry_that_cannot_be_kept_is_warned_of(tmp_path, given, words):
    (warning,) = Converted(
        tmp_path, dvi(special(f"pdf:bxgstate <<{given}>>") + special("pdf:exgstate"))
    ).warnings
    assert words in warning
