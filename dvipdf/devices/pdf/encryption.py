"""Encrypts a finished PDF file with pikepdf (ISO 32000-2, section 7.6)."""

from __future__ import annotations

import shutil
import tempfile
from typing import BinaryIO, Literal, cast

import pikepdf

from dvipdf.devices.pdf.conformance import Conformance
from dvipdf.document.data import Encryption
from dvipdf.errors import DvipdfError


class Encrypter:
    """Has a file written to `plain`, which has no name on the disk, and copies it to `out` encrypted."""

    def __init__(self, out: BinaryIO, request: Encryption, conformance: Conformance) -> None:
        self._out = out
        self._request = request
        self._notices = conformance.notices
        self.plain = cast(BinaryIO, tempfile.TemporaryFile())  # noqa: SIM115
        self._revision: Literal[2, 3, 4, 6]
        if request.key_bits > 128:
            self._revision = 6
            conformance.need("1.7", "256-bit keys")  # as Adobe's extension of 1.7
        elif request.key_bits > 40 or request.permissions & 0xF00:
            self._revision = 4 if conformance.version >= "1.6" else 3
            conformance.need("1.4", "128-bit keys")
        else:
            self._revision = 2

    def finish(self) -> None:
        request, is_aes = self._request, self._revision >= 4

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
            modify_assembly=allows(4 if self._revision == 2 else 11),
            # Bit 12 only qualifies bit 3, but pikepdf would set both.
            print_highres=allows(12) and allows(3),
        )
        encryption = pikepdf.Encryption(
            owner=request.owner_password or request.user_password,
            user=request.user_password,
            R=self._revision,
            allow=permissions,
            aes=is_aes,
            metadata=is_aes,
        )
        # pikepdf writes only to a file that can seek, which a pipe cannot.
        with self.plain, tempfile.TemporaryFile() as encrypted:
            self.plain.seek(0)
            try:
                with pikepdf.open(self.plain) as pdf:
                    pdf.save(encrypted, encryption=encryption, fix_metadata_version=False)
            except (pikepdf.PdfError, ValueError) as error:
                raise DvipdfError(f"{self._notices.file}: the output cannot be encrypted: {error}") from None
            encrypted.seek(0)
            shutil.copyfileobj(encrypted, self._out)
