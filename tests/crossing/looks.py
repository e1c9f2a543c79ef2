"""What a reader gets of each page of a PDF file, and how two such pages differ."""

from typing import NamedTuple

import pikepdf
import pypdfium2
from PIL import Image, ImageChops, ImageDraw

from tests.support.printing import extreme_nearby, stray_pixels

SCALE = 2  # pixels in a big point
TINT = 12  # levels, of 255, that a colour may move
_REACH = 2  # pixels that ink may move
_FEW = 6  # samples that may stray at the corners of shapes


class Look(NamedTuple):
    ink: Image.Image
    links: Image.Image  # black where a click follows a link

    def changed(self, change):
        return Look(change(self.ink), change(self.links))


def blank(size):
    return Image.new("RGB", size, "white")


def looks_of(path, zoom=1):
    with pikepdf.open(path) as structure, pypdfium2.PdfDocument(path) as document:
        return [
            _look(page, _links(entries), zoom)
            for page, entries in zip(document, structure.pages, strict=True)
        ]


def link_targets(path):
    """For each page, the addresses and the places in the file of the pages that its links lead to."""
    with pikepdf.open(path) as pdf:
        names = pdf.Root.get("/Names", {}).get("/Dests")
        named = dict(pikepdf.NameTree(names)) if names is not None else {}
        named.update({name[1:]: value for name, value in pdf.Root.get("/Dests", {}).items()})

        def target(link):
            action = link.get("/A", {})
            if "/URI" in action:
                return str(action.URI)
            place = link.get("/Dest", action.get("/D"))
            place = place if isinstance(place, pikepdf.Array) else named[str(place).lstrip("/")]
            return pikepdf.Page((place.D if isinstance(place, pikepdf.Dictionary) else place)[0]).index

        return [{target(link) for link in _links(page)} for page in pdf.pages]


def _links(page):
    return [entry for entry in page.get("/Annots", []) if entry.get("/Subtype") == "/Link"]


def _look(page, links, zoom):
    # PDFium rounds a picture's size up, and TeX's sizes are often a hair over a whole number.
    bitmap = page.render(scale=SCALE * zoom * 0.9999)
    ink = bitmap.to_pil().convert("RGB")
    areas, places = blank(ink.size), bitmap.get_posconv(page)
    for link in links:
        left, bottom, right, top = map(float, link.Rect)
        xs, ys = map(sorted, zip(places.to_bitmap(left, bottom), places.to_bitmap(right, top), strict=True))
        ImageDraw.Draw(areas).rectangle((xs[0], ys[0], xs[1], ys[1]), "black")
    return Look(ink, areas)


def ink_extent(picture):
    return ImageChops.invert(picture).point(lambda level: 255 * (level > 8)).getbbox()


def _changed_parts(ours, theirs, levels):
    """Both pictures, cut to where they differ by more than `levels` and a margin. None if they nowhere do."""
    common = (0, 0, min(ours.width, theirs.width), min(ours.height, theirs.height))
    apart = ImageChops.difference(ours.crop(common), theirs.crop(common))
    box = apart.point(lambda level: 255 * (level > levels)).getbbox()
    if box is None:
        return None
    left, top, right, bottom = box
    box = (max(left - 4, 0), max(top - 4, 0), min(right + 4, common[2]), min(bottom + 4, common[3]))
    return ours.crop(box), theirs.crop(box)


def _has_moved(ours, theirs):
    parts = _changed_parts(ours, theirs, 100)
    if parts is None:
        return False
    return not all(ImageChops.invert(part).getbbox() for part in parts) or stray_pixels(*parts, _REACH) > _FEW


def _is_recoloured(ours, theirs, tint):
    """Only areas that are even in both pictures count, since no two programs smooth an edge alike."""
    parts = _changed_parts(ours, theirs, tint)
    if parts is None:
        return False
    apart = ImageChops.difference(*parts)
    for part in parts:
        extremes = [extreme_nearby(part, choose) for choose in (ImageChops.darker, ImageChops.lighter)]
        apart.paste(0, ImageChops.difference(*extremes).convert("L").point(lambda level: 255 * (level > 12)))
    apart = extreme_nearby(apart, ImageChops.darker)
    return sum(number for place, number in enumerate(apart.histogram()) if place % 256 > tint) > _FEW


def difference(ours, theirs, tint=TINT):
    """How two looks differ, in a word, or None. Colours may be `tint` levels apart."""
    if any(abs(one - other) > _REACH for one, other in zip(ours.ink.size, theirs.ink.size, strict=True)):
        return "size"
    if _has_moved(ours.ink, theirs.ink):
        return "ink"
    if _is_recoloured(ours.ink, theirs.ink, tint):
        return "colour"
    return "links" if _has_moved(ours.links, theirs.links) else None


def save_evidence(path, ours, theirs):
    """Write a picture with ours on the left, and with the ink above the links."""
    width, height = (max(sides) + 4 for sides in zip(ours.ink.size, theirs.ink.size, strict=True))
    sheet = Image.new("RGB", (2 * width, 2 * height), "gray")
    for column, look in enumerate((ours, theirs)):
        for row, picture in enumerate(look):
            sheet.paste(picture, (column * width, row * height))
    sheet.save(path)
    return path
