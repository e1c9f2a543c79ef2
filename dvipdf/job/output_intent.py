"""Finds the ICC profile of the press or the screen that a job's output is meant for."""

from __future__ import annotations

import os

from dvipdf.errors import UsageError
from dvipdf.formats.icc import Profile, read_profile
from dvipdf.hints import Final
from dvipdf.texmf.finder import Finder

INSTALLED_PRESS_PROFILE: Final = "FOGRA39L_coated.icc"  # of TeX's colorprofiles package


def named_profile(name: str, finder: Finder) -> Profile:
    """The profile that the `output_intent` setting names: a path, or a file of the TeX installation."""
    finder.depend_on(name)
    path = name if os.path.exists(name) else finder.find(name, "icc")
    if path is None:
        raise UsageError(f"{name}: there is no such ICC profile (--output-intent)")
    finder.gate.trust_setting(path)
    profile = read_profile(finder.gate.read(path, "data"), path)
    finder.note_read(path)
    if profile.device_class not in ("prtr", "mntr") or profile.space == "lab":
        raise UsageError(f"{path}: an output intent must be the ICC profile of a printer or a screen")
    return profile


def press_profile(name: str | None, finder: Finder) -> Profile:
    """The named profile, or else the installation's profile of an offset press."""
    if name is None:
        name = finder.find(INSTALLED_PRESS_PROFILE, "icc")
    if name is None:
        raise UsageError(
            "the ICC profile of a press is needed: name your print shop's with --output-intent, "
            f"or install TeX's colorprofiles package, which has {INSTALLED_PRESS_PROFILE}"
        )
    return named_profile(name, finder)
