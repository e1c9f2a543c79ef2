"""The -dNAME and -sNAME=value options that callers of Ghostscript's dvipdf script pass."""

from __future__ import annotations

from dvipdf.cli.distiller_images import Given, Translation, take_image_parameters

_SETTINGS = {
    "PAPERSIZE": "default_paper",
    "DEFAULTPAPERSIZE": "default_paper",
    "CompatibilityLevel": "pdf_version",
    "EmbedAllFonts": "embed_resident",
    "SubsetFonts": "subset_fonts",
    "QUIET": "quiet",
    "OutputFile": "output",
    "FastWebView": "linearize",
}
# Options that ask for what dvipdf always does, each with the values that do so.
_ALWAYS = {
    "ALLOWPSTRANSPARENCY": ("true",),
    "SAFER": ("true",),
    "EPSCrop": ("true",),
    "BATCH": ("true",),
    "NOPAUSE": ("true",),
    "DEVICE": ("pdfwrite",),
    "AutoRotatePages": ("None",),
    "CompressFonts": ("true",),
    "MaxSubsetPct": ("100",),
    "PassThroughJPEGImages": ("true",),
    "DownsampleMonoImages": ("false",),
    "EncodeMonoImages": ("true",),
    "MonoImageFilter": ("FlateEncode",),
}
_COLOR_STRATEGIES = {"LeaveColorUnchanged": None, "Gray": "gray", "RGB": "rgb", "sRGB": "rgb", "CMYK": "cmyk"}


def translate(words: list[str]) -> tuple[Translation, Translation, list[str]]:
    """Return the settings of -dPDFSETTINGS, those of the other options, and the options that mean nothing."""
    given: Given = {}
    for word in words:
        # Ghostscript takes # for =, which Windows's shell would swallow.
        name, equals, value = (word[2:] if "=" in word else word[2:].replace("#", "=", 1)).partition("=")
        given[name] = (value if name == "OutputFile" else value.lstrip("/") if equals else "true", word)
    preset, settings = take_image_parameters(given)
    paper_key = "paper_size" if given.pop("FIXEDMEDIA", ("", ""))[0] == "true" else "default_paper"
    if "DEVICEWIDTHPOINTS" in given and "DEVICEHEIGHTPOINTS" in given:
        (width, word), (height, _) = given.pop("DEVICEWIDTHPOINTS"), given.pop("DEVICEHEIGHTPOINTS")
        settings.append((paper_key, f"{width}bp,{height}bp", word))
    ignored = []
    for name, (value, word) in given.items():
        if name in _SETTINGS:
            settings.append((paper_key if "PAPERSIZE" in name else _SETTINGS[name], value, word))
        elif name in ("FirstPage", "LastPage"):
            settings.append(("first_page" if name == "FirstPage" else "last_page", f"={value}", word))
        elif name in ("CompressPages", "CompressStreams"):
            settings += [("compression", 0, word)] if value == "false" else []
        elif name == "ColorConversionStrategy" and value in _COLOR_STRATEGIES:
            if _COLOR_STRATEGIES[value] is not None:
                settings.append(("colors", _COLOR_STRATEGIES[value], word))
            preset = [entry for entry in preset if entry[0] != "colors"]
        elif value not in _ALWAYS.get(name, ()):
            ignored.append(word)
    return preset, settings, ignored
