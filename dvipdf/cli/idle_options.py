"""Warnings for flags that can do nothing beside the others that were given, and a hint for a mistaken one."""

from __future__ import annotations

from dvipdf.cli.arguments import Request
from dvipdf.job.output_formats import FORMATS
from dvipdf.job.settings import Settings


def idle_options(request: Request, settings: Settings) -> list[str]:
    """Return a warning for each flag that has no effect.

    `settings.format` must be decided already. Settings from files get no warning, because one file serves
    many jobs.
    """
    is_pdf = FORMATS[settings.format].language == "PDF"
    is_tight = settings.tight or FORMATS[settings.format].is_tight
    needs = {
        "section_pages": None if settings.split else "without -i",
        "tight_margin": None if is_tight else "without -E",
        "marks_margin": None if settings.crop_marks or settings.slug else "without -k or --slug",
        "binding": None if settings.booklet else "without --booklet",
        "flip": None if settings.booklet else "without --booklet",
        "manual_feed": "on a PDF file" if is_pdf else None,
        "pdf_version": None if is_pdf else "on PostScript",
        "linearize": None if is_pdf else "on PostScript",
    }
    warnings = [
        f"{entry.origin} has no effect {needs[entry.key]}"
        for entry in request.entries
        if entry.value and needs.get(entry.key)
    ]
    if "jobs" in request.values and "scheduler" in request.values:
        warnings.append("--jobs has no effect with --scheduler, since the cluster has its own workers")
    return warnings


def tight_hint(request: Request, source: str, settings: Settings) -> str | None:
    """Return a hint if -E was probably meant for xdvipdfmx, to which it means "embed all fonts".

    It is not a warning, because the flag is valid and --strict must still allow it.
    """
    is_given = any(entry.key == "tight" and entry.origin == "-E" for entry in request.entries)
    is_xdv = source.lower().endswith((".xdv", ".xdv.gz"))
    if not (is_given and is_xdv and settings.tight and settings.format == "pdf"):
        return None
    return (
        "-E crops each page to its ink. If you meant xdvipdfmx's -E, add --as dvipdfmx; "
        "to crop without this hint, write --tight"
    )
