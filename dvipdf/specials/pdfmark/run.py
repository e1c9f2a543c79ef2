"""Sends each kind of pdfmark to the code that carries it out."""

from __future__ import annotations

from collections.abc import Callable

from dvipdf.errors import ContentError
from dvipdf.formats.pdf.objects import Dictionary, Value
from dvipdf.graphics.device import Painter
from dvipdf.graphics.state import SoftMask
from dvipdf.hints import Final
from dvipdf.specials.context import Context
from dvipdf.specials.dialect import SpecialError
from dvipdf.specials.links import Links
from dvipdf.specials.pdfmark.annotations import PdfmarkAnnotations
from dvipdf.specials.pdfmark.forms import PdfmarkForms
from dvipdf.specials.pdfmark.navigation import NavigationPdfmarks, take_destination
from dvipdf.specials.pdfmark.objects import PdfmarkObjects
from dvipdf.specials.pdfmark.operands import as_number, as_pairs, as_string, as_text
from dvipdf.specials.pdfmark.structure import StructurePdfmarks

_OF_PRINTED_PAGES: Final = ("DEST", "OUT", "PAGELABEL", "ARTICLE", "PAGE")
_ADDING: Final = ("PUT", ".PUTSTREAM", "APPEND")


class PdfmarkRunner:
    """The pdfmarks of one document. Their results go to the document data and the open sheet."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self._objects = objects = PdfmarkObjects(context)
        self._annotations = PdfmarkAnnotations(context, objects, context.part(Links))
        self._forms = PdfmarkForms(context, objects)
        navigation, document = NavigationPdfmarks(context), context.document_data
        self._marked: list[Painter] = []  # where marked content is open
        self._structure: StructurePdfmarks | None = None
        self._with_operands: dict[str, Callable[[list[Value]], None]] = {
            "OBJ": objects.create,
            "PUT": objects.put,
            ".PUTDICT": objects.put,
            ".PUTSTREAM": objects.put,
            "PUTINTERVAL": objects.put_interval,
            ".PUTINTERVAL": objects.put_interval,
            "APPEND": objects.append,
            "CLOSE": objects.close,
            "NamespacePush": objects.push_namespace,
            "NamespacePop": objects.pop_namespace,
            "EP": self._forms.end,
            "SP": self._forms.show,
            "Metadata": self._metadata,
            "BMC": self._open_marked_content,
            "BDC": self._open_marked_content,
            "EMC": self._close_marked_content,
        }
        self._with_pairs: dict[str, Callable[[Dictionary], None]] = {
            "DEST": self._destination,
            "OUT": navigation.bookmark,
            "DOCVIEW": navigation.opening_view,
            "PAGELABEL": navigation.page_label,
            "ARTICLE": navigation.article,
            "DOCINFO": lambda pairs: document.info.update({key: as_text(pairs[key]) for key in pairs}),
            "PAGE": lambda pairs: context.page.sheet.entries.update(pairs),
            "PAGES": document.page_tree.update,
            "EMBED": self._embed,
            "SetTransparency": self._transparency,
        }

    def start_link(self) -> None:
        """Begin to record a link's text, because the page has come to hyperref's first corner of it."""
        self._annotations.start_link()

    def end_page(self) -> None:
        while self._marked:
            self._close_marked_content([])
        self._forms.end_page()
        self._objects.end_page()

    def run(self, kind: str, operands: list[Value]) -> None:
        """Carry out `[ operands /kind pdfmark`."""
        if self._is_needless(kind, operands):
            return
        try:
            if kind in self._with_operands:
                self._with_operands[kind](operands)
            elif kind in self._with_pairs or kind in ("ANN", "LNK", "BP"):
                self._run_pairs(kind, as_pairs(operands))
            elif kind.startswith("St"):
                self._run_structure(kind, operands)
            else:
                self._context.notices.warn("unsupported", f"the pdfmark {kind!a} is ignored")
        except ContentError as error:
            raise SpecialError(f"pdfmark {kind}: {error}") from None

    def _is_needless(self, kind: str, operands: list[Value]) -> bool:
        """Whether to ignore a pdfmark because of the way in which its page is run.

        A skipped page gets no destinations or bookmarks. A repeated page must not add to its streams and
        arrays a second time.
        """
        context = self._context
        if context.page.skipping and kind in _OF_PRINTED_PAGES:
            if kind == "DEST":
                self._annotations.end_link()
            return True
        return context.page.repeating and kind in _ADDING and self._objects.grows(operands)

    def _run_pairs(self, kind: str, pairs: Dictionary) -> None:
        name = pairs.pop("_objdef", None)
        pairs = {key: self._objects.resolve(value) for key, value in pairs.items()}
        if kind == "ANN":
            self._annotations.add(pairs, name, "Text")
        elif kind == "LNK":
            self._annotations.add(pairs, name, "Link")
        elif kind == "BP":
            self._forms.begin(pairs, name)
        else:
            self._with_pairs[kind](pairs)

    def _run_structure(self, kind: str, operands: list[Value]) -> None:
        if self._structure is None:
            self._structure = StructurePdfmarks(self._context, self._objects, self._mark)
        self._structure.run(kind, operands)

    def _destination(self, pairs: Dictionary) -> None:
        self._annotations.end_link()
        name = as_string(pairs.get("Dest"), "/Dest")
        place = take_destination(pairs, self._context.page.sheet.index)
        self._context.document_data.add_name("Dests", name, place.as_array(), replaces=True)

    def _metadata(self, operands: list[Value]) -> None:
        if len(operands) != 2:
            raise SpecialError("expected an object and a stream")
        self._objects.put([operands[0], {"Metadata": operands[1]}])

    def _open_marked_content(self, operands: list[Value]) -> None:
        tag = operands[0] if operands else None
        if not isinstance(tag, str):
            raise SpecialError("expected a tag")
        self._mark(tag, self._objects.resolve(operands[1]) if len(operands) > 1 else None)

    def _mark(self, tag: str, properties: Value) -> None:
        painter = self._context.surface.painter
        painter.mark(tag, properties)
        self._marked.append(painter)

    def _close_marked_content(self, operands: list[Value]) -> None:
        if self._marked:
            self._marked.pop().mark(None, None)

    def _embed(self, pairs: Dictionary) -> None:
        if "FS" not in pairs:
            raise SpecialError("/FS must give the file")
        name = as_string(as_text(pairs.get("Name")), "/Name")
        self._context.document_data.attach(name, pairs["FS"])

    def _transparency(self, pairs: Dictionary) -> None:
        state = self._context.surface.state
        if "ca" in pairs:
            state.fill_alpha = min(max(as_number(pairs["ca"], "/ca"), 0.0), 1.0)
        if "CA" in pairs:
            state.stroke_alpha = min(max(as_number(pairs["CA"], "/CA"), 0.0), 1.0)
        mode = pairs.get("BM")
        if isinstance(mode, list) and mode:
            mode = mode[0]
        if isinstance(mode, str):
            state.blend_mode = mode
        if pairs.get("AIS") is True or pairs.get("TK") is False:
            self._context.notices.warn(
                "unsupported", "/AIS and /TK of the pdfmark SetTransparency are ignored"
            )
        if "SMask" in pairs:
            mask = pairs["SMask"]
            state.soft_mask = SoftMask(mask, state.ctm) if isinstance(mask, dict) else None
