"""Prints the structure that --inspect --tag finds, and writes the skeleton of a file of descriptions."""

from __future__ import annotations

import os
from collections.abc import Iterator

from dvipdf.job.alt_text import SKELETON_HEAD, skeleton_lines
from dvipdf.job.tag_report import TagReport
from dvipdf.job.target import Outputs


def tag_lines(report: TagReport) -> Iterator[str]:
    if report["origin"] != "inferred":
        is_own = report["origin"] == "document"
        yield "Tags:      " + ("the document's own" if is_own else "none can be inferred for PostScript")
        return
    counts = ", ".join(f"{role} ({count})" for role, count in report["elements"].items())
    yield f"Tags:      guessed from the layout: {counts or 'none'}"
    yield f"Outline:   {len(report['outline']) or 'none'}"
    for heading in report["outline"]:
        level = heading["level"]
        role = f"H{level}" if level else "Title"
        yield f"{'  ' * max(level, 1)}{role} {heading['text']} (page {heading['page']})"
    described = sum(bool(figure["description"]) for figure in report["figures"])
    yield f"Described: {described} of {len(report['figures'])} figures"
    for figure in report["figures"]:
        yield f"  {figure['key']}: {figure['description'] or 'NO DESCRIPTION'}"
    yield f"To check:  {len(report['checks'])}"
    yield from (f"  {check}" for check in report["checks"])


def write_skeleton(report: TagReport, path: str) -> bool:
    """Write a file with an empty description for each figure, unless it exists. Return whether it did."""
    if report["origin"] != "inferred" or os.path.lexists(path):
        return False
    hints: dict[str, str] = {}
    for figure in report["figures"]:
        hints.setdefault(figure["key"], f"Page {figure['page']}. {figure['caption']}".strip())
    text = SKELETON_HEAD + "".join(f"{line}\n" for line in skeleton_lines(hints.items()))
    outputs = Outputs()
    try:
        outputs.open(path).write(text.encode("utf-8"))
        outputs.commit([])
    finally:
        outputs.discard()
    return True
