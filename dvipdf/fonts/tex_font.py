"""A font as a DVI file sees it: real, virtual or blank, with the widths that TeX set it by."""

from __future__ import annotations

from collections.abc import Callable

from dvipdf.fonts.font import Font
from dvipdf.formats.dvi.records import FontDefinition
from dvipdf.formats.tfm import UNITY, Metrics, scale_fix_word
from dvipdf.formats.vf import VirtualFontFile


class TexFont:
    """`source` and `chain` tell people what the name came to: the kind, and each map line and file."""

    def __init__(self, name: str, size: int, units_a_point: float) -> None:
        self.name = name
        self.size = size
        self.source = "blank"
        self.chain: list[str] = []
        self.is_missing = False
        self.metrics: Metrics | None = None
        self.widths = [0] * 256
        self.real: Font | None = None
        self.spare: Font | None = None  # of a stand-in: the glyphs that `real` lacks
        self.has_glyph: Callable[[int], bool] = lambda code: False  # in `real`
        self.is_box: Callable[[int], bool] = lambda code: False  # `spare` has only an empty box for it
        self.virtual: VirtualFontFile | None = None
        self.quad = size
        self.word_space = size // 5
        self._units_a_point = units_a_point

    def set_metrics(self, metrics: Metrics) -> None:
        self.metrics = metrics
        self.widths = [scale_fix_word(width, self.size) if width else 0 for width in metrics.widths]
        params = metrics.params
        if len(params) >= 6 and params[5] > 0:
            self.quad = scale_fix_word(params[5], self.size)
            self.word_space = scale_fix_word(params[1] - params[3], self.size)

    def width(self, code: int) -> int:
        if 0 <= code < len(self.widths):
            return self.widths[code]
        if self.virtual is not None and code in self.virtual.packets:
            return scale_fix_word(self.virtual.packets[code].width, self.size)
        if self.source == "native":
            return 0
        # Such a code is most likely an ideograph, which is square.
        return self.size if self.is_missing and self.metrics is None else self.widths[code & 255]

    def packet(self, code: int) -> bytes:
        packets = {} if self.virtual is None else self.virtual.packets
        packet = packets.get(code) or packets.get(code & 255)
        return b"" if packet is None else packet.commands

    def local_fonts(self) -> list[FontDefinition]:
        return [
            FontDefinition(
                local.number,
                local.checksum,
                scale_fix_word(local.scale, self.size),
                round(local.design_size / UNITY * self._units_a_point),
                local.name,
            )
            for local in ([] if self.virtual is None else self.virtual.fonts)
        ]
