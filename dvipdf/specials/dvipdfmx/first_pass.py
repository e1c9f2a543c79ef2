"""What must be known before any page is painted: paper, font maps, options, colours and definitions."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from collections.abc import Callable

from dvipdf.formats.dimensions import MAX_BIG_POINTS, paper_size, parse_pair
from dvipdf.formats.pdf.parser import Reader
from dvipdf.formats.text import decode_file_name
from dvipdf.hints import Final
from dvipdf.pdfcontent.program import ContentProgram
from dvipdf.specials.context import Context
from dvipdf.specials.dialect import SpecialError
from dvipdf.specials.dvipdfmx.colors import COLOR_ACTIONS
from dvipdf.specials.dvipdfmx.commands import read_command
from dvipdf.specials.dvipdfmx.file_request import CLAIMING, FileRequests, read_permissions
from dvipdf.specials.dvipdfmx.lookahead import DEFINING
from dvipdf.specials.dvipdfmx.placement import read_length
from dvipdf.specials.dvipdfmx.services import Services
from dvipdf.specials.dvipdfmx.spots import SPOT_COMMANDS

MOST_REMEMBERED: Final = 5000  # distinct specials whose reading is kept
LONGEST_REMEMBERED: Final = 2048

# These specials do all their work in the first pass.
SETTLED: Final = frozenset(
    [
        *["pagesize", "x:papersize", "mapline", "mapfile", "bop", "eop", "bgcolor", "background"],
        *["minorversion", "majorversion", "encrypt", "dvipdfmx:config"],
    ]
)


def _nothing(page: int) -> None:
    pass


class FirstPass:
    """Sees every special of the dialect before the first page, on pages that are left out too."""

    def __init__(self, context: Context, services: Services) -> None:
        self._context = context
        self._services = services
        self._requests = FileRequests(context)
        self._known: dict[bytes, Callable[[int], None]] = {}
        self.page_programs: dict[
            str, ContentProgram
        ] = {}  # "bop" and "eop"; the last of each serves all pages

    def see(self, text: bytes, page: int) -> None:
        action = self._known.get(text)
        if action is not None:
            action(page)
            return
        reader = Reader(text, "")
        command = read_command(reader)
        if command in CLAIMING:
            start = reader.position
            self._requests.note_claim(command, reader)
            reader.position = start
        if command in SPOT_COMMANDS:
            self._services.spot_colors.prescan(command, reader, page)
        elif command in SETTLED and command != "bgcolor":
            self._settle(command, reader, page)
        elif (command in DEFINING and reader.at(b"@")) or command in ("exobj", "pageresources"):
            self._services.lookahead.note(text, page)
        elif len(text) <= LONGEST_REMEMBERED:
            is_color = command in COLOR_ACTIONS
            action = self._services.colors.prepare_prescan(command, reader) if is_color else _nothing
            if len(self._known) >= MOST_REMEMBERED:
                self._known.clear()
            self._known[text] = action
            action(page)

    def _settle(self, command: str, reader: Reader, page: int) -> None:
        if command == "pagesize":
            self._page_size(reader, page)
        elif command == "x:papersize":
            self._named_paper(reader.rest().decode("latin-1").strip("= "), page)
        elif command in ("mapline", "mapfile"):
            self._map(decode_file_name(reader.rest()), command == "mapfile")
        elif command in ("bop", "eop"):
            self.page_programs[command] = ContentProgram(reader.rest())
        elif command == "dvipdfmx:config":
            self._option(reader, page)
        elif command == "majorversion":
            reader.take(b"=")
            self._requests.set_version(int(reader.real()), None)
        elif command == "minorversion":
            reader.take(b"=")
            self._requests.set_version(None, int(reader.real()))
        elif command == "encrypt":
            self._requests.encrypt(reader)

    def _page_size(self, reader: Reader, page: int) -> None:
        sizes: dict[str, float] = {}
        magnification = self._context.units.magnification
        while (keyword := reader.word()) in ("width", "height", "xoffset", "yoffset"):
            sizes[keyword] = read_length(reader, magnification) * magnification
        if keyword == "default":
            return
        if keyword:
            message = f"pdf:pagesize has no keyword {keyword[:20]!r}; the rest of it is ignored"
            self._context.notices.warn("bad-special", message)
        if "xoffset" in sizes or "yoffset" in sizes:
            message = "the offsets of pdf:pagesize are ignored; give them with --offset instead"
            self._context.notices.warn("unsupported", message)
        # On the first page it sets the document's paper, and later only that of its own page.
        self._request(sizes.get("width", 0.0), sizes.get("height", 0.0), page, page == 0)

    def _named_paper(self, text: str, page: int) -> None:
        try:
            width, height = parse_pair(text) if "," in text else paper_size(text)
        except ValueError as problem:
            raise SpecialError(str(problem)) from None
        self._request(width, height, page, True)

    def _request(self, width: float, height: float, page: int, lasting: bool) -> None:
        if not 0.0 < min(width, height) <= max(width, height) <= MAX_BIG_POINTS:
            raise SpecialError(f"a paper's width and height must lie between 0 and {MAX_BIG_POINTS:g} bp")
        self._context.paper_request.request(width, height, page, lasting)

    def _map(self, text: str, is_file: bool) -> None:
        mode = text[:1] if text[:1] in ("+", "-", "=") else ""
        rest = text[len(mode) :].strip()
        if is_file and rest:
            self._context.fonts.maps.add_file(rest, mode)
        elif rest:
            self._context.fonts.maps.add_line(rest, mode)

    def _option(self, reader: Reader, page: int) -> None:
        """Obey a flag of `dvipdfmx:config`. Those that tune compression, precision and fonts are ignored."""
        reader.take(b"-")
        letter = reader.word()
        if letter == "g":
            self._services.annotations.margin = read_length(reader, 1.0)
        elif letter == "O":
            self._services.navigation.open_depth = int(reader.real())
        elif letter == "V":
            # A whole number is the minor version.
            tenths = round(10 * reader.real()) if b"." in reader.data else 10 + int(reader.real())
            self._requests.set_version(tenths // 10, tenths % 10)
        elif letter == "K":
            self._requests.key_bits = int(reader.real())
        elif letter == "P":
            self._requests.permissions = read_permissions(reader)
        elif letter == "p":
            self._named_paper(reader.rest().decode("latin-1"), page)
        elif letter == "l":
            self._context.paper_request.landscape = True
        elif letter == "f":
            self._map(decode_file_name(reader.rest()), True)
        elif letter not in ("C", "z", "d", "r", "E", "I", "q", "v", "e"):
            raise SpecialError(f"dvipdfmx's option {letter[:20]!r} is not supported in a document")
