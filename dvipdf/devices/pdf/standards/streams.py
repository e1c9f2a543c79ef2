"""The checks of streams, and of forms that a special gives as bytes (ISO 19005-2, 6.1.7 and 6.2.2)."""

from __future__ import annotations

from collections.abc import Sequence

from dvipdf.devices.pdf.standards.colors import ColorChecks
from dvipdf.devices.pdf.standards.limits import ImplementationLimits
from dvipdf.document.findings import Findings
from dvipdf.document.standard_rules import INTENTS
from dvipdf.errors import DvipdfError
from dvipdf.formats.pdf.objects import Dictionary, Ref, Stream, Value
from dvipdf.formats.pdf.operations import read_content, space_named_by
from dvipdf.formats.pdf.streams import data_of, filter_chain
from dvipdf.formats.pdf.values import entries_of
from dvipdf.graphics.color.spaces import NAMED_SPACES
from dvipdf.hints import Final

_OPERATORS: Final = frozenset(
    "b B b* B* BDC BI BMC BT BX c cm CS cs d d0 d1 Do DP EMC ET EX f F f* G g gs h i j J K k l m M MP n q Q "  # noqa: SIM905
    "re RG rg ri s S SC sc SCN scn sh T* Tc Td TD Tf Tj TJ TL Tm Tr Ts Tw Tz v w W W* y ' \"".split()
)
_RESOURCE_OPERATORS: Final = {
    **{"Do": "XObject", "gs": "ExtGState", "sh": "Shading", "BDC": "Properties", "DP": "Properties"},
    **{"cs": "ColorSpace", "CS": "ColorSpace", "scn": "Pattern", "SCN": "Pattern"},
}
_FILTERS: Final = frozenset(
    f"{name}Decode"
    for name in ("ASCIIHex", "ASCII85", "Flate", "RunLength", "CCITTFax", "JBIG2", "DCT", "JPX")
)
_REMEDY: Final = "change or remove the special that defines it"


def check_encoding(stream: Stream, findings: Findings) -> None:
    entries = entries_of(stream)
    if "F" in entries:
        findings.fault("a stream's data lie in another file", "embed the file")
    try:
        for unknown in sorted({name for name, _ in filter_chain(entries)} - _FILTERS):
            findings.fault(f"a stream has the filter {unknown[:40]!a}", _REMEDY)
    except DvipdfError as error:
        findings.fault(f"a stream cannot be decoded ({error})", "save the figure again")


def check_raw_form(
    form: Stream, colors: ColorChecks, limits: ImplementationLimits, findings: Findings
) -> None:
    """Check a form that a special gave as bytes, such as the appearance of an annotation."""
    resources = entries_of(form.dictionary.get("Resources"))
    try:
        data = data_of(form)
        content = read_content(data)
    except DvipdfError as error:
        findings.fault(f"a form cannot be decoded ({error})", _REMEDY)
        return
    if content.problem:
        findings.fault(f"a form is damaged ({content.problem})", _REMEDY)
    defaults = entries_of(resources.get("ColorSpace"))
    saves = deepest = 0
    for operator, operands in content.operations:
        first = operands[0] if operands else None
        image = entries_of(first)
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
        elif operator == "BI" and (image.get("Interpolate") or "LZW" in str(image.get("Filter"))):
            findings.fault("a form has an inline image that is smoothed or compressed by LZW", _REMEDY)
        if (space := space_named_by(operator, operands)) and space.replace(
            "Device", "Default"
        ) not in defaults:
            colors.check_value(space)
    limits.check_content(data, deepest)


def _missing_resource(operator: str, operands: Sequence[Value], resources: Dictionary) -> str | None:
    """The name of the resource that an operation uses, if the form would have to inherit it."""
    name = operands[-1] if operands else None
    if operator not in _RESOURCE_OPERATORS or not isinstance(name, str) or name in NAMED_SPACES:
        return None
    return None if name in entries_of(resources.get(_RESOURCE_OPERATORS[operator])) else name
