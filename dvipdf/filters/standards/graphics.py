"""Mends graphics states, images and raw streams (ISO 19005-2, sections 6.1.7 and 6.2.5 to 6.2.10)."""

from __future__ import annotations

from typing import Final

from dvipdf.document.findings import Findings
from dvipdf.document.standard_rules import INTENTS
from dvipdf.errors import DvipdfError
from dvipdf.filters.standards.colors import LegalColors
from dvipdf.formats.pdf.objects import Dictionary, Stream
from dvipdf.formats.pdf.operations import read_content, space_named_by
from dvipdf.formats.pdf.streams import data_of, filter_chain, undo_filters
from dvipdf.formats.pdf.values import entries_of, followed
from dvipdf.graphics.image import Image
from dvipdf.graphics.images.pixels import AlphaChannel
from dvipdf.graphics.images.samples import unpacked

_BLEND_MODES: Final = frozenset(
    "Normal Compatible Multiply Screen Overlay Darken Lighten ColorDodge ColorBurn HardLight SoftLight "  # noqa: SIM905
    "Difference Exclusion Hue Saturation Color Luminosity".split()
)


def mend_state(state: Dictionary, colors: LegalColors, findings: Findings) -> None:
    # A reader treats a name that it does not know as the default.
    if "RI" in state and followed(state["RI"]) not in INTENTS:
        state["RI"] = INTENTS[0]
    if isinstance(mode := followed(state.get("BM")), str) and mode not in _BLEND_MODES:
        state["BM"] = "Normal"
    if followed(state.get("OPM")) == 1 and colors.intent is not None and colors.intent.space != "cmyk":
        state["OPM"] = 0
        if followed(state.get("OP")) or followed(state.get("op")):
            change = "it is turned off; to keep it, name a CMYK profile with --output-intent"
            findings.mended("overprinting of process colours without a CMYK output intent", change)


def legal_image(image: Image, findings: Findings) -> Image:
    """The image in a form that the version has, with the same look. What cannot be changed so is kept."""
    is_early, version = findings.standard.is_early, findings.version
    is_too_deep = image.bits == 16 and (version < "1.5" or is_early) and not image.color_key
    # PDF/X-1a and PDF/X-3 forbid JBIG2 even in their editions for PDF 1.4.
    is_too_new = image.filter == "JBIG2Decode" and (
        version < "1.4" or (is_early and findings.standard.is_for_print)
    )
    try:
        # The rules for JPEG 2000 concern details of its code stream, so its samples are written instead.
        if image.filter in ("JPXDecode", "LZWDecode") or is_too_deep or is_too_new:
            image = unpacked(image)
        if image.alpha is not None and is_early and not (alpha := AlphaChannel(image.alpha)).is_translucent:
            image = alpha.as_stencil(image)
    except DvipdfError as error:
        findings.fault(f"an image cannot be decoded ({error})", "save it again as PNG or JPEG")
    return image


def undo_lzw(stream: Stream, findings: Findings) -> None:
    """Decode a stream as far as its last LZW filter, which the standards forbid."""
    try:
        chain = filter_chain(entries_of(stream))
        count = max([place for place, (name, _) in enumerate(chain, 1) if name == "LZWDecode"], default=0)
        if count:
            stream.data = undo_filters(stream.data, chain[:count])
            stream.dictionary["Filter"] = [name for name, _ in chain[count:]] or None
            stream.dictionary["DecodeParms"] = [parameters for _, parameters in chain[count:]] or None
    except DvipdfError as error:
        findings.fault(f"a stream cannot be decoded ({error})", "save the figure again")


def resources_with_defaults(form: Stream, colors: LegalColors) -> Dictionary:
    """A form that a special gave as bytes is not rewritten. Default spaces make its device colours legal."""
    resources = entries_of(form.dictionary.get("Resources"))
    try:
        named = [space_named_by(*operation) for operation in read_content(data_of(form)).operations]
    except DvipdfError:
        return resources  # the writer refuses it
    legal = {name: colors.space(name) for name in dict.fromkeys(named) if name}
    if defaults := {
        name.replace("Device", "Default"): space for name, space in legal.items() if space != name
    }:
        resources["ColorSpace"] = {**defaults, **entries_of(resources.get("ColorSpace"))}
    return resources
