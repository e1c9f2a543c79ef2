import io

import pikepdf

from dvipdf.devices.pdf.writer import PdfWriter


def test_an_integer_too_large_for_readers_does_not_spoil_the_file():
    out = io.BytesIO()
    writer = PdfWriter(out)
    pages = writer.write({"Type": "Pages", "Count": 0, "Kids": []})
    writer.close({"Type": "Catalog", "Pages": pages, "Numbers": [10**40, -(10**400), 1 << 32]}, {})
    with pikepdf.open(out, attempt_recovery=False) as pdf:
        large, small, flags = pdf.Root.Numbers
        assert large > 1 << 32 and small == -large and flags == 1 << 32
