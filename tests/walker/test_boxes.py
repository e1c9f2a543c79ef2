from dvipdf.job.convert import Converter
from dvipdf.job.rendering import Rendering
from dvipdf.job.settings import settings_from_options
from tests.support.dvi import POP, PT, PUSH, UNITY, block_font, down, dvi, right, save, use, virtual_font


class Log(list):
    def glyphs(self, run, depth):
        self.append(b"".join(run.words))

    def begin_box(self, v, is_stacked):
        self.append((v, is_stacked))

    def end_box(self):
        self.append("end")


def walked(folder, *commands, with_boxes=True):
    job = Converter(settings_from_options(make_fonts=False)).open(str(save(folder, dvi(b"".join(commands)))))
    with job.stream:
        rendering, log = Rendering(job), Log()
        rendering.walker(log).walk(rendering.pages[0], log if with_boxes else None)
    return log


def test_a_box_is_stacked_only_if_a_move_down_comes_just_before_it(tmp_path):
    # TeX: The Program, section 632 moves down to each box of a vertical list, and section 623 never moves.
    block_font(tmp_path)
    line = PUSH + b"a" + PUSH + down(-PT) + b"b" + POP + POP
    assert walked(tmp_path, use("blocks"), down(12 * PT), line, down(PT), right(PT), PUSH, POP) == [
        *[(12 * PT, True), b"a", (12 * PT, False), b"b", "end", "end"],
        *[(13 * PT, False), "end"],
    ]


def test_runs_end_at_boxes_only_for_those_who_ask(tmp_path):
    block_font(tmp_path)
    page = use("blocks") + b"a" + PUSH + b"b" + POP + right(5 * PT) + b"c"
    assert walked(tmp_path, page) == [b"a", (0, False), b"b", "end", b"c"]
    assert walked(tmp_path, page, with_boxes=False) == [b"abc"]


def test_virtual_characters_and_reflected_segments_report_no_boxes(tmp_path):
    block_font(tmp_path)
    virtual_font(tmp_path, "v", {0: ("blocks", 1)}, {65: PUSH + down(-UNITY) + b"x" + POP + b"y"})
    assert walked(tmp_path, use("v"), b"A") == [b"x", b"y"]
    assert walked(tmp_path, use("blocks"), b"\xfa", PUSH, b"a", POP, right(5 * PT), b"\xfb") == [b"a"]
