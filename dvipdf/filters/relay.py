"""The base of devices that pass marks on to others."""

from __future__ import annotations

from dvipdf.formats.pdf.objects import Value
from dvipdf.graphics.device import Device
from dvipdf.graphics.document_data import DocumentData, Sheet
from dvipdf.graphics.drawing import Drawing
from dvipdf.graphics.events import GlyphRun, Rule
from dvipdf.graphics.image import Image
from dvipdf.graphics.matrix import Matrix
from dvipdf.graphics.path import Path
from dvipdf.graphics.patterns import Shading
from dvipdf.graphics.state import GraphicsState


class Relay:
    def __init__(self, *devices: Device) -> None:
        self.devices = devices

    def begin_page(self, sheet: Sheet) -> None:
        for device in self.devices:
            device.begin_page(sheet)

    def glyphs(self, run: GlyphRun, matrix: Matrix, state: GraphicsState) -> None:
        for device in self.devices:
            device.glyphs(run, matrix, state)

    def rule(self, rule: Rule, matrix: Matrix, state: GraphicsState) -> None:
        for device in self.devices:
            device.rule(rule, matrix, state)

    def fill(self, path: Path, even_odd: bool, state: GraphicsState) -> None:
        for device in self.devices:
            device.fill(path, even_odd, state)

    def stroke(self, path: Path, state: GraphicsState) -> None:
        for device in self.devices:
            device.stroke(path, state)

    def image(self, image: Image, matrix: Matrix, state: GraphicsState) -> None:
        for device in self.devices:
            device.image(image, matrix, state)

    def shade(self, shading: Shading, matrix: Matrix, state: GraphicsState) -> None:
        for device in self.devices:
            device.shade(shading, matrix, state)

    def form(self, drawing: Drawing, matrix: Matrix, state: GraphicsState) -> None:
        for device in self.devices:
            device.form(drawing, matrix, state)

    def mark(self, tag: str | None, properties: Value) -> None:
        for device in self.devices:
            device.mark(tag, properties)

    def end_page(self, sheet: Sheet) -> None:
        for device in self.devices:
            device.end_page(sheet)

    def finish(self, marks: DocumentData) -> None:
        for device in self.devices:
            device.finish(marks)
