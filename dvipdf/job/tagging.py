"""Wires a job to its tags: it infers them for a document that has none, and says when they are lost."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from dvipdf.document.descriptions import Descriptions
from dvipdf.document.standards import named_standards
from dvipdf.errors import UsageError
from dvipdf.filters.tagging.inferred import InferredTags
from dvipdf.filters.tagging.tidying import TagTidying, WithoutTags
from dvipdf.filters.tagging.tree import TreeBuilder
from dvipdf.graphics.device import Device
from dvipdf.hints import TYPE_CHECKING
from dvipdf.job.alt_text import read_descriptions
from dvipdf.job.rendering import DocumentPass, Job, Rendering
from dvipdf.job.settings import CAMERA_SETTINGS, wants_tags
from dvipdf.layout.inference import infer_structure
from dvipdf.walker.document import PageEntry

if TYPE_CHECKING:
    from dvipdf.job.output import FilterMaker, PrintRun


class Tagging:
    """The tags of one job: the filters that come `first` and `last` among those that see what is painted."""

    def __init__(self, run: PrintRun, rendering: DocumentPass) -> None:
        job, settings, data = run.job, run.job.settings, run.data
        self.first: list[FilterMaker] = []
        self.last: list[FilterMaker] = []
        standards = [standard for standard in named_standards(settings.standard or "") if standard.needs_tags]
        is_film = settings.mirror or settings.negative
        if job.program is not None and not data.request.is_tagged:
            asker = standards[0].name if standards else "--tag"
            raise UsageError(
                f"{job.name}: {asker} needs the boxes of a DVI file to find the structure, "
                "and a PostScript file has none; convert the DVI file"
            )
        if obstacle := _obstacle(run):
            if standards:
                raise UsageError(f"{standards[0].name} needs tags, and they are lost with {obstacle}")
            if wants_tags(settings) or (is_film and run.output_format.language == "PDF"):
                job.notices.warn("option", f"tags are lost with {obstacle}, so the output has none")
            self.last += [WithoutTags] if is_film else []
            return
        data.descriptions = descriptions = read_descriptions(job)
        is_whole = isinstance(rendering, Rendering) and len(set(run.pages)) == len(rendering.document.pages)
        descriptions.expects_all = is_whole
        if data.request.is_tagged or not isinstance(rendering, Rendering):
            if settings.alt_text is not None and not standards:
                job.notices.warn(
                    "option", "the document has its own tags, so --alt-text needs --standard too"
                )
            self.last += [] if is_whole else [TagTidying]
            return
        descriptions.are_applied = True
        builder = inferred_tree(job, rendering, descriptions, "PDF/UA-2" in [each.name for each in standards])
        self.first.append(lambda device: tags_on(device, builder, rendering, run.pages))
        if any(getattr(settings, name) for name in CAMERA_SETTINGS):
            self.last.append(TagTidying)  # printer's marks are artifacts


def _obstacle(run: PrintRun) -> str | None:
    """What the output cannot have tags with. Each of these puts a page into a form, or parts the pages."""
    settings = run.job.settings
    if run.output_format.language != "PDF":
        return "PostScript output"
    flags = ("split", "mirror", "negative", "sheet", "fit", "nup", "booklet", "signature")
    return next((f"--{name}" for name in flags if getattr(settings, name)), None)


def inferred_tree(job: Job, rendering: Rendering, descriptions: Descriptions, uses_2_0: bool) -> TreeBuilder:
    """Infer the structure of the selected pages, in a pass of its own."""

    def entries() -> Iterator[PageEntry]:
        for index, entry in sorted({page.index: page for page in rendering.pages}.items()):
            job.notices.page = index + 1  # this pass loads the fonts, and so gives their warnings
            yield entry
        job.notices.page = None

    return TreeBuilder(infer_structure(rendering.walker, entries()), descriptions, uses_2_0, job.notices)


def tags_on(device: Device, builder: TreeBuilder, rendering: Rendering, pages: Sequence[int]) -> InferredTags:
    position = rendering.context.position
    return InferredTags(device, builder, pages, lambda: (position.h, position.v))
