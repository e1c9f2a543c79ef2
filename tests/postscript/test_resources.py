"""Resources and parameters, as the prologues of drawing programs and printer drivers ask for them."""

import pytest

from tests.support.postscript import ghostscript, interpreter, shown

NEW_CATEGORY = "true setglobal /Generic /Category findresource dup length 2 add dict copy"
AS_IN_GHOSTSCRIPT = [
    "/Perceptual findcolorrendering",
    "/Perceptual findcolorrendering pop /ColorRendering findresource /ColorRenderingType get",
    "/Saturation.none.none currentcolorrendering /ColorRendering defineresource pop"
    " /Saturation findcolorrendering",
    "/ColorRendering /ProcSet findresource begin GetPageDeviceName /Any GetSubstituteCRD end",
    "/Identity-V /CMap findresource dup /WMode get exch /CIDSystemInfo get /Ordering get",
    "/BitmapFontInit /ProcSet findresource /addglyph known 32 /FontType resourcestatus",
    "/DefaultRGB /ColorSpace resourcestatus {pop pop true} if",
    "/Form /Category findresource dup /InstanceType get exch /Category get",
    "/Generic /Category findresource /InstanceType known",
    "/CMap /Category findresource begin /Identity-H ResourceStatus {pop pop true} if /No ResourceStatus end",
    "{/a 1 /Form defineresource} stopped {clear $error /errorname get} if",
    "{/a /Form findresource} stopped $error /errorname get",
    "{/a /NoCategory resourcestatus} stopped {clear $error /errorname get} if",
    f"{NEW_CATEGORY} /Own exch /Category defineresource /Category get false setglobal"
    " /k 7 /Own defineresource /k /Own findresource /k /Generic resourcestatus",
    f"{NEW_CATEGORY} dup /FindResource {{pop Category}} put /Echo exch /Category defineresource pop"
    " false setglobal /k /Echo findresource",
    "save /k 1 dict /ProcSet defineresource pop restore /k /ProcSet resourcestatus",
    "/ExpertEncoding findencoding 32 224 getinterval {} forall",
    "/SymbolEncoding findencoding 97 get /DingbatsEncoding findencoding 33 get",
    "/WinAnsiEncoding findencoding 233 get /MacRomanEncoding findencoding 142 get",
    "(Palatino-BoldI*) {dup length string copy} 99 string /Font resourceforall",
    "[/MaxPatternCache /CurFontCache /PrinterName /GenericResourceDir /MaxDisplayList /PageCount]"
    " {currentsystemparams exch get type} forall",
    "[/MaxSuperScreen /WaitTimeout /MaxFormItem] {currentuserparams exch get type} forall",
]


def test_answers_are_those_of_ghostscript():
    lines = [f"{code} count array astore ==".encode() for code in AS_IN_GHOSTSCRIPT]
    vm = interpreter()
    for line, expected in zip(lines, ghostscript(b"\n".join(lines)).splitlines(), strict=True):
        vm.output.clear()
        vm.run_text(line)
        assert expected.startswith(bytes(vm.output).strip()) and len(vm.output) > min(len(expected) - 1, 200)


# PLRM, 3rd ed., tables 3.7 to 3.9.
CATEGORIES = """Font CIDFont CMap FontSet Encoding Form Pattern ProcSet ColorSpace Halftone ColorRendering
    IdiomSet InkParams TrapParams OutputDevice ControlLanguage Localization PDL HWOptions Filter
    ColorSpaceFamily Emulator IODevice ColorRenderingType FMapType FontType FormType HalftoneType ImageType
    PatternType FunctionType ShadingType TrappingType Category Generic"""


@pytest.mark.parametrize("category", CATEGORIES.split())
def test_every_instance_that_a_category_lists_can_be_found(category):
    code = f"true (*) {{/{category} findresource null ne and}} 99 string /{category} resourceforall"
    assert shown(code) == "true"


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("/DefaultHalftone /Halftone findresource sethalftone currenthalftone /HalftoneType get", "1"),
        ("/dup 0 def /def {stop} def /Trapping /ProcSet findresource length", "3"),
        (
            "/Trapping /ProcSet findresource begin << /TrapWidth 2 >> settrapparams"
            " currenttrapparams /TrapWidth get",
            "2",
        ),
        ("(%Serial%) << /Baud 9600 >> setdevparams (%Serial%) currentdevparams /Baud get", "9600"),
        ("currentdistillerparams /ColorConversionStrategy get", "/LeaveColorUnchanged"),
    ],
)
def test_what_a_printer_has_and_ghostscript_lacks(code, expected):
    assert shown(code) == expected
