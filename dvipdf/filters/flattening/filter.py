"""The filter that flattens each page."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from dvipdf.document.data import DocumentData, Sheet
from dvipdf.errors import ContentError, DvipdfError, FormatError, LimitError, UnrecordedFormError
from dvipdf.filters.base import Filter
from dvipdf.filters.flattening.inlining import Inlining
from dvipdf.filters.flattening.layers import FixedLayers, Visibility
from dvipdf.filters.flattening.patches import Patches, PatchOptions, Scene
from dvipdf.filters.flattening.raster import MARGIN
from dvipdf.filters.flattening.regions import Extents, find_regions
from dvipdf.filters.flattening.transparency import BLENDS, TRANSPARENT, OpaqueRemainder, Traits
from dvipdf.formats.pdf.objects import Dictionary
from dvipdf.formats.pdf.values import entries_of, is_group
from dvipdf.graphics.device import Device
from dvipdf.graphics.drawing import Drawing, PdfForm
from dvipdf.graphics.matrix import Box, grown, intersection
from dvipdf.graphics.operations import Operation
from dvipdf.graphics.page_boxes import box_with_area
from dvipdf.notices import Notices


class WholePages(Filter):
    """Records each page, and fixes its layers. By itself it passes no painting on."""

    def __init__(self, device: Device | None, shows: Visibility, notices: Notices) -> None:
        super().__init__(device)
        self.layered_pages: list[int] = []
        self.traits = Traits(self._open_form)
        self._notices = notices
        self._layers = FixedLayers(shows, self._open_form)
        self._page = Drawing()
        self._early: dict[PdfForm, int | None] = {}  # forms used before they are recorded, and on which page

    def begin_page(self, sheet: Sheet) -> None:
        super().begin_page(sheet)
        self.painter = self._page = Drawing()

    def paint_page(self, page: Drawing, sheet: Sheet) -> None:
        """Do something with a page, which has no layers."""

    def end_page(self, sheet: Sheet) -> None:
        number, uses = self._notices.page or 0, self._layers.uses
        page, self.painter, self._page = self._page, self.device, Drawing()
        try:
            self.paint_page(self._layers.drawing(page), sheet)
        except (ContentError, FormatError, LimitError, RecursionError) as error:
            cause = "its forms nest too deeply" if isinstance(error, RecursionError) else error
            kind = LimitError if isinstance(error, (LimitError, RecursionError)) else DvipdfError
            raise kind(f"{self._notices.file}: page {number} cannot be flattened: {cause}") from None
        sheet.annotations = self._layers.annotations(sheet.annotations)
        if self._layers.uses > uses:
            self.layered_pages.append(number)
        super().end_page(sheet)
        self._layers.forget_page()

    def finish(self, marks: DocumentData) -> None:
        for place, late in marks.page_annotations.items():
            marks.page_annotations[place] = self._layers.annotations(late)
        super().finish(marks)

    def _open_form(self, form: PdfForm) -> Drawing | None:
        try:
            content = form.interpreted()
        except UnrecordedFormError:
            self._early.setdefault(form, self._notices.page)
            return None
        except (ContentError, FormatError) as error:
            figure = form.file or "an included PDF page"
            raise ContentError(f"{figure} cannot be read ({error}); save it again, as PDF or EPS") from None
        content.file = content.file or form.file
        return content


class Flattening(WholePages):
    """Passes on pages that have neither transparency nor layers. `report` is called at the end."""

    def __init__(
        self,
        device: Device,
        data: DocumentData,
        shows: Visibility,
        notices: Notices,
        options: PatchOptions,
        paints_all_text: bool,
        report: Callable[[list[int], list[int]], None],
    ) -> None:
        super().__init__(device, shows, notices)
        self._patched_pages: list[int] = []
        self._data, self._report = data, report
        self._remainder = OpaqueRemainder(self.traits, self._open_form, paints_all_text)
        self._patches = Patches(options, self._open_form, notices)
        self._extents = Extents()

    def paint_page(self, page: Drawing, sheet: Sheet) -> None:
        is_transparent = self.traits.inside(page) & TRANSPARENT
        for operation in self._flattened(page, sheet) if is_transparent else self._remainder.operations(page):
            operation.paint(self.device)

    def _flattened(self, page: Drawing, sheet: Sheet) -> Iterator[Operation]:
        operations = list(Inlining(self.traits).operations(page))
        scenes = self._scenes(operations, box_with_area(sheet.entries.get("MediaBox")) or sheet.media_box())
        patches = self._patches.of(scenes) if scenes else {}
        if any(patches.values()):
            self._patched_pages.append(self._notices.page or 0)
        for place, operation in enumerate(operations):
            yield from self._remainder.operations([operation])
            yield from patches.get(place, ())

    def _scenes(self, operations: list[Operation], paper: Box) -> list[Scene]:
        margin = MARGIN * self._patches.cell
        traits = [self.traits.of(operation) for operation in operations]
        transparent = [place for place, own in enumerate(traits) if own & TRANSPARENT]
        boxes: list[Box | None] = []
        for operation in operations[: transparent[-1] + 1 if transparent else 0]:
            box = self._extents.of(operation)
            boxes.append(box and intersection(grown(box, margin), paper))
        self._extents.forget_page()
        touched = [(place, box) for place in transparent if (box := box_with_area(boxes[place]))]
        scenes = []
        for region in find_regions(touched):
            near = enumerate(boxes[: region.last + 1])
            places = [place for place, box in near if box and intersection(box, region.box)]
            whole = [operations[place] for place in places]
            blends = any(traits[place] & BLENDS for place in places)
            scenes.append(Scene(region, whole, list(self._remainder.operations(whole)), blends))
        return scenes

    def end_page(self, sheet: Sheet) -> None:
        if any(map(self.traits.shows_through, sheet.annotations)):
            message = "an annotation has transparency, which is not flattened; make it opaque, or remove it"
            self._notices.warn("unsupported", message)
        _drop_group(sheet.entries)
        self._clean_catalog()  # a section's file is finished long before the document is
        super().end_page(sheet)
        self._remainder.forget_page()

    def finish(self, marks: DocumentData) -> None:
        for form, page in list(self._early.items()):
            if page in self._patched_pages or Traits(self._open_form).inside(form) & TRANSPARENT:
                message = (
                    f"page {page} uses a form before it is recorded, so flattening leaves the form alone"
                )
                self._notices.warn("unsupported", f"{message}; record it on that page or an earlier one")
        for entries in marks.page_entries.values():
            _drop_group(entries)
        self._clean_catalog()
        super().finish(marks)
        self._report(self._patched_pages, self.layered_pages)

    def _clean_catalog(self) -> None:
        catalog = self._data.catalog
        catalog.pop("OCProperties", None)
        if catalog.get("PageMode") == "UseOC":
            del catalog["PageMode"]
        _drop_group(self._data.page_tree)


def _drop_group(entries: Dictionary) -> None:
    if is_group(entries_of(entries.get("Group"))):
        del entries["Group"]
