"""Which code carries out each special."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from collections.abc import Callable

from dvipdf.formats.pdf.parser import Reader
from dvipdf.graphics.matrix import rotation, scaling
from dvipdf.hints import Final
from dvipdf.pdfcontent.program import ContentProgram
from dvipdf.specials.context import Context
from dvipdf.specials.dialect import SpecialError
from dvipdf.specials.dvipdfmx.first_pass import SETTLED
from dvipdf.specials.dvipdfmx.placement import FigurePlacement
from dvipdf.specials.dvipdfmx.services import Services

Action = Callable[[], None]

# Objects stay open to the end, so there is nothing to close.
_WITHOUT_EFFECT: Final = ("close",)
_OF_XDV2PDF: Final = (
    *[f"x:{target}color{action}" for target in ("text", "rule") for action in ("", "push", "pop")],
    *["x:shadow", "x:colorshadow"],
)


class Handlers:
    """The tables that map each special's name to its code.

    A `plain` special has no arguments. A `prepared` one reads its arguments once, and returns an action
    that can run any number of times. A `direct` one reads its arguments each time that it runs.
    """

    def __init__(self, context: Context, services: Services) -> None:
        self._context = context
        self._canvas = canvas = services.canvas
        self._overlay = b""
        colors, annotations = services.colors, services.annotations
        definitions, navigation = services.definitions, services.navigation
        forms, stacks = services.forms, services.literal_stacks
        self.plain: dict[str, Action] = {
            "bcontent": canvas.begin_content,
            "econtent": canvas.end_content,
            "etrans": canvas.restore,
            "x:gsave": canvas.save,
            "x:escale": canvas.end_scaling,
            "exgstate": canvas.end_parameters,
            "ecolor": colors.pop,
            "eann": annotations.end,
            "link": annotations.resume,
            "nolink": annotations.pause,
            **dict.fromkeys([*SETTLED, *_WITHOUT_EFFECT], lambda: None),
            **dict.fromkeys(_OF_XDV2PDF, self._refuse_old_special),
        }
        self.prepared: dict[str, Callable[[Reader], Action]] = {
            "code": self._prepare_code,
            "literal": self._prepare_literal,
            "content": self._prepare_content,
            "bcolor": colors.prepare_push,
            "scolor": colors.prepare_set,
            "bann": annotations.prepare_begin,
        }
        self.direct: dict[str, Callable[[Reader], None]] = {
            "ann": annotations.place,
            "xann": annotations.extend,
            "dvipdfmx:catch_phantom": annotations.catch_blanks,
            "dest": navigation.destination,
            "outline": navigation.bookmark,
            "names": navigation.names,
            "docinfo": navigation.information,
            "docview": navigation.view,
            "article": navigation.article,
            "bead": navigation.bead,
            "obj": definitions.define_object,
            "stream": definitions.define_stream,
            "fstream": lambda reader: definitions.define_stream(reader, from_file=True),
            "put": definitions.put,
            "pageresources": lambda reader: canvas.every_page.add(reader.dictionary()),
            "bxobj": forms.begin,
            "exobj": forms.end,
            "uxobj": forms.use,
            "image": lambda reader: services.images().image(reader),
            "trailerid": navigation.identifier,
            "pdffontattr": self._font_attributes,
            "tounicode": services.strings.choose,
            "btrans": self._begin_transform,
            "bxgstate": self._begin_parameters,
            "x:scale": lambda reader: canvas.transform(scaling(reader.real(), reader.real())),
            "x:bscale": lambda reader: canvas.begin_scaling(reader.real(), reader.real()),
            "x:rotate": lambda reader: canvas.transform(rotation(reader.real())),
            "x:renderingmode": self._rendering_mode,
            "x:initoverlay": self._choose_overlay,
            "x:clipoverlay": self._clip_overlay,
            "color": services.spot_colors.change,
            "pdfcolorstackinit": stacks.create,
            "pdfcolorstack": stacks.change,
        }

    def _prepare_code(self, reader: Reader) -> Action:
        canvas, program = self._canvas, ContentProgram(reader.rest())
        return lambda: canvas.run_direct(program)

    def _prepare_literal(self, reader: Reader) -> Action:
        # This keyword dates from the first releases, and dvipdfmx ignores it too.
        reader.take(b"reverse")
        if reader.take(b"direct"):
            return self._prepare_code(reader)
        canvas, program = self._canvas, ContentProgram(reader.rest())
        return lambda: canvas.run_here(program)

    def _prepare_content(self, reader: Reader) -> Action:
        canvas, program = self._canvas, ContentProgram(reader.rest())
        return lambda: canvas.run_enclosed(program)

    def _begin_transform(self, reader: Reader) -> None:
        # Save first, so that even a damaged btrans leaves a state for its etrans to restore.
        self._canvas.save()
        self._canvas.transform(FigurePlacement(reader, self._context.units.magnification).transform())

    def _begin_parameters(self, reader: Reader) -> None:
        self._canvas.begin_parameters(self._canvas.resources.lookup.entries(reader.value(), "its argument"))

    def _rendering_mode(self, reader: Reader) -> None:
        mode = int(reader.real())
        self._canvas.run_direct(ContentProgram(b"%d Tr %s" % (mode, reader.rest())))

    def _choose_overlay(self, reader: Reader) -> None:
        self._overlay = reader.rest()

    def _clip_overlay(self, reader: Reader) -> None:
        """Hide what follows, unless it is for the chosen overlay or for all."""
        is_shown = reader.rest().startswith((self._overlay, b"all"))
        self._canvas.interpreter.stack.restore()
        self._canvas.run_direct(ContentProgram(b"q" if is_shown else b"q 0 0 0 0 re W n"))

    def _font_attributes(self, reader: Reader) -> None:
        # Its usual use is to add a ToUnicode map, which every font gets anyway.
        if b"ToUnicode" not in reader.rest():
            self._context.notices.warn(
                "ignored-special", "the entries that pdffontattr gives a font are ignored"
            )

    def _refuse_old_special(self) -> None:
        raise SpecialError("only xdv2pdf knew it; use the color package")
