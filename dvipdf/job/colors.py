"""Wires a job to the filter that converts its colours."""

from __future__ import annotations

from dvipdf.errors import ContentError, UsageError
from dvipdf.filters.colors.filter import ColorConversion
from dvipdf.filters.colors.spaces import SpaceConversions
from dvipdf.filters.colors.target import TargetModel
from dvipdf.graphics.device import Device
from dvipdf.job.output_intent import named_profile, press_profile
from dvipdf.job.rendering import Job


def with_converted_colors(device: Device, job: Job) -> Device:
    """Wrap the device in the conversion that the job's settings ask for."""
    settings = job.settings
    spaces = SpaceConversions(
        _target(job), settings.keep_spot_colors, lambda message: job.notices.warn("unsupported", message)
    )
    return ColorConversion(device, spaces, settings.limits.image_pixels)


def _target(job: Job) -> TargetModel:
    model, name = job.settings.colors, job.settings.output_intent
    if model is None or model == "cmyk":
        intent = press_profile(name, job.finder)
        if intent.space != "cmyk" and (model or intent.space != "gray"):
            raise UsageError(
                f"{name}: converting to CMYK needs a CMYK profile, and this one is {intent.space}"
            )
        target = TargetModel(intent.space, intent)
    else:
        target = TargetModel(model, None if name is None else named_profile(name, job.finder))
    try:
        # Find a profile that cannot convert now, and not in the middle of a page.
        target.colors([(1.0, 0.0, 0.0)])
        target.colors([(1.0, 0.0, 0.0, 0.0)])
    except ContentError:
        raise UsageError(f"{name}: colours cannot be converted with this ICC profile") from None
    return target
