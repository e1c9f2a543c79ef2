"""The dvipdf command as a process, and documents for it that need no fonts."""

import struct
import subprocess
import sys
import time

import pypdfium2

COMMAND = [sys.executable, "-c", "import sys; from dvipdf.cli.main import main; sys.exit(main())"]


def dvipdf(*words, **options):
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "timeout": 120, **options}
    return subprocess.run([*COMMAND, *map(str, words)], **options)


def rules_dvi(pages=1, specials=()):
    """Each page has one rule, after the specials."""
    units = struct.pack(">3i", 25_400_000, 473_628_672, 1000)
    data, previous = bytearray(b"\xf7\x02" + units + b"\0"), -1
    for number in range(1, pages + 1):
        start = len(data)
        data += struct.pack(">B11i", 139, number, *[0] * 9, previous)
        data += b"".join(bytes([239, len(special)]) + special for special in specials)
        data += struct.pack(">B2iB", 137, 1 << 20, (256 + number) << 8, 140)
        previous = start
    post = struct.pack(">Bi", 248, previous) + units + struct.pack(">2i2H", 1 << 26, 1 << 26, 1, pages)
    return bytes(data) + post + struct.pack(">BiB", 249, len(data), 2) + b"\xdf" * 4


def page_count(pdf):
    document = pypdfium2.PdfDocument(pdf if isinstance(pdf, bytes) else pdf.read_bytes())
    try:
        return len(document)
    finally:
        document.close()


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.005)
