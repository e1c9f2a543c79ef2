"""The rules of one standard, as the parts of the PDF device consult them."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Final

from dvipdf.devices.pdf.features import LAYERS, TRANSPARENCY
from dvipdf.devices.pdf.metadata import Metadata
from dvipdf.devices.pdf.standards import graphics, identification, interaction
from dvipdf.devices.pdf.standards.attachments import Attachments
from dvipdf.devices.pdf.standards.boxes import legal_boxes
from dvipdf.devices.pdf.standards.colors import Colors
from dvipdf.devices.pdf.standards.findings import Findings
from dvipdf.devices.pdf.standards.layers import legal_layers
from dvipdf.devices.pdf.standards.lettering import Lettering
from dvipdf.devices.pdf.standards.levels import Standard
from dvipdf.devices.pdf.standards.limits import Limits
from dvipdf.devices.pdf.standards.text import Text
from dvipdf.errors import DvipdfError, LimitError, UnrecordedFormError
from dvipdf.fonts.type1 import Type1Program
from dvipdf.formats.icc import Profile
from dvipdf.formats.icc_builtin import srgb
from dvipdf.formats.pdf.objects import Dictionary, Ref, Stream, Value
from dvipdf.formats.pdf.values import entries_of, followed, items_of, numbers_of
from dvipdf.graphics.document_data import DocumentData
from dvipdf.graphics.drawing import Drawing, PdfForm
from dvipdf.graphics.image import Image
from dvipdf.notices import Notices

# Entries that the standards forbid, and that a page shows the same without.
_DROPPED_FROM_XOBJECTS: Final = ("Interpolate", "Alternates", "OPI", "Ref", "PS", "Subtype2", "Metadata")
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
        version: str,
        notices: Notices,
        now: bytes,
        intent: Profile | None = None,
        intent_is_named: bool = False,
        find_font: Callable[[str], Type1Program | None] = lambda name: None,
    ) -> None:
        self.standard = standard
        self.findings = findings = Findings(standard, notices)
        self.colors = Colors(findings, intent)
        self.limits = Limits(findings)
        self.text = Text(findings)
        self._attachments = Attachments(findings, now)
        self._lettering = Lettering(find_font)
        self._version = version
        self._intent_is_named = intent_is_named

    def check_feature(self, version: str, feature: str) -> None:
        """Refuse a feature that the standard forbids, or that came after the file's version of PDF."""
        standard = self.standard
        if standard.is_early and feature in (TRANSPARENCY, LAYERS):
            cause = f"{standard.name} does not allow {feature}"
            remedy = "use --standard " + ("pdfx-4" if standard.is_for_print else "pdfa-2b")
        elif version > self._version:
            cause = f"PDF {self._version} lacks {feature}"
            remedy = (
                f"give --pdf-version {version}" if version in standard.versions else "use --standard pdfa-4"
            )
        else:
            return
        self.findings.fault(cause, f"do without, or {remedy}")

    def review(self, given: Mapping[str, Value]) -> Dictionary:
        """A legal copy of any dictionary. Few give their Type, so their kind is told by their entries."""
        findings, limits = self.findings, self.limits
        entries = {key: limits.scalar(value) for key, value in given.items() if value is not None}
        limits.check_size(entries, False)
        limits.scalar(max(entries, key=len, default=""))
        subtype = followed(entries.get("Subtype"))
        if entries.keys() <= graphics.STATE_KEYS:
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
            if "FS" in entries:
                entries["FS"] = self._attachments.associate(entries["FS"])
        elif isinstance(followed(entries.get("EF")), dict):
            self._attachments.mend(entries)
        interaction.mend_actions(entries, findings)
        self._mend_colors(entries)
        if self.standard.is_early and entries_of(entries.get("Group")).get("S") == "Transparency":
            del entries["Group"]  # it changes nothing, as all that it holds must be opaque
        if isinstance(followed(entries.get("PresSteps")), dict):
            findings.mended("the steps of a slide show")
            del entries["PresSteps"]
        return entries

    def review_array(self, items: Sequence[Value]) -> list[Value]:
        self.limits.check_size(items, True)
        return [self.limits.scalar(item) for item in items]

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
        if stream.dictionary.get("F") is not None:
            self.findings.fault("a stream's data lie in another file", "embed the file")
        # Only the device can give a form resources that have their object number already.
        if is_ours or "BBox" not in stream.dictionary or isinstance(stream.dictionary.get("Resources"), Ref):
            return stream
        return graphics.legal_raw_form(stream, self.colors, self.findings)

    def image(self, image: Image) -> Image:
        return graphics.legal_image(image, self._version, self.findings)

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
        return [annotation for annotation in given if interaction.is_kept(annotation, self.findings)]

    def page_boxes(self, given: Dictionary, page: int) -> Dictionary:
        return legal_boxes(given, page, self.findings)

    def mend_document(self, data: DocumentData) -> DocumentData:
        """A copy of the document's data without what the standard forbids."""
        legal = DocumentData()
        vars(legal).update(vars(data))
        catalog = legal.catalog = {
            key: value for key, value in data.catalog.items() if key not in _DROPPED_FROM_CATALOG
        }
        names = legal.names = {**entries_of(catalog.pop("Names", None)), **data.names}
        trees = legal.name_trees = dict(data.name_trees)
        for category, what in (("JavaScript", "scripts"), ("AlternatePresentations", "slide shows")):
            if any([names.pop(category, None), trees.pop(category, None)]):
                self.findings.mended(what)
        associate = self._attachments.associate
        if "EmbeddedFiles" in names:
            names["EmbeddedFiles"] = self._attachments.associate_tree(names["EmbeddedFiles"])
        if "EmbeddedFiles" in trees:
            trees["EmbeddedFiles"] = {name: associate(file) for name, file in trees["EmbeddedFiles"].items()}
        if isinstance(files := followed(catalog.pop("AF", None)), (list, dict)):
            for file in files if isinstance(files, list) else [data.catalog["AF"]]:
                associate(file)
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
        standard, findings = self.standard, self.findings
        catalog["AF"] = self._attachments.listed() or None
        self.review(info)
        metadata = Metadata(catalog, info, findings.notices)
        claims = [claim.checkable() for claim in metadata.claims()]
        intent = self.colors.intent
        if intent is not None:
            if findings.faults():
                raise findings.error()
            self._choose_intent(catalog, intent)
        elif standard in claims:
            # hyperxmp writes the claim, and leaves the output intent to the driver.
            if not standard.is_for_print and catalog.get("OutputIntents") is None:
                catalog["OutputIntents"] = identification.output_intents(srgb(), standard)
            identification.check_own_intent(catalog.get("OutputIntents"), self.colors, findings)
            if metadata.packet is None and not (standard.is_for_print and standard.is_early):
                findings.fault("the document has no sound XMP metadata", "give --standard, which sees to it")
        is_kept = intent is not None or (standard in claims and not findings.faults())
        is_new = intent is not None and (metadata.packet is None or metadata.claims() != [standard])
        if is_new:
            metadata.start_packet()
            metadata.withdraw_claims()
        elif is_kept or standard not in claims:
            metadata.warn_of_claims(standard)
        else:
            metadata.withdraw_claims()
            head = f"the document says that it is {standard.name}, but it is not, so the claim is removed:"
            findings.notices.warn("unsupported", "\n  ".join([head, *findings.faults()]))
        if is_kept and standard.is_for_print:
            identification.complete_for_print(metadata, findings.notices.file, now)
        metadata.reconcile(self._version, now, overrides_title, standard.is_pdfa_1)
        if is_new or (intent is not None and standard.is_for_print):
            identification.identify(metadata, standard, self._version)
        elif is_kept and standard.is_pdfa_4 and metadata.packet is not None:
            metadata.packet.set("pdfaid:rev", "2020")  # LaTeX follows a draft, which called it the year
        metadata.store()
        if is_kept and standard.is_pdfa_4:
            modified = info.get("ModDate") or info["CreationDate"]
            info.clear()  # PDF/A-4 keeps all metadata in XMP (ISO 19005-4, section 6.1.3)
            if catalog.get("PieceInfo") is not None:
                info["ModDate"] = modified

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
            self.findings.notices.warn(
                "option", f"{message}; name its profile with --output-intent to keep it"
            )
        catalog["OutputIntents"] = identification.output_intents(intent, self.standard)
