"""What the pages of a file share: fonts, and the images and drawings that are used more than once."""

from __future__ import annotations

from collections.abc import Callable
from weakref import WeakKeyDictionary

from dvipdf.devices.postscript.fonts.encoded import Encodings
from dvipdf.devices.postscript.fonts.named import NamedFonts
from dvipdf.devices.postscript.inclusion import included_file, special_code
from dvipdf.devices.postscript.requirements import Requirements
from dvipdf.devices.postscript.spool import Spool
from dvipdf.devices.postscript.values import kept
from dvipdf.formats.pdf.objects import Indirect
from dvipdf.notices import Notices


class SharedObjects:
    """The fonts, images and drawings of one output file. It also implements `PostScriptFile`."""

    def __init__(self, notices: Notices, strip_comments: bool) -> None:
        self.notices = notices
        self.requirements = Requirements(notices)
        self.encodings = Encodings()
        self.named_fonts = NamedFonts()
        self.definitions = Spool()
        self.has_blend_modes = False  # only then does it matter whether a group is isolated
        # The keys are weak, so that an image is freed when its page is done. None means one use so far.
        self._calls: WeakKeyDictionary[Indirect, bytes | None] = WeakKeyDictionary()
        self._count = 0
        self._strip_comments = strip_comments

    def format_code(self, code: bytes) -> bytes:
        return special_code(code)

    def include_code(self, code: bytes) -> bytes:
        self._note_needs(code)
        return special_code(code)

    def include_file(self, program: bytes, name: str) -> bytes:
        self._note_needs(program)
        return included_file(program, name, self._strip_comments)

    def _note_needs(self, code: bytes) -> None:
        self.named_fonts.scan(code)
        self.requirements.note_code(code)

    def use(self, thing: Indirect, render: Callable[[], bytes]) -> bytes:
        """The code that paints an image or a drawing.

        The first use is written in full, and takes none of the printer's memory. From the second use on it
        is stored.
        """
        if thing in self._calls:
            return self.stored(thing, render)
        self._calls[thing] = None
        return render()

    def stored(self, thing: Indirect, render: Callable[[], bytes]) -> bytes:
        """Store the code of `thing` in the setup, and return a call that may stand in a procedure."""
        call = self._calls.get(thing)
        if call is None:
            self._calls[thing] = b""  # a drawing that uses itself paints nothing at that place
            code = render() or b"\n"  # Ghostscript fails when it replays a stream of no bytes
            self._count += 1
            self.requirements.need_level_3()
            self.definitions.write(b"/.d%d %sdef\n" % (self._count, kept(code)))
            call = self._calls[thing] = b".d%d .replay\n" % self._count
        return call
