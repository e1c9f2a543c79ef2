"""Has pikepdf write a finished PDF file again, encrypted or linearized (ISO 32000-2, 7.6 and annex F)."""

from __future__ import annotations

import shutil
import tempfile
from typing import BinaryIO, cast

import pikepdf

from dvipdf.devices.pdf.conformance import Conformance
from dvipdf.devices.pdf.encryption import encryption_for
from dvipdf.document.data import Encryption
from dvipdf.errors import DvipdfError


class Rewriter:
    """Has a file written to `plain`, which has no name on the disk, and copies it to `out` changed."""

    def __init__(
        self,
        out: BinaryIO,
        conformance: Conformance,
        encryption: Encryption | None,
        linearizes: bool,
        compresses: bool,
    ) -> None:
        self._out = out
        self._notices = conformance.notices
        self._encryption = None if encryption is None else encryption_for(encryption, conformance)
        self._linearizes = linearizes
        self._compresses = compresses
        self.plain = cast(BinaryIO, tempfile.TemporaryFile())  # noqa: SIM115

    def finish(self) -> None:
        # pikepdf writes only to a file that can seek, which a pipe cannot.
        with self.plain, tempfile.TemporaryFile() as rewritten:
            self.plain.seek(0)
            try:
                with pikepdf.open(self.plain) as pdf:
                    # qpdf 11 and 12 disagree on the hints for bookmarks that lie in object streams.
                    unpacks = self._linearizes and "/Outlines" in pdf.Root
                    modes = pikepdf.ObjectStreamMode
                    pdf.save(
                        rewritten,
                        encryption=self._encryption,
                        linearize=self._linearizes,
                        compress_streams=self._compresses,
                        object_stream_mode=modes.disable if unpacks else modes.preserve,
                        deterministic_id=self._encryption is None,
                        fix_metadata_version=False,
                    )
            except (pikepdf.PdfError, RuntimeError, ValueError) as error:
                change = "linearized" if self._encryption is None else "encrypted"
                raise DvipdfError(f"{self._notices.file}: the output cannot be {change}: {error}") from None
            rewritten.seek(0)
            shutil.copyfileobj(rewritten, self._out)
