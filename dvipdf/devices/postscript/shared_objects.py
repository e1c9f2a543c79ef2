"""What the pages of a file share: fonts, and the images and drawings that are used more than once."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from _weakref import ref as weak_reference  # the module weakref would add to every start
from collections.abc import Callable

from dvipdf.devices.postscript.fonts.encoded import Encodings
from dvipdf.devices.postscript.fonts.named import NamedFonts
from dvipdf.devices.postscript.inclusion import included_file, special_code
from dvipdf.devices.postscript.requirements import Requirements
from dvipdf.devices.postscript.spool import Spool
from dvipdf.devices.postscript.values import kept
from dvipdf.formats.pdf.objects import Indirect
from dvipdf.graphics.color import Color
from dvipdf.hints import Final
from dvipdf.notices import Notices

_MOST_REMEMBERED: Final = 5000
_LONGEST_REMEMBERED: Final = 1000


class SharedObjects:
    """The fonts, images and drawings of one output file. It also implements `PostScriptFile`."""

    def __init__(self, notices: Notices, strip_comments: bool) -> None:
        self.notices = notices
        self.requirements = Requirements(notices)
        self.encodings = Encodings()
        self.named_fonts = NamedFonts()
        self.definitions = Spool()
        self.color_codes: dict[Color, bytes] = {}
        self.has_blend_modes = False  # only then does it matter whether a group is isolated
        # The keys are weak, so that an image is freed when its page is done. None means one use so far.
        self._calls: dict[object, bytes | None] = {}
        self._count = 0
        self._unreviewed: dict[bytes, None] = {}
        self._reviewed: set[bytes] = set()  # some specials recur on every page
        self._strip_comments = strip_comments

    def format_code(self, code: bytes) -> bytes:
        return special_code(code)

    def include_code(self, code: bytes) -> bytes:
        self._unreviewed[code] = None
        return special_code(code)

    def include_file(self, program: bytes, name: str) -> bytes:
        self.review_code()
        self._note_needs([program], program)
        return included_file(program, name, self._strip_comments)

    def review_code(self) -> None:
        """Note the needs of the code that has been included. A page's specials are searched all at once."""
        fresh = [code for code in self._unreviewed if code not in self._reviewed]
        self._unreviewed.clear()
        if fresh:
            # Most specials differ only in their numbers, and none of the words that matter has a digit.
            wordings = dict.fromkeys([code.translate(None, b"0123456789") for code in fresh])
            self._note_needs(fresh, b"\n".join(wordings))
        if len(self._reviewed) < _MOST_REMEMBERED:
            self._reviewed.update([code for code in fresh if len(code) < _LONGEST_REMEMBERED])

    def _note_needs(self, pieces: list[bytes], words: bytes) -> None:
        self.named_fonts.scan(pieces, words)
        self.requirements.note_code(pieces, words)

    def use(self, thing: Indirect, render: Callable[[], bytes]) -> bytes:
        """The code that paints an image or a drawing.

        The first use is written in full, and takes none of the printer's memory. From the second use on it
        is stored.
        """
        if weak_reference(thing) in self._calls:
            return self.stored(thing, render)
        self._calls[weak_reference(thing, self._calls.pop)] = None
        return render()

    def stored(self, thing: Indirect, render: Callable[[], bytes]) -> bytes:
        """Store the code of `thing` in the setup, and return a call that may stand in a procedure."""
        key = weak_reference(thing, self._calls.pop)
        call = self._calls.get(key)
        if call is None:
            self._calls[key] = b""  # a drawing that uses itself paints nothing at that place
            code = render() or b"\n"  # Ghostscript fails when it replays a stream of no bytes
            self._count += 1
            self.requirements.need_level_3()
            self.definitions.write(b"/.d%d %sdef\n" % (self._count, kept(code)))
            call = self._calls[key] = b".d%d .replay\n" % self._count
        return call
