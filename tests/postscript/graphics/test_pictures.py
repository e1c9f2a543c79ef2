"""Each scene must look as it does when Ghostscript makes the PDF."""

import pytest

from tests.support.painting import rendered_pairs, stray_pixels

STAR = "50 90 moveto 26 17 lineto 88 62 lineto 12 62 lineto 74 17 lineto closepath"
ZIGZAG = "15 20 moveto 35 80 lineto 55 25 lineto 60 70 90 90 85 30 curveto"
FRAME = "10 10 translate 80 80 scale"
WASH = "1 .8 .3 setrgbcolor 0 0 100 50 rectfill 0 0 .7 setrgbcolor"
SPOT = "[/Separation /Gold /DeviceCMYK {dup dup mul exch dup .4 mul exch 0}]"
TWO_INKS = "[/DeviceN [/Teal /Rust] /DeviceRGB {1 exch sub exch 1 exch sub exch .5}]"
WHITE = "/WhitePoint [.9505 1 1.089]"
PRIMARIES = "/MatrixLMN [.4124 .2126 .0193 .3576 .7152 .1192 .1805 .0722 .9505]"
LINEAR_RGB = f"[/CIEBasedABC << {WHITE} {PRIMARIES} >>]"
GAMMA_RGB = f"[/CIEBasedABC << {WHITE} {PRIMARIES} /DecodeLMN [{{2.2 exp}} dup dup] >>]"
RAMP = "<< /FunctionType 2 /Domain [0 1] /C0 [1 0 0] /C1 [0 .5 1] /N 1 >>"
AXIAL = (
    f"<< /ShadingType 2 /ColorSpace /DeviceRGB /Coords [20 20 80 60] /Function {RAMP} /Extend [true false] >>"
)
COLOURS = "<ff0000 00ff00 0000ff 808020>"
EDGE = "10 10 0 40 20 60 10 90 40 99 60 80 90 90 99 60 80 40 90 10 60 0 40 20"
CORNERS = "1 0 0 0 1 0 0 0 1 1 1 0"
DISCS = "1 0 0 setrgbcolor 40 50 25 0 360 arc fill 0 0 1 setrgbcolor 60 50 25 0 360 arc fill"


def image(decode, source, bits=8, more="/ImageType 1", side=2):
    size = f"/Width {side} /Height {side} /ImageMatrix [{side} 0 0 -{side} 0 {side}]"
    data = f"/DataSource {source}" if source else ""
    return f"<< {more} {size} /BitsPerComponent {bits} /Decode [{decode}] {data} >>"


def masked(interleave, data, mask):
    parts = f"/InterleaveType {interleave} /DataDict {data} /MaskDict {mask}"
    return f"{WASH} {FRAME} << /ImageType 3 {parts} >> image"


def tile(paint_type, paint):
    cell = "/TilingType 1 /BBox [0 0 20 20] /XStep 20 /YStep 20"
    return f"<< /PatternType 1 /PaintType {paint_type} {cell} /PaintProc {{pop {paint}}} >>"


def mesh(kind, source, more=""):
    return f"<< /ShadingType {kind} /ColorSpace /DeviceRGB /DataSource {source} {more} >> shfill"


RGB = "0 1 0 1 0 1"
SCENES = {
    "winding": f"{STAR} fill",
    "even-odd": f"{STAR} eofill",
    "dashes": f"{ZIGZAG} 5 setlinewidth 1 setlinecap [9 8 0 8] 3 setdash stroke",
    "skewed pen": f"{ZIGZAG} 30 rotate 6 2 scale stroke",
    "mitred outline": f"{ZIGZAG} 9 setlinewidth 2 setlinecap strokepath fill",
    "round outline": f"{ZIGZAG} 12 setlinewidth 1 setlinecap 1 setlinejoin strokepath fill",
    "dashed outline": f"{STAR} 4 setlinewidth 2 setlinejoin [15 6] 0 setdash strokepath fill",
    "wide circle outline": "50 50 12 0 360 arc closepath 40 setlinewidth strokepath fill",
    "rectangles": "[10 10 50 50 80 80 -50 -50] rectfill 70 10 20 10 [4 0 0 1 0 0] rectstroke",
    "clips": f"{STAR} eoclip newpath 30 0 70 70 rectclip .5 setgray clippath fill",
    "user path": "{0 0 99 99 setbbox 50 50 30 0 270 arc closepath} dup .7 setgray ufill 0 setgray ustroke",
    "hidden": f"gsave nulldevice 10 10 scale {STAR} fill grestore 0 0 30 30 rectfill",
    "spot colour": f"{SPOT} setcolorspace .6 setcolor {STAR} fill",
    "two inks": f"{TWO_INKS} setcolorspace .2 .9 setcolor {STAR} fill",
    "custom colour": f".1 .8 .5 0 (Rose) findcmykcustomcolor .7 setcustomcolor {STAR} fill",
    "all inks": f".4 setseparationgray {STAR} fill",
    "some inks": f"-1 .8 -1 .3 setcmykoverprint {STAR} fill",
    "custom colour image": f"{FRAME} 2 1 8 [2 0 0 1 0 0] <20a0> .1 .8 .5 0 (Rose) findcmykcustomcolor "
    "customcolorimage",
    "indexed by procedure": f"[/Indexed /DeviceRGB 9 {{9 div dup 0}}] setcolorspace 6 setcolor {STAR} fill",
    "calibrated colour": f"{GAMMA_RGB} setcolorspace .8 .4 .2 setcolor {STAR} fill",
    "transfer": f"{{dup mul}} settransfer .7 .5 .9 setrgbcolor {STAR} fill",
    "gray image": f"{FRAME} 3 2 4 [3 0 0 2 0 0] <05a0 fc30> image",
    "turned image": f"50 5 translate 45 rotate 60 60 scale 2 2 8 [2 0 0 -2 0 2] {COLOURS} false 3 colorimage",
    "inline data": f"{FRAME} 2 2 8 [2 0 0 2 0 0] {{currentfile (.) readhexstring pop}} image 00 55 aa 33",
    "repeated string": f"{FRAME} 3 3 8 [3 0 0 3 0 0] <20c0> image",
    "planes": f"{FRAME} 2 2 2 [2 0 0 2 0 0] {{<c040>}} {{<3080>}} {{<00f0>}} {{<0010>}} true 4 colorimage",
    "twelve bits": f"{FRAME} 3 1 12 [3 0 0 1 0 0] <000 800 c00 0> image",
    "stencil": f"{WASH} {FRAME} 4 2 true [4 0 0 2 0 0] <a0 50> imagemask",
    "stencil of zeros": f"{WASH} {FRAME} {image('0 1', '<80 c0>', 1)} imagemask",
    "decode": f"/DeviceRGB setcolorspace {FRAME} {image('1 0 0 .5 0 1', COLOURS)} image",
    "filtered": f"{FRAME} {image('0 1', 'currentfile /ASCIIHexDecode filter')} image 00 55 aa 33>",
    "indexed image": f"[/Indexed /DeviceRGB 3 {COLOURS}] setcolorspace {FRAME} "
    f"{image('0 3', '<d0 20>', 2)} image",
    "spot image": f"{SPOT} setcolorspace {FRAME} {image('0 1', '<2060a0ff>')} image",
    "calibrated image": f"{LINEAR_RGB} setcolorspace {FRAME} "
    f"{image(RGB, '<804020 208040 402080 808080>')} image",
    "negative image": f"{{1 exch sub}} settransfer {FRAME} 2 2 4 [2 0 0 2 0 0] <f5 a3> image",
    "colour key": f"{WASH} {FRAME} {image(RGB, COLOURS, more='/ImageType 4 /MaskColor [0 0 255]')} image",
    "mask by sample": masked(1, image(RGB, "<00ff0000 ff00ff00 ff0000ff 00808020>"), image("0 1", "")),
    "mask by row": masked(2, image(RGB, "<40 ff0000 00ff00 80 0000ff 808020>"), image("1 0", "", 1)),
    "separate mask": masked(3, image(RGB, COLOURS), image("0 1", "<90 60 30 c0>", 1, side=4)),
    "coloured tiles": f"{tile(1, '1 0 0 setrgbcolor 2 2 12 8 rectfill')} matrix makepattern "
    f"setpattern {STAR} fill",
    "uncoloured tiles": f"0 .5 0 setrgbcolor 0 0 1 {tile(2, '2 2 12 8 rectfill')} "
    f"[1.5 0 0 .5 3 3] makepattern 20 rotate setpattern {STAR} fill",
    "shading pattern": f"<< /PatternType 2 /Shading {AXIAL} >> matrix makepattern setpattern {STAR} fill",
    "form": "/f << /FormType 1 /BBox [0 0 20 20] /Matrix [1 0 0 2 0 0] "
    "/PaintProc {pop 10 10 12 0 360 arc fill} >> def "
    "f execform 30 10 translate f execform 40 0 translate 30 rotate f execform",
    "function shading": "<< /ShadingType 1 /ColorSpace /DeviceRGB /Matrix [80 0 0 80 10 10] "
    "/Function << /FunctionType 0 "
    f"/Domain [0 1 0 1] /Range [{RGB}] /Size [2 2] /BitsPerSample 8 /DataSource {COLOURS} >> >> shfill",
    "axial shading": f"{AXIAL} shfill",
    "radial shading": "<< /ShadingType 3 /ColorSpace /DeviceRGB /Coords [40 40 5 50 50 40] "
    "/Function << /FunctionType 3 "
    f"/Domain [0 1] /Bounds [.3] /Encode [0 1 1 0] /Functions [{RAMP} dup] >> >> shfill",
    "triangles": mesh(4, "[0 10 10 1 0 0  0 90 10 0 1 0  0 40 60 0 0 1  1 90 90 1 1 0]"),
    "triangles by function": mesh(4, "[0 10 10 0  0 90 10 .5  0 40 90 1]", f"/Function {RAMP}"),
    "binary triangles": mesh(
        4,
        "<00 1010 ff0000 00 f010 00ff00 00 80f0 0000ff>",
        f"/BitsPerFlag 8 /BitsPerCoordinate 8 /BitsPerComponent 8 /Decode [0 100 0 100 {RGB}]",
    ),
    "lattice": mesh(5, "[10 10 1 0 0  90 20 0 1 0  20 90 0 0 1  80 80 1 1 0]", "/VerticesPerRow 2"),
    "coons patch": mesh(6, f"[0 {EDGE} {CORNERS}]"),
    "tensor patch": mesh(7, f"[0 {EDGE} 30 30 30 70 70 70 70 30 {CORNERS}]"),
    "opacity": f".5 .setfillconstantalpha {DISCS}",
    "blend mode": f"{WASH} /Multiply .setblendmode {DISCS}",
    "group": ".5 .setfillconstantalpha << /Isolated true >> 0 0 100 100 "
    f".begintransparencygroup 1 .setfillconstantalpha {DISCS} .endtransparencygroup",
    "soft mask": "true << /Subtype /Luminosity >> 0 0 100 100 "
    ".begintransparencymaskgroup "
    f".6 setgray {STAR} fill 0 .endtransparencymask {DISCS}",
}


@pytest.fixture(scope="module")
def pairs(tmp_path_factory):
    return rendered_pairs(SCENES, tmp_path_factory.mktemp("pictures"))


@pytest.mark.parametrize("name", SCENES)
def test_a_scene_looks_as_in_ghostscript(name, pairs):
    ours, theirs = pairs[name]
    assert sum(theirs.convert("L").histogram()[:240]) > 1000
    assert stray_pixels(ours, theirs) <= 10
