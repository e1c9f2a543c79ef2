"""Gives all the dialects of a document one library of pictures."""

from dvipdf.pictures import Pictures
from dvipdf.specials.context import Context


def document_pictures(context: Context) -> Pictures:
    """The factory to pass to `Context.part`."""
    scale = context.units.magnification * context.units.resolution / 72.0
    limit = context.options.image_pixels
    return Pictures(context.surface, context.finder, context.fonts, context.notices, scale, limit)
