"""Filters against Ghostscript's encoders and decoders."""

import base64
import io
import random

import pytest
from PIL import Image

from tests.support.postscript import ghostscript, stack_after

NOISE = random.Random(2)
CONTENT = (
    bytes(NOISE.choice(b"\0\0\0\xff\xff\x0f") for _ in range(24000)) + NOISE.randbytes(6000) + bytes(6000)
)
CODINGS = [
    ("ASCIIHex", ""),
    ("ASCII85", ""),
    ("RunLength", ""),
    ("LZW", ""),
    ("LZW", "/EarlyChange 0"),
    ("LZW", "/Predictor 2 /Colors 3 /Columns 20"),
    ("Flate", ""),
    ("Flate", "/Predictor 2 /BitsPerComponent 4 /Columns 40"),
    *[("Flate", f"/Predictor {kind} /Colors 3 /Columns 20") for kind in range(10, 16)],
    ("CCITTFax", "/K -1 /Columns 2400"),
    ("CCITTFax", "/K -1 /Columns 480 /EncodedByteAlign true /BlackIs1 true"),
    ("CCITTFax", "/K 0 /Columns 4800"),
    ("CCITTFax", "/K 0 /Columns 480 /EndOfLine true /EncodedByteAlign true"),
    ("CCITTFax", "/K 4 /Columns 480 /EndOfLine true"),
    ("CCITTFax", "/K -1 /Columns 480 /Rows 600 /EndOfBlock false"),
]


def literal(content):
    return base64.a85encode(content, adobe=True).decode()


def from_hex(printed):
    return [bytes.fromhex(part.decode()) for part in printed.split(b">")[:-1]]


@pytest.fixture(scope="module")
def encoded():
    program = f"/content {literal(CONTENT)} def"
    for name, parameters in CODINGS:
        record = "0" if name == "RunLength" else ""
        program += f"""
            /hex (%stdout) (w) file /ASCIIHexEncode filter def
            hex << {parameters} >> {record} /{name}Encode filter
            dup content writestring closefile hex closefile"""
    return dict(zip(CODINGS, from_hex(ghostscript(program.encode())), strict=True))


@pytest.mark.parametrize("coding", CODINGS, ids=" ".join)
def test_data_within_a_program_are_decoded_and_the_program_goes_on_after_them(coding, encoded):
    name, parameters = coding
    code = f"currentfile << {parameters} >> /{name}Decode filter {len(CONTENT)} string readstring\n"
    string, filled, following = stack_after(code.encode() + encoded[coding] + b" 7")
    assert (string.value() == CONTENT, filled, following) == (True, True, 7)


def test_a_chain_takes_the_end_mark_of_each_of_its_filters(encoded):
    code = f"currentfile /ASCII85Decode filter /LZWDecode filter {len(CONTENT)} string readstring\n"
    string, _, following = stack_after(code + literal(encoded["LZW", ""])[2:] + " 7")
    assert (string.value() == CONTENT, following) == (True, 7)


def test_ghostscript_decodes_what_the_encoding_filters_write():
    names = ["ASCIIHex", "ASCII85", "RunLength", "LZW", "Flate"]
    program = ""
    for name in names:
        record = "0" if name == "RunLength" else ""
        target = "{pop dup length string copy 999 string}"
        code = f"/f {target} {record} /{name}Encode filter def f {literal(CONTENT)} writestring f closefile"
        written = b"".join(piece.value() for piece in stack_after(code))
        program += f"""(%stdout) (w) file /ASCIIHexEncode filter dup
            {literal(written)} /{name}Decode filter 60000 string readstring pop writestring closefile\n"""
    assert from_hex(ghostscript(program.encode())) == [CONTENT] * len(names)


def jpeg(mode, color):
    file = io.BytesIO()
    Image.new(mode, (8, 8), color).save(file, "JPEG", quality=100, comment=b"\xff\xd9 is no end here")
    return file.getvalue()


@pytest.mark.parametrize(("mode", "color"), [("L", 90), ("RGB", (250, 10, 120)), ("CMYK", (0, 60, 200, 30))])
def test_jpeg_samples_are_those_of_ghostscript(mode, color):
    code = f"{literal(jpeg(mode, color))} /DCTDecode filter {len(mode)} string readstring pop"
    expected = [int(word) for word in ghostscript(f"{code} {{=}} forall".encode()).split()]
    assert list(stack_after(code)[0].value()) == pytest.approx(expected, abs=1)


def test_jpeg_data_can_pass_through_undecoded():
    content = jpeg("L", 90)
    (file,) = stack_after(f"{literal(content + b'more')} /DCTDecode filter")
    assert file.undecoded_jpeg() == content


@pytest.mark.parametrize("as_hex", [False, True])
@pytest.mark.parametrize(("length", "zeros"), [(99, 64), (335, 64), (679, 64), (3000, 8)])
def test_eexec_runs_cipher_text_and_returns_to_the_clear_text(as_hex, length, zeros):
    key, cipher = 55665, bytearray()
    for byte in b"\0\0\0\0" + b"1 pop " * length + b"currentdict systemdict eq mark currentfile closefile\n":
        cipher.append(byte ^ key >> 8)
        key = ((cipher[-1] + key) * 52845 + 22719) % 65536
    text = cipher.hex("\n", -32).encode() if as_hex else bytes(cipher)
    code = b"currentfile eexec\n" + text + b"\n" + (b"0" * zeros + b"\n") * 8 + b"cleartomark countdictstack"
    assert stack_after(code) == [True, 3]
