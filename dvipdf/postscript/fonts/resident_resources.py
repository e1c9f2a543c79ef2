"""The resource categories and instances that a LanguageLevel 3 printer has (PLRM 3.9.2).

An instance is made when it is first asked for.
"""

from __future__ import annotations

from collections.abc import Collection

from dvipdf.fonts.standins.standard import STANDARD_FONTS
from dvipdf.formats.cmap import identity_cmap
from dvipdf.hints import Final
from dvipdf.postscript.fonts.cmaps import cmap_dictionary
from dvipdf.postscript.fonts.entries import constant_array
from dvipdf.postscript.fonts.procedure_sets import FONT_PROCEDURE_SETS
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import GLOBAL_EPOCH, Dict

_OF_DICTIONARIES: Final = (
    "Font CIDFont CMap FontSet Form Pattern ProcSet Halftone ColorRendering IdiomSet InkParams TrapParams "
    "OutputDevice ControlLanguage Localization PDL HWOptions Category"
)
# Each with the type of its instances.
REGULAR_CATEGORIES: Final = {
    **dict.fromkeys(_OF_DICTIONARIES.split(), "dicttype"),
    "Encoding": "arraytype",
    "ColorSpace": "arraytype",
    "Generic": "",
}
_CODECS: Final = "ASCIIHex ASCII85 LZW Flate RunLength"
# Each with its instances, which say what the interpreter can do.
IMPLICIT_CATEGORIES: Final[dict[str, list[object]]] = {
    "Filter": [
        *[codec + way for codec in _CODECS.split() for way in ("Decode", "Encode")],
        *["DCTDecode", "CCITTFaxDecode", "SubFileDecode", "ReusableStreamDecode", "NullEncode"],
    ],
    "ColorSpaceFamily": [
        *["DeviceGray", "DeviceRGB", "DeviceCMYK", "Indexed", "Separation", "DeviceN", "Pattern"],
        *["CIEBasedA", "CIEBasedABC", "CIEBasedDEF", "CIEBasedDEFG"],
    ],
    "Emulator": [],
    "IODevice": [],
    "ColorRenderingType": [1],
    "FMapType": [2, 3, 4, 5, 6, 7, 8, 9],
    "FontType": [0, 1, 2, 3, 9, 10, 11, 32, 42],
    "FormType": [1],
    "HalftoneType": [1, 2, 3, 4, 5, 6, 10, 16],
    "ImageType": [1, 3, 4],
    "PatternType": [1, 2],
    "FunctionType": [0, 2, 3],
    "ShadingType": [1, 2, 3, 4, 5, 6, 7],
    "TrappingType": [],
}

# Code that pushes an instance, by category and key.
_PROGRAMS: Final[dict[object, dict[str, bytes]]] = {
    "ColorRendering": {
        "DefaultColorRendering": b"""<< /ColorRenderingType 1 /WhitePoint [0.9505 1 1.089] /BlackPoint [0 0 0]
            /MatrixPQR [1 0 0 0 1 0 0 0 1] /RangePQR [0 2 0 2 0 2]
            /TransformPQR [{5 1 roll pop pop pop pop} bind dup dup]
            /MatrixLMN [3.2406 -0.9689 0.0557 -1.5372 1.8758 -0.204 -0.4986 0.0415 1.057]
            /EncodeABC [{dup 0 gt {0.4545 exp} if} bind dup dup] >>"""
    },
    "Halftone": {
        "DefaultHalftone": b"""<< /HalftoneType 1 /HalftoneName /DefaultHalftone /Frequency 60.0 /Angle 45.0
            /SpotFunction {dup mul exch dup mul add 1 exch sub} bind >>"""
    },
    "ColorSpace": {
        "DefaultGray": b"[/DeviceGray]",
        "DefaultRGB": b"[/DeviceRGB]",
        "DefaultCMYK": b"[/DeviceCMYK]",
    },
    "OutputDevice": {
        "Default": b"""<< /PageSize [[1 1 14400 14400]] /HWResolution [[720 720]] /ManualSize []
            /MediaClass [] /ProcessColorModel [/DeviceRGB] /DeviceN [] /TrappingDetailsType [] >>"""
    },
    "ProcSet": {
        "ColorRendering": b"""<<
            /GetPageDeviceName {currentpagedevice /PageDeviceName 2 copy known {get} {pop pop null} ifelse
                dup null eq {pop /none} if} bind
            /GetHalftoneName {currenthalftone /HalftoneName 2 copy known {get} {pop pop /none} ifelse} bind
            /GetSubstituteCRD {pop /DefaultColorRendering} bind >>""",
        # Trapping is a press's work. Its parameters are remembered, as a printer does with trapping off.
        "Trapping": b"""3 dict dup begin
            << /Enabled false /TrapWidth 1.0 /BlackWidth 1.0 /StepLimit 1.0 /ImageToObjectTrapping false >>
            /settrapparams [2 index /copy load /pop load] cvx def
            /currenttrapparams [3 -1 roll 8 /dict load /copy load] cvx def
            /settrapzone {newpath} bind def end""",
    },
}
_IDENTITY_CMAPS: Final = ("Identity-H", "Identity-V")
# Beside the language's two, Ghostscript has these encodings, and programs written for it use them.
_REPORTLAB_ENCODINGS: Final = {
    "SymbolEncoding": "SymbolEncoding",
    "DingbatsEncoding": "ZapfDingbatsEncoding",
    "WinAnsiEncoding": "WinAnsiEncoding",
    "MacRomanEncoding": "MacRomanEncoding",
    "MacExpertEncoding": "MacExpertEncoding",
    "PDFDocEncoding": "PDFDocEncoding",
}
_KEYS: Final[dict[object, Collection[str]]] = {
    **_PROGRAMS,
    "ProcSet": [*FONT_PROCEDURE_SETS, *_PROGRAMS["ProcSet"]],
    "CMap": _IDENTITY_CMAPS,
    "Encoding": ["StandardEncoding", "ISOLatin1Encoding", "ExpertEncoding", *_REPORTLAB_ENCODINGS],
    "Font": STANDARD_FONTS,
}


def resident_keys(category: object) -> Collection[object]:
    return _KEYS.get(category, ())


def load_resident(vm: Interpreter, category: str, key: str) -> object:
    """The instance for one of `resident_keys`. Fonts come from findfont instead."""
    if category == "CMap":
        return cmap_dictionary(key, identity_cmap(key))
    if category == "Encoding":
        return _encoding(vm, key)
    if category == "ProcSet" and key in FONT_PROCEDURE_SETS:
        procedures = Dict({}, GLOBAL_EPOCH)
        procedures.entries.update(FONT_PROCEDURE_SETS[key].operators.items())
        return procedures
    run_resource_code(vm, _PROGRAMS[category][key])
    return vm.pop()


def run_resource_code(vm: Interpreter, code: bytes) -> None:
    """Run `code` in global memory, out of reach of whatever the document has redefined."""
    dictionaries, was_global = vm.dictionaries.copy(), vm.allocates_globally()
    vm.set_dictionaries([vm.systemdict] * 3)
    vm.allocate_globally(True)
    try:
        vm.run_text(code)
    finally:
        vm.allocate_globally(was_global)
        vm.set_dictionaries(dictionaries)


def _encoding(vm: Interpreter, name: str) -> object:
    if name == "ExpertEncoding":
        from dvipdf.formats.cff.reader import expert_encoding

        return constant_array(expert_encoding())
    if name in _REPORTLAB_ENCODINGS:
        from reportlab.pdfbase.pdfmetrics import Encoding

        return constant_array([glyph or ".notdef" for glyph in Encoding(_REPORTLAB_ENCODINGS[name]).vector])
    return vm.systemdict.entries[name]
