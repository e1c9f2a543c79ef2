"""The pages on which a PDF file's named destinations lie (ISO 32000-1, 12.3.2.3)."""

from __future__ import annotations

from typing import Any

import pikepdf


def destination_pages(pdf: pikepdf.Pdf) -> dict[str, int]:
    """The number of each destination's page, from 1, by the destination's name."""
    numbers = {page.obj.objgen: number for number, page in enumerate(pdf.pages, 1)}
    named: list[tuple[str, Any]] = []
    by_name, names = pdf.Root.get("/Dests"), pdf.Root.get("/Names")
    if isinstance(by_name, pikepdf.Dictionary):
        named += [(key[1:], value) for key, value in by_name.items()]
    tree = names.get("/Dests") if isinstance(names, pikepdf.Dictionary) else None
    if isinstance(tree, pikepdf.Dictionary):
        named += pikepdf.NameTree(pdf.make_indirect(tree)).items()
    pages = {}
    for name, value in named:
        view = value.get("/D") if isinstance(value, pikepdf.Dictionary) else value
        page = view[0] if isinstance(view, pikepdf.Array) and len(view) else None
        if isinstance(page, pikepdf.Dictionary) and page.objgen in numbers:
            pages[name] = numbers[page.objgen]
    return pages
