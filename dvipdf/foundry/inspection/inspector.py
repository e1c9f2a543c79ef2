"""Makes the view of whatever font the user names, be it a file or a TeX font."""

import os
from dataclasses import replace

from dvipdf.errors import DvipdfError, FormatError
from dvipdf.fonts.library import FontLibrary, FontOptions
from dvipdf.fonts.store import decode_any_metrics
from dvipdf.fonts.xerox.choice import Choice
from dvipdf.formats import signatures
from dvipdf.formats.afm import decode_afm
from dvipdf.formats.pl.compile import compile_property_list
from dvipdf.formats.signatures import JFM, OFM, PROPERTY_LIST, TFM, kind_of_file
from dvipdf.formats.text import decode_text
from dvipdf.formats.tfm import UNITY, decode_metrics
from dvipdf.formats.vf import VirtualFontFile, decode_vf
from dvipdf.foundry.conversion.source import MAX_FONT_MEGABYTES, is_tex_bitmap, read_source
from dvipdf.foundry.inspection import glyph_files
from dvipdf.foundry.inspection.tex_fonts import metrics_details, tex_font_view, virtual_font_view
from dvipdf.foundry.inspection.view import Details, FontView, code_ranges
from dvipdf.job.settings import make_finder, settings_from_options
from dvipdf.notices import Notices, excerpt
from dvipdf.texmf.files import read_regular_file
from dvipdf.walker.options import VirtualLimits

_KINDS_OF_FILE = ("type1", "opentype", "truetype", "afm", "tfm", "vf", "ofm", "ovf", "xerox")


class Inspector:
    """Looks fonts up as the driver does, with the user's own configuration."""

    def __init__(self) -> None:
        self._settings = settings_from_options()
        self._finder = make_finder(self._settings)
        self._finders = [self._finder]
        self._has_read_xerox = False
        self._limits = VirtualLimits(
            self._settings.limits.virtual_depth, self._settings.limits.virtual_commands
        )

    def library(self, folder: str = ".") -> FontLibrary:
        settings = self._settings
        options = FontOptions(
            settings.lookup_order, settings.maps, settings.extra_maps, resolution=settings.resolution
        )
        self._finders.append(self._finder.for_document(folder))
        return FontLibrary(self._finders[-1], Notices(), options)

    def files_used(self) -> list[str]:
        return [
            *self._settings.files,
            *(path for finder in self._finders for path in finder.searches.files()),
        ]

    def view(self, font: str, choice: Choice) -> FontView:
        """The view of `font`, which is a path, a file name on the search paths, or a TeX font's name."""
        view = self._any_view(font, choice)
        is_sfnt = str(dict(view.details).get("format")).startswith(("TrueType", "OpenType"))
        idle = replace(choice, index=None) if is_sfnt else choice
        if idle != Choice() and not self._has_read_xerox:
            warning = "this is no Xerox font file, so the flags that choose a font or a size have no effect"
            return replace(view, warnings=(*view.warnings, warning))
        return view

    def _any_view(self, font: str, choice: Choice) -> FontView:
        if os.path.exists(font) or os.path.dirname(font):
            return self._file_view(font, choice)
        for kind in _KINDS_OF_FILE:
            path = self._finder.find(font, kind)
            if path and os.path.basename(path).lower() == font.lower():
                return self._file_view(path, choice)
        return tex_font_view(font, self.library(), self._limits)

    def _file_view(self, file: str, choice: Choice) -> FontView:
        data = read_regular_file(file, MAX_FONT_MEGABYTES)
        suffix = os.path.splitext(file)[1].lower()
        if is_tex_bitmap(data):
            return glyph_files.sized_view(read_source(data, file, choice))
        if data.startswith(signatures.SFNT_SIGNATURES):
            return glyph_files.sfnt_view(data, file, choice)
        if data.startswith(signatures.TYPE1_SIGNATURES):
            return glyph_files.type1_view(data, file)
        if "startfontmetrics" in decode_text(data[:200]).lower():
            return _afm_view(data, file)
        if data.startswith(signatures.VF_SIGNATURE):
            virtual = decode_vf(data, file)
            name = "OVF" if suffix == ".ovf" else "VF"
            return self._resolved(file, [("format", name), *_virtual_details(virtual)], virtual)
        kind = kind_of_file(data)
        if kind not in (None, PROPERTY_LIST, TFM, JFM, OFM):
            raise FormatError(file, None, f"this is {kind}, which dvipdf-font cannot show")
        if kind == PROPERTY_LIST or (kind is None and suffix in (".pl", ".vpl")):
            tfm, vf, problems = compile_property_list(data, file)
            details = [("format", "VPL" if vf else "PL"), *metrics_details(decode_metrics(tfm, file))]
            view = self._resolved(file, details, decode_vf(vf, file) if vf else None)
            return replace(view, warnings=tuple(problem.message for problem in problems))
        if suffix in (".tfm", ".ofm") or kind is not None:
            metrics = decode_any_metrics(data, file)
            return self._resolved(file, [("format", metrics.format), *metrics_details(metrics)], None)
        self._has_read_xerox = True
        return glyph_files.xerox_view(data, file, choice)

    def _resolved(self, file: str, details: Details, virtual: VirtualFontFile | None) -> FontView:
        """The view of a TFM, VF or property list file, with its own `details` first.

        A font that is not virtual has its glyphs looked up by its name, starting in the file's folder.
        """
        folder, name = os.path.split(os.path.splitext(file)[0])
        library = self.library(folder or ".")
        if virtual is not None:
            return replace(virtual_font_view(name, virtual, details, library, self._limits), title=file)
        try:
            view = tex_font_view(name, library, self._limits)
        except DvipdfError as error:
            return FontView(file, [*details, ("glyphs", f"none are shown: {error}")])
        stated = {key for key, _ in details}
        return replace(
            view, title=file, details=details + [row for row in view.details if row[0] not in stated]
        )


def _virtual_details(font: VirtualFontFile) -> Details:
    return [
        ("comment", excerpt(font.comment, 255)),
        ("design size", f"{font.design_size / UNITY:g} pt"),
        ("checksum", f"{font.checksum:08X}"),
        ("characters", code_ranges(font.packets)),
    ]


def _afm_view(data: bytes, file: str) -> FontView:
    afm = decode_afm(data, file)
    details = [
        ("format", "AFM"),
        ("name", afm.font_name),
        ("family", afm.family_name),
        ("coding scheme", afm.encoding_scheme),
        ("italic angle", f"{afm.italic_angle:g}"),
        ("glyphs", str(len(afm.glyphs))),
        ("encoded", code_ranges(code for code, name in enumerate(afm.encoding) if name != ".notdef")),
        ("kerns", str(len(afm.kerns))),
    ]
    return FontView(file, details)
