"""The parts of the dvips dialect that a document has just one of."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

from dvipdf.specials.context import Context
from dvipdf.specials.dvips.preamble import Preamble
from dvipdf.specials.dvips.sources import Sources

if TYPE_CHECKING:
    from dvipdf.graphics.passthrough import PostScriptPage
    from dvipdf.specials.dvips.bridge import Bridge
    from dvipdf.specials.dvips.figure_files import FigureFiles


class DvipsDocument:
    """The service that the dvips dialect shares with PostScript output and with dvipdfmx's EPS images."""

    output_page: PostScriptPage  # the open page, if the output is PostScript

    def __init__(self, context: Context) -> None:
        self._context = context
        self.sources = Sources(context.finder, context.notices)
        self.preamble = Preamble(self.sources, context.options.headers)

    @cached_property
    def figure_files(self) -> FigureFiles:
        from dvipdf.specials.dvips.figure_files import FigureFiles
        from dvipdf.specials.pictures import document_pictures

        context = self._context
        return FigureFiles(self.sources, context.part(document_pictures), context.options.draft_figures)

    @cached_property
    def bridge(self) -> Bridge:
        """The running interpreter. The first use loads it and runs the preamble."""
        from dvipdf.specials.dvips.bridge import Bridge

        return self._context.part(Bridge)
