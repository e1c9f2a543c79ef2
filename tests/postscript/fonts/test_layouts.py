"""A string that is shown again is painted from its layout, unless something has changed."""

import pytest

from tests.support.painting import stray_pixels
from tests.support.text import rendered_pairs

FONT = """/Trial findfont dup length dict copy dup /FID undef
dup /Encoding StandardEncoding 256 array copy put /F exch definefont 20 scalefont setfont """
CHANGES = {
    "nothing": "",
    "the colour": "1 0 0 setrgbcolor",
    "the matrix": "10 rotate 1.3 1 scale",
    "the size": "currentfont 1.5 scalefont setfont",
    "the encoding": "currentfont /Encoding get 65 /B put",
}


@pytest.mark.parametrize("change", CHANGES.values(), ids=list(CHANGES))
def test_a_string_shown_again_looks_as_in_ghostscript(tmp_path, change):
    scene = f"{FONT} 5 10 moveto (AB) show {change} 20 40 moveto (AB) show (AB) show"
    ours, theirs = rendered_pairs({"scene": scene}, tmp_path)["scene"]
    assert sum(theirs.convert("L").histogram()[:200]) > 100
    assert stray_pixels(ours, theirs) < 10
