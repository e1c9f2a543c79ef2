"""What reaches the device, where a picture could not tell."""

import io

import pikepdf
import pytest
from PIL import Image, ImageCms

from dvipdf.graphics.color import CMYK, GRAY, RGB
from dvipdf.graphics.operations import FillPath, PaintForm
from tests.support.painting import interpret, operations_of, pdf_of, stack_of

BOX = "0 0 9 9 rectfill"
SPOT = "[/Separation (Gold 871) /DeviceCMYK {0 exch dup .5 mul 0}] setcolorspace"
FORM = "/f << /FormType 1 /BBox [0 0 9 9] /Matrix [1 0 0 1 0 0] /PaintProc {pop 0 0 9 9 rectfill} >> def"
LINEAR = (
    "[/CIEBasedABC << /WhitePoint [.9505 1 1.089] "
    "/MatrixLMN [.4124 .2126 .0193 .3576 .7152 .1192 .1805 .0722 .9505] >>] setcolorspace"
)


def states(code):
    return [operation.state for operation in operations_of(code)]


def only_image(code):
    ((image, _, _),) = operations_of(code)
    return image


def rgb_image(width, height, source):
    size = f"/Width {width} /Height {height} /ImageMatrix [1 0 0 1 0 0] /BitsPerComponent 8"
    return f"<< /ImageType 1 {size} /Decode [0 1 0 1 0 1] /DataSource {source} >> image"


def jpeg(size):
    out = io.BytesIO()
    Image.new("RGB", size, (200, 100, 50)).save(out, "JPEG", quality=100)
    return out.getvalue()


def test_process_colours_stay_cmyk_and_keep_their_overprint():
    (state,) = states(f".125 .25 .5 .75 setcmykcolor true setoverprint {BOX}")
    assert (state.fill.space, state.fill.values, state.overprint) == (CMYK, (0.125, 0.25, 0.5, 0.75), True)


def test_a_spot_colour_keeps_its_name_and_is_defined_once():
    first, second = states(f"{SPOT} .5 setcolor {BOX} {SPOT} {BOX}")
    line = {"FunctionType": 2, "Domain": [0, 1], "C0": (0, 0, 0, 0), "C1": (0, 1, 0.5, 0), "N": 1}
    assert first.fill.space.definition == ["Separation", "Gold 871", "DeviceCMYK", line]
    assert (first.fill.values, first.fill.alternate.values) == ((0.5,), (0, 0.5, 0.25, 0))
    assert second.fill.space is first.fill.space


def test_a_colour_that_a_special_set_is_the_current_colour():
    vm = interpret(SPOT)
    vm.graphics.surface.state.set_color(states(f"1 0 0 setrgbcolor {BOX}")[0].fill)
    vm.run_text(b"currentcolor currentcolorspace 0 get")
    assert vm.stack == [1, 0, 0, "DeviceRGB"]


def test_transfer_functions_see_ink_as_light():
    # PLRM 3rd ed., section 7.3: they are always specified as if the components were additive.
    (state,) = states(f"{{dup mul}} settransfer .5 0 1 0 setcmykcolor {BOX}")
    assert state.fill.values == pytest.approx((0.75, 0, 1, 0), abs=0.001)


def test_a_calibrated_colour_becomes_srgb():
    # IEC 61966-2-1 encodes half the light as 0.7354.
    assert stack_of(f"{LINEAR} .5 0 1 setcolor currentrgbcolor") == pytest.approx([0.7354, 0, 1], abs=0.004)


def test_a_calibrated_image_keeps_its_samples_under_a_profile_that_littlecms_reads():
    image = only_image(f"{LINEAR} {rgb_image(1, 1, '<8040c0>')}")
    profile = ImageCms.ImageCmsProfile(io.BytesIO(image.space.definition[1].data))
    shown = ImageCms.profileToProfile(
        Image.frombytes("RGB", (1, 1), image.data), profile, ImageCms.createProfile("sRGB")
    )
    assert image.data == b"\x80\x40\xc0"
    assert shown.getpixel((0, 0)) == pytest.approx((188, 137, 225), abs=2)


def test_a_table_is_interpolated_in_a_space_of_three_stages():
    corners = "[<000000 0000ff 00ff00 00ffff> <ff0000 ff00ff ffff00 ffffff>]"
    space = LINEAR.replace("CIEBasedABC <<", f"CIEBasedDEF << /Table [2 2 2 {corners}]")
    assert stack_of(f"{space} .5 0 1 setcolor currentrgbcolor") == pytest.approx([0.7354, 0, 1], abs=0.004)


def test_jpeg_data_pass_through_and_the_program_goes_on_after_them():
    data = jpeg((16, 8))
    code = f"/DeviceRGB setcolorspace {rgb_image(16, 8, 'currentfile /DCTDecode filter')} ".encode()
    (image, _, _), after = operations_of(code + data + b" " + BOX.encode())
    assert (image.filter, image.data, image.space, type(after)) == ("DCTDecode", data, RGB, FillPath)


def test_jpeg_data_of_another_shape_are_decoded():
    image = only_image(
        f"/DeviceRGB setcolorspace {rgb_image(8, 16, f'<{jpeg((16, 8)).hex()}> /DCTDecode filter')}"
    )
    assert image.filter is None
    assert list(image.data) == pytest.approx([200, 100, 50] * 128, abs=2)


def test_an_image_whose_data_end_early_keeps_its_whole_rows_in_place():
    ((image, matrix, _),) = operations_of("2 4 8 [1 0 0 -1 0 4] (6162636465>) /ASCIIHexDecode filter image")
    assert (image.space, image.data, matrix) == (GRAY, b"abcd", (2, 0, 0, 2, 0, 2))


def test_indexes_of_twelve_bits_reach_past_256_colours():
    space = "[/Indexed /DeviceGray 4095 {4095 div}] setcolorspace"
    entries = "/Width 2 /Height 1 /ImageMatrix [1 0 0 1 0 0] /BitsPerComponent 12 /Decode [0 4095]"
    assert only_image(f"{space} << /ImageType 1 {entries} /DataSource <333fff> >> image").data == b"\x33\xff"


def test_a_form_is_stored_once_for_each_colour_that_it_inherits():
    code = f"{FORM} f execform 20 0 translate f execform .5 setgray f execform"
    (first, _, _), (second, move, _), (third, _, _) = operations_of(code)
    assert first is second
    assert move == (1, 0, 0, 1, 20, 0)
    assert next(iter(third)).state.fill.values == (0.5,)
    with pikepdf.open(io.BytesIO(pdf_of([code]))) as pdf:
        assert len(pdf.pages[0].Resources.XObject) == 2


@pytest.mark.parametrize(("tiling", "step"), [(1, (6.3, 6.4)), (2, (6.3304, 6.3864))])
def test_tiles_of_constant_spacing_lie_on_whole_pixels(tiling, step):
    # The steps are those in Ghostscript's PDF.
    cell = f"/PatternType 1 /PaintType 1 /TilingType {tiling} /BBox [0 0 8 8] /XStep 8 /YStep 8"
    (state,) = states(f"<< {cell} /PaintProc {{pop}} >> [.7913 0 0 .7983 0 0] makepattern setpattern {BOX}")
    assert state.fill.pattern.step == pytest.approx(step, abs=0.001)


def test_a_painted_path_does_not_grow_with_the_current_one():
    (path, _, _), _ = operations_of("0 0 moveto 9 0 lineto 9 9 lineto gsave fill grestore 0 9 lineto stroke")
    assert path.points == [0, 0, 9, 0, 9, 9]


def test_a_figure_cannot_get_out_of_its_matrix_and_clip():
    vm = interpret("gsave 10 20 translate 0 0 30 30 rectclip")
    state = vm.graphics.surface.state.copy()
    token = vm.graphics.begin_figure()
    vm.run_text(f"grestore grestore grestoreall initgraphics initmatrix initclip erasepage {BOX}".encode())
    vm.graphics.restore(token)
    ((_, _, painted),) = vm.graphics.surface.painter
    assert (painted.ctm, painted.clip) == (state.ctm, state.clip)


def test_a_scaled_figure_learns_the_true_resolution_but_cannot_move_by_it():
    vm = interpret("10 20 translate 3 3 scale")
    vm.graphics.begin_figure()
    vm.run_text(b"72 0 matrix defaultmatrix dtransform 5 5 scale matrix defaultmatrix setmatrix")
    assert (vm.stack, vm.graphics.surface.state.ctm) == ([720, 0], (3, 0, 0, 3, 10, 20))


def test_only_the_page_may_ask_for_another_page_device():
    vm, asked = interpret(""), []
    vm.graphics.on_page_device = lambda request: asked.append(request.entries["PageSize"].numbers())
    vm.run_text(b"<< /PageSize [10 20] >> setpagedevice")
    vm.graphics.begin_figure()
    vm.run_text(b"<< /PageSize [30 40] >> setpagedevice")
    assert asked == [[10, 20]]


@pytest.mark.parametrize("ending", ["", "restore"])
def test_a_group_left_open_is_still_painted(ending):
    (form,) = operations_of(f"save <<>> 0 0 50 50 .begintransparencygroup {BOX} {ending}")
    assert (type(form), list(map(type, form.drawing))) == (PaintForm, [FillPath])


def test_restore_brings_back_the_device():
    assert len(operations_of(f"save nulldevice {BOX} restore {BOX}")) == 1


def test_boxes_clipped_to_in_turn_do_not_nest():
    (state,) = states(f"1 1 50 {{dup 99 99 rectclip}} for {BOX}")
    assert (state.clip.outer, state.clip.path.control_box()) == (None, (50, 50, 100, 100))
