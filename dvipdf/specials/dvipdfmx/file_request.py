"""What a document asks of the PDF file as a whole: a version, a standard and encryption."""

from __future__ import annotations

from dvipdf.document.data import Encryption
from dvipdf.errors import DvipdfError
from dvipdf.formats.pdf.parser import Reader
from dvipdf.formats.pdf.syntax import decoded_text
from dvipdf.hints import Final
from dvipdf.specials.context import Context
from dvipdf.specials.dialect import SpecialError
from dvipdf.specials.dvipdfmx.objects import read_stream

CLAIMING: Final = frozenset(["stream", "fstream", "put", "docinfo"])


class FileRequests:
    """Reads those specials in the first pass, as the file's header depends on them."""

    def __init__(self, context: Context) -> None:
        self._request = context.document_data.request
        self._finder = context.finder
        self._major, self._minor = 1, -1
        # What pdf:encrypt takes if it does not say. The options K and P of dvipdfmx:config set them.
        self.key_bits, self.permissions = context.options.key_bits, context.options.permissions

    def set_version(self, major: int | None, minor: int | None) -> None:
        """Set one part of the version, or both. One that does not exist counts as the nearest that does."""
        self._major = self._major if major is None else major
        self._minor = self._minor if minor is None else max(minor, 0)
        if self._major >= 2:
            self._request.version = "2.0"
        else:
            self._request.version = None if self._minor < 0 else f"1.{max(3, min(self._minor, 7))}"

    def note_claim(self, command: str, reader: Reader) -> None:
        """Keep the text of a special, or of the metadata that it embeds, if it claims a standard."""
        text = reader.data
        if command == "fstream" and b"/Metadata" in text:
            try:
                reader.label()
                text = read_stream(reader, self._finder, True).data
            except (DvipdfError, SpecialError):
                return  # it is reported when the special runs
        self._request.note_claim(text)

    def encrypt(self, reader: Reader) -> None:
        """Read pdf:encrypt. If it is wrong, the job fails rather than write an open file."""
        passwords = {"userpw": "", "ownerpw": ""}
        numbers = {"length": self.key_bits, "perm": self.permissions}
        try:
            while (keyword := reader.word()) in passwords or keyword in numbers:
                if keyword in passwords:
                    passwords[keyword] = decoded_text(reader.string())
                else:
                    numbers[keyword] = int(reader.real())
            is_sound = not keyword and not reader.rest().strip()
        except DvipdfError:
            is_sound = False
        bits = numbers["length"]
        if not is_sound or bits not in (*range(40, 129, 8), 256):
            self._request.is_encryption_damaged = True
        user, owner = passwords.values()
        self._request.encryption = Encryption(user, owner, bits, numbers["perm"])


def read_permissions(reader: Reader) -> int:
    """The number after dvipdfmx's option P, which is usually in hexadecimal."""
    try:
        return int(reader.rest(), 0)
    except ValueError:
        raise SpecialError("the option P needs a number, such as 0x3C") from None
