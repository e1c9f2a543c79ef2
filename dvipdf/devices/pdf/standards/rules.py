"""The rules of one standard, as the parts of the PDF device consult them."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Final

from dvipdf.devices.pdf.features import ATTACHMENTS, LAYERS, TRANSPARENCY
from dvipdf.devices.pdf.metadata import Metadata
from dvipdf.devices.pdf.standards import graphics, identification, interaction
from dvipdf.devices.pdf.standards.advice import Choice, Demand
from dvipdf.devices.pdf.standards.attachments import Attachments, embeds_file
from dvipdf.devices.pdf.standards.boxes import legal_boxes
from dvipdf.devices.pdf.standards.colors import Colors
from dvipdf.devices.pdf.standards.findings import Findings
from dvipdf.devices.pdf.standards.layers import legal_layers
from dvipdf.devices.pdf.standards.lettering import Lettering
from dvipdf.devices.pdf.standards.levels import Standard
from dvipdf.devices.pdf.standards.limits import Limits
from dvipdf.devices.pdf.standards.schemas import remove_illegal_properties
from dvipdf.devices.pdf.standards.text import PRIVATE_USE, Text
from dvipdf.errors import DvipdfError, LimitError, UnrecordedFormError
from dvipdf.fonts.type1 import Type1Program
from dvipdf.formats.icc import Profile
from dvipdf.formats.pdf.objects import Dictionary, Ref, Shared, Stream, Value
from dvipdf.formats.pdf.values import entries_of, followed, items_of, numbers_of, text_of
from dvipdf.graphics.color.profiles import srgb
from dvipdf.graphics.document_data import DocumentData
from dvipdf.graphics.drawing import Drawing, PdfForm
from dvipdf.graphics.image import Image
from dvipdf.notices import Notices

# Entries that the standards forbid, and that a page shows the same without.
_DROPPED_FROM_XOBJECTS: Final = ("Interpolate", "Alternates", "OPI", "Ref", "PS", "Subtype2")
_DROPPED_FROM_CATALOG: Final = ("Version", "NeedsRendering", "Requirements", "Perms")
_DROPPED_PREFERENCES: Final = ("ViewArea", "ViewClip", "PrintArea", "PrintClip")


class Rules:
    """Mends what can be mended to keep a standard, and collects the rest in `findings`.

    `intent` is the output intent of a standard that the user asked for. It is None if the document itself
    makes the claim and brings its own intent and metadata. A fault then withdraws the claim, and does not
    fail the job. Unless `intent_is_named`, the document's own intent is preferred where it fits.
    """

    def __init__(
        self,
        standard: Standard,
        given_version: str | None,
        notices: Notices,
        now: bytes,
        intent: Profile | None = None,
        intent_is_named: bool = False,
        find_font: Callable[[str], Type1Program | None] = lambda name: None,
        document_version: str | None = None,
    ) -> None:
        choice = Choice(standard, given_version, document_version)
        self.standard = standard
        self.findings = findings = Findings(choice, notices)
        self.colors = Colors(findings, intent)
        self.limits = Limits(findings)
        self.text = Text(findings)
        self._attachments = Attachments(findings, now)
        self._lettering = Lettering(find_font)
        self.version = choice.version
        if self.version not in standard.versions:
            findings.refuse_version()
        self._is_complete = False  # the document has ended, so every object has its last value
        self._intent_is_named = intent_is_named

    def check_feature(self, version: str, feature: str) -> None:
        """Refuse a feature that the standard forbids, or that came after the file's version of PDF."""
        standard, kind = self.standard, feature.removesuffix(" annotations")
        # An annotation or a file that the standard forbids has a fault of its own, with its own remedy.
        if kind != feature and not interaction.allows_annotation(standard, kind):
            return
        if feature == ATTACHMENTS and not standard.allows_attachments:
            return
        is_late = feature in (TRANSPARENCY, LAYERS)
        lacker = (
            f"{standard.name} does not allow"
            if is_late and standard.is_early
            else f"PDF {self.version} lacks"
        )
        demand = Demand(lambda other: not (is_late and other.is_early), version)
        self.findings.demand(demand, f"{lacker} {feature}", "do without")

    def review(self, given: Mapping[str, Value]) -> Dictionary:
        """A legal copy of any dictionary. Few give their Type, so their kind is told by their entries."""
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
            self._attachments.mend(entries)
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
            entries["AF"] = self._attachments.association(entries["AF"])
        return {key: self._attachments.noted(value) for key, value in entries.items()}

    def _is_null(self, value: Value) -> bool:
        """A reference to nothing is null (ISO 32000-1, 7.3.10), but its object may yet be defined."""
        return (followed(value) if self._is_complete else value) is None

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
        return [self._attachments.noted(self.limits.scalar(item)) for item in items]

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

    def redrawn(self, form: PdfForm) -> Drawing:
        """The drawing of an included page. Writing it, and not the page's bytes, puts it under all rules."""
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
            # A missing font is a fault only if it shows text, which is checked when the drawing is written.
            if notice.count != counts.get(notice) and notice.kind != "missing-font":
                self.findings.fault(f"{figure} cannot be redrawn whole ({notice.message})", remedy)
        return drawing

    def kept_annotations(self, given: list[Value]) -> list[Value]:
        """The annotations that stay. One that names objects is written last, when those can be checked."""
        return [
            Shared(annotation)
            if isinstance(annotation, dict)
            and any(isinstance(value, Shared) for value in annotation.values())
            else annotation
            for annotation in given
            if interaction.is_kept(annotation, self.findings)
        ]

    def page_boxes(self, given: Dictionary, page: int) -> Dictionary:
        return legal_boxes(given, page, self.findings)

    def mend_document(self, data: DocumentData) -> DocumentData:
        """A copy of the document's data without what the standard forbids."""
        self._is_complete = True
        legal = DocumentData()
        vars(legal).update(vars(data))
        catalog = legal.catalog = {
            key: value
            for key, value in data.catalog.items()
            if key not in _DROPPED_FROM_CATALOG and not self._is_null(value)
        }
        names = legal.names = {**entries_of(catalog.pop("Names", None)), **entries_of(data.names)}
        trees = legal.name_trees = dict(data.name_trees)
        for category, what in (("JavaScript", "scripts"), ("AlternatePresentations", "slide shows")):
            if any([names.pop(category, None), trees.pop(category, None)]):
                self.findings.mended(what)
        self._mend_catalog(catalog)
        return legal

    def _mend_catalog(self, catalog: Dictionary) -> None:
        if catalog.get("OCProperties") is not None:
            catalog["OCProperties"] = legal_layers(catalog["OCProperties"], self.findings)
        if form := entries_of(catalog.get("AcroForm")):
            if "XFA" in form:
                self.findings.mended("XFA forms")
            is_kept = not self.standard.is_for_print and items_of(form.get("Fields"))
            catalog["AcroForm"] = {**form, "NeedAppearances": None, "XFA": None} if is_kept else None
        if self.standard.is_for_print and (preferences := entries_of(catalog.get("ViewerPreferences"))):
            catalog["ViewerPreferences"] = {**preferences, **dict.fromkeys(_DROPPED_PREFERENCES)}

    def finish(self, catalog: Dictionary, info: Dictionary, now: bytes, overrides_title: bool) -> None:
        """Give the verdict. Only a file without faults gets, or keeps, the claim to the standard."""
        standard, findings, intent = self.standard, self.findings, self.colors.intent
        self._attachments.complete(catalog)
        self.colors.check_overprinting()
        self.review(info)
        metadata = Metadata(catalog, info, findings.notices)
        if intent is None:
            claim = self._upheld_claim(catalog, metadata)
        elif findings.faults():
            raise findings.error()
        else:
            claim = standard
            self._choose_intent(catalog, intent)
            if metadata.packet is None or metadata.claims() != [standard]:
                # PDF/A-4 takes properties of any schema, such as the one in which LaTeX claims PDF/UA.
                if metadata.packet is None or not standard.is_pdfa_4:
                    metadata.start_packet()
                metadata.withdraw_claims()
        is_kept = claim is not None
        if is_kept and standard.is_for_print:
            identification.complete_for_print(metadata, findings.notices.file, now)
        metadata.reconcile(self.version, now, overrides_title, standard.is_pdfa_1)
        if claim is not None and not (standard.is_for_print and intent is None):
            identification.identify(metadata, claim, self.version)
        if is_kept and not standard.is_for_print:
            catalog["OutputIntents"] = identification.legal_own_intents(catalog["OutputIntents"], standard)
            self._mend_packet(metadata, now, overrides_title)
        metadata.store()
        if is_kept and standard.is_pdfa_4:
            modified = info.get("ModDate") or info["CreationDate"]
            info.clear()  # PDF/A-4 keeps all metadata in XMP (ISO 19005-4, section 6.1.3)
            if catalog.get("PieceInfo") is not None:
                info["ModDate"] = modified

    def _upheld_claim(self, catalog: Dictionary, metadata: Metadata) -> Standard | None:
        """The document's own claim to the standard, if it holds. If not, it is withdrawn."""
        standard, findings = self.standard, self.findings
        claim = next((claim for claim in metadata.claims() if claim.checkable() == standard), None)
        if claim is None:
            metadata.settle_other_claims(None)
            return None
        # hyperxmp writes the claim, and leaves the output intent to the driver.
        if not standard.is_for_print and not any(items_of(catalog.get("OutputIntents"))):
            catalog["OutputIntents"] = identification.output_intents(srgb(), standard)
        identification.check_own_intent(catalog.get("OutputIntents"), self.colors, findings)
        identification.check_own_claim(claim, catalog, metadata, findings)
        if not findings.faults():
            metadata.settle_other_claims(standard)
            return claim
        metadata.withdraw_claims()
        head = f"the document says that it is {claim.name}, but it is not, so the claim is removed:"
        findings.notices.warn("unsupported", "\n  ".join([head, *findings.faults()]))
        return None

    def _mend_packet(self, metadata: Metadata, now: bytes, overrides_title: bool) -> None:
        """Remove from the XMP what PDF/A does not allow."""
        packet, standard = metadata.packet, self.standard
        assert packet is not None
        packet.unify()
        removed = [] if standard.is_pdfa_4 else remove_illegal_properties(packet, standard.part)
        # A title or an author of the wrong type comes back from the information dictionary.
        metadata.reconcile(self.version, now, overrides_title, standard.is_pdfa_1)
        if lost := sorted(set(removed) - {found.name for found in packet.properties()}):
            change = f"these are left out: {', '.join(lost)[:200]}"
            self.findings.mended("XMP properties that keep to no known or declared schema", change)

    def _choose_intent(self, catalog: Dictionary, intent: Profile) -> None:
        given = catalog.get("OutputIntents")
        own = identification.own_intent(given, self.standard)
        is_fit = (
            own is not None
            and own.space == intent.space
            and not identification.intent_problem(own, self.standard)
        )
        if is_fit and not self._intent_is_named and len(items_of(given)) == 1:
            return
        if items_of(given) and not self._intent_is_named:
            message = f"the document's own output intent is replaced by {intent.description}"
            is_legal = own is not None and not identification.intent_problem(own, self.standard)
            remedy = "; name its profile with --output-intent to keep it" if is_legal else ""
            self.findings.notices.warn("option", message + remedy)
        catalog["OutputIntents"] = identification.output_intents(intent, self.standard)
