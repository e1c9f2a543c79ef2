"""The filter that PDF objects pass through on their way into a file that keeps to a standard."""

from __future__ import annotations

import copy
import re
from collections.abc import Callable, Mapping, Sequence
from typing import Final

from dvipdf.devices.pdf.standards import graphics, interaction
from dvipdf.devices.pdf.standards.attachments import Attachments
from dvipdf.devices.pdf.standards.boxes import legal_boxes
from dvipdf.devices.pdf.standards.colors import LegalColors
from dvipdf.devices.pdf.standards.lettering import Lettering
from dvipdf.devices.pdf.standards.limits import ImplementationLimits
from dvipdf.devices.pdf.standards.text import Text
from dvipdf.document.attachments import embeds_file
from dvipdf.document.findings import Findings, StandardChoice
from dvipdf.document.standards import PRIVATE_USE, Standard
from dvipdf.errors import DvipdfError, LimitError, UnrecordedFormError
from dvipdf.fonts.type1 import Type1Program
from dvipdf.formats.icc import Profile
from dvipdf.formats.pdf.objects import Dictionary, Ref, Shared, Stream, Value
from dvipdf.formats.pdf.values import entries_of, followed, items_of, numbers_of, text_of
from dvipdf.graphics.drawing import Drawing, PdfForm
from dvipdf.graphics.image import Image
from dvipdf.graphics.operations import MarkContent, Operation
from dvipdf.notices import Notices

# Entries that the standards forbid, and that a page shows the same without.
_DROPPED_FROM_XOBJECTS: Final = ("Interpolate", "Alternates", "OPI", "Ref", "PS", "Subtype2")


class ObjectMending:
    """Gives a legal copy of each object, and collects in `findings` what cannot be mended.

    A filter of pages cannot do this: a special may define an object long after the page that uses it.
    `intent` is the output intent of a standard that the user asked for. It is None if the document itself
    makes the claim, and brings its own intent and metadata. `access` is the part of PDF/UA that the file is
    to keep, which may be the `standard` itself.
    """

    def __init__(
        self,
        standard: Standard,
        given_version: str | None,
        notices: Notices,
        now: bytes,
        intent: Profile | None = None,
        find_font: Callable[[str], Type1Program | None] = lambda name: None,
        document_version: str | None = None,
        access: Standard | None = None,
    ) -> None:
        choice = StandardChoice(
            standard, given_version, document_version, None if access == standard else access
        )
        self.access = access
        self.standard = standard
        self.findings = findings = Findings(choice, notices)
        self.colors = LegalColors(findings, intent)
        self.limits = ImplementationLimits(findings)
        self.text = Text(findings, access)
        self.attachments = Attachments(findings, now, access is not None)
        self._lettering = Lettering(find_font)
        self.version = choice.version
        if self.version not in standard.versions:
            findings.refuse_version()
        self.is_complete = False  # the document has ended, so every object has its last value

    def review(self, given: Mapping[str, Value]) -> Dictionary:
        """A legal copy of any dictionary. Few give their Type, so their kind is told by their entries."""
        if self.standard.is_for_access:
            return self._review_for_access(dict(given))
        findings, limits = self.findings, self.limits
        entries = {key: limits.scalar(value) for key, value in given.items() if not self._is_null(value)}
        limits.check_size(entries, False)
        limits.scalar(max(entries, key=len, default=""))
        subtype = followed(entries.get("Subtype"))
        if entries.keys() <= graphics.STATE_KEYS or followed(entries.get("Type")) == "ExtGState":
            graphics.mend_state(entries, self.colors, findings)
        elif subtype in ("Image", "Form"):
            for key in _DROPPED_FROM_XOBJECTS:
                entries.pop(key, None)
            if followed(entries.get("Intent")) not in graphics.INTENTS:
                entries.pop("Intent", None)
        elif subtype == "PS":
            findings.fault("a PostScript XObject is not allowed", "remove the special that defines it")
        elif isinstance(subtype, str) and "Rect" in entries:
            interaction.mend_annotation(entries, self.colors, self._lettering, findings)
        elif embeds_file(entries):
            self.attachments.mend(entries)
        elif followed(entries.get("Type")) in ("Filespec", "F") and self.standard.part == 3:
            # The entry is optional here, and makes veraPDF take an outside file for an attachment.
            del entries["Type"]
        interaction.mend_actions(entries, findings)
        self._mend_colors(entries)
        if self.standard.is_early and entries_of(entries.get("Group")).get("S") == "Transparency":
            del entries["Group"]  # it changes nothing, as all that it holds must be opaque
        if isinstance(followed(entries.get("PresSteps")), dict):
            findings.mended("the steps of a slide show")
            del entries["PresSteps"]
        if entries.get("Type") != "Catalog":
            self._mend_part(entries)
        if "AF" in entries:
            entries["AF"] = self.attachments.association(entries["AF"])
        return {key: self.attachments.noted(value) for key, value in entries.items()}

    def _review_for_access(self, entries: Dictionary) -> Dictionary:
        """PDF/UA alone restricts neither colours nor actions."""
        if followed(entries.get("Subtype")) == "Form":
            entries.pop("Ref", None)
        elif embeds_file(entries):
            self.attachments.mend(entries)
        if "AF" in entries:
            entries["AF"] = self.attachments.association(entries["AF"])
        return {key: self.attachments.noted(value) for key, value in entries.items()}

    def _is_null(self, value: Value) -> bool:
        """A reference to nothing is null (ISO 32000-1, 7.3.10), but its object may yet be defined."""
        return (followed(value) if self.is_complete else value) is None

    def _mend_part(self, entries: Dictionary) -> None:
        """Remove what only the whole document may have, as the standards' rules for it reach no further."""
        metadata = entries.get("Metadata")
        # A figure's XMP is in its maker's own schemas. An XObject may happen to have this name, and stays.
        if isinstance(metadata, (Stream, Shared)) and entries_of(metadata).get("Subtype") not in (
            "Form",
            "Image",
        ):
            del entries["Metadata"]
        if items_of(entries.get("OutputIntents")):
            self.findings.notices.warn("unsupported", "a page's own output intent is left out")
            del entries["OutputIntents"]
        # The fonts' own Unicode maps serve then (ISO 19005-4, section 6.2.10.8).
        if self.standard.is_pdfa_4 and re.search(PRIVATE_USE, text_of(entries.get("ActualText"))):
            self.findings.mended("replacement texts with private characters")
            del entries["ActualText"]

    def review_array(self, items: Sequence[Value]) -> list[Value]:
        self.limits.check_size(items, True)
        return [self.attachments.noted(self.limits.scalar(item)) for item in items]

    def _mend_colors(self, entries: Dictionary) -> None:
        colors = self.colors
        for key in ("ColorSpace", "Colorants"):
            if isinstance(named := followed(entries.get(key)), dict):
                entries[key] = {name: colors.space(space) for name, space in named.items()}
            elif named is not None:
                entries[key] = colors.space(entries[key])
        if "CS" in entries and followed(entries.get("S")) == "Transparency":
            entries["CS"] = colors.blending_space(entries["CS"])
        backdrop = numbers_of(entries.get("BC")) if "G" in entries else []
        if len(backdrop) == 4 and colors.blending_space("DeviceCMYK") != "DeviceCMYK":
            entries["BC"] = [max(0.0, 1.0 - ink - backdrop[3]) for ink in backdrop[:3]]

    def stream(self, stream: Stream, is_ours: bool) -> Stream:
        """A legal copy of a stream. `is_ours` says that the device has just made it from a drawing."""
        stream = graphics.without_lzw(stream, self.findings)
        if not self._is_null(stream.dictionary.get("F")):
            self.findings.fault("a stream's data lie in another file", "embed the file")
        elif "FFilter" in stream.dictionary or "FDecodeParms" in stream.dictionary:
            stream = Stream({**stream.dictionary, "FFilter": None, "FDecodeParms": None}, stream.data)
        # Only the device can give a form resources that have their object number already.
        if is_ours or "BBox" not in stream.dictionary or isinstance(stream.dictionary.get("Resources"), Ref):
            return stream
        return graphics.legal_raw_form(stream, self.colors, self.limits, self.findings)

    def image(self, image: Image) -> Image:
        return graphics.legal_image(image, self.version, self.findings)

    def drawing(self, form: Drawing) -> Drawing:
        """A legal form. It belongs to the element that paints it, so any tags of its own are made void."""
        drawing = self._redrawn(form)
        if (self.access is None and not self.standard.needs_tags) or isinstance(drawing, PdfForm):
            return drawing
        untagged = copy.copy(drawing)
        untagged.take_from(drawing, _without_tag)
        return untagged

    def _redrawn(self, form: Drawing) -> Drawing:
        """An included page is redrawn. Writing its drawing, and not its bytes, puts it under all rules."""
        if not isinstance(form, PdfForm):
            return form
        notices, remedy = self.findings.notices, "save the figure again, as PDF or EPS"
        figure = form.file or "an included PDF page"
        counts = {notice: notice.count for notice in notices.all()}
        try:
            drawing = form.interpreted()
        except UnrecordedFormError:
            return form  # it only paints a form that the document draws later
        except LimitError:
            raise
        except DvipdfError as error:
            self.findings.fault(f"{figure} cannot be read ({error})", remedy)
            return Drawing(form.box)
        for notice in notices.all():
            # Viewers pass over damage too. A missing font is a fault only if it shows text, which is
            # checked when the drawing is written.
            if notice.count != counts.get(notice) and notice.kind not in ("damaged-file", "missing-font"):
                cause = notice.message.removeprefix(f"{figure}: ")
                self.findings.fault(f"{figure} cannot be redrawn whole ({cause})", remedy)
        return drawing

    def deferred(self, annotation: Value) -> Value:
        """An annotation that names objects is written last, when those can be checked."""
        is_late = isinstance(annotation, dict) and any(
            isinstance(value, Shared) for value in annotation.values()
        )
        return Shared(annotation) if is_late else annotation

    def page_boxes(self, given: Dictionary, page: int) -> Dictionary:
        return given if self.standard.is_for_access else legal_boxes(given, page, self.findings)


def _without_tag(operation: Operation) -> Operation:
    if isinstance(operation, MarkContent) and (
        operation.tag == "Artifact" or "MCID" in entries_of(operation.properties)
    ):
        return MarkContent("Span", None)
    return operation
