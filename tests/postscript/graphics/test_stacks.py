"""Each snippet must leave the stack, or raise the error, that it does in Ghostscript."""

import pytest

from tests.support.painting import ghostscript_stacks, stack_of

SEGMENTS = "{/m} {/l} {/c} {/z} pathforall"
SQUARE = "0 0 moveto 40 0 lineto 40 40 lineto 0 40 lineto closepath"
RING = f"{SQUARE} 10 10 moveto 30 10 lineto 30 30 lineto 10 30 lineto closepath"
USER_PATH = "{0 0 50 50 setbbox 5 5 moveto 40 0 rlineto 45 45 lineto closepath}"
SPOT = "[/Separation /Gold /DeviceCMYK {dup .2 mul exch dup .4 mul exch 0}]"
TILE = "<< /PatternType 1 /PaintType 2 /TilingType 1 /BBox [0 0 5 5] /XStep 5 /YStep 5 /PaintProc {pop} >>"

SNIPPETS = [
    "matrix currentmatrix",
    "3 4 scale matrix defaultmatrix",
    "10 20 translate 30 rotate 2 3 scale matrix currentmatrix",
    "[1 2 3 4 5 6] concat 7 8 transform 7 8 dtransform 7 8 itransform 7 8 idtransform",
    "1 2 matrix translate 3 4 matrix scale 90 matrix rotate",
    "[1 2 3 4 5 6] [6 5 4 3 2 1] matrix concatmatrix [1 2 3 4 5 6] matrix invertmatrix",
    "7 8 [1 2 3 4 5 6] transform 7 8 [1 2 3 4 5 6] idtransform 6 array identmatrix",
    "[2 0 0 2 5 5] setmatrix 1 1 transform initmatrix 1 1 transform",
    "[1 2 2 4 0 0] matrix invertmatrix",
    "[1 2 3] concat",
    "(x) 1 moveto",
    "1 scale",
    "0 0 moveto 0 0 scale currentpoint",
    "currentpoint",
    "1 1 lineto",
    "1 1 rmoveto",
    "1 2 3 4 5 6 curveto",
    "pathbbox",
    "10 10 moveto 2 4 scale currentpoint",
    "37 rotate 3 7 scale 64 32 moveto currentpoint round cvi exch round cvi",
    f"1 1 moveto 2 2 moveto 3 0 rlineto 1 2 3 4 5 6 rcurveto closepath closepath 9 9 lineto {SEGMENTS}",
    f"{SQUARE} currentpoint 5 5 rmoveto currentpoint",
    f"50 50 20 0 90 arc {SEGMENTS}",
    f"0 0 moveto 50 50 20 45 200 arc {SEGMENTS}",
    f"50 50 20 30 -100 arcn {SEGMENTS}",
    "50 50 20 90 0 arc currentpoint pathbbox",
    "50 50 20 0 90 arcn currentpoint pathbbox",
    "50 50 20 10 10 arc currentpoint",
    f"0 0 moveto 0 40 40 40 10 arcto {SEGMENTS}",
    f"0 0 moveto 50 10 10 40 8 arct {SEGMENTS}",
    "0 0 moveto 10 0 20 0 5 arcto currentpoint",
    "0 0 moveto 0 40 30 40 30 0 curveto pathbbox flattenpath pathbbox",
    "0 0 moveto 10 10 lineto 90 90 moveto pathbbox",
    "5 5 moveto pathbbox",
    f"{SQUARE} 45 rotate pathbbox",
    "50 50 20 0 360 arc flattenpath 0 {pop pop} {pop pop} {7} {} pathforall currentpoint",
    f"1 2 moveto 3 4 lineto 5 6 7 8 9 10 curveto reversepath {SEGMENTS}",
    f"{SQUARE} {{exit}} {{}} {{}} {{}} pathforall",
    "10 10 moveto 50 10 lineto 8 setlinewidth 2 setlinecap strokepath pathbbox",
    f"1 1 moveto gsave 5 5 moveto 9 9 lineto grestore 2 2 lineto {SEGMENTS}",
    f"{SQUARE} gsave fill grestore gsave newpath 7 7 moveto grestore {SEGMENTS}",
    "1 1 moveto save 2 2 lineto grestore 3 3 lineto grestore currentpoint 3 -1 roll restore",
    "2 setlinewidth gsave 3 setlinewidth gsave 4 setlinewidth grestoreall currentlinewidth",
    f"clippath {SEGMENTS}",
    f"10 10 translate {SQUARE} clip clippath {SEGMENTS}",
    "10 20 30 40 rectclip 20 0 50 50 rectclip clippath pathbbox initclip clippath pathbbox",
    "50 50 20 0 360 arc clip newpath 50 0 50 100 rectclip clippath pathbbox",
    "clipsave 10 10 5 5 rectclip cliprestore clippath pathbbox",
    f"{SQUARE} clip currentpoint",
    "1 1 moveto 0 0 5 5 rectfill currentpoint 0 0 5 5 rectclip currentpoint",
    "[1 2 3] rectfill",
    "currentlinewidth currentlinecap currentlinejoin currentmiterlimit currentdash currentflat",
    "[3 1.5] 2 setdash currentdash 0 setflat currentflat -2 setlinewidth currentlinewidth",
    "3 setlinecap",
    "0.5 setmiterlimit",
    "[0 0] 0 setdash",
    "[-1 2] 0 setdash",
    "4 setlinewidth 1 0 0 setrgbcolor 2 2 scale initgraphics currentlinewidth currentgray 1 1 transform",
    "3 setlinewidth 4 5 moveto gstate initgraphics setgstate currentlinewidth currentpoint",
    "gstate 3 setlinewidth currentgstate gstate copy 1 setlinewidth setgstate currentlinewidth gstate type",
    "gsave nulldevice matrix currentmatrix matrix defaultmatrix grestore matrix currentmatrix",
    f"{USER_PATH} uappend {SEGMENTS}",
    f"[[0 0 50 50 5 5 9 5 9 9] <00 01 22 03 0a>] uappend {SEGMENTS}",
    f"{SQUARE} false upath",
    "{0 0 5 5 setbbox 1 1 moveto fill} uappend",
    f"{RING} 20 20 infill 20 20 ineofill 5 5 ineofill 50 50 infill",
    f"{RING} 2 setlinewidth 40.5 20 instroke 35 20 instroke",
    f"40 10 {USER_PATH} inufill 10 40 {USER_PATH} inueofill 20 5 {USER_PATH} inustroke",
    f"{SQUARE} {USER_PATH} infill newpath 60 60 9 0 360 arc {USER_PATH} infill",
    ".2 .4 .6 setrgbcolor currentgray currenthsbcolor currentcmykcolor currentcolor currentcolorspace",
    ".1 .2 .3 .4 setcmykcolor currentgray currentrgbcolor currentcolorspace",
    ".25 setgray currentrgbcolor currentcmykcolor 7 setgray currentgray",
    ".6 .5 .8 sethsbcolor currentrgbcolor 1 1 1 sethsbcolor currentrgbcolor",
    "{} setblackgeneration {.5 mul} setundercolorremoval .2 .4 .6 setrgbcolor currentcmykcolor",
    "/DeviceCMYK setcolorspace currentcolor [/DeviceRGB] setcolorspace 1 2 -1 setcolor currentcolor",
    "[/Indexed /DeviceRGB 1 <ff0000 0033ff>] setcolorspace 1 setcolor currentcolor currentrgbcolor",
    f"{SPOT} setcolorspace currentcolor .5 setcolor currentcolor currentcmykcolor currentcolorspace 1 get",
    "/Pattern setcolorspace currentcolor",
    f"1 0 0 setrgbcolor 0 1 0 {TILE} matrix makepattern setpattern currentcolor pop currentcolorspace",
    "/NoSuchSpace setcolorspace",
    "[/Indexed /DeviceRGB 1 <ff0000>] setcolorspace",
    "{1 exch sub} settransfer .25 setgray currentgray currenttransfer",
    "{} {} {} {dup mul} setcolortransfer currenttransfer currentcolortransfer",
    "50 15 {pop} setscreen currentscreen currenthalftone /HalftoneType get",
    "currentoverprint true setoverprint currentoverprint true setstrokeadjust currentstrokeadjust",
    ".3 .setfillconstantalpha .currentfillconstantalpha .currentstrokeconstantalpha",
    "/Multiply .setblendmode gsave /Screen .setblendmode grestore .currentblendmode",
    "/NoSuchMode .setblendmode",
    "currentpagedevice dup /PageSize get exch /HWResolution get",
    "0 0 1 [1 0 0 1 0 0] {} image",
    "0 3 2 8 [1 0 0 1 0 0] {1 add (ab)} image",
    "0 3 2 8 [1 0 0 1 0 0] {1 add ()} image",
    "1 1 3 [1 0 0 1 0 0] (a) image",
    "1 1 8 [1 0 0 1 0 0] (a) false 2 colorimage",
    "2 2 8 [1 0 0 1 0 0] {/r (a)} {/g (a)} {/b (a)} true 3 colorimage",
]


@pytest.fixture(scope="module")
def expected(tmp_path_factory):
    return ghostscript_stacks(SNIPPETS, tmp_path_factory.mktemp("stacks"))


@pytest.mark.parametrize("code", SNIPPETS)
def test_the_stack_is_ghostscripts(code, expected):
    # Ghostscript keeps paths to 1/256 of a pixel.
    assert stack_of(code) == pytest.approx(expected[code], abs=0.002)
