"""The search for the gentlest settings under which a job's output fits `max_size`."""

from __future__ import annotations

import contextlib
import tempfile
from collections.abc import Iterator

from dvipdf.errors import DvipdfError
from dvipdf.hints import BinaryIO, Final, cast
from dvipdf.job.output import Target, write_output
from dvipdf.job.output_formats import FORMATS
from dvipdf.job.rendering import Job, Progress
from dvipdf.job.settings import Settings
from dvipdf.job.sizes import parts_by_size, pdf_sizes, readable_size
from dvipdf.job.target import Outputs
from dvipdf.notices import Notices

# Resolutions and JPEG qualities, each step harsher than the one before.
_STEPS: Final = (
    *((None, 95), (None, 90), (600, 90), (600, 85), (450, 80), (300, 80), (300, 75), (225, 75)),
    *((200, 70), (150, 70), (150, 60), (120, 60), (100, 55), (72, 50), (72, 30)),
)
_BEST_COMPRESSION: Final = 9
_PIECE: Final = 1 << 20
_REMEDIES: Final = {
    "pictures": "crop or leave out some pictures",
    "fonts": "use fewer fonts",
    "pages": "turn the most intricate drawings into PNG files, or select fewer pages",
    "attachments": "leave out the attached files",
    "other": "select fewer pages",
}


class _Trial(Outputs):
    """One conversion, whose files wait one after another in a temporary `file`, with its warnings."""

    def __init__(self, job: Job, file: BinaryIO) -> None:
        super().__init__()
        self.job = job._replace(notices=Notices(job.name, tell=job.notices.tell))
        self.job.notices.muted = job.notices.muted
        self.file = file
        self.result: tuple[int, tuple[str, ...]] = (0, ())
        self.sizes: list[int] = []
        self._starts: list[int] = []

    def open(self, path: str) -> BinaryIO:
        self.paths.append(path)
        self._starts.append(self.file.tell())
        return self.file

    def run(self, target: Target, progress: Progress | None) -> None:
        self.result = write_output(self.job, target if isinstance(target, str) else self.file, self, progress)
        starts = self._starts or [0]
        self.sizes = [end - start for start, end in zip(starts, [*starts[1:], self.file.tell()], strict=True)]

    def deliver(self, target: Target, outputs: Outputs) -> None:
        self.file.seek(0)
        for index, size in enumerate(self.sizes):
            out = outputs.open(self.paths[index]) if self.paths else cast(BinaryIO, target)
            for start in range(0, size, _PIECE):
                out.write(self.file.read(min(_PIECE, size - start)))


def write_within_size(
    job: Job, target: Target, outputs: Outputs, progress: Progress | None
) -> tuple[int, tuple[str, ...]]:
    """Do as `write_output` does, but so that no file is larger than `max_size`. Raises DvipdfError."""
    limit = job.settings.max_size
    assert limit is not None
    if hasattr(target, "begin_page"):
        job.notices.warn("option", "max_size has no effect on a Device, which writes no file")
        return write_output(job, target, outputs, progress)
    with contextlib.ExitStack() as files:

        def attempt(settings: Settings) -> _Trial:
            file = cast(BinaryIO, files.enter_context(tempfile.TemporaryFile()))
            trial = _Trial(job._replace(settings=settings), file)
            try:
                trial.run(target, progress)
            except DvipdfError:
                job.notices.take_from(trial.job.notices)
                raise
            if max(trial.sizes) > limit:
                file.close()
            return trial

        first = best = attempt(job.settings)
        if max(first.sizes) > limit:
            steps = list(dict.fromkeys(_steps(job.settings)))
            low, high = 0, len(steps)
            while low < high:
                middle = (low + high) // 2
                trial = attempt(_under(job.settings, *steps[middle]))
                if max(trial.sizes) <= limit:
                    best, high = trial, middle
                else:
                    low = middle + 1
                    best = best if max(best.sizes) <= limit else trial
        job.notices.take_from(best.job.notices)
        if max(best.sizes) > limit:
            raise DvipdfError(_refusal(best, job.settings))
        if best is not first:
            sizes = f"from {readable_size(max(first.sizes))} to {readable_size(max(best.sizes))}"
            _say(job, f"to fit --max-size, {_flags(best.job.settings, job.settings)} took the output {sizes}")
        best.deliver(target, outputs)
        return best.result


def _steps(settings: Settings) -> Iterator[tuple[int | None, int | None]]:
    """The steps to try. None is gentler than the job's own settings, or too coarse for its preflight."""
    coarsest = settings.min_image_resolution if settings.preflight else 0
    yield settings.image_resolution, settings.jpeg_quality  # only the compression is better
    for resolution, quality in _STEPS:
        resolutions = (resolution and max(resolution, coarsest), settings.image_resolution)
        yield min(filter(None, resolutions), default=None), min(quality, settings.jpeg_quality or quality)


def _under(settings: Settings, resolution: int | None, quality: int | None) -> Settings:
    gray = settings.gray_image_resolution
    return settings._replace(
        image_resolution=resolution,
        gray_image_resolution=gray and min(gray, resolution or gray),
        jpeg_quality=quality,
        compression=_BEST_COMPRESSION,
    )


def _flags(chosen: Settings, given: Settings) -> str:
    """The flags that give the `chosen` settings."""
    keys = ["image_resolution", "jpeg_quality", *["compression"] * (FORMATS[given.format].language == "PDF")]
    changed = [key for key in keys if getattr(chosen, key) != getattr(given, key)]
    return " ".join([f"--{key.replace('_', '-')} {getattr(chosen, key)}" for key in changed])


def _say(job: Job, message: str) -> None:
    """The user asked for the loss, so it must not fail a strict job. A library hears only warnings."""
    if job.notices.tell is not None or job.settings.strict:
        job.notices.inform(message)
    else:
        job.notices.warn("option", message)


def _refusal(harshest: _Trial, given: Settings) -> str:
    job, flags = harshest.job, _flags(harshest.job.settings, given)
    parts = parts_by_size(pdf_sizes(job))
    shares = ", ".join([f"{part} {readable_size(size)}" for part, size in parts])
    is_that_file = FORMATS[given.format].language == "PDF" and not given.split
    return (
        f"{job.name}: the output cannot be brought under {readable_size(given.max_size or 0)} (--max-size): "
        f"it takes {readable_size(max(harshest.sizes))}{f' even with {flags}' if flags else ''} "
        f"({'' if is_that_file else 'as one PDF file: '}{shares}); {_REMEDIES[parts[0][0]]}"
    )
