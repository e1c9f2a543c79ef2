"""No library prints to standard error, the damage that one finds is our warning, and only our limits hold."""

import io
import os
import random
import struct
import threading
import warnings

import pikepdf
import PIL.Image
import pytest

import dvipdf
from dvipdf.formats.filters.jpx import decode_jpx
from dvipdf.library_messages import caught_libtiff_errors, caught_warnings
from tests.support import commands
from tests.support.pictures import pillow_file


def fax_tiff():
    out = io.BytesIO()
    noise = PIL.Image.frombytes("RGB", (8, 8), random.Random(5).randbytes(192))
    noise.resize((120, 90)).convert("1").save(out, "TIFF", compression="group4")
    return out.getvalue()


def flipped(data, at):
    return data[:at] + bytes([data[at] ^ 85]) + data[at + 1 :]


def with_tag(tiff, tag, count, value):
    """The file with another count and value in one entry of its directory (TIFF 6.0, section 2)."""
    start = int.from_bytes(tiff[4:8], "little") + 2
    at = next(at for at in range(start, len(tiff), 12) if tiff[at : at + 2] == struct.pack("<H", tag))
    return tiff[: at + 4] + struct.pack("<2I", count, value) + tiff[at + 12 :]


def pdf_file(old=b"", new=b""):
    figure, out = pikepdf.new(), io.BytesIO()
    page = figure.add_blank_page(page_size=(90, 60))
    page.Resources = {"/ExtGState": {"/G": figure.make_indirect(pikepdf.Dictionary(LW=1234))}}
    page.Contents = figure.make_stream(b"/G gs 0 0 m 90 40 l S")
    figure.save(out)
    assert old in out.getvalue()
    return out.getvalue().replace(old, new)


DAMAGED = {
    "libtiff's error": flipped(fax_tiff(), len(fax_tiff()) // 2),
    "libtiff's failure": flipped(pillow_file("TIFF", compression="tiff_adobe_deflate"), 8),
    "Pillow's warning": with_tag(pillow_file("TIFF", description="a long text"), 270, 5000, 20),
    "Pillow's log": with_tag(pillow_file("TIFF"), 277, 1, 999),
    "qpdf's warning": pdf_file(b"1234", b"12x4"),
    "qpdf's log": pdf_file(b"/Kids [ 3 0 R", b"/Kids [ 3 0 0"),
}


def run_on(folder, figure, *flags):
    (folder / "figure").write_bytes(figure)
    (folder / "a.dvi").write_bytes(commands.rules_dvi(1, [b"pdf:image (figure)"]))
    return commands.dvipdf("-q", "--strict", *flags, "a", cwd=folder)


@pytest.mark.parametrize("case", DAMAGED)
def test_damage_that_a_library_finds_is_our_warning_alone(tmp_path, case):
    run = run_on(tmp_path, DAMAGED[case])
    lines = run.stderr.decode().splitlines()
    assert run.returncode == 1
    assert lines[0].startswith("dvipdf: warning: a.dvi: page 1: ") and "figure: " in lines[0]
    assert [line for line in lines if not line.startswith("dvipdf: ")] == []


@pytest.mark.parametrize(
    "figure", [fax_tiff(), pdf_file(b"startxref\n", b"startxref\n1")], ids=["tiff", "pdf"]
)
def test_a_file_that_loses_nothing_gives_no_warning(tmp_path, figure):
    run = run_on(tmp_path, figure)
    assert (run.returncode, run.stderr) == (0, b"")


def test_damaged_exif_data_print_nothing_when_a_jpeg_file_is_decoded(tmp_path):
    exif = b"Exif\0\0II*\0\x08\0\0\0\x05\0\x0e\x01"
    run = run_on(tmp_path, pillow_file("JPEG", exif=exif), "--colors", "gray")
    assert (run.returncode, run.stderr) == (0, b"")


@pytest.mark.parametrize("kind", ["TIFF", "GIF", "BMP", "WEBP", "JPEG2000", "PPM", "PCX"])
def test_our_limit_on_pixels_holds_and_pillows_does_not(tmp_path, monkeypatch, recwarn, kind):
    (tmp_path / "figure").write_bytes(pillow_file(kind, size=(40, 30)))
    (tmp_path / "a.dvi").write_bytes(commands.rules_dvi(1, [b"pdf:image (figure)"]))
    monkeypatch.setattr(PIL.Image, "MAX_IMAGE_PIXELS", 100)

    def said(limit):
        result = dvipdf.convert(tmp_path / "a.dvi", io.BytesIO(), limits={"image_pixels": limit})
        return " ".join(map(str, result.warnings))

    assert said(1200) == ""
    assert "limit of 1199 pixels (limits.image_pixels)" in said(1199)
    assert "limit of 200 pixels (limits.image_pixels)" in said(200)
    assert PIL.Image.MAX_IMAGE_PIXELS == 100
    assert [str(warning.message) for warning in recwarn if warning.category is not ResourceWarning] == []


def test_pillows_limit_does_not_stop_jpeg_2000_in_a_pdf_figure(monkeypatch):
    data = pillow_file("JPEG2000", size=(40, 30))
    monkeypatch.setattr(PIL.Image, "MAX_IMAGE_PIXELS", 100)
    assert decode_jpx(data, (40, 30), 3) == bytes([200, 30, 90]) * 1200


def test_what_another_thread_says_meanwhile_is_passed_on(capfd):
    spoken, done = threading.Event(), threading.Event()

    def speak():
        os.write(2, b"INFO: not libtiff.\n")
        warnings.warn("not Pillow", stacklevel=1)
        spoken.set()
        done.wait()

    thread = threading.Thread(target=speak)
    with pytest.warns(match="not Pillow"), caught_warnings("PIL") as said, caught_libtiff_errors(said):
        thread.start()
        spoken.wait()
        os.write(2, b"Fax4Decode: Bad code word.\n")
    done.set()
    thread.join()
    assert (said, capfd.readouterr().err) == (["Bad code word"], "INFO: not libtiff.\n")
