"""Small figures that use the corners of ISO 32000-1, clauses 8 and 11, or have the damage of real ones."""

import io
import zlib

import PIL.Image

FORM = "/Subtype/Form/BBox[0 0 100 100]"
GROUP = FORM + "/Group<</S/Transparency/CS/DeviceGray>>"
GRAY_IMAGE = "/Subtype/Image/Width 2/Height 2/BitsPerComponent 8/ColorSpace/DeviceGray"
RGB_IMAGE = GRAY_IMAGE.replace("Gray", "RGB")
BLUE = b".2 .4 .9 rg 0 0 100 60 re f "
SQUARE = b" 0 .6 0 rg 20 20 60 60 re f "
PICTURE = b" q 80 0 0 80 10 10 cm /I Do Q "
IMAGE = "/XObject<</I 5 0 R>>"
MASK = "/ExtGState<</M<</SMask<</S/Luminosity/G 5 0 R%s>>>>>>"
DRAWN_FONT = (
    "/Font<</F<</Type/Font/Subtype/Type3/FontMatrix[1 0 0 1 0 0]/FontBBox[0 0 1 1]/FirstChar 97"
    "/LastChar 97/Widths[1]/Encoding<</Differences[97/a]>>/CharProcs<</a 5 0 R>>>>>>"
)
GRAYS = bytes([0, 90, 160, 220])
BOLD = "/Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica-Bold>>>>"
RAMP = "<</FunctionType 2/Domain[0 1]/N 1/C0[1 0 0]/C1[0 0 1]>>"
CALCULATOR = "/FunctionType 4/Domain[0 %s]/Range[0 1 0 %s 0 1]"


def write_figure(path, content, resources="", *streams):
    """Write a page of 100 by 100. Each stream is its entries and its data, and the first is object 5."""
    page = f"/Type/Page/Parent 2 0 R/MediaBox[0 0 100 100]/Contents 4 0 R/Resources<<{resources}>>"
    bodies = [
        b"<</Type/Catalog/Pages 2 0 R>>",
        b"<</Type/Pages/Kids[3 0 R]/Count 1>>",
        f"<<{page}>>".encode(),
    ]
    for entries, data in [content if isinstance(content, tuple) else ("", content), *streams]:
        bodies.append(b"<<%s/Length %d>>stream\n%s\nendstream" % (entries.encode(), len(data), data))
    data, table = b"%PDF-1.5\n", b"xref\n0 %d\n0000000000 65535 f \n" % (len(bodies) + 1)
    for number, body in enumerate(bodies, 1):
        table += b"%010d 00000 n \n" % len(data)
        data += b"%d 0 obj\n%s\nendobj\n" % (number, body)
    trailer = b"trailer<</Size %d/Root 1 0 R>>\nstartxref\n%d\n%%%%EOF\n" % (len(bodies) + 1, len(data))
    path.write_bytes(data + table + trailer)


def _coded(mode, size, color, kind):
    """A picture whose left half has the colour, and whose right half is gray."""
    picture, out = PIL.Image.new(mode, size, (128, 128, 128, 255)[: len(mode)]), io.BytesIO()
    picture.paste(color, (0, 0, size[0] // 2, size[1]))
    picture.save(out, kind)
    return out.getvalue()


def _flat(mode, color):
    return PIL.Image.new(mode, (2, 2), color).tobytes()


def _wrong_checksum(data):
    return zlib.compress(data)[:-4] + b"\0\0\0\0"


def _jbig2():
    """A generic region in MMR coding, which is that of Group 4 fax (ITU T.88, 6.2.6 and 7.4.6)."""
    picture, out = PIL.Image.new("1", (37, 24)), io.BytesIO()
    picture.paste(1, (0, 0, 20, 12))
    picture.save(out, "TIFF", compression="group4")
    tags = PIL.Image.open(out).tag_v2
    size = (37).to_bytes(4) + (24).to_bytes(4)
    page = size + bytes(11)
    region = size + bytes(9) + b"\1" + out.getvalue()[tags[273][0] :][: tags[279][0]]
    segments = enumerate([(48, page), (38, region)])
    return b"".join(
        n.to_bytes(4) + bytes([kind, 0, 1]) + len(body).to_bytes(4) + body for n, (kind, body) in segments
    )


def shaded(entries="", function=RAMP):
    shading = f"/ShadingType 2/ColorSpace/DeviceRGB/Coords[0 0 100 0]/Function {function}{entries}"
    return b"/S sh", f"/Shading<</S<<{shading}>>>>"


def _in_space(space, values, *streams):
    return b"/C cs %s scn 20 20 60 60 re f" % values, f"/ColorSpace<</C{space}>>", *streams


def _stitched(bounds):
    return f"<</FunctionType 3/Domain[0 1]/Functions[{RAMP * 3}]/Bounds[{bounds}]/Encode[0 1 0 1 0 1]>>"


_INK = "[/Separation/X/DeviceRGB %s]"
JBIG2 = "/Subtype/Image/Width 37/Height 24/BitsPerComponent 1/Filter/JBIG2Decode"
JPEG = "/Subtype/Image/Filter/DCTDecode/Height 32"

# Figures that paint nothing translucent, whatever they set.
OPAQUE = {
    "fill under a clear pen": (b"/A gs" + SQUARE, "/ExtGState<</A<</CA 0>>>>"),
    "stroke under a clear fill": (b"/A gs 9 w 20 20 60 60 re B", "/ExtGState<</A<</ca 0>>>>"),
    "marker under a clear pen": (b"/A gs /I Do", IMAGE + "/ExtGState<</A<</CA 0>>>>", (FORM, SQUARE)),
    "image under a faint pen": (
        b"/A gs" + PICTURE,
        IMAGE + "/ExtGState<</A<</CA .5>>>>",
        (GRAY_IMAGE, GRAYS),
    ),
    "clear group": (BLUE + b"/A gs /I Do", IMAGE + "/ExtGState<</A<</ca 0>>>>", (GROUP, SQUARE)),
    "clear marker": (BLUE + b"/A gs /I Do", IMAGE + "/ExtGState<</A<</ca 0/CA 0>>>>", (FORM, SQUARE)),
    "clear text": (
        BLUE + b"/A gs BT /F 50 Tf (a) Tj ET",
        "/ExtGState<</A<</ca 0>>>>" + DRAWN_FONT,
        ("", b"1 0 0 0 1 1 d1 0 0 1 1 re f"),
    ),
    "unknown resource key": (SQUARE, "/ProcSets[/PDF]/Font 3/Shading[]"),
    "restores and ends to spare": (b"EMC /T /Gone BDC 1 2 3 0 0 9 9 re f" + SQUARE + b"Q",),
    "print parameters of the wrong type": (b"/A gs" + SQUARE, "/ExtGState<</A<</OP 1/SA/x/Odd(y)>>>>"),
    "layers without settings": (
        b"/OC /L BDC" + SQUARE + b"EMC" + PICTURE,
        IMAGE + "/Properties<</L<</Type/OCG/Name(a)>>>>",
        (GRAY_IMAGE + "/OC<</Type/OCG/Name(b)>>", GRAYS),
    ),
    "stripes far from their origin": (
        b"/Pattern cs /P scn 0 0 100 100 re f",
        "/Pattern<</P 5 0 R>>",
        (
            "/PatternType 1/PaintType 1/TilingType 1/BBox[0 0 20.04 100]/XStep 20.04/YStep 100"
            "/Matrix[1 0 0 1 -4008 0]/Resources<<>>",
            b"0 0 10 100 re f",
        ),
    ),
    "sloppy numbers": (b"0 .6 . rg 20.0-1 20 60 60 re f",),
    "wrong checksum": (("/Filter/FlateDecode", _wrong_checksum(SQUARE)),),
    "wrong checksum in a form": (b"/I Do", IMAGE, (FORM + "/Filter/Fl", _wrong_checksum(SQUARE))),
    "form without a box": (b"/I Do", IMAGE, ("/Subtype/Form/Group 7/Resources 8", SQUARE)),
    "PostScript XObject": (SQUARE + b"/I Do", IMAGE, ("/Subtype/PS", b"erasepage")),
    "image with metadata in a circle": (PICTURE, IMAGE, (GRAY_IMAGE + "/Private[5 0 R]", GRAYS)),
    "colour key too long": (BLUE + PICTURE, IMAGE, (GRAY_IMAGE + "/Mask[0 0 0 0 0 0]", GRAYS)),
    "colour key out of range": (BLUE + PICTURE, IMAGE, (GRAY_IMAGE + "/Mask[200 999]", GRAYS)),
    "Decode too long": (PICTURE, IMAGE, (GRAY_IMAGE + "/Decode[1 0 1 0 1 0]", GRAYS)),
    "palette too long": (
        PICTURE,
        IMAGE,
        (GRAY_IMAGE.replace("/DeviceGray", "[/Indexed/DeviceRGB 1<ff000000ff000000ff>]"), b"\0\1\1\0"),
    ),
    "JPEG without a depth": (
        PICTURE,
        IMAGE,
        (JPEG + "/Width 32/ColorSpace/DeviceRGB", _coded("RGB", (32, 32), (200, 0, 0), "JPEG")),
    ),
    "JPEG of another width": (
        PICTURE,
        IMAGE,
        (
            JPEG + "/Width 40/ColorSpace/DeviceRGB/BitsPerComponent 8",
            _coded("RGB", (32, 32), (200, 0, 0), "JPEG"),
        ),
    ),
    "EI within an inline image": (
        b"q 80 0 0 80 10 10 cm BI /W 4 /H 1 /BPC 8 /CS /G /F /A85 ID 5EI\nsd~> EI Q 0 0 9 9 re f",
    ),
    "pattern space without a pattern": (BLUE + b"/Pattern cs 20 20 60 60 re f",),
    "mixed inks": (
        b"/C cs .3 .8 scn 20 20 60 60 re f",
        "/ColorSpace<</C[/DeviceN[/Gold/Rust]/DeviceRGB 5 0 R]>>",
        ("/FunctionType 4/Domain[0 1 0 1]/Range[0 1 0 1 0 1]", b"{1 exch sub 0.2}"),
    ),
    "many clips in a row": (b"".join(b"%d 0 m 100 %d l 50 100 l W n " % (n, n) for n in range(40)) + SQUARE,),
    "empty glyph": (SQUARE + b"BT /F 9 Tf (a) Tj (a) Tj ET", DRAWN_FONT, ("", b"1 0 0 0 0 0 d1")),
    "inherited font": (b"BT /F 90 Tf ET /I Do", IMAGE + BOLD, (FORM, b"BT 5 20 Td (HI) Tj ET")),
    "two inherited text modes": (
        BLUE + b"0 g 3 Tr /I Do 1 0 0 1 50 0 cm 0 Tr /I Do",
        IMAGE + BOLD,
        (FORM, b"BT /F 99 Tf 5 5 Td (I) Tj ET"),
    ),
    "form that resets the opacity": (
        BLUE + b"/A gs /I Do",
        IMAGE + "/ExtGState<</A<</ca .3>>/O<</ca 1>>>>",
        (FORM, b"/O gs" + SQUARE),
    ),
    "abbreviated palette": _in_space("[/I/RGB 1<ff000000ff00>]", b"1"),
    "image in a named space": (
        PICTURE,
        IMAGE + "/ColorSpace<</C/DeviceGray>>",
        (GRAY_IMAGE.replace("DeviceGray", "C"), GRAYS),
    ),
    "mask that does not say so": (
        BLUE + PICTURE,
        IMAGE,
        (GRAY_IMAGE + "/Mask 6 0 R", GRAYS),
        ("/Subtype/Image/Width 2/Height 2/BitsPerComponent 1", b"\x80\x40"),
    ),
    "reversed range of Lab": _in_space("[/Lab<</WhitePoint[.96 1 .82]/Range[99 -99 99 -99]>>]", b"50 0 0"),
    "tint with a result to spare": _in_space(_INK % RAMP.replace("0]/C1[", "0 0]/C1[0 "), b"1"),
    "calculator that leaves its input": _in_space(_INK % "5 0 R", b"1", (CALCULATOR % (1, 1), b"{0 .6 0}")),
    "calculator that is clipped": _in_space(_INK % "5 0 R", b"1", (CALCULATOR % (0.5, 0.3), b"{1 0}")),
    "sloppy shading": shaded("/Extend[true]/Background[1]/AntiAlias 1/Domain[0 2]", f"[{RAMP}]"),
    "bounds past the domain and to spare": shaded("", _stitched(".5 1.001 2")),
    "JBIG2 image": (PICTURE, IMAGE, (JBIG2 + "/ColorSpace/DeviceGray", _jbig2())),
    "JBIG2 stencil": (BLUE + b"1 0 0 rg" + PICTURE, IMAGE, (JBIG2 + "/ImageMask true", _jbig2())),
    "JBIG2 mask": (
        BLUE + PICTURE,
        IMAGE,
        (GRAY_IMAGE + "/Mask 6 0 R", _flat("L", 99)),
        (JBIG2 + "/ImageMask true", _jbig2()),
    ),
}

# Damage that costs the figure something, or may. Each is drawn with a warning that has the given words.
DAMAGED = {
    "is not a PDF operator": (b"nonsense" + SQUARE,),
    "expected a PDF object": (BLUE + b") } n" + SQUARE,),
    "no XObject resource": (b"/Gone Do" + SQUARE,),
    "LW has a value of the wrong type": (b"/A gs" + SQUARE, "/ExtGState<</A<</LW/thick>>>>"),
    "no Font resource": (b"BT /Gone 90 Tf 5 20 Td (HI) Tj ET",),
    "Matrix must be": (b"/I Do", IMAGE, (FORM + "/Matrix[1 0 0]", SQUARE)),
    "Mask must be": (BLUE + PICTURE, IMAGE, (RGB_IMAGE + "/Mask[9 9]", _flat("RGB", (200, 9, 9)))),
    "in an image's mask": (PICTURE, IMAGE, (GRAY_IMAGE + "/SMask 6 0 R", GRAYS), ("/Subtype/Image", b"")),
}

_TRIANGLE = b" 10 10 m 90 10 l 50 90 l W n "
_HALF = (GROUP.replace("100 100", "50 100"), b".3 g 0 0 100 100 re f")
_MATTE = (GRAY_IMAGE + "/Matte[0 0 0]", _flat("L", 128))
_CELL = "/PatternType 1/PaintType 1/TilingType 1/BBox[0 0 100 100]/XStep 100/YStep 100"
_PATTERNED = b" /Pattern cs /P scn 0 0 100 100 re f "
_GRADIENT = (
    "/Pattern<</P<</PatternType 2/Shading<</ShadingType 2/ColorSpace/Device%s/Coords[0 0 100 0]"
    "/Function<</FunctionType 2/Domain[0 1]/N 1/C0[%s]/C1[%s]>>>>>>>>"
)
TRANSLUCENT = {
    "matte": (BLUE + PICTURE, IMAGE, (RGB_IMAGE + "/SMask 6 0 R", _flat("RGB", (128, 100, 0))), _MATTE),
    "alpha over colour": (
        BLUE + PICTURE,
        IMAGE,
        (RGB_IMAGE + "/SMask 6 0 R", _flat("RGB", (200, 30, 0))),
        (GRAY_IMAGE, _flat("L", 100)),
    ),
    "mask within a clip": (BLUE + _TRIANGLE + b"/M gs" + SQUARE, MASK % "", _HALF),
    "clip within a mask": (BLUE + b"/M gs q" + _TRIANGLE + SQUARE + b"Q 0 85 99 9 re f", MASK % "", _HALF),
    "form under a mask": (
        BLUE + b"/M gs /F Do",
        MASK % "" + "/XObject<</F 6 0 R>>",
        _HALF,
        (GROUP.replace("100 100", "90 70").replace("Gray", "RGB"), _TRIANGLE + SQUARE),
    ),
    "mask with a backdrop": (BLUE + b"/M gs" + SQUARE, MASK % "/BC[1]", _HALF),
    "inverted mask": (
        BLUE + b"/M gs" + SQUARE,
        MASK % "/TR<</FunctionType 2/Domain[0 1]/N 1/C0[1]/C1[0]>>",
        (GROUP, b".3 g 0 0 50 100 re f"),
    ),
    "mask by alpha": (
        BLUE + b"/M gs" + SQUARE,
        MASK.replace("Luminosity", "Alpha") % "",
        (GROUP + "/Resources<</ExtGState<</A<</ca .4>>>>>>", b"/A gs 0 0 50 100 re f"),
    ),
    "mask of an image": (
        BLUE + b"q .9 0 0 .9 5 5 cm /M gs" + SQUARE + b"Q",
        MASK % "",
        (GROUP + "/Resources<</XObject<</I 6 0 R>>>>", PICTURE),
        (GRAY_IMAGE, _flat("L", 100)),
    ),
    "mask in colour": (
        BLUE + b"/M gs" + SQUARE,
        MASK % "",
        (GROUP.replace("Gray", "RGB"), b"1 .5 0 rg 0 0 50 100 re f"),
    ),
    "isolated group": (
        BLUE + b"/I Do",
        IMAGE,
        (
            FORM + "/Group<</S/Transparency/I true>>/Resources<</ExtGState<</A<</BM/Multiply>>>>>>",
            b"/A gs" + SQUARE,
        ),
    ),
    "faint group": (
        BLUE + b"/A gs /I Do",
        IMAGE + "/ExtGState<</A<</ca .5>>>>",
        (GROUP.replace("Gray", "RGB"), SQUARE + b"1 0 0 rg 9 9 40 40 re f"),
    ),
    # cairo, Skia and Quartz put pictures and fadings into patterns, and fade gradients by a mask.
    "alpha within a pattern": (
        BLUE + _PATTERNED,
        "/Pattern<</P 7 0 R>>",
        (RGB_IMAGE + "/SMask 6 0 R", _flat("RGB", (200, 30, 0))),
        (GRAY_IMAGE, _flat("L", 100)),
        (f"{_CELL}/Resources<<{IMAGE}>>", PICTURE),
    ),
    "soft mask within a pattern": (
        BLUE + _PATTERNED,
        "/Pattern<</P 6 0 R>>",
        _HALF,
        (f"{_CELL}/Resources<<{MASK % ''}>>", b"/M gs" + SQUARE),
    ),
    "faint pattern": (
        BLUE + b"/A gs" + _PATTERNED,
        "/Pattern<</P 5 0 R>>/ExtGState<</A<</ca .5/CA .5>>>>",
        (f"{_CELL}/Resources<<>>", SQUARE),
    ),
    "fading gradient": (
        BLUE + _TRIANGLE + b"/M gs" + _PATTERNED,
        MASK % "" + _GRADIENT % ("RGB", "1 0 0", "1 1 0"),
        (GROUP + "/Resources<<%s>>" % (_GRADIENT % ("Gray", "0", "1")), _PATTERNED),
    ),
    "picture with alpha, faded": (
        BLUE + b"/A gs" + PICTURE,
        IMAGE + "/ExtGState<</A<</ca .5>>>>",
        (RGB_IMAGE + "/SMask 6 0 R", _flat("RGB", (200, 30, 0))),
        (GRAY_IMAGE.replace("2/Height 2", "4/Height 1") + "/Decode[1 0]", _flat("L", 60)),
    ),
    "picture with alpha under a soft mask": (
        BLUE + b"/M gs" + PICTURE,
        MASK % "" + "/XObject<</I 6 0 R>>",
        _HALF,
        (RGB_IMAGE + "/SMask 7 0 R", _flat("RGB", (200, 30, 0))),
        (GRAY_IMAGE, _flat("L", 200)),
    ),
    "form that keeps one opacity and sets the other": (
        BLUE + b"/A gs /I Do",
        IMAGE + "/ExtGState<</A<</ca .3/CA .3>>/O<</CA 1>>>>",
        (FORM, b"/O gs" + SQUARE + b"12 w 0 90 m 100 90 l S"),
    ),
    "faint markers": (BLUE + b"/A gs /I Do", IMAGE + "/ExtGState<</A<</ca .5/CA .2>>>>", (FORM, SQUARE)),
}
