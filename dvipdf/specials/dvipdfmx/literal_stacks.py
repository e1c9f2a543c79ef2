"""pdfTeX's stacks of literal content, as the `pdfcolorstack` specials offer them."""

from __future__ import annotations

import copy

from dvipdf.formats.pdf.parser import Reader
from dvipdf.pdfcontent.program import ContentProgram
from dvipdf.specials.dialect import SpecialError
from dvipdf.specials.dvipdfmx.canvas import Canvas


class _Stack:
    """One stack. With the option `page`, its top is also run at the start of every page."""

    def __init__(self, first: ContentProgram, options: set[str]) -> None:
        self.programs = [first]
        self.starts_pages = "page" in options
        self.is_direct = "direct" in options

    def copy(self) -> _Stack:
        twin = copy.copy(self)
        twin.programs = self.programs.copy()
        return twin


class LiteralStacks:
    """The numbered stacks. After each change, the content on top of the stack is run."""

    def __init__(self, canvas: Canvas) -> None:
        self._canvas = canvas
        self._stacks: dict[int, _Stack] = {}
        self._at_start: dict[int, dict[int, _Stack]] = {}  # for a page that runs again

    def begin_page(self, page: int) -> None:
        start = self._at_start.setdefault(page, self._stacks)
        self._stacks = {number: stack.copy() for number, stack in start.items()}
        for stack in self._stacks.values():
            if stack.starts_pages:
                self._apply(stack)

    def create(self, reader: Reader) -> None:
        number, options = int(reader.real()), set()
        while option := reader.word():
            options.add(option)
        if number in self._stacks:
            raise SpecialError(f"stack {number} already exists")
        self._stacks[number] = _Stack(ContentProgram(reader.string()), options)
        self._apply(self._stacks[number])

    def change(self, reader: Reader) -> None:
        number, action = int(reader.real()), reader.word()
        stack = self._stacks.get(number)
        if stack is None:
            raise SpecialError(f"no pdfcolorstackinit has made stack {number}")
        if action == "push":
            stack.programs.append(ContentProgram(reader.string()))
        elif action == "set":
            stack.programs[-1] = ContentProgram(reader.string())
        elif action == "pop" and len(stack.programs) > 1:
            stack.programs.pop()
        elif action not in ("pop", "current"):
            raise SpecialError("the action must be push, pop, set or current")
        self._apply(stack)

    def _apply(self, stack: _Stack) -> None:
        run = self._canvas.run_direct if stack.is_direct else self._canvas.run_here
        run(stack.programs[-1])
