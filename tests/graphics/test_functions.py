"""Functions and colour spaces, against the formulas and examples of ISO 32000-1 and the PLRM."""

import zlib

import pytest
from PIL import ImageCms
from pytest import approx

from dvipdf.errors import ContentError
from dvipdf.formats.pdf.objects import Shared, Stream
from dvipdf.graphics.color import CMYK, GRAY, RGB
from dvipdf.graphics.color.spaces import read_space
from dvipdf.graphics.functions import read_function

D65 = [0.9505, 1, 1.089]


def sampled(data, size, bits=8, outputs=1, **entries):
    common = {"FunctionType": 0, "Domain": [0, 1] * len(size), "Range": [0, 1] * outputs}
    return Stream({**common, "Size": size, "BitsPerSample": bits, **entries}, bytes.fromhex(data))


def ramp(start, end, **entries):
    return {"FunctionType": 2, "Domain": [0, 1], "C0": start, "C1": end, "N": 1, **entries}


def calculator(code, inputs=0, **entries):
    return Stream({"FunctionType": 4, "Domain": [-1, 1] * inputs, **entries}, code.encode())


def stitched(parts, bounds, encode):
    return {"FunctionType": 3, "Domain": [0, 1], "Functions": parts, "Bounds": bounds, "Encode": encode}


@pytest.mark.parametrize(
    ("function", "inputs", "wanted"),
    [
        (sampled("00ff33", [3]), [0.25], [0.5]),
        (sampled("00ff33", [3]), [7], [0.2]),
        (sampled("00ff33", [3], Encode=[2, 0]), [0], [0.2]),
        (sampled("00ff33", [3], Encode=[0, 9]), [0.5], [0.2]),
        (sampled("00ff", [2], Decode=[-1, 3]), [0.375], [0.5]),
        (sampled("00ff", [2], Decode=[-1, 3]), [1], [1]),
        (sampled("33", [1]), [0.7], [0.2]),
        (sampled("00ffff00", [2], outputs=2), [0.25], [0.25, 0.75]),
        (sampled("0033ff 6699cc", [3, 2]), [0.5, 0], [0.2]),
        (sampled("0033ff 6699cc", [3, 2]), [0.25, 0.5], [0.3]),
        (sampled("40", [2], 1), [0.3], [0.3]),
        (sampled("1b", [4], 2), [2 / 3], [2 / 3]),
        (sampled("03", [2], 4), [1], [0.2]),
        (sampled("fff333", [2], 12), [0.5], [0.6]),
        (sampled("ffff3333", [2], 16), [0.5], [0.6]),
        (sampled("ffffff333333", [2], 24), [0.5], [0.6]),
        (sampled("ffffffff33333333", [2], 32), [0.5], [0.6]),
        ({"FunctionType": 2, "Domain": [0, 1], "N": 2}, [0.5], [0.25]),
        (ramp([1, 0], [0, 2], N=0.5), [0.25], [0.5, 1]),
        (ramp([0], [1], N=-1, Domain=[1, 4]), [8], [0.25]),
        (Shared(ramp(Shared([0]), [4], Range=[0, 1])), [0.5], [1]),
        (stitched([ramp([0], [1]), ramp([2], [3])], [0.4], [0, 1, 1, 0]), [0.1], [0.25]),
        (stitched([ramp([0], [1]), ramp([2], [3])], [0.4], [0, 1, 1, 0]), [0.4], [3]),
        (stitched([ramp([0], [1]), ramp([2], [3])], [0.4], [0, 1, 1, 0]), [1], [2]),
        (stitched([ramp([0], [1]), ramp([2], [3])], [1], [0, 1, 0.5, 1]), [1], [2.5]),
        # The DoubleDot spot function, which is the example in 7.10.5.
        (calculator("{360 mul sin 2 div exch 360 mul sin 2 div add}", 2), [0.25, 1 / 12], [0.75]),
        (calculator("{3 mul % a comment }\n}", 1, Range=[0, 2]), [1], [2]),
    ],
)
def test_a_function_gives_the_standards_result(function, inputs, wanted):
    assert read_function(function)(inputs) == approx(wanted)


@pytest.mark.parametrize(
    ("code", "wanted"),
    [
        ("-5 2 idiv -5 3 mod 3 2 div 3 4 sub neg -3 abs", [-2, -2, 1.5, 1, 3]),
        ("6.5 round -6.5 round -4.8 truncate -4.8 floor -4.8 ceiling -47.8 cvi", [7, -6, -4, -5, -4, -47]),
        ("0 1 atan 1 0 atan -100 0 atan 4 4 atan 180 cos", [0, 90, 270, 45, -1]),
        ("9 .5 exp -9 -1 exp 100 log 1 ln 16 sqrt 1e1 cvr", [3, -1 / 9, 2, 0, 4, 10]),
        ("7 3 bitshift 142 -3 bitshift 52 not 52 7 and 17 5 or 12 3 xor", [56, 17, -53, 4, 21, 15]),
        ("1 2 3 3 -1 roll", [2, 3, 1]),
        ("1 2 3 3 1 roll", [3, 1, 2]),
        ("1 2 3 2 copy 0 copy 4 index dup pop exch", [1, 2, 3, 2, 1, 3]),
        ("3 4 lt{1}{2}ifelse 4.0 4 ne{5}if true false or not{6}{4 4 ge{7}if}ifelse", [1, 7]),
    ],
)
def test_calculator_operators_follow_the_plrm(code, wanted):
    assert read_function(calculator("{pop " + code + "}", 1))([0]) == approx(wanted)


LOOP = stitched([], [], [0, 1])
LOOP["Functions"].append(LOOP)
BAD_CODE = ["{pop pop}", "{0 div}", "{show}", "{1", "1", "{true}", "{{1}if}", "{-1 index}", "{-1 sqrt}"]
BAD_CODE += [
    "{true{dup true exch if}dup if}",
    "{" * 999,
    "{" + "".join(f"{2**n} copy " for n in range(40)) + "}",
]


@pytest.mark.parametrize(
    "function",
    [
        *(None, LOOP, sampled("00", [2]), sampled("0000", [2], 7), sampled("00000000", [2, 2])),
        *(ramp([0], [1, 1]), ramp([0], [1], N=-1), stitched([ramp([0], [1])] * 2, [0.5], [0, 1])),
        *[calculator(code, 1) for code in BAD_CODE],
    ],
)
def test_a_bad_function_is_a_content_error(function):
    with pytest.raises(ContentError):
        read_function(function)([0])


SPOT = ["Separation", "A", "DeviceCMYK", calculator("{dup .84 mul exch 0 exch dup .44 mul exch .21 mul}", 1)]
LAB = ["Lab", {"WhitePoint": D65, "Range": [-128, 127] * 2}]
SRGB = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
PRIMARIES = [0.4124, 0.2126, 0.0193, 0.3576, 0.7152, 0.1192, 0.1805, 0.0722, 0.9505]
TABLE = Stream({"Filter": "FlateDecode"}, zlib.compress(bytes.fromhex("000000 ff3366")))


@pytest.mark.parametrize(
    ("definition", "values", "space", "wanted"),
    [
        ("DeviceGray", [2], GRAY, [1]),
        (["DeviceRGB"], [0.1, 0.2, 0.3], RGB, [0.1, 0.2, 0.3]),
        (SPOT, [0.5], CMYK, [0.42, 0, 0.22, 0.105]),
        (["DeviceN", ["A", "B"], "DeviceGray", calculator("{mul}", 2)], [0.5, 0.4], GRAY, [0.2]),
        (["Indexed", "DeviceRGB", 1, TABLE], [9], RGB, [1, 0.2, 0.4]),
        (["Indexed", SPOT, 0, b"\xff"], [0], CMYK, [0.84, 0, 0.44, 0.21]),
        (["Indexed", LAB, 0, b"\xff\x80\x80"], [0], RGB, [1, 1, 1]),
        (LAB, [54.29, 80.8, 69.89], RGB, [1, 0, 0]),
        # sRGB encodes a luminance of 0.5 as 0.735, and one of 0.2 as 0.485.
        (["CalGray", {"WhitePoint": D65}], [0.5], GRAY, [0.735]),
        (["CalRGB", {"WhitePoint": D65, "Matrix": PRIMARIES}], [0.5, 0.2, 1], RGB, [0.735, 0.485, 1]),
        (["ICCBased", Stream({"N": 3}, SRGB)], [0.1, 0.2, 0.3], RGB, [0.1, 0.2, 0.3]),
        (["ICCBased", Stream({"N": 4}, b"")], [0, 0, 0, 1], CMYK, [0, 0, 0, 1]),
    ],
)
def test_a_colour_becomes_a_device_colour(definition, values, space, wanted):
    color = read_space(definition).device_color(values)
    assert color.space is space and list(color.values) == approx(wanted, abs=0.006)


def test_a_rough_conversion_runs_only_exponential_tint_transforms():
    assert read_space(SPOT).device_color([0.25], rough=True).values == (0.75,)
    simple = ["Separation", "A", "DeviceRGB", ramp([1, 1, 1], [1, 0, 0])]
    assert read_space(simple).device_color([0.25], rough=True).values == (1, 0.75, 0.75)


@pytest.mark.parametrize(
    "definition",
    [
        *(None, "Pattern", "DeviceRGB", ["Separation", "A"], ["ICCBased", Stream({"N": 1}, b"damaged")]),
        ["Separation", "A", "DeviceRGB", ramp([0], [1])],
    ],
)
def test_a_bad_space_or_colour_is_a_content_error(definition):
    with pytest.raises(ContentError):
        read_space(definition).device_color([0.5])


@pytest.mark.parametrize(
    ("definition", "initial"),
    [  # ISO 32000-1, table 74, at the operator CS.
        ("DeviceRGB", [0, 0, 0]),
        (["DeviceCMYK"], [0, 0, 0, 1]),
        (["ICCBased", Stream({"N": 4}, b"")], [0, 0, 0, 0]),
        (["Indexed", SPOT, 0, b"\xff"], [0]),
        (["DeviceN", ["A", "B"], "DeviceGray", calculator("{mul}", 2)], [1, 1]),
    ],
)
def test_a_space_knows_its_initial_colour(definition, initial):
    assert read_space(definition).initial_values() == initial


def test_a_rebuilt_space_keeps_the_references_of_its_other_parts():
    tints, profiled = Shared(ramp([1, 1, 1], [1, 0, 0])), read_space(["ICCBased", Stream({"N": 3}, SRGB)])
    space = read_space(["Pattern", ["Indexed", Shared(["Separation", "A", "DeviceRGB", tints]), 0, b"\xff"]])
    assert space.rebuilt(lambda inner: inner) is space
    changed = space.rebuilt(lambda inner: profiled if inner is RGB else inner)
    ink = ["Separation", "A", profiled.definition, tints]
    assert changed.definition == ["Pattern", ["Indexed", ink, 0, b"\xff"]]
    assert (changed.process, changed.device, changed.base.base.inks) == (profiled, RGB, ["A"])


def test_a_space_that_contains_itself_is_refused():
    itself = Shared()
    itself.value = ["Indexed", itself, 0, b"\0"]
    with pytest.raises(ContentError, match="nest more than 8 deep"):
        read_space(itself)
