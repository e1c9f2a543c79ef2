"""A document's request for encryption, in pikepdf's terms (ISO 32000-2, section 7.6)."""

from __future__ import annotations

from typing import Literal

import pikepdf

from dvipdf.devices.pdf.conformance import Conformance
from dvipdf.document.data import Encryption


def encryption_for(request: Encryption, conformance: Conformance) -> pikepdf.Encryption:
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
