"""Gathers lines into the elements of the tree, in reading order."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.hints import Final, final
from dvipdf.layout.elements import Element, Passage
from dvipdf.layout.heading_levels import Heading
from dvipdf.layout.headings import continues_heading, is_division_name
from dvipdf.layout.line_breaks import Vocabulary, block_text, join_lines
from dvipdf.layout.line_kinds import has_note_mark
from dvipdf.layout.lines import CAPTION, CONTENTS, DISPLAY, FIGURE, FURNITURE, HEADING, ROW, Column, TextLine
from dvipdf.layout.measures import Norms
from dvipdf.layout.paragraphs import ends_sentence, resumes_after_display, runs_on

_DEEPEST_LIST: Final = 8
_FLOATS: Final = ("Figure", "Table", "Caption")


@final
class _OpenList:
    """A list that may get more items. Its places are measured from the margin of the column."""

    def __init__(self, element: Element, body: Element, line: TextLine) -> None:
        self.element = element
        self.body = body  # of the latest item
        self.label_left = line.indent()
        self.text_left = line.text_left() - line.column.left
        self.margin = min(self.text_left, self.label_left + line.size)  # no line of an item begins before it


@final
class _Flow:
    """Lines that are read one after the other: the main text, the footnotes, or one float."""

    def __init__(self, parent: Element) -> None:
        self.parent = parent
        self.block: Element | None = None  # the paragraph, heading or caption that may go on
        self.lines: list[TextLine] = []  # its lines of text
        self.formula: Element | None = None  # set while the latest line is a display
        self.last: TextLine | None = None
        self.lists: list[_OpenList] = []


@final
class BlockBuilder:
    """Builds the tree from the lines of a document, which it is given in the order of the DVI file.

    An element takes its place when it begins. So a paragraph that goes on is read to its end before the
    notes and floats that interrupt it.
    """

    def __init__(self, norms: Norms, vocabulary: Vocabulary) -> None:
        self.root = Element("Document")
        self.headings: list[Heading] = []
        self._norms = norms
        self._vocabulary = vocabulary
        self._main = _Flow(self.root)
        self._notes = _Flow(self.root)
        self._asides: dict[Column, _Flow] = {}

    def add_page(self, lines: list[TextLine]) -> None:
        self._asides.clear()
        for line in lines:
            if line.kind == FURNITURE:
                continue
            if line.pieces:
                line.pieces[-1].spaces[-1] = 1
            flow = self._flow_of(line)
            if line.kind == FIGURE:
                self._add_figure(line, flow)
            elif line.kind == ROW:
                self._add_row(line, flow)
            elif line.kind == DISPLAY:
                self._add_display(line, flow)
            elif line.kind == CONTENTS:
                self._add_contents_entry(line, flow)
            elif line.kind == HEADING:
                self._add_heading(line, flow)
            else:
                self._add_text(line, flow)
            flow.last = line

    def _flow_of(self, line: TextLine) -> _Flow:
        if line.is_note:
            flow = self._notes
            if flow.parent is self.root or has_note_mark(line) or not self._note_goes_on(line):
                flow = self._notes = _Flow(_begin("Note", self.root, line))
            return flow
        if not line.column.is_aside or line.kind == HEADING:
            return self._main
        if line.column not in self._asides:
            # What stands between two items of a list, or within one, is read there.
            self._asides[line.column] = _Flow(self._main.lists[-1].body if self._main.lists else self.root)
        return self._asides[line.column]

    def _note_goes_on(self, line: TextLine) -> bool:
        flow = self._notes
        return line.above is flow.last or (bool(flow.lines) and runs_on(flow.lines, line, self._norms))

    def _add_text(self, line: TextLine, flow: _Flow) -> None:
        block, last = flow.block, flow.last
        if block is not None and last is not None and block.role != "H" and line.kind != CAPTION:
            if flow.formula is None:
                goes_on = runs_on(flow.lines, line, self._norms)
            else:
                goes_on = resumes_after_display(flow.lines, last, line, self._norms)
            if goes_on:
                self._extend(flow, block, line)
                return
        start = 0
        if line.kind == CAPTION:
            block = _begin("Caption", self._container(flow, line), line)
        elif line.is_item:
            block, start = _begin("P", self._begin_item(flow, line), line), line.label
        elif line.is_note and not flow.parent.content and has_note_mark(line):
            _fill_label(flow.parent, line)
            block, start = _begin("P", flow.parent, line), line.label
        else:
            block = _begin("P", self._container(flow, line), line)
        flow.block, flow.lines, flow.formula = block, [line], None
        _fill(block, line, start, len(line.pieces))
        _fill_graphics(block, line)
        if line.kind == CAPTION:
            block.text = line.text

    def _extend(self, flow: _Flow, block: Element, line: TextLine) -> None:
        if flow.formula is None:
            join_lines(flow.lines[-1], line, self._vocabulary)
        flow.lines.append(line)
        flow.formula = None
        _fill(block, line, 0, len(line.pieces))
        _fill_graphics(block, line)
        if block.text and len(flow.lines) < 10:
            block.text = block_text(flow.lines)

    def _container(self, flow: _Flow, line: TextLine) -> Element:
        """The item that a block belongs to by its indentation, or else the flow's own parent."""
        lists = flow.lists
        while lists and not self._is_within(lists[-1], line):
            lists.pop()
        return lists[-1].body if lists else flow.parent

    def _is_within(self, open_list: _OpenList, line: TextLine) -> bool:
        below = line.below
        indent = line.indent()
        if below is not None and line.stretch():
            indent = min(indent, below.indent())
        if indent == self._norms.indent and abs(indent - open_list.text_left) > line.size // 10:
            return False
        return indent >= open_list.margin - line.size // 10

    def _begin_item(self, flow: _Flow, line: TextLine) -> Element:
        """Begin an item, in the list whose labels or texts are in line with its own. Return its body."""
        lists, slack = flow.lists, line.size // 3
        text_left = line.text_left() - line.column.left
        element: Element | None = None
        while lists and element is None:
            top = lists[-1]
            if abs(top.text_left - text_left) < slack or abs(top.label_left - line.indent()) < slack:
                element = lists.pop().element
            elif line.indent() > top.label_left and len(lists) < _DEEPEST_LIST:
                break
            else:
                lists.pop()
        if element is None:
            element = _begin("L", lists[-1].body if lists else flow.parent, line)
        item = _begin("LI", element, line)
        _fill_label(item, line)
        lists.append(_OpenList(element, _begin("LBody", item, line), line))
        return lists[-1].body

    def _add_heading(self, line: TextLine, flow: _Flow) -> None:
        block, last = flow.block, flow.last
        if block is not None and last is not None and block.role == "H" and last.kind == HEADING:
            is_named = last.page == line.page and line.size >= last.size and is_division_name(block.text)
            if is_named or continues_heading(last, line, self._norms):
                self._extend(flow, block, line)
                if is_named:
                    self.headings[-1] = Heading(block, line)
                return
        flow.lists.clear()
        block = _begin("H", flow.parent, line)
        flow.block, flow.lines, flow.formula, block.text = block, [line], None, line.text
        self.headings.append(Heading(block, line))
        _fill(block, line, 0, len(line.pieces))
        _fill_graphics(block, line)

    def _add_display(self, line: TextLine, flow: _Flow) -> None:
        formula = flow.formula
        if formula is None or line.above is not flow.last:
            if flow.block is None or flow.block.role == "H":
                flow.block, flow.lines = _begin("P", self._container(flow, line), line), []
            formula = flow.formula = _begin("Formula", flow.block, line)
        formula.text = f"{formula.text}\n{line.formula}" if formula.text else line.formula
        _fill(formula, line, 0, len(line.pieces))
        _fill_drawn(formula, line)

    def _add_figure(self, line: TextLine, flow: _Flow) -> None:
        parent = self._interrupt(flow, line)
        if len({graphic.name for graphic in line.graphics if graphic.name}) > 1 and not line.pieces:
            _fill_graphics(parent, line)
            return
        name = next((graphic.name for graphic in line.graphics if graphic.name), "")
        figure = _last_child(parent, "Figure")
        if figure is None or name or figure.text or figure.page != line.page or line.above is not flow.last:
            figure = _begin("Figure", parent, line)
        figure.text = name
        _fill(figure, line, 0, len(line.pieces))
        _fill_drawn(figure, line)

    def _add_row(self, line: TextLine, flow: _Flow) -> None:
        parent = self._interrupt(flow, line)
        last = flow.last
        table = _last_child(parent, "Table") if last is not None and last.kind == ROW else None
        row = _begin("TR", table or _begin("Table", parent, line), line)
        starts = line.cells or [0]
        cell = row
        for start, stop in zip(starts, [*starts[1:], len(line.pieces)], strict=True):
            cell = _begin("TD", row, line)
            _fill(cell, line, start, stop)
        _fill_graphics(cell, line)

    def _add_contents_entry(self, line: TextLine, flow: _Flow) -> None:
        block, above = flow.block, line.above
        if block is not None and block.role == "P" and block.parent is flow.parent and flow.lines:
            is_wrapped = above is flow.lines[-1] and len(flow.lines) < 4 and not line.label
            is_close = self._norms.skip_above(line) < 0.1 and not ends_sentence(flow.lines[-1].text)
            if is_wrapped and is_close and flow.parent.content[-1] is block:
                # The lines above were the start of this entry.
                flow.parent.content.pop()
                block.role, block.parent = "TOCI", self._contents(flow, line)
                block.parent.content.append(block)
                self._extend(flow, block, line)
                flow.block = None
                return
        flow.block, flow.formula = None, None
        flow.lists.clear()
        entry = _begin("TOCI", self._contents(flow, line), line)
        _fill(entry, line, 0, len(line.pieces))
        _fill_graphics(entry, line)

    def _contents(self, flow: _Flow, line: TextLine) -> Element:
        return _last_child(flow.parent, "TOC") or _begin("TOC", flow.parent, line)

    def _interrupt(self, flow: _Flow, line: TextLine) -> Element:
        """The parent of a figure or a table. It ends the paragraph above, unless that is cut off."""
        if not flow.lines or flow.lines[-1].stretch() <= 0 or flow.formula is not None:
            flow.block, flow.formula = None, None
        return self._container(flow, line)


def lift_floats(root: Element) -> None:
    """Move the floats that end a list out of it. Being indented, they passed for part of its last item."""
    content: list[Element | Passage] = []
    for part in root.content:
        content.append(part)
        body = part
        while isinstance(body, Element) and body.role in ("L", "LI", "LBody") and body.content:
            last = body.content[-1]
            if isinstance(last, Element) and last.role in _FLOATS:
                content += _take_floats(body, root)
                break
            body = last
    root.content = content


def _take_floats(body: Element, new_parent: Element) -> list[Element]:
    """Take the figures and tables at the end of an item, if a caption shows them to be floats."""
    floats: list[Element] = []
    for part in reversed(body.content):
        if not isinstance(part, Element) or part.role not in _FLOATS:
            break
        floats.insert(0, part)
    if not any(element.role == "Caption" for element in floats):
        return []
    del body.content[-len(floats) :]
    for element in floats:
        element.parent = new_parent
    return floats


def _begin(role: str, parent: Element, line: TextLine) -> Element:
    return Element(role, parent, line.page, line.left, line.v)


def _last_child(parent: Element, role: str) -> Element | None:
    last = parent.content[-1] if parent.content else None
    return last if isinstance(last, Element) and last.role == role else None


def _fill(element: Element, line: TextLine, start: int, stop: int) -> None:
    if start < stop:
        passage = element.passage(line.page)
        for at in range(start, stop):
            line.pieces[at].passage = passage


def _fill_label(parent: Element, line: TextLine) -> None:
    label = _begin("Lbl", parent, line)
    label.text = line.label_text
    _fill(label, line, 0, line.label)


def _fill_drawn(element: Element, line: TextLine) -> None:
    """Give a formula or a figure the rules and graphics of its line."""
    line.rule_passage = passage = element.passage(line.page)
    for graphic in line.graphics:
        graphic.passage = passage


def _fill_graphics(parent: Element, line: TextLine) -> None:
    """Make a figure of each picture in a line of text, and one of all that is drawn there."""
    drawing: Element | None = None
    for graphic in line.graphics:
        if graphic.name or drawing is None:
            figure = Element("Figure", parent, line.page, graphic.h, graphic.v)
            figure.text = graphic.name
            drawing = drawing if graphic.name else figure
        else:
            figure = drawing
        graphic.passage = figure.passage(line.page)
