"""--max-size, the sizes in --inspect, --linearize, and Ghostscript's options for them."""

import io
import json
import re

import pikepdf
import pytest
from PIL import Image

import dvipdf
from dvipdf.cli.arguments import parse_arguments
from dvipdf.errors import DvipdfError, UsageError
from dvipdf.job.config.layers import load_configuration
from dvipdf.job.settings import settings_from_options
from tests.support import commands
from tests.support.photographs import images_in, photograph
from tests.support.special_pages import write_dvi
from tests.support.tools import run
from tests.support.verapdf import broken_rules

PICTURE = "pdf:image width 36bp (a.png)"
ENCRYPTED = "pdf:encrypt userpw (open) ownerpw (own) length 128"


@pytest.fixture
def dvi(tmp_path):
    photograph(300).save(tmp_path / "a.png")
    photograph(200, seed=2).save(tmp_path / "b.png")
    return write_dvi(tmp_path, [PICTURE.replace("a.png", "b.png"), "unheard of"], [PICTURE])


def settings_of(line):
    request = parse_arguments(line.split())
    assert request.warnings == []
    return load_configuration(request.entries, request.profiles).settings()


@pytest.mark.parametrize(
    ("text", "size"),
    [("4MB", 4_000_000), ("1.5 m", 1_500_000), ("500kB", 500_000), ("2MiB", 2 << 20), (900, 900)],
)
def test_a_size_is_read_in_decimal_or_binary_units(text, size):
    assert settings_from_options(max_size=text).max_size == size


@pytest.mark.parametrize(
    "line",
    [
        *(
            "--max-size 4",
            "--max-size 1,5MB",
            "--max-size -1MB",
            "--jpeg-quality 101",
            "--image-resolution 0",
        ),
        *("-dPDFSETTINGS=/eboo", "-dDownsampleColorImages=maybe", "-dJPEGQ=high"),
    ],
)
def test_a_bad_value_is_named(line):
    with pytest.raises(UsageError, match=re.escape(line)):
        settings_of(line)


def test_an_output_that_fits_loses_nothing(dvi, tmp_path):
    result = dvipdf.convert(dvi, tmp_path / "a.pdf", max_size="1MB")
    with pikepdf.open(tmp_path / "a.pdf") as pdf:
        assert images_in(pdf)[0].read_bytes() == photograph(300).tobytes()
    assert [(warning.kind, warning.page) for warning in result.warnings] == [("ignored-special", 1)]


@pytest.mark.parametrize("format_name", ["pdf", "ps"])
def test_the_flags_that_are_named_give_the_file_and_a_looser_limit_keeps_more(dvi, tmp_path, format_name):
    sizes = []
    for limit in (20_000, 45_000):
        out = tmp_path / f"a.{format_name}"
        done = commands.dvipdf(dvi, "-o", out, "--max-size", limit, text=True)
        assert (done.returncode, done.stderr.count("unheard of")) == (0, 1)
        sizes.append(out.stat().st_size)
    flags = re.search("to fit --max-size, (.*) took", done.stderr)[1].split()
    commands.dvipdf(dvi, "-o", out, *flags)
    assert sizes[0] <= 20_000 < sizes[1] <= 45_000
    assert out.stat().st_size == pytest.approx(sizes[1], abs=16)


def test_the_limit_holds_for_a_stream_and_for_each_section(dvi, tmp_path):
    stream = io.BytesIO()
    said = dvipdf.convert(dvi, stream, max_size="9kB").warnings[-1].message
    assert (
        "--jpeg-quality" in said
        and len(stream.getvalue()) <= 9000
        and commands.page_count(stream.getvalue()) == 2
    )
    dvipdf.convert(dvi, tmp_path / "part.pdf", max_size="9kB", split=True)
    parts = sorted(tmp_path.glob("part.*.pdf"))
    assert [(commands.page_count(part), part.stat().st_size <= 9000) for part in parts] == [(1, True)] * 2


def test_a_limit_out_of_reach_names_what_takes_the_room_and_keeps_the_old_file(tmp_path):
    (tmp_path / "data.bin").write_bytes(photograph(100).tobytes())
    attached = ["pdf:fstream @f (data.bin)", "pdf:names /EmbeddedFiles (d) <</F(d)/EF<</F @f>>>>"]
    (tmp_path / "a.pdf").write_bytes(b"older")
    with pytest.raises(
        DvipdfError, match=r"under 5\.0 kB .*\(attachments \d+\.\d kB, .*leave out the attached"
    ):
        dvipdf.convert(write_dvi(tmp_path, attached), tmp_path / "a.pdf", max_size="5kB")
    assert (tmp_path / "a.pdf").read_bytes() == b"older"


def test_the_search_goes_no_coarser_than_the_preflight_allows(dvi, tmp_path):
    options = {"preflight": True, "min_image_resolution": 200}
    with pytest.raises(DvipdfError, match="even with --image-resolution 200 "):
        dvipdf.convert(write_dvi(tmp_path, [PICTURE]), tmp_path / "a.pdf", max_size=1000, **options)


def test_inspection_gives_the_bytes_of_the_file_that_would_be_written(dvi, tmp_path):
    sizes = json.loads(commands.dvipdf("--inspect", "--json", "--jpeg-quality", 80, dvi).stdout)["sizes"]
    dvipdf.convert(dvi, tmp_path / "a.pdf", jpeg_quality=80)
    with pikepdf.open(tmp_path / "a.pdf") as pdf:
        large, small = [len(image.read_raw_bytes()) for image in images_in(pdf)]
        pages = sum(len(page.Contents.read_raw_bytes()) for page in pdf.pages)
    assert (sizes["pictures"], sizes["pages"], sizes["fonts"]) == (large + small, pages, 0)
    assert sizes["largest_pictures"][0] == {"page": 2, "width": 300, "height": 300, "bytes": large}
    assert sizes["total"] == pytest.approx((tmp_path / "a.pdf").stat().st_size, abs=16)


def test_inspection_measures_an_encrypted_file(dvi, tmp_path):
    report = commands.dvipdf("--inspect", write_dvi(tmp_path, [ENCRYPTED, PICTURE]), text=True).stdout
    assert re.search(r"Size: +[\d.]+ kB as PDF\n  pictures: .*\n    page 1, 300 x 300 pixels", report)


@pytest.mark.parametrize("first", [[], [ENCRYPTED], ["pdf:outline 1 <</Title(A)/Dest[@thispage/Fit]>>"]])
def test_qpdf_accepts_the_linearization(dvi, tmp_path, first):
    dvipdf.convert(write_dvi(tmp_path, first, [PICTURE]), tmp_path / "a.pdf", linearize=True)
    with pikepdf.open(tmp_path / "a.pdf", password="open" * (ENCRYPTED in first)) as pdf:
        assert (pdf.is_linearized, pdf.is_encrypted, len(pdf.pages)) == (True, ENCRYPTED in first, 2)
    said = run("qpdf", "--password=open", "--check-linearization", tmp_path / "a.pdf", text=True)
    assert "no linearization errors" in said.stdout


def test_a_linearized_and_reduced_file_keeps_its_standard(dvi, tmp_path):
    files = {tmp_path / f"{level}.pdf": level for level in ("1b", "2b", "4")}
    for file, level in files.items():
        dvipdf.convert(dvi, file, standard=f"pdfa-{level}", linearize=True, profile="ebook")
    assert broken_rules(list(files)) == {file: (level, []) for file, level in files.items()}


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("-dPDFSETTINGS=/default", (None, None, None, None)),
        ("--jpeg-quality 90 -dPDFSETTINGS=/screen", (72, None, 90, "rgb")),
        ("-dPDFSETTINGS=/ebook --standard pdfx-1a", (150, None, 62, None)),
        ("-dColorImageResolution=200 -dPDFSETTINGS=/ebook", (200, 150, 62, "rgb")),
        (
            "-dPDFSETTINGS=/ebook -sColorConversionStrategy=Gray -dDownsampleGrayImages=false",
            (150, 0, 62, "gray"),
        ),
        ("-dPDFSETTINGS=/ebook -dColorConversionStrategy=/LeaveColorUnchanged", (150, None, 62, None)),
        (
            "-dPDFSETTINGS=/prepress -dAutoFilterColorImages=false -dColorImageFilter=/FlateEncode",
            (300, None, None, None),
        ),
        ("-dDownsampleColorImages=true -dColorImageDownsampleType=/Bicubic", (150, 0, None, None)),
        (
            "-dDownsampleGrayImages -dGrayImageResolution=100 -dGrayImageFilter=/DCTEncode",
            (None, 100, 55, None),
        ),
    ],
)
def test_ghostscripts_parameters_refine_its_presets(line, expected):
    found = settings_of(line)
    assert (found.image_resolution, found.gray_image_resolution, found.jpeg_quality, found.colors) == expected


def test_the_profiles_and_fast_web_view_are_other_names():
    for name in ("screen", "ebook"):
        by_profile = settings_of(f"-P {name} --linearize")
        assert (
            settings_of(f"-dPDFSETTINGS=/{name} -dFastWebView")._replace(files=by_profile.files) == by_profile
        )


@pytest.mark.parametrize("preset", ["screen", "ebook", "printer", "prepress"])
def test_a_preset_has_ghostscripts_resolution_and_tables(tmp_path, preset):
    photograph(300).save(tmp_path / "a.eps")
    dvi = write_dvi(tmp_path, ["psfile=a.eps llx=0 lly=0 urx=300 ury=300 rwi=360"])
    dvipdf.convert(dvi, tmp_path / "a.ps")
    run("ps2pdf", f"-dPDFSETTINGS=/{preset}", "a.ps", "peer.pdf", cwd=tmp_path)
    assert commands.dvipdf(f"-dPDFSETTINGS=/{preset}", dvi, "-o", tmp_path / "a.pdf").returncode == 0
    with pikepdf.open(tmp_path / "a.pdf") as ours, pikepdf.open(tmp_path / "peer.pdf") as peer:
        own, other = [Image.open(io.BytesIO(images_in(pdf)[0].read_raw_bytes())) for pdf in (ours, peer)]
    assert (own.width, own.layer) == (pytest.approx(other.width, abs=1), other.layer)
    assert own.quantization[0] == pytest.approx(other.quantization[0], abs=1)
