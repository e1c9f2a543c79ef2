"""Decides whether `psfile` specials were written for dvips or for dvipdfmx, which read them differently.

dvips takes a special's box in the figure's own coordinates. dvipdfmx first crops the figure, so its boxes are
measured from the corner of the figure's bounding box. A DVI file has only signs of its driver.
"""

from __future__ import annotations

import re
from functools import cached_property

from dvipdf.formats.eps import bounding_box
from dvipdf.graphics.matrix import Box, apply, multiply, rotation, translation
from dvipdf.hints import Final
from dvipdf.notices import Notices
from dvipdf.specials.context import Context
from dvipdf.specials.dialect import SpecialError
from dvipdf.specials.dvips.sources import Sources
from dvipdf.specials.dvips.syntax import Figure, parse_special, shown_name
from dvipdf.specials.registry import LATEX_HEADER

_SLACK: Final = 2.0  # big points, by which a %%BoundingBox may be wider than its %%HiResBoundingBox
_FIRST_COMMENTS: Final = 512  # bytes
_OF_GRAPHICX: Final = b'PSfile="'
# From 2021 on, every LaTeX file for dvips has that header. TeX dates a file in the preamble's comment.
_BEFORE_LATEX_HEADER: Final = rb"output (19[89]\d|20[01]\d|2020)\."
# The starts of the specials with which graphicx turns and scales a box for dvips.
_DVIPS_TRANSFORMS: Final = (
    b"ps: gsave currentpoint currentpoint translate",
    b"ps: currentpoint currentpoint translate",
)


def _is_same(box: Box, other: Box) -> bool:
    return all(abs(edge - same) <= _SLACK for edge, same in zip(box, other, strict=True))


def _overlap(box: Box, other: Box) -> Box:
    return (max(box[0], other[0]), max(box[1], other[1]), min(box[2], other[2]), min(box[3], other[3]))


def _is_within(box: Box, outer: Box) -> bool:
    return _is_same(box, _overlap(box, outer))


def _at_origin(box: Box) -> Box:
    return (0.0, 0.0, box[2] - box[0], box[3] - box[1])


def _names_own_box(given: Box, own: Box) -> bool:
    """Whether a special repeats the box in its figure's file, and is no nearer to that box at the origin."""
    return _is_same(given, own) and abs(given[0] - own[0]) + abs(given[1] - own[1]) < sum(map(abs, given[:2]))


class FigureRules:
    """Gathers the signs of a document's driver, and rewrites a figure for dvipdfmx as one for dvips."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self._provenance = context.provenance
        # A file's faults are reported when it is painted, and not if its page is left out.
        self._sources = Sources(context.finder, Notices())
        self._own_boxes: dict[str, Box | None] = {}
        # dvipdfmx crops neither MetaPost's figures nor whole pages, though graphicx leaves room as if it did.
        self._uncropped: set[str] = set()
        self._of_graphicx: dict[bytes, None] = {}
        self._has_code = self._has_dvips_transform = self._has_latex_header = False
        self._is_in_doubt = False

    def prescan(self, text: bytes) -> None:
        if text.startswith((b"ps:", b'"', b"!")):
            self._has_code = True
            self._has_dvips_transform = self._has_dvips_transform or text.startswith(_DVIPS_TRANSFORMS)
        elif text.startswith(_OF_GRAPHICX):
            self._of_graphicx[text] = None
        elif text == LATEX_HEADER:
            self._has_latex_header = True

    def for_dvips(self, figure: Figure, text: bytes) -> Figure:
        """The figure with which dvips would do what the document's driver does with the special `text`."""
        if text[:6].lower() != b"psfile":
            return figure  # dvipdfmx knows neither a bare name nor the specials of older drivers
        is_of_graphicx = text.startswith(_OF_GRAPHICX)
        is_for_dvipdfmx = self._is_graphicx_for_dvipdfmx if is_of_graphicx else self._is_for_dvipdfmx()
        if not (is_for_dvipdfmx or self._is_in_doubt):
            return figure
        if is_of_graphicx and self._context.options.draft_figures:
            return figure  # its frame is the room that TeX has left, under either driver
        given, own = figure.box(), self._own_box(figure.file)
        if given is not None and own is not None and _names_own_box(given, own):
            return figure  # epsf.tex and expl3 write this whatever the driver, and leave room for it
        if not is_of_graphicx and figure.file in self._uncropped:
            own = None
        if self._is_in_doubt and is_of_graphicx and own is not None and not _is_same(own, _at_origin(own)):
            self._warn_of_doubt(figure, is_for_dvipdfmx)
        if not is_for_dvipdfmx:
            return figure
        translated = _from_dvipdfmx(figure, own)
        if self._context.hooks.watchers:  # A link may be open.
            self._add_to_links(figure, translated, given or own)
        return translated

    def _add_to_links(self, figure: Figure, translated: Figure, box: Box | None) -> None:
        """Make the open links cover the room that TeX left for a figure, as dvipdfmx's do."""
        from dvipdf.specials.links import Links

        shown, placed, given = translated.box(), translated.keywords, figure.keywords
        if box is None or shown is None or not translated.is_for_dvipdfmx:
            return
        width = (box[2] - box[0]) * placed["rwi"] / 10 / (shown[2] - shown[0])
        height = (box[3] - box[1]) * placed["rhi"] / 10 / (shown[3] - shown[1])
        shift = translation(given.get("hoffset", 0.0), given.get("voffset", 0.0))
        matrix = multiply(multiply(rotation(placed["angle"]), shift), self._context.local_matrix())
        self._context.part(Links).include((0.0, 0.0, width, height), matrix)

    def _warn_of_doubt(self, figure: Figure, is_for_dvipdfmx: bool) -> None:
        taken, other = ("dvipdfmx", "dvips") if is_for_dvipdfmx else ("dvips", "dvipdfmx")
        message = (
            f"the file does not show which driver it is for, so {shown_name(figure.file)} is placed as by "
            f"{taken}; give --figure-rules {other} if it is out of place, or else --figure-rules {taken}"
        )
        self._context.notices.warn("option", message, "figure rules")

    def _is_for_dvipdfmx(self) -> bool:
        """Whether the setting says so, or the file is XeTeX's, or it has specials for dvipdfmx alone."""
        rules, provenance = self._context.options.figure_rules, self._provenance
        if rules != "auto":
            return rules == "dvipdfmx"
        has_dvips_specials = self._has_code or self._has_latex_header
        return provenance.is_xdv or (provenance.has_dvipdfmx_specials and not has_dvips_specials)

    @cached_property
    def _is_graphicx_for_dvipdfmx(self) -> bool:
        """Weigh the signs, the surest first. graphicx may have another driver than the rest of LaTeX has."""
        if self._context.options.figure_rules != "auto" or self._provenance.is_xdv:
            return self._is_for_dvipdfmx()
        if self._has_dvips_transform:
            return False
        boxes = []
        for text in self._of_graphicx:
            given, own = self._boxes_of(text)
            if given is not None and own is not None:
                if _names_own_box(given, own):
                    return False
                if own[:2] != (0.0, 0.0):
                    boxes.append((given, own))
        if any(given[:2] == (0.0, 0.0) and _is_same(given, _at_origin(own)) for given, own in boxes):
            return True
        if self._is_for_dvipdfmx():
            return True
        if self._has_code and not self._provenance.has_dvipdfmx_specials:
            return False
        # Only parts of figures are shown. A part is likely to lie within its figure.
        fits_dvips = all(_is_within(given, own) for given, own in boxes)
        fits_dvipdfmx = all(_is_within(given, _at_origin(own)) for given, own in boxes)
        expected = self._provenance.has_dvipdfmx_specials or self._is_latex_without_header()
        if fits_dvips == fits_dvipdfmx:
            return expected
        self._is_in_doubt = fits_dvipdfmx != expected
        return fits_dvipdfmx or expected

    def _is_latex_without_header(self) -> bool:
        """Whether a LaTeX that would have asked for dvips's header did not. Plain TeX gives no paper size."""
        context = self._context
        return (
            not self._has_latex_header
            and context.paper_request.size(True, None) is not None
            and not re.search(_BEFORE_LATEX_HEADER, self._provenance.comment)
        )

    def _boxes_of(self, text: bytes) -> tuple[Box | None, Box | None]:
        """The box that a special gives, and the one in its file."""
        try:
            figure = parse_special(text)
        except SpecialError:
            return None, None
        assert isinstance(figure, Figure)
        return figure.box(), self._own_box(figure.file)

    def _own_box(self, name: str) -> Box | None:
        """The box to which dvipdfmx crops a file. It takes pictures and .mps files as they are."""
        if name not in self._own_boxes:
            from dvipdf.formats.signatures import picture_kind

            path = None if name.lower().endswith(".mps") else self._sources.find(name, "figure")
            program = None if path is None else self._sources.program(path)
            box = None if program is None or picture_kind(program) else bounding_box(program)
            if program and (
                b"EPSF" not in program[:40] or b"%%Creator: MetaPost" in program[:_FIRST_COMMENTS]
            ):
                self._uncropped.add(name)
            self._own_boxes[name] = box if box is not None and box[0] < box[2] and box[1] < box[3] else None
        return self._own_boxes[name]


def _from_dvipdfmx(figure: Figure, own: Box | None) -> Figure:
    """Translate the keywords, given the box to which the figure is cropped.

    For dvipdfmx, hsize and vsize scale and do not clip, hscale and vscale act before the angle, and the
    corner of the box lies at the special even if no size is given.
    """
    keywords, given = figure.keywords, figure.box()
    box = given or own
    if given is not None and own is not None:
        box = (given[0] + own[0], given[1] + own[1], given[2] + own[0], given[3] + own[1])
    if box is None or box[2] <= box[0] or box[3] <= box[1]:
        return figure
    factors = []
    for tenths, whole, side in (("rwi", "hsize", box[2] - box[0]), ("rhi", "vsize", box[3] - box[1])):
        if tenths in keywords or whole in keywords:
            factors.append((keywords[tenths] / 10 if tenths in keywords else keywords[whole]) / side)
    factors = factors or [1.0]
    across = factors[0] * keywords.get("hscale", 100.0) / 100
    up = factors[-1] * keywords.get("vscale", 100.0) / 100
    shown = own or box
    if "clip" in keywords:
        shown = _overlap(shown, box)
        if shown[2] <= shown[0] or shown[3] <= shown[1]:
            shown = box
    angle = keywords.get("angle", 0.0)
    x, y = apply(rotation(angle), (shown[0] - box[0]) * across, (shown[1] - box[1]) * up)
    placed = dict(zip(("llx", "lly", "urx", "ury"), shown, strict=True))
    placed["rwi"], placed["rhi"] = 10 * across * (shown[2] - shown[0]), 10 * up * (shown[3] - shown[1])
    placed["hoffset"], placed["voffset"] = keywords.get("hoffset", 0.0) + x, keywords.get("voffset", 0.0) + y
    placed["angle"] = angle
    if own is not None or "clip" in keywords:
        placed["clip"] = 1.0
    return Figure(figure.file, placed, figure.ignored, is_for_dvipdfmx=True)
