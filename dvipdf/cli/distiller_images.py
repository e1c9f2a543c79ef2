"""Ghostscript's -dPDFSETTINGS, and the distiller parameters that refine what it does to pictures."""

from __future__ import annotations

from dvipdf.errors import UsageError, suggest
from dvipdf.hints import Final
from dvipdf.records import NamedTuple

Given = dict[str, tuple[str, str]]  # the value of each parameter, and the word that gave it
Translation = list[tuple[str, object, str]]  # keys of settings, with their values and origins


class _Preset(NamedTuple):
    """The `quality` is the one at which libjpeg has the tables of Ghostscript's QFactor."""

    resolution: int
    quality: int
    colors: str | None = None


_PRESETS: Final = {
    "screen": _Preset(72, 62, "rgb"),
    "ebook": _Preset(150, 62, "rgb"),
    "printer": _Preset(300, 80),
    "prepress": _Preset(300, 92),
}
_DEFAULT: Final = _Preset(150, 55)  # what Ghostscript uses once a parameter turns reduction on
_KINDS: Final = ("Color", "Gray")
_AVERAGES: Final = ("Average", "Bicubic")


def take_image_parameters(given: Given) -> tuple[Translation, Translation]:
    """Remove the parameters that mean something here. Return the settings of the preset, and of the rest."""
    name, word = given.pop("PDFSETTINGS", ("default", ""))
    if name not in (names := ("default", *_PRESETS)):
        raise UsageError(f"{word}: it is not one of /{', /'.join(names)}{suggest(name.lower(), names)}")
    preset = _PRESETS.get(name)
    defaults: Translation = []
    if preset is not None:
        defaults = [("image_resolution", preset.resolution, word), ("jpeg_quality", preset.quality, word)]
        defaults += [("colors", preset.colors, word)] if preset.colors else []
    return defaults, _downsampling(given, preset) + _packing(given, preset)


def _switch(given: Given, name: str) -> tuple[bool | None, str]:
    value, word = given.pop(name, ("", ""))
    if word and value not in ("true", "false"):
        raise UsageError(f"{word}: it must be true or false")
    return value == "true" if word else None, word


def _downsampling(given: Given, preset: _Preset | None) -> Translation:
    resolutions: dict[str, object] = {}
    origins: dict[str, str] = {}
    settings: Translation = []
    for kind in _KINDS:
        is_on, origins[kind] = _switch(given, f"Downsample{kind}Images")
        resolutions[kind] = None
        # As in Ghostscript, the other parameters do nothing while downsampling is off.
        if is_on or (is_on is None and preset is not None):
            usual = ((preset or _DEFAULT).resolution, origins[kind])
            resolutions[kind], origins[kind] = given.pop(f"{kind}ImageResolution", usual)
            if given.get(f"{kind}ImageDownsampleType", ("",))[0] in _AVERAGES:
                del given[f"{kind}ImageDownsampleType"]
            if threshold := given.pop(f"{kind}ImageDownsampleThreshold", None):
                settings.insert(0, ("downsample_threshold", *threshold))
    if origins["Color"]:
        settings.append(("image_resolution", resolutions["Color"], origins["Color"]))
    if origin := origins["Gray"] or origins["Color"]:
        settings.append(("gray_image_resolution", resolutions["Gray"] or 0, origin))
    return settings


def _packing(given: Given, preset: _Preset | None) -> Translation:
    """One quality serves colour and gray, so a demand for no loss in either counts for both."""
    lossless, lossy = "", ""
    for kind in _KINDS:
        encodes, word = _switch(given, f"Encode{kind}Images")
        lossless = word if encodes is False else lossless
        chooses, word = _switch(given, f"AutoFilter{kind}Images")
        lossy = word if chooses else lossy
        value, word = given.get(f"{kind}ImageFilter", ("", ""))
        if value in ("FlateEncode", "DCTEncode"):
            del given[f"{kind}ImageFilter"]
            lossless, lossy = (word, lossy) if value == "FlateEncode" else (lossless, word)
    if lossless:
        return [("jpeg_quality", None, lossless)]
    if quality := given.pop("JPEGQ", None):
        return [("jpeg_quality", *quality)]
    return [("jpeg_quality", _DEFAULT.quality, lossy)] if lossy and preset is None else []
