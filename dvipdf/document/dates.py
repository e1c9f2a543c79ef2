"""The time at which a file is made."""

import os
import time

from dvipdf.notices import Notices


def creation_date(notices: Notices) -> bytes:
    """The time of creation as a PDF date (ISO 32000-1, section 7.9.4)."""
    return time.strftime("D:%Y%m%d%H%M%SZ", creation_time(notices)).encode("ascii")


def creation_time(notices: Notices | None = None) -> time.struct_time:
    """The time that SOURCE_DATE_EPOCH gives, or else the present, in UTC."""
    given = os.environ.get("SOURCE_DATE_EPOCH")
    try:
        return time.gmtime(int(given) if given else None)
    except (ValueError, OverflowError, OSError):
        if notices is not None:
            notices.warn("option", f"SOURCE_DATE_EPOCH is {given!r}, not a count of seconds; it is ignored")
        return time.gmtime()
