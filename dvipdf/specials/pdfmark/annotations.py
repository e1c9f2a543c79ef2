"""The pdfmarks ANN and LNK, and the repair of hyperref's links that run over several lines."""

from __future__ import annotations

import math

from dvipdf.formats.pdf.objects import Dictionary, Value
from dvipdf.graphics.matrix import Box
from dvipdf.hints import Final
from dvipdf.layout.link_areas import Area
from dvipdf.specials.context import Context
from dvipdf.specials.links import Links, Trail, annotate, area_entries
from dvipdf.specials.pdfmark.navigation import settle_target
from dvipdf.specials.pdfmark.objects import PdfmarkObjects
from dvipdf.specials.pdfmark.operands import as_box, as_integer, as_text

_HYPERREF_MARGIN: Final = 72 / 72.27
_DEEPEST_NESTING: Final = 4
_SHORT_KEYS: Final = (("Color", "C"), ("Title", "T"), ("ModDate", "M"))
_TEXT_KEYS: Final = ("Contents", "T", "Subj", "TU")
_THINNEST_IN_PIXELS: Final = 5  # a border of this many big points would hide the text in it
_LARGEST_PIXEL: Final = 0.5  # in big points


def _scaled(value: Value, scale: float) -> Value:
    """A number or an array of numbers, times `scale`."""
    if isinstance(value, list):
        return [element * scale if isinstance(element, (int, float)) else element for element in value]
    return value * scale if isinstance(value, (int, float)) else value


class PdfmarkAnnotations:
    """Makes annotations from pdfmarks (ISO 32000-1, 12.5).

    Under dvips, hyperref gives only the two corners of a link, and one rectangle between them is wrong if
    the link wraps. So we record the text from the first corner on, and cover each of its lines.
    """

    def __init__(self, context: Context, objects: PdfmarkObjects, links: Links) -> None:
        self._context = context
        self._objects = objects
        self._links = links
        # Trails nest, because a page's anchor may lie inside a link from the page before.
        self._trails: list[Trail] = []
        # The DVI page, h and v at which each link that crosses pages ended, so that it is made only once.
        self._ends_of_crossings: set[tuple[int | None, int, int]] = set()

    def start_link(self) -> None:
        self._trails = [trail for trail in self._trails if not trail.is_dropped]
        if len(self._trails) == _DEEPEST_NESTING:
            self._links.drop(self._trails.pop(0))
        self._trails.append(self._links.follow())

    def end_link(self) -> Trail | None:
        self._trails = [trail for trail in self._trails if not trail.is_dropped]
        if not self._trails or self._trails[-1].is_repeat != self._context.page.repeating:
            return None
        self._links.drop(self._trails[-1])
        return self._trails.pop()

    def add(self, pairs: Dictionary, name: Value, subtype: str) -> None:
        """Add an annotation. `name` is the value of /_objdef, and `subtype` is the default /Subtype."""
        context = self._context
        trail = self.end_link()
        place = (context.notices.page, context.position.h, context.position.v)
        crosses_pages = trail is not None and self._links.crosses_pages(trail)
        is_made = trail is None and place in self._ends_of_crossings
        if is_made or (context.page.skipping and not crosses_pages):
            return
        page = context.page.sheet.index
        if "SrcPg" in pairs:
            page = as_integer(pairs.pop("SrcPg"), "/SrcPg") - 1
        settle_target(pairs, page)
        for key, short in _SHORT_KEYS:
            if key in pairs:
                pairs[short] = pairs.pop(key)
        for key in _TEXT_KEYS:
            if key in pairs:
                pairs[key] = as_text(pairs[key])
        pairs.setdefault("Subtype", subtype)
        pairs["Type"] = "Annot"
        self._convert_border(pairs)
        box = as_box(pairs.pop("Rect", None), "/Rect")
        is_link = pairs["Subtype"] == "Link"
        if trail is not None and is_link and name is None and (lines := self._wrapped_lines(trail, box)):
            self._links.cover(lines, pairs, _HYPERREF_MARGIN)
            if crosses_pages:
                self._ends_of_crossings.add(place)
            return
        if context.page.skipping:
            return
        area = area_entries(box, context.surface.state.ctm)
        pairs["Rect"] = area["Rect"]
        if is_link and "QuadPoints" in area:
            pairs.setdefault("QuadPoints", area["QuadPoints"])
        annotate(context, page, pairs if name is None else self._objects.define(name, pairs))

    def _convert_border(self, pairs: Dictionary) -> None:
        """Turn a /Border that is in user space into big points.

        Distiller scales it by the current matrix, as Ghostscript did up to 9.27, and older documents count on
        that. The oldest hyperref has no BorderArrayPatch, and shows it only by a width such as 12.
        """
        border, in_pixels = pairs.get("Border"), self._context.provenance.has_borders_in_pixels
        if not isinstance(border, list) or len(border) < 3 or not isinstance(border[2], (int, float)):
            return
        a, b, c, d, _, _ = self._context.surface.state.ctm
        scale = math.sqrt(abs(a * d - b * c))
        if in_pixels or (in_pixels is None and border[2] >= _THINNEST_IN_PIXELS and scale < _LARGEST_PIXEL):
            # BorderArrayPatch leaves the array of dashes in big points.
            dashes = [_scaled(dash, 1.0 if in_pixels else scale) for dash in border[3:]]
            pairs["Border"] = [_scaled(number, scale) for number in border[:3]] + dashes

    def _wrapped_lines(self, trail: Trail, box: Box) -> list[Area]:
        """The areas of the recorded text, if one rectangle would be wrong for it."""
        context = self._context
        # hyperref's rectangle has a corner where its pdfmark stands. Any other rectangle is kept as given.
        here, _ = context.user_point()
        if len(trail.items) < 2 or min(abs(box[0] - here), abs(box[2] - here)) > context.units.resolution / 6:
            return []
        areas = self._links.areas(trail)
        for area in areas:
            area.is_ornament = False  # under dvips, the link's border goes around rules too
        return areas if len(areas) > 1 else []
