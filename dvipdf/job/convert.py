"""One conversion, from opening its input to moving its output into place."""

from __future__ import annotations

import os
from collections.abc import Callable

from dvipdf.fonts.store import DecodedFiles, FontStore
from dvipdf.job.output import Target, warn_of_stale_sections, write_output
from dvipdf.job.rendering import Job, Progress
from dvipdf.job.settings import Settings, make_finder
from dvipdf.job.source import find_program, open_source, source_name
from dvipdf.job.target import Outputs
from dvipdf.notices import Notice, Notices, StrictError
from dvipdf.records import NamedTuple
from dvipdf.texmf.finder import Finder, TexTrees


class Result(NamedTuple):
    """What a conversion read and wrote."""

    pages: int
    fonts: tuple[str, ...]  # the TeX names of the fonts that were used, virtual ones included
    warnings: tuple[Notice, ...]
    outputs: tuple[str, ...]  # the files written
    inputs: tuple[str, ...]  # the document, and the figures and headers that it read


class Converter:
    """Converts documents with fixed settings, keeping font files between them. It is not thread-safe."""

    def __init__(
        self,
        settings: Settings,
        tell: Callable[[str], None] | None = None,
        tex: TexTrees | None = None,
        may_fork: bool = False,
    ) -> None:
        """`tell` gets the messages that say what a long job is doing."""
        self.settings = settings
        self._tell = tell
        self._may_fork = may_fork
        self._finder = make_finder(settings, tex)
        # The finder of the latest job knows what it looked for, even if the job failed.
        self.last_finder: Finder | None = None
        self._decoded_fonts: DecodedFiles = {}

    def open(self, source: str | bytes, report: Callable[[Notice], None] | None = None) -> Job:
        """Open a document as a job. The caller must close the job's stream."""
        name = source_name(source)
        notices = Notices(name, report, self._tell)
        if not self.settings.warn_specials:
            notices.muted.add("ignored-special")
        finder = self._finder.for_document(os.path.dirname(source) or "." if isinstance(source, str) else ".")
        self.last_finder = finder
        if isinstance(source, str):
            finder.depend_on(source)
        for warning in self.settings.warnings:
            notices.warn("option", warning)
        cuts: list[None] = []
        stream = open_source(source, self.settings.limits.input_megabytes, lambda: cuts.append(None))
        try:
            program = find_program(stream, name, self.settings.assume_postscript, bool(cuts))
        except BaseException:
            stream.close()
            raise
        store = FontStore(finder, self._decoded_fonts)
        return Job(stream, name, self.settings, finder, store, notices, self._may_fork, program)

    def convert(
        self,
        source: str | bytes,
        target: Target,
        report: Callable[[Notice], None] | None = None,
        progress: Progress | None = None,
        before_commit: Callable[[], None] = lambda: None,
    ) -> Result:
        """`before_commit` is called when nothing is left to do but to move the outputs into place."""
        job = self.open(source, report)
        outputs = Outputs()
        try:
            if self.settings.max_size is None:
                pages, fonts = write_output(job, target, outputs, progress)
            else:
                from dvipdf.job.size_limit import write_within_size

                pages, fonts = write_within_size(job, target, outputs, progress)
            _refuse_warnings(job)
            spared = _files_to_spare(job, outputs.replaced())
            before_commit()
            outputs.commit(spared)
            if self.settings.split:
                warn_of_stale_sections(job, outputs.paths)
        finally:
            outputs.discard()
            job.stream.close()
        inputs = ([source] if isinstance(source, str) else []) + job.finder.files_read
        return Result(pages, fonts, tuple(job.notices.all()), tuple(outputs.paths), tuple(inputs))


def _files_to_spare(job: Job, replaced: list[str]) -> list[str]:
    """The files that no output may replace: all that the job used, or would use for every page."""
    settings = job.settings
    files = [*settings.files, *job.finder.searches.files()]
    selection = (settings.first_page, settings.last_page, settings.page_ranges, settings.max_pages)
    is_partial = any(selection) or settings.page_sequence or settings.parity or settings.draft_figures
    if replaced and is_partial and job.program is None:
        from dvipdf.job.named_files import included_files

        files += included_files(job.stream, job.name, job.finder, replaced)
    return files


def _refuse_warnings(job: Job) -> None:
    warnings = job.notices.all()
    if job.settings.strict and warnings:
        raise StrictError(job.name, tuple(warnings))
