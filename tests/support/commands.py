"""The dvipdf command as a process, and documents for it that need no fonts."""

import os
import signal
import struct
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pypdfium2

COMMAND = [sys.executable, "-c", "import sys; from dvipdf.cli.main import main; sys.exit(main())"]
# Windows sends signals only from a console, to all of its processes. So there the process signals itself.
_SIGNAL_ON_REQUEST = """
import glob, os, signal, tempfile, threading, time
def await_request(pattern=os.path.join(glob.escape(tempfile.gettempdir()), f"dvipdf-signal-{os.getpid()}-*")):
    while not (requests := glob.glob(pattern)):
        time.sleep(0.02)
    os.rmdir(requests[0])
    signal.raise_signal(int(requests[0].rpartition("-")[2]))
threading.Thread(target=await_request, daemon=True).start()
"""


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


def start_interruptible(*words, **options):
    """Start dvipdf so that `interrupt` can signal it."""
    code = _SIGNAL_ON_REQUEST + COMMAND[2] if os.name == "nt" else COMMAND[2]
    return subprocess.Popen([*COMMAND[:2], code, *words], **options)


def interrupt(process, number=signal.SIGINT):
    if os.name == "nt":
        Path(tempfile.gettempdir(), f"dvipdf-signal-{process.pid}-{number:d}").mkdir()
    else:
        process.send_signal(number)
