"""The structure that is inferred for a DVI file, as text that a test can compare with its source."""

from collections import defaultdict

from dvipdf.job.convert import Converter
from dvipdf.job.rendering import Rendering
from dvipdf.job.settings import settings_from_options
from dvipdf.layout.elements import Element
from dvipdf.layout.inference import infer_structure
from dvipdf.layout.styles import TypeStyle
from tests.support.tools import typeset

SENTENCE = "The tide comes in and the tide goes out, as it has done on all days that we know of. "


class Inferred:
    """Walks the pages as painting does, and looks up all that they hold. A soft hyphen reads as ¬."""

    def __init__(self, path, **options):
        job = Converter(settings_from_options(make_fonts=False, **options)).open(str(path))
        self._texts = defaultdict(str)
        self.furniture, self.ornaments, self.rules, self.specials = [], [], [], []
        with job.stream:
            rendering = Rendering(job)
            self.structure = infer_structure(rendering.walker, rendering.pages)
            walker = rendering.walker(self)
            for entry in rendering.pages:
                self._page = self.structure.page(entry.index)
                walker.walk(entry)

    def glyphs(self, run, depth):
        stretches, style = self._page.stretches(run), TypeStyle(run.font)
        assert sum(stretch.stop - stretch.start for stretch in stretches) == len(run.words)
        for stretch in stretches:
            words = zip(run.words[stretch.start : stretch.stop], stretch.spaces, strict=True)
            text = "".join(style.text(word) + " " * space for word, space in words)
            if stretch.passage is None:
                (self.furniture if stretch.is_furniture else self.ornaments).append(text)
            else:
                self._texts[stretch.passage] += text[:-1] + "¬" if stretch.has_soft_hyphen else text

    def rule(self, rule, depth):
        passage = self._page.rule_passage(rule)
        self.rules.append(passage and passage.element.role)

    def special(self, special, depth):
        if passage := self._page.special_passage(special.h, special.v):
            self.specials.append(passage.element)

    def turn(self, direction):
        pass

    def _text(self, element):
        return "".join(
            self._text(part) if isinstance(part, Element) else self._texts[part] for part in element.content
        )

    def all(self, role):
        return [element for element in self.structure.root.descendants() if element.role == role]

    def texts(self, role):
        return [self._text(element).strip() for element in self.all(role)]

    def prose(self):
        """The paragraphs, as they were typed."""
        return [text.replace("¬", "") for text in self.texts("P")]

    def roles(self):
        return [element.role for element in self.structure.root.content]

    def outline(self):
        return [(heading.level, heading.text) for heading in self.all("H")]


def latex(folder, body, preamble="", kind="{article}", engine="latex", passes=1, **options):
    source = rf"\documentclass{kind}{preamble}\begin{{document}}{body}\end{{document}}"
    return Inferred(typeset(folder, source, engine, passes), **options)
