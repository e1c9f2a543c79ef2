"""The filter that leaves no Type 3 font in a document."""

from __future__ import annotations

import copy
from collections.abc import Iterator, Mapping
from weakref import WeakKeyDictionary, WeakSet

from dvipdf.document.data import DocumentData, Sheet
from dvipdf.errors import DvipdfError, LimitError, UnrecordedFormError
from dvipdf.filters.base import Filter
from dvipdf.filters.outlining.twins import OutlineTwin
from dvipdf.fonts.faces import Face
from dvipdf.formats.pdf.nesting import reached
from dvipdf.formats.pdf.objects import Shared, Value
from dvipdf.formats.pdf.values import followed
from dvipdf.graphics.device import Device
from dvipdf.graphics.drawing import Drawing, PdfForm
from dvipdf.graphics.operations import MarkContent, Operation, OperationPainter, PaintForm, PaintGlyphs
from dvipdf.graphics.patterns import TilingPattern
from dvipdf.notices import Notices


class FontOutlining(OperationPainter, Filter):
    """Sets the text of each Type 3 face in an outline twin. An included PDF page that has one is redrawn.

    Drawings are changed in place, because patterns, soft masks, annotations and forms that refer forward
    all know them by identity.
    """

    def __init__(self, device: Device, notices: Notices, hides_text: bool) -> None:
        super().__init__(device)
        self._notices = notices
        self._hides_text = hides_text
        self._twins: dict[Face, OutlineTwin] = {}
        self._outlined: WeakSet[Drawing] = WeakSet()
        self._redrawn: WeakKeyDictionary[PdfForm, Drawing | None] = WeakKeyDictionary()
        self._named: dict[Shared, None] = {}  # objects that the document may still define or change

    def take(self, operation: Operation) -> None:
        for changed in self._replaced(operation):
            changed.paint(self.painter)

    def end_page(self, sheet: Sheet) -> None:
        # A literal's text has come as glyphs, so nothing needs the Type 3 fonts that a special has named.
        sheet.resources = {
            category: {name: value for name, value in named.items() if not self._has_type3_font(value, {})}
            for category, named in sheet.resources.items()
        }
        self._outline_objects([sheet.annotations, sheet.entries], self._named)
        super().end_page(sheet)

    def finish(self, marks: DocumentData) -> None:
        later: list[Value] = [*marks.page_annotations.values(), *marks.page_entries.values()]
        trees = [list(tree.values()) for tree in marks.name_trees.values()]
        self._outline_objects([list(self._named), marks.catalog, marks.names, trees, later], {})
        super().finish(marks)

    def _replaced(self, operation: Operation) -> Iterator[Operation]:
        """The operations that take the place of one. All the drawings that they use are outlined."""
        if isinstance(operation, MarkContent):
            yield operation
            return
        state = operation.state
        for pattern in (state.fill.pattern, state.stroke.pattern):
            if isinstance(pattern, TilingPattern):
                self._outline(pattern.cell)
        if state.soft_mask is not None:
            self._outline_objects(state.soft_mask.definition, {})
        if isinstance(operation, PaintForm):
            drawing = self._form(operation.drawing)
            yield operation if drawing is operation.drawing else operation._replace(drawing=drawing)
        elif isinstance(operation, PaintGlyphs) and (face := operation.run.font.face).lacks_program:
            if face not in self._twins:
                self._twins[face] = OutlineTwin(face, self._notices, self._hides_text)
            for part in self._twins[face].operations(operation):
                yield from self._replaced(part)  # a glyph that stays a drawing may set text itself
        else:
            yield operation

    def _outline(self, drawing: Drawing) -> None:
        if drawing in self._outlined:
            return
        self._outlined.add(drawing)
        if all(next(self._replaced(each)) is each for each in drawing.without_paths()):
            return
        original = copy.copy(drawing)
        drawing.clear()
        for operation in original:
            for changed in self._replaced(operation):
                drawing.take(changed)

    def _form(self, form: Drawing) -> Drawing:
        if not isinstance(form, PdfForm):
            self._outline(form)
            return form
        if form not in self._redrawn:
            self._redrawn[form] = None
            seen: dict[Shared, None] = {}
            if self._has_type3_font(form.stream, seen):
                self._redrawn[form] = self._redraw(form)
            else:
                self._named.update({each: None for each in seen if followed(each) is None})
        return self._redrawn[form] or form

    def _redraw(self, form: PdfForm) -> Drawing | None:
        try:
            drawing = form.interpreted()
        except UnrecordedFormError:
            return None
        except LimitError:
            raise
        except DvipdfError as error:
            message = f"{form.file or 'a PDF form'} cannot be redrawn ({error}), so its Type 3 fonts remain"
            self._notices.warn("unsupported", f"{message}; save the figure again, as PDF or EPS")
            return None
        if isinstance(drawing, PdfForm):
            return None
        drawing.file = form.file
        self._outline(drawing)
        return drawing

    def _outline_objects(self, value: Value, seen: dict[Shared, None]) -> None:
        if self._has_type3_font(value, seen):
            message = "a Type 3 font remains in an annotation or another object that a special gives as PDF"
            self._notices.warn("unsupported", f"{message}; typeset its text in a box instead")

    def _has_type3_font(self, root: Value, seen: dict[Shared, None]) -> bool:
        """Outline the drawings among PDF objects, and return whether a Type 3 dictionary is among them.

        Shared objects that are in `seen` are passed over, and the others are added to it.
        """
        waiting, figures, is_found = [root], set(), False
        while waiting:
            for value in reached(waiting.pop(), seen):
                if isinstance(value, PdfForm):
                    waiting += [] if value in figures else [value.stream]
                    figures.add(value)
                elif isinstance(value, (Drawing, TilingPattern)):
                    self._outline(value if isinstance(value, Drawing) else value.cell)
                elif isinstance(value, Mapping):
                    is_found = is_found or followed(value.get("Subtype")) == "Type3"
        return is_found
