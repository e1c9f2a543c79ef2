"""What takes the room in a document's PDF file."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator
from typing import TypedDict

import pikepdf

from dvipdf.hints import Any, BinaryIO, Final, Literal, cast
from dvipdf.job.output import write_output
from dvipdf.job.rendering import Job
from dvipdf.job.source import start_pass
from dvipdf.job.target import Outputs
from dvipdf.notices import Notices

Part = Literal["pictures", "fonts", "pages", "attachments"]

_MOST_PICTURES: Final = 5
_FONT_KEYS: Final = ("/Font", "/FontDescriptor")
# These lead to other pages, which are measured in their turn.
_OUTWARD_KEYS: Final = ("/Parent", "/P", "/Dest", "/D", "/B")


class PictureSize(TypedDict):
    page: int  # of the output, where it is first used
    width: int
    height: int
    bytes: int


class Sizes(TypedDict):
    """The bytes of a PDF file. `pages` are text and drawings, and `other` is mainly links and structure."""

    total: int
    pictures: int
    fonts: int
    pages: int
    attachments: int
    other: int
    largest_pictures: list[PictureSize]


def pdf_sizes(job: Job) -> Sizes:
    """Convert the document to one PDF file that is thrown away, and measure that. Raises DvipdfError."""
    settings = job.settings._replace(format="pdf", split=False, preflight=False)
    job = job._replace(settings=settings, notices=Notices(job.name, tell=job.notices.tell))
    with tempfile.TemporaryFile() as file:
        stream = cast(BinaryIO, file)
        write_output(job, stream, Outputs(), None)
        total = file.tell()
        try:
            pdf = pikepdf.open(stream)
        except pikepdf.PasswordError:
            encryption = start_pass(job).context.document_data.request.encryption
            assert encryption is not None
            pdf = pikepdf.open(stream, password=encryption.user_password)
        with pdf:
            return _measured(pdf, total)


def _measured(pdf: pikepdf.Pdf, total: int) -> Sizes:
    parts: dict[Part, int] = {"pictures": 0, "fonts": 0, "pages": 0, "attachments": 0}
    pictures: list[PictureSize] = []
    seen = {page.obj.objgen for page in pdf.pages}
    roots = [*[page.obj for page in pdf.pages], pdf.Root.get("/Names", pikepdf.Dictionary())]
    for page, root in enumerate(roots, 1):
        for stream, part in _streams(root, seen):
            size = int(stream.get("/Length", 0))
            parts[part] += size
            width, height = stream.get("/Width"), stream.get("/Height")
            if part == "pictures" and isinstance(width, int) and isinstance(height, int):
                pictures.append({"page": page, "width": width, "height": height, "bytes": size})
    return {
        "total": total,
        "pictures": parts["pictures"],
        "fonts": parts["fonts"],
        "pages": parts["pages"],
        "attachments": parts["attachments"],
        "other": total - sum(parts.values()),
        "largest_pictures": sorted(pictures, key=lambda picture: -picture["bytes"])[:_MOST_PICTURES],
    }


def _streams(root: Any, seen: set[tuple[int, int]]) -> Iterator[tuple[Any, Part]]:
    """Each stream that `root` leads to and that is not yet `seen`, with the part that it belongs to."""
    waiting: list[tuple[Any, Part]] = [(root, "pages")]
    while waiting:
        value, part = waiting.pop()
        if isinstance(value, pikepdf.Stream):
            if part == "pages" and value.get("/Subtype") == "/Image":
                part = "pictures"
            yield value, part
        for key, inner in enumerate(iter(value)) if isinstance(value, pikepdf.Array) else value.items():
            is_container = isinstance(inner, (pikepdf.Array, pikepdf.Dictionary, pikepdf.Stream))
            if is_container and key not in _OUTWARD_KEYS and inner.objgen not in seen:
                if inner.is_indirect:
                    seen.add(inner.objgen)
                waiting.append(
                    (inner, "fonts" if key in _FONT_KEYS else "attachments" if key == "/EF" else part)
                )


def readable_size(count: int) -> str:
    """A number of bytes in the decimal units that --max-size takes."""
    if count < 1000:
        return f"{count} bytes"
    return f"{count / 1000:.1f} kB" if count < 999_950 else f"{count / 1e6:.2f} MB"


def parts_by_size(sizes: Sizes) -> list[tuple[str, int]]:
    """The parts that take any room, the largest first."""
    parts = [(part, sizes[part]) for part in ("pictures", "fonts", "pages", "attachments", "other")]
    return sorted([(part, size) for part, size in parts if size], key=lambda entry: -entry[1])
