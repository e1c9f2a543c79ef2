"""Has pikepdf write a finished PDF file again, encrypted or linearized (ISO 32000-2, 7.6 and annex F)."""

from __future__ import annotations

import shutil
import tempfile

import pikepdf

from dvipdf.devices.pdf.conformance import Conformance
from dvipdf.document.data import Encryption
from dvipdf.errors import DvipdfError
from dvipdf.hints import BinaryIO, Literal, cast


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
        self._encryption = None if encryption is None else _encryption_for(encryption, conformance)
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


def _encryption_for(request: Encryption, conformance: Conformance) -> pikepdf.Encryption:
    """Choose the revision that the request needs, and tell `conformance` of its version of PDF."""
    revision: Literal[2, 3, 4, 6] = 2
    if request.key_bits > 128:
        revision = 6
        conformance.need("1.7", "256-bit keys")  # as Adobe's extension of 1.7
    elif request.key_bits > 40 or request.permissions & 0xF00:
        revision = 4 if conformance.version >= "1.6" else 3
        conformance.need("1.4", "128-bit keys")

    def allows(bit: int) -> bool:
        """The bits are numbered from 1, as in table 22."""
        return bool(request.permissions >> bit - 1 & 1)

    permissions = pikepdf.Permissions(
        print_lowres=allows(3),
        modify_other=allows(4),
        extract=allows(5),
        modify_annotation=allows(6),
        modify_form=allows(9),
        accessibility=allows(10),
        # Revision 2 has no bit 11, and pikepdf takes its bit 4 from this argument.
        modify_assembly=allows(4 if revision == 2 else 11),
        # Bit 12 only qualifies bit 3, but pikepdf would set both.
        print_highres=allows(12) and allows(3),
    )
    is_aes = revision >= 4
    return pikepdf.Encryption(
        owner=request.owner_password or request.user_password,
        user=request.user_password,
        R=revision,
        allow=permissions,
        aes=is_aes,
        metadata=is_aes,
    )
