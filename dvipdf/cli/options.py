"""The one table of options, from which come parsing, --help, shell completion and the man page."""

from __future__ import annotations

from dvipdf.records import NamedTuple


class Option(NamedTuple):
    """One command-line option: its two spellings, the setting that it changes and its line of help."""

    # dvips's spelling, after its one dash.
    short: str
    long: str
    # What to call the option's value; a switch has none.
    operand: str
    # A setting's key, a word that the command acts on, or "" if nothing is left to do.
    key: str
    help: str
    # What a switch sets, and what it sets with the suffix 0 or the prefix no-.
    on: object = True
    off: object = False
    choices: tuple[str, ...] = ()


_BITMAPS_FIRST, _OUTLINES_FIRST = ("bitmap", "map", "vf"), ("map", "vf", "bitmap")

GROUPS: dict[str, tuple[Option, ...]] = {
    "Output": (
        Option("o", "output", "FILE", "output", "write FILE; - is standard output"),
        Option("", "to", "FORMAT", "format", "pdf, ps or eps; else by suffix", choices=("pdf", "ps", "eps")),
        Option("f", "filter", "", "filter", "write PostScript to standard output"),
        Option("E", "tight", "", "tight", "crop each page to its ink"),
        Option("", "tight-margin", "LENGTH", "tight_margin", "leave this much round the ink"),
        Option("i", "split", "", "split", "write a file for each section"),
        Option("S", "section-pages", "N", "section_pages", "put N pages in a section"),
        Option("title", "title", "TEXT", "title", "give the document this title"),
        Option("", "pdf-version", "VERSION", "pdf_version", "1.3 to 2.0"),
        Option("", "compression", "N", "compression", "0 (none) to 9 (smallest)"),
        Option("", "recover", "", "recover", "convert the whole pages of a cut file"),
        Option("", "watch", "", "watch", "convert again at each change"),
    ),
    "Pages": (
        Option("p", "first-page", "PAGE", "first_page", "start at TeX's page 7 (7) or the seventh (=7)"),
        Option("l", "last-page", "PAGE", "last_page", "stop after this page"),
        Option("pp", "pages", "RANGES", "page_ranges", "take only these pages, such as 1-4,7,10-"),
        Option("n", "max-pages", "N", "max_pages", "take at most N pages"),
        Option("A", "odd", "", "parity", "take only odd pages", "odd", None),
        Option("B", "even", "", "parity", "take only even pages", "even", None),
        Option("r", "reverse", "", "reverse", "put the last page first"),
        Option("c", "copies", "N", "copies", "make N uncollated copies"),
        Option("C", "collated-copies", "N", "collated_copies", "make N collated copies"),
        Option("b", "page-copies", "N", "page_copies", "repeat each page's body, for posters"),
    ),
    "Paper": (
        Option("t", "paper", "NAME", "paper", "a4, letter, ... or landscape",
               choices=("a3", "a4", "a5", "b5", "letter", "legal", "tabloid", "landscape")),
        Option("T", "paper-size", "W,H", "paper_size", "override the document's size"),
        Option("", "landscape", "", "landscape", "turn the pages"),
        Option("L", "last-paper-special", "", "first_paper_special",
               "the last papersize special counts; -L0: the first", False, True),
        Option("O", "offset", "X,Y", "offset", "move everything right and down"),
        Option("x", "magnification", "N", "magnification", "replace the document's; 1000 is natural size"),
        Option("y", "extra-magnification", "N", "extra_magnification", "multiply it by N/1000"),
    ),
    "Fonts": (
        Option("u", "map", "[+]FILE", "maps", "replace psfonts.map, or with + add to it"),
        Option("", "font-path", "FOLDER", "paths.fonts", "look for fonts here too"),
        Option("", "missing-font", "POLICY", "missing_font", "stand-in, blank or box",
               choices=("stand-in", "blank", "box")),
        Option("", "embed-resident", "", "embed_resident", "embed the fonts that a printer has"),
        Option("j", "subset-fonts", "", "subset_fonts", "embed only the glyphs in use; -j0: all"),
        Option("", "outline-fonts", "", "outline_fonts", "replace every Type 3 font by an outline font"),
        Option("V", "bitmap-fonts", "", "lookup_order", "prefer bitmaps to outlines",
               _BITMAPS_FIRST, _OUTLINES_FIRST),
        Option("M", "no-make-fonts", "", "make_fonts", "do not run mktexpk", False, True),
        Option("mode", "mode", "MODE", "mode", "Metafont's mode for bitmap fonts"),
        Option("D", "resolution", "DPI", "resolution", "size bitmaps and round positions for this device"),
        Option("X", "x-resolution", "DPI", "resolution", "the same as -D, to go with -Y"),
        Option("Y", "y-resolution", "DPI", "vertical_resolution", "the vertical resolution, if it differs"),
        Option("e", "max-drift", "N", "max_drift", "let rounding stray at most N pixels"),
    ),
    "PostScript": (
        Option("h", "header", "FILE", "headers", "run FILE before the document"),
        Option("K", "strip-comments", "", "strip_comments", "drop the comments of included files"),
        Option("Z", "compress-bitmaps", "", "compress_bitmaps", "compress bitmap fonts"),
        Option("m", "manual-feed", "", "manual_feed", "ask the printer for manual feed"),
    ),
    "PostScript and EPS as the input": (
        Option("", "bounding-box", "CHOICE", "bounding_box", "which box, if any, is the page",
               choices=("eps", "ignore", "whole", "hires", "exact")),
        Option("", "keep-bitmap-fonts", "", "replace_bitmap_fonts", "leave old dvips output its bitmaps",
               False, True),
        Option("", "turn-pages", "", "turn_pages", "turn each page so that its text is upright"),
    ),
    "Camera copy": (
        Option("k", "crop-marks", "", "crop_marks", "add crop and registration marks"),
        Option("", "slug", "", "slug", "add a line with the file and the page"),
        Option("", "bleed", "LENGTH", "bleed", "let ink reach this far past the trim"),
        Option("", "marks-margin", "LENGTH", "marks_margin", "enlarge the sheet by this on each side"),
        Option("", "mirror", "", "mirror", "mirror the pages, for film"),
        Option("", "negative", "", "negative", "invert the pages, for film"),
        Option("", "preflight", "", "preflight", "fail for what a printer would reject"),
        Option("", "draft-figures", "", "draft_figures", "draw figures as labelled boxes"),
        Option("", "figure-rules", "DRIVER", "figure_rules", "place EPS figures as dvips or dvipdfmx does",
               choices=("auto", "dvips", "dvipdfmx")),
    ),
    "Standards and colour": (
        Option("", "standard", "NAME", "standard", "write PDF/A, PDF/UA or PDF/X, as in pdfua-1,pdfa-2a",
               choices=("pdfa-1b", "pdfa-2a", "pdfa-2b", "pdfa-2u", "pdfa-3a", "pdfa-3b", "pdfa-4", "pdfa-4f",
                        "pdfua-1", "pdfua-2", "pdfx-1a", "pdfx-3", "pdfx-4")),
        Option("", "output-intent", "FILE", "output_intent", "the ICC profile of the press or the screen"),
        Option("", "colors", "MODEL", "colors", "convert all colours to gray, cmyk or rgb",
               choices=("gray", "cmyk", "rgb")),
        Option("", "flatten", "", "flatten", "turn transparency into pixels, and fix layers"),
        Option("", "flatten-resolution", "DPI", "flatten_resolution", "the resolution of those pixels"),
    ),
    "Size": (
        Option("", "image-resolution", "DPI", "image_resolution", "average finer pictures down to this"),
        Option("", "jpeg-quality", "N", "jpeg_quality", "pack photographs as JPEG; 1 to 100"),
        Option("", "max-size", "SIZE", "max_size", "reduce pictures until the file fits, as in 4MB"),
        Option("", "linearize", "", "linearize", "let the first page show while the rest loads"),
    ),
    "Accessibility": (
        Option("", "tag", "", "tag", "infer the document's structure, and write it as tags"),
        Option("", "language", "TAG", "language", "the language of the text, such as en"),
        Option("", "alt-text", "FILE", "alt_text", "descriptions of figures; --inspect starts FILE"),
    ),
    "Imposition": (
        Option("", "sheet", "SIZE", "sheet", "centre the pages on a sheet of this paper"),
        Option("", "fit", "", "fit", "scale the pages to fit the sheet"),
        Option("", "nup", "COLSxROWS", "nup", "put several pages on each sheet"),
        Option("", "booklet", "", "booklet", "put two pages on each side, in the order for folding"),
        Option("", "signature", "N", "signature", "with --booklet: fold N pages at a time"),
        Option("", "binding", "SIDE", "binding", "with --booklet: bind at the left or the right",
               choices=("left", "right")),
        Option("", "flip", "EDGE", "flip", "with --booklet: the printer flips on the short or long edge",
               choices=("short", "long")),
    ),
    "Many files": (
        Option("", "batch", "", "batch", "convert every file and folder named"),
        Option("", "files-from", "FILE", "files_from", "and those that FILE lists, one a line"),
        Option("", "with-postscript", "", "with_postscript", "take a folder's .ps and .eps files too"),
        Option("", "output-dir", "FOLDER", "output_dir", "write the output here"),
        Option("", "jobs", "N", "jobs", "run N workers; else one a processor"),
        Option("", "timeout", "SECONDS", "timeout", "give up on a file after this long"),
        Option("", "report", "FILE", "report", "write the JSON Lines report here"),
        Option("", "force", "", "force", "convert what is up to date too"),
        Option("", "scheduler", "ADDRESS", "scheduler", "run on this Dask cluster"),
    ),
    "Configuration": (
        Option("P", "profile", "NAME", "profile", "proof, camera, pk, untrusted, yours or dvips's",
               choices=("proof", "camera", "pk", "pdf", "untrusted", "archive", "print-shop", "publisher",
                        "screen", "ebook")),
        Option("", "as", "DRIVER", "as", "take the flags of dvipdfmx, dvips, ps2pdf or epstopdf",
               choices=("dvipdfmx", "xdvipdfmx", "dvipdfm", "dvips", "ps2pdf", "epstopdf")),
        Option("", "config", "FILE", "config", "read this configuration file too"),
        Option("", "set", "KEY=VALUE", "set", "change any setting"),
        Option("", "show-config", "", "show_config", "print each setting and where it came from"),
    ),
    "Information": (
        Option("q", "quiet", "", "quiet", "print errors only"),
        Option("", "strict", "", "strict", "fail at any warning"),
        Option("", "no-warn-specials", "", "warn_specials", "pass over unknown specials", False, True),
        Option("", "inspect", "", "inspect", "describe the document, and write nothing"),
        Option("", "json", "", "json", "with --inspect: as JSON"),
        Option("", "dump", "", "dump", "list the pages' commands"),
        Option("", "raw", "", "raw", "with --dump: leave virtual fonts unexpanded"),
        Option("", "completion", "SHELL", "completion", "print a script for bash, zsh or fish",
               choices=("bash", "zsh", "fish")),
        Option("", "man", "", "man", "print the man page"),
        Option("v", "version", "", "version", "print the version"),
        Option("help", "help", "", "help", "print this help"),
    ),
    "Accepted from dvips, with nothing left to do": (
        Option("a", "conserve-memory", "", "", "pages are always streamed"),
        Option("bitmapfontenc", "bitmap-font-encoding", "WORD", "", "bitmap fonts always have one"),
        Option("d", "debug", "N", "", "see --inspect"),
        Option("F", "control-d", "", "", "left to the spooler"),
        Option("G", "shift-low-characters", "", "", "today's readers need no shift"),
        Option("landscaperotate", "landscape-rotate", "", "", "a wide paper gives a wide page"),
        Option("N", "no-structured-comments", "", "", "they are always written"),
        Option("noomega", "no-omega", "", "", "no extension needs turning off"),
        Option("noptex", "no-ptex", "", "", "likewise"),
        Option("R", "secure", "", "", "no command is ever run, even with -R0"),
        Option("s", "save-restore", "", "", "each page is enclosed already"),
        Option("U", "no-string-trick", "", "", "the trick is never used"),
        Option("z", "hyperlinks", "", "", "links are always kept"),
    ),
}  # fmt: skip

OPTIONS = tuple(option for group in GROUPS.values() for option in group)
