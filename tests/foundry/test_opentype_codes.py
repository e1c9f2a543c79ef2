"""A bitmap font that was converted to OpenType, used again through a map line."""

import pytest
from fontTools.ttLib import TTFont

from dvipdf.foundry.conversion.convert import convert_font
from tests.support.dvi import Converted, block, dvi, pk, tfm, use


@pytest.mark.parametrize("name", ["face", "cmface", "ec-face"])
@pytest.mark.parametrize("codes", [range(128), range(256), [0, 39, 96, 127, 255], [0]], ids=len)
def test_every_character_keeps_its_code(tmp_path, name, codes):
    glyphs = {code: block(8 + 4 * (code % 16), 8 + 4 * (code // 16), 83, em=1) for code in codes}
    (tmp_path / f"{name}.600pk").write_bytes(pk(glyphs))
    (tmp_path / f"{name}.tfm").write_bytes(tfm(dict.fromkeys(codes, 1)))
    convert_font(str(tmp_path / f"{name}.600pk"), [str(tmp_path / "made.otf")])
    (tmp_path / "own.map").write_text(f"{name} Made <made.otf\n")
    tried = [code for code in (0, 14, 39, 96, 127, 255) if code in codes]
    data = dvi(*[(b"\xab" if index else use(name)) + bytes([128, code]) for index, code in enumerate(tried)])
    bitmaps, outlines = (
        Converted(tmp_path, data),
        Converted(tmp_path, data, extra_maps=[tmp_path / "own.map"]),
    )
    assert outlines.warnings == []
    for page in range(len(tried)):
        assert outlines.ink(page, 4) == pytest.approx(bitmaps.ink(page, 4), abs=0.3), tried[page]
    font = TTFont(tmp_path / "made.otf", checkChecksums=2)
    assert len(font["CFF "].cff[0].CharStrings) == len(codes) + 1
