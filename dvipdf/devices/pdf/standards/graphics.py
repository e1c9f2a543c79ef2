"""The rules for graphics states, images and raw streams (ISO 19005-2, sections 6.1.7 and 6.2.5 to 6.2.10)."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Final

from dvipdf.devices.pdf.standards.colors import LegalColors
from dvipdf.devices.pdf.standards.limits import ImplementationLimits
from dvipdf.document.findings import Findings
from dvipdf.errors import DvipdfError
from dvipdf.formats.pdf.objects import Dictionary, Ref, Stream, Value
from dvipdf.formats.pdf.operations import read_content
from dvipdf.formats.pdf.streams import data_of, filter_chain, undo_filters
from dvipdf.formats.pdf.values import entries_of, followed
from dvipdf.graphics.color.spaces import NAMED_SPACES
from dvipdf.graphics.image import Image
from dvipdf.graphics.images.pixels import AlphaChannel
from dvipdf.graphics.images.samples import unpacked

# The keys of a graphics state dictionary (ISO 32000-2, table 57), which need not give its Type.
STATE_KEYS: Final = frozenset(
    "Type LW LC LJ ML D RI OP op OPM Font BG BG2 UCR UCR2 TR TR2 HT HTP HTO FL SM SA BM SMask CA ca AIS TK "  # noqa: SIM905
    "UseBlackPtComp".split()
)
INTENTS: Final = ("RelativeColorimetric", "AbsoluteColorimetric", "Perceptual", "Saturation")
_BLEND_MODES: Final = frozenset(
    "Normal Compatible Multiply Screen Overlay Darken Lighten ColorDodge ColorBurn HardLight SoftLight "  # noqa: SIM905
    "Difference Exclusion Hue Saturation Color Luminosity".split()
)
_OPERATORS: Final = frozenset(
    "b B b* B* BDC BI BMC BT BX c cm CS cs d d0 d1 Do DP EMC ET EX f F f* G g gs h i j J K k l m M MP n q Q "  # noqa: SIM905
    "re RG rg ri s S SC sc SCN scn sh T* Tc Td TD Tf Tj TJ TL Tm Tr Ts Tw Tz v w W W* y ' \"".split()
)
_COLOR_OPERATORS: Final = {"rg": "DeviceRGB", "RG": "DeviceRGB", "k": "DeviceCMYK", "K": "DeviceCMYK"}
_RESOURCE_OPERATORS: Final = {
    **{"Do": "XObject", "gs": "ExtGState", "sh": "Shading", "BDC": "Properties", "DP": "Properties"},
    **{"cs": "ColorSpace", "CS": "ColorSpace", "scn": "Pattern", "SCN": "Pattern"},
}
_FILTERS: Final = frozenset(
    f"{name}Decode"
    for name in ("ASCIIHex", "ASCII85", "LZW", "Flate", "RunLength", "CCITTFax", "JBIG2", "DCT", "JPX")
)
_REMEDY: Final = "change or remove the special that defines it"


def mend_state(state: Dictionary, colors: LegalColors, findings: Findings) -> None:
    if any(followed(state.get(key)) not in (None, "Default", "Identity") for key in ("TR", "TR2")):
        findings.mended("transfer functions")
    if followed(state.get("HT")) not in (None, "Default") and not findings.standard.is_pdfa_1:
        findings.mended("most halftone screens")
    for key in ("TR", "TR2", "HTP", "HTO", *(() if findings.standard.is_pdfa_1 else ("HT",))):
        state.pop(key, None)
    # A reader treats a name that it does not know as the default.
    if "RI" in state and followed(state["RI"]) not in INTENTS:
        state["RI"] = INTENTS[0]
    if isinstance(mode := followed(state.get("BM")), str) and mode not in _BLEND_MODES:
        state["BM"] = "Normal"
    overprints = bool(followed(state.get("OP")) or followed(state.get("op")))
    if followed(state.get("OPM")) != 1:
        return
    if colors.intent is None or colors.intent.space == "cmyk":
        colors.overprints_inks = colors.overprints_inks or overprints
    else:
        state["OPM"] = 0
        if overprints:
            change = "it is turned off; to keep it, name a CMYK profile with --output-intent"
            findings.mended("overprinting of process colours without a CMYK output intent", change)


def legal_image(image: Image, version: str, findings: Findings) -> Image:
    """The image in a form that the version has, with the same look. What cannot be changed so is kept."""
    is_early = findings.standard.is_early
    is_too_deep = image.bits == 16 and (version < "1.5" or is_early) and not image.color_key
    # PDF/X-1a and PDF/X-3 forbid JBIG2 even in their editions for PDF 1.4.
    is_too_new = image.filter == "JBIG2Decode" and (
        version < "1.4" or (is_early and findings.standard.is_for_print)
    )
    try:
        # The rules for JPEG 2000 concern details of its code stream, so its samples are written instead.
        if image.filter == "JPXDecode" or is_too_deep or is_too_new:
            image = unpacked(image)
        if image.alpha is not None and is_early and not (alpha := AlphaChannel(image.alpha)).is_translucent:
            image = alpha.as_stencil(image)
    except DvipdfError as error:
        findings.fault(f"an image cannot be decoded ({error})", "save it again as PNG or JPEG")
    return image


def without_lzw(stream: Stream, findings: Findings) -> Stream:
    """The stream decoded as far as its last LZW filter, which the standards forbid."""
    if stream.dictionary.get("Filter") is None:
        return stream
    try:
        chain = filter_chain(entries_of(stream))
        for unknown in sorted({name for name, _ in chain} - _FILTERS):
            findings.fault(f"a stream has the filter {unknown[:40]!a}", _REMEDY)
        count = max([place for place, (name, _) in enumerate(chain, 1) if name == "LZWDecode"], default=0)
        if not count:
            return stream
        data = undo_filters(stream.data, chain[:count])
    except DvipdfError as error:
        findings.fault(f"a stream cannot be decoded ({error})", "save the figure again")
        return stream
    rest: Dictionary = {
        "Filter": [name for name, _ in chain[count:]] or None,
        "DecodeParms": [parameters for _, parameters in chain[count:]] or None,
    }
    return Stream({**stream.dictionary, **rest}, data)


def legal_raw_form(
    form: Stream, colors: LegalColors, limits: ImplementationLimits, findings: Findings
) -> Stream:
    """Check a form that a special gave as bytes, such as the appearance of an annotation.

    Its content is not rewritten, so default colour spaces make its device colours legal.
    """
    resources = entries_of(form.dictionary.get("Resources"))
    try:
        data = data_of(form)
        content = read_content(data)
    except DvipdfError as error:
        findings.fault(f"a form cannot be decoded ({error})", _REMEDY)
        return form
    if content.problem:
        findings.fault(f"a form is damaged ({content.problem})", _REMEDY)
    defaults: Dictionary = {}
    saves = deepest = 0
    for operator, operands in content.operations:
        first = operands[0] if operands else None
        space = _COLOR_OPERATORS.get(operator) or (first if operator in ("cs", "CS") else None)
        saves += (operator == "q") - (operator == "Q")
        deepest = max(deepest, saves)
        if missing := _missing_resource(operator, operands, resources):
            findings.fault(f"a form uses the resource {missing[:40]!a}, which it does not have", _REMEDY)
        if operator not in _OPERATORS:
            findings.fault(f"a form has the unknown operator {operator[:20]!a}", _REMEDY)
        elif operator == "Tf" and not isinstance(entries_of(resources.get("Font")).get(str(first)), Ref):
            findings.fault("an annotation's appearance has text in a font of its own", _REMEDY)
        elif operator == "ri" and first not in INTENTS:
            findings.fault("a form has an unknown rendering intent", _REMEDY)
        elif operator == "BI":
            space = entries_of(first).get("ColorSpace")
            if entries_of(first).get("Interpolate") or "LZW" in str(entries_of(first).get("Filter")):
                findings.fault("a form has an inline image that is smoothed or compressed by LZW", _REMEDY)
        if isinstance(space, str) and (legal := colors.space(space)) != space:
            defaults[space.replace("Device", "Default")] = legal
    limits.check_content(data, deepest)
    if defaults:
        resources["ColorSpace"] = {**defaults, **entries_of(resources.get("ColorSpace"))}
    return Stream({**form.dictionary, "Resources": resources}, form.data)


def _missing_resource(operator: str, operands: Sequence[Value], resources: Dictionary) -> str | None:
    """The name of the resource that an operation uses, if the form would have to inherit it."""
    name = operands[-1] if operands else None
    if operator not in _RESOURCE_OPERATORS or not isinstance(name, str) or name in NAMED_SPACES:
        return None
    return None if name in entries_of(resources.get(_RESOURCE_OPERATORS[operator])) else name
