"""Makes the objects that carry out dvipdfmx's specials, and gives each what it needs."""

from __future__ import annotations

from dvipdf.hints import TYPE_CHECKING
from dvipdf.pdfcontent.resource_cache import ResourceCache
from dvipdf.specials.color import ColorStack
from dvipdf.specials.context import Context
from dvipdf.specials.dvipdfmx.annotations import DvipdfmxAnnotations
from dvipdf.specials.dvipdfmx.canvas import Canvas
from dvipdf.specials.dvipdfmx.colors import DvipdfmxColors
from dvipdf.specials.dvipdfmx.definitions import ObjectSpecials
from dvipdf.specials.dvipdfmx.forms import DvipdfmxForms
from dvipdf.specials.dvipdfmx.literal_stacks import LiteralStacks
from dvipdf.specials.dvipdfmx.lookahead import Lookahead
from dvipdf.specials.dvipdfmx.navigation import NavigationSpecials
from dvipdf.specials.dvipdfmx.objects import NamedObjects
from dvipdf.specials.dvipdfmx.spots import SpotColors
from dvipdf.specials.dvipdfmx.strings import TextStrings
from dvipdf.specials.links import Links
from dvipdf.specials.text_encoding import TextEncoding

if TYPE_CHECKING:
    from dvipdf.specials.dvipdfmx.images import Images


class Services:
    """One document's instances of the dialect's classes. Only the classes that dispatch specials see it."""

    def __init__(self, context: Context, stack: ColorStack, links: Links) -> None:
        self._context = context
        self._links = links
        self._images: Images | None = None
        self.objects = objects = NamedObjects(context)
        self.lookahead = Lookahead(objects, context.finder)
        scale, limit = context.units.big_point, context.options.image_pixels
        resources = ResourceCache(context.fonts, context.notices, scale, limit, self.lookahead)
        self.canvas = canvas = Canvas(context, objects, stack, resources)
        self.strings = TextStrings(context.part(TextEncoding))
        self.annotations = DvipdfmxAnnotations(context, objects, self.strings, links)
        self.navigation = NavigationSpecials(context, objects, self.strings)
        self.definitions = ObjectSpecials(context, objects, self.lookahead)
        self.colors = DvipdfmxColors(stack, objects, resources)
        self.spot_colors = SpotColors(stack, canvas, context.notices)
        self.literal_stacks = LiteralStacks(canvas)
        self.forms = DvipdfmxForms(context, canvas, objects, self.images)

    def images(self) -> Images:
        """The figures. They load on first use, as the readers of pictures are slow to import."""
        if self._images is None:
            from dvipdf.specials.dvipdfmx.images import Images

            self._images = Images(self._context, self.canvas, self.objects, self._links)
        return self._images
