"""The sheets of a PostScript file: their size at the start, and which way up they are read."""

from __future__ import annotations

from collections import Counter

from dvipdf.graphics.drawing import Drawing
from dvipdf.graphics.matrix import Box
from dvipdf.graphics.operations import PaintGlyphs
from dvipdf.hints import Final
from dvipdf.job.distilling.program import PostScriptProgram
from dvipdf.job.paper import Paper
from dvipdf.job.settings import Settings
from dvipdf.notices import Notices

_WHOLE, _FINE = b"%%BoundingBox:", b"%%HiResBoundingBox:"
# For each value of the bounding_box setting, the comments that may give the page, the best first.
_BOX_COMMENTS: Final = {
    "eps": (_FINE, _WHOLE),
    "whole": (_WHOLE,),
    "hires": (_FINE, _WHOLE),
    "exact": (b"%%ExactBoundingBox:", _WHOLE),
}


def figure_box(program: PostScriptProgram, settings: Settings, notices: Notices) -> Box | None:
    """The bounding box, if the file is a figure whose page that is."""
    choice = settings.bounding_box
    if choice == "ignore" or (choice == "eps" and not program.is_eps):
        return None
    comments = _BOX_COMMENTS[choice]
    for box in (program.bounding_box(comments), program.bounding_box(comments[-1:])):
        if box is not None and box[0] < box[2] and box[1] < box[3]:
            return box
    if not settings.tight:
        message = (
            "the file has no %%BoundingBox with an area, so its page is the paper; -E crops it to the ink"
        )
        notices.warn("damaged-file", message)
    return None


def first_paper(box: Box | None, settings: Settings) -> Paper:
    """The paper with which the program starts."""
    if forced := settings.paper or settings.paper_size:
        size, origin = forced, "the paper setting (-t)" if settings.paper else "the paper_size setting (-T)"
    elif box is not None:
        size, origin = (box[2] - box[0], box[3] - box[1]), "the file's bounding box"
    else:
        size, origin = settings.default_paper, "the default_paper setting"
    return Paper(size, size, False, origin)


def upright_turn(page: Drawing) -> int:
    """The degrees clockwise by which a viewer must turn a page, for most of its text to run across."""
    glyphs = Counter({0: 0})
    for operation in page.without_paths():
        if isinstance(operation, PaintGlyphs) and not operation.run.font.face.writing_mode:
            across, up = operation.matrix[:2]
            turn = (0 if across > 0.0 else 180) if abs(across) >= abs(up) else 90 if up > 0.0 else 270
            glyphs[turn] += sum(map(len, operation.run.words))
    return glyphs.most_common(1)[0][0]
