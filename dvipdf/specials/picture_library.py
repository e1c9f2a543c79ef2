"""Gives all the dialects of a document one library of pictures."""

from dvipdf.pictures import Pictures
from dvipdf.specials.context import Context


def document_pictures(context: Context) -> Pictures:
    """Make the document's library of pictures. Pass this function to `Context.part`."""
    scale, limit = context.units.big_point, context.options.image_pixels
    pictures = Pictures(context.surface, context.finder, context.fonts, context.notices, scale, limit)
    context.hooks.after_page.append(pictures.shelf.end_page)
    return pictures
