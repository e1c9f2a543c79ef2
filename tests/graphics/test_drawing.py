"""A long recording gives back exactly what was painted on it, and takes little memory."""

import random
import tracemalloc

from dvipdf.graphics.color import gray, rgb
from dvipdf.graphics.device import NullDevice
from dvipdf.graphics.drawing import Drawing
from dvipdf.graphics.operations import BLANK_GRAY
from dvipdf.graphics.path import Path, rectangle
from dvipdf.graphics.state import GraphicsState


class Log(NullDevice):
    def __init__(self):
        self.calls = []

    def fill(self, path, even_odd, state):
        self.calls.append(("fill", path.steps, path.points, even_odd, state.fill.values))

    def stroke(self, path, state):
        self.calls.append(("stroke", path.steps, path.points, state.fill.values))

    def mark(self, tag, properties):
        self.calls.append(("mark", tag))


def scribble(painter):
    choose, state = random.Random(1), GraphicsState()
    for number in range(2500):
        path = Path()
        path.move_to(choose.random(), -1e-300)
        path.curve_to(*[choose.gauss(0, 1e6) for _ in range(6)])
        state.fill = gray(number // 100 / 25)
        painter.fill(path, number % 3 == 0, state)
        painter.stroke(path, state)
        if number % 7 == 0:
            painter.mark(f"Tag{number}", None)


def replayed(drawing):
    log = Log()
    drawing.replay(log)
    return log.calls


def test_a_long_recording_is_replayed_whole_however_often_it_is_read():
    drawing, direct = Drawing(), Log()
    scribble(drawing)
    scribble(direct)
    assert replayed(drawing) == replayed(drawing) == direct.calls
    assert len(list(drawing)) == len(direct.calls)
    drawing.clear()
    assert replayed(drawing) == []


def test_a_recorded_cell_of_a_plot_takes_less_than_150_bytes():
    drawing, state = Drawing(), GraphicsState()
    tracemalloc.start()
    try:
        for cell in range(40_000):
            x, y = cell // 200 * 0.3, cell % 200 * 0.3
            drawing.fill(rectangle((x, y, x + 0.3, y + 0.3)), False, state)
        assert sum(1 for _ in drawing) == 40_000
        held = tracemalloc.get_traced_memory()[0]
    finally:
        tracemalloc.stop()
    assert held < 150 * 40_000


def test_paths_with_states_of_their_own_keep_them_and_take_little_memory():
    def states():
        choose = random.Random(2)
        for number in range(4000):
            state = GraphicsState()
            state.fill = rgb(choose.random(), choose.random(), choose.random())
            state.ctm, state.line_width = (1.0, 0.0, 0.0, 1.0, float(number), 0.0), float(number // 500)
            yield state

    drawing = Drawing()
    tracemalloc.start()
    for state in states():
        drawing.fill(rectangle((0.0, 0.0, 1.0, 1.0)), False, state)
    held = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    assert held < 4000 * 200
    for operation, state in zip(drawing, states(), strict=True):
        assert operation.state.snapshot(state) is state


def test_a_change_sees_each_blank_colour_among_packed_ones():
    def filled_in(operation):
        state = operation.state.copy()
        state.fill = rgb(1, 0, 0) if state.fill.values == BLANK_GRAY else state.fill
        return operation._replace(state=state)

    template, variant, state = Drawing(), Drawing(), GraphicsState()
    for level in (0.5, *BLANK_GRAY, 0.25, 0.75) * 50:
        state.fill = gray(level)
        template.fill(Path(), False, state)
    template.pack()
    variant.take_from(template, filled_in)
    assert [each.state.fill.values for each in variant] == [(0.5,), (1, 0, 0), (0.25,), (0.75,)] * 50
