"""Chooses the device for a job and paints the document on it."""

from __future__ import annotations

from typing import BinaryIO

from dvipdf.devices.pdf.device import PdfDevice
from dvipdf.job.rendering import Job, Progress, Rendering
from dvipdf.job.target import Outputs


def write_output(
    job: Job, target: str | BinaryIO, outputs: Outputs, progress: Progress | None
) -> tuple[int, tuple[str, ...]]:
    """Return the number of pages written and the names of the fonts used."""
    settings = job.settings
    rendering = Rendering(job)
    out = outputs.open(target) if isinstance(target, str) else target
    rendering.paint(
        PdfDevice(out, job.notices, settings.pdf_version, settings.compression), rendering.pages, progress
    )
    return len(rendering.pages), tuple(dict.fromkeys([font.name for font in rendering.fonts.loaded.values()]))
