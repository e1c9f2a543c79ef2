"""Prints what --inspect and --dump find."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Iterator

from dvipdf.cli.console import Console, counted
from dvipdf.cli.tag_report import tag_lines, write_skeleton
from dvipdf.job.convert import Converter
from dvipdf.job.dump import expanded_lines, raw_lines
from dvipdf.job.inspection import Inspection, inspect_job
from dvipdf.job.settings import Settings
from dvipdf.job.sizes import Sizes, parts_by_size, readable_size

_MOST_TARGETS = 10


def inspect(source: str | bytes, settings: Settings, as_json: bool) -> int:
    job = Converter(settings, None if settings.quiet else Console().tell).open(source)
    with job.stream:
        found = inspect_job(job)
    if as_json:
        print(json.dumps(found, indent=2))
    else:
        for line in _report(found):
            print("".join(letter if letter.isprintable() else "?" for letter in line))
    tags, path = found["tags"], settings.alt_text
    if tags is not None and path is not None and write_skeleton(tags, path) and not settings.quiet:
        Console().tell(f"wrote {path}; describe each figure there")
    return int(settings.strict and bool(found["missing"] or found["warnings"]))


def dump(source: str | bytes, settings: Settings, raw: bool) -> int:
    console = Console()
    console.quiet = settings.quiet
    job = Converter(settings).open(source, lambda notice: console.warn(str(notice)))
    with job.stream:
        for line in raw_lines(job) if raw else expanded_lines(job):
            print(line)
    return int(settings.strict and bool(job.notices.all()))


def _report(found: Inspection) -> Iterator[str]:
    paper = found["paper"]
    width, height = paper["width"], paper["height"]
    size = f"{width:.1f} x {height:.1f} bp ({width * 25.4 / 72:.0f} x {height * 25.4 / 72:.0f} mm)"
    yield f"File:      {found['file']}" + (f" ({found['comment']})" if found["comment"] else "")
    yield f"Pages:     {found['pages']}"
    yield f"Paper:     {size}{', landscape' if paper['landscape'] else ''}, from {paper['origin']}"
    if found["magnification"] != 1:
        yield f"Magnified: {found['magnification']:g} times"
    yield f"Dialect:   {found['dialect']}"
    if len(found["directions"]) > 1:
        yield f"Direction: {', '.join(found['directions'])}"
    specials = ", ".join(f"{kind} ({count})" for kind, count in found["specials"].items())
    yield f"Specials:  {specials or 'none'}"
    yield f"Bookmarks: {found['bookmarks']}"
    yield f"Links:     {len(found['links'])}"
    targets = Counter(link["target"] for link in found["links"])
    yield from (f"  {target} ({count})" for target, count in targets.most_common(_MOST_TARGETS))
    if len(targets) > _MOST_TARGETS:
        yield f"  and {counted(len(targets) - _MOST_TARGETS, 'other target')}; --json lists all"
    for title, paths in (("Figures:", found["figures"]), ("Headers:", found["headers"])):
        yield f"{title:10} {len(paths)}"
        yield from (f"  {path}" for path in paths)
    yield f"Fonts:     {len(found['fonts'])}"
    for font in found["fonts"]:
        uses = f", drawn with {', '.join(dict.fromkeys(font['uses']))}" if font["uses"] else ""
        sizes = ", ".join(f"{size:g}" for size in font["sizes"])
        yield f"  {font['name']} at {sizes} pt: {font['kind']}{uses}"
        yield from (f"    {step}" for step in font["chain"])
    yield from _size_report(found["sizes"])
    for title, notices in (("Missing:", found["missing"]), ("Warnings:", found["warnings"])):
        yield f"{title:10} {len(notices) or 'none'}"
        for notice in notices:
            yield (
                f"  page {notice['page']}: {notice['message']}"
                if notice["page"]
                else f"  {notice['message']}"
            )
    yield f"Preflight: {len(found['preflight']) or 'no other faults'}"
    yield from (f"  {fault}" for fault in found["preflight"])
    if found["tags"] is not None:
        yield from tag_lines(found["tags"])


def _size_report(sizes: Sizes | None) -> Iterator[str]:
    if sizes is None:
        yield "Size:      unknown, since these settings make no PDF file; a conversion says why"
        return
    yield f"Size:      {readable_size(sizes['total'])} as PDF"
    for part, size in parts_by_size(sizes):
        yield f"  {part}: {readable_size(size)}"
        for picture in sizes["largest_pictures"] if part == "pictures" else ():
            pixels = f"{picture['width']} x {picture['height']} pixels"
            yield f"    page {picture['page']}, {pixels}: {readable_size(picture['bytes'])}"
