"""Files from Alto disks and Interlisp, against the values that another decoder found in them."""

import json

import pytest

from dvipdf.errors import FormatError
from dvipdf.formats.xerox.detect import decode_xerox
from dvipdf.formats.xerox.lisp import read_forms
from dvipdf.formats.xerox.prepress import decode_index
from dvipdf.formats.xerox.words import Words
from tests.support.bitmaps import picture
from tests.support.tools import outside_files

HEADER_FIELDS = {"height", "baseline", "proportional", "max_width", "pointer_count"}
HEADER_FIELDS |= {"format_word", "min", "max", "ascent", "descent", "xoffset"}


def real_files(kind):
    folder = outside_files("xerox")
    expected = json.loads((folder / "expected.json").read_text())
    files = [
        ((folder / name).read_bytes(), facts) for name, facts in expected.items() if facts["format"] == kind
    ]
    assert files
    return files


def check_codes(codes, facts):
    assert (min(codes), max(codes), len(codes)) == (facts["first_code"], facts["last_code"], facts["glyphs"])


def check_segment(segment, facts):
    label = segment.label
    assert (label.family or None, label.face, label.micas, label.rotation) == tuple(
        facts[key] for key in ("family", "face", "size_micas", "rotation_minutes")
    )
    assert segment.codes == range(facts["bc"], facts["ec"] + 1)
    assert [round(10 * side) for side in label.resolution or ()] == facts.get("resolution", [])


def check_rasters(font, facts):
    check_codes(font.glyphs, facts)
    pixels = ["".join(picture(glyph)).count("#") for glyph in font.glyphs.values()]
    assert (len(pixels) - pixels.count(0), sum(pixels)) == (facts["glyphs_with_ink"], facts["ink_pixels"])
    samples = {int(code): sample for code, sample in facts.get("matrix_coded", {}).items()}
    samples |= {65: facts["A"]} if facts["A"] else {}
    samples |= {facts["sample"]["code"]: facts["sample"]} if "sample" in facts else {}
    assert (65 in font.glyphs) == (facts["A"] is not None)
    for code, sample in samples.items():
        glyph = font.glyphs[code]
        assert (glyph.dx, glyph.left, glyph.bottom, picture(glyph)) == tuple(
            sample[key] for key in ("advance", "x_offset", "y_offset", "rows")
        )
    assert all(font.header[key] == facts[key] for key in HEADER_FIELDS & facts.keys())
    assert not font.warnings


@pytest.mark.parametrize(
    ("kind", "name"), [("ac", "AC"), ("al", "AL"), ("strike", "PlainStrike"), ("ep", "EP")]
)
def test_raster_fonts_decode_whatever_they_are_called(kind, name):
    for data, facts in real_files(kind):
        [entry] = decode_xerox(data, "misleading.xh")
        assert entry.format == name
        check_rasters(entry.load(), facts)
        if kind == "ac":
            check_segment(decode_index(Words(data, "f")).segments[0], facts)


@pytest.mark.parametrize("kind", ["ac", "al", "strike", "ep", "sf"])
def test_a_cut_file_is_refused_and_never_taken_for_another_format(kind):
    for data, _ in real_files(kind):
        for tenths in range(10):
            with pytest.raises(FormatError, match=r"^cut: "):
                decode_xerox(data[: len(data) * tenths // 10], "cut")[0].load()


def test_the_whole_segments_of_a_cut_dictionary_stay_usable():
    [(data, facts)] = real_files("orbit5")
    entries, index = decode_xerox(data, "spruce"), decode_index(Words(data, "f"))
    assert (len(index.names), len(entries)) == (facts["names"], facts["index_entries"])
    assert [n for n, entry in enumerate(entries) if entry.whole] == [s["index"] for s in facts["segments"]]
    for segment in facts["segments"]:
        check_segment(index.segments[segment["index"]], segment)
        check_rasters(entries[segment["index"]].load(), segment)
    with pytest.raises(FormatError, match="spruce: byte 215040: file ends before"):
        entries[0].load()


def test_every_segment_of_the_width_files_decodes():
    for data, facts in real_files("widths"):
        index = decode_index(Words(data, "f"))
        assert (len(index.names), len(index.segments)) == (facts["names"], facts["index_entries"])
        for entry, segment, wanted in zip(
            decode_xerox(data, "f"), index.segments, facts["segments"], strict=True
        ):
            font = entry.load()
            check_segment(segment, wanted)
            check_codes(font.widths, wanted)
            assert (list(font.box), font.fixed) == (wanted["bbox"], (wanted["x_fixed"], wanted["y_fixed"]))
            assert font.widths.get(65, [None])[0] == wanted["A_advance"]


def test_spline_fonts_have_their_curves_and_knots():
    for data, facts in real_files("sf"):
        [entry] = decode_xerox(data, "f")
        glyphs, sample = entry.load().glyphs, facts["A"] or facts["sample"]
        check_codes(glyphs, facts)
        glyph = glyphs[sample.get("code", 65)]
        assert (entry.label.family, entry.label.style) == (sample["family"].upper(), sample["face"])
        assert glyph.dx == pytest.approx(sample["advance_em"], abs=1e-6)
        assert len(glyph.outline) == sample["closed_curves"]
        assert [len(contour) - 1 for contour in glyph.outline] == sample["cubic_pieces"]
        knots = [[round(n * sample["fiducial"][0]) for n in step[-2:]] for c in glyph.outline for step in c]
        xs, ys = zip(*knots, strict=True)
        assert (knots[0], [min(xs), min(ys), max(xs), max(ys)]) == (sample["first_knot"], sample["knot_bbox"])


def test_spline_fonts_parse_to_the_properties_that_an_outline_does_not_keep():
    for data, facts in real_files("sf"):
        sample = facts["A"] or facts["sample"]
        forms = [form for _, form in read_forms(data.decode("latin-1"), "f") if isinstance(form, list)]
        characters = [{name: values for name, *values in form} for form in forms]
        [found] = [each for each in characters if each["CHARACTER"] == [f"{sample.get('code', 65):o}Q"]]
        for key in ("width", "fiducial", "made_from"):
            assert found[key.upper().replace("_", "-")] == [str(value).upper() for value in sample[key]]
        assert [len(curve) for curve in found["SPLINES"]] == sample["splines"]
