import pytest

from tests.support.dvi import Converted, block_font, dvi, special, use


@pytest.fixture
def convert(tmp_path):
    """Each page is a list of specials, as text, and of DVI commands, as bytes."""
    block_font(tmp_path)

    def page(parts):
        return use("blocks") + b"".join(special(part) if isinstance(part, str) else part for part in parts)

    return lambda *pages, mag=1000, **options: Converted(tmp_path, dvi(*map(page, pages), mag=mag), **options)
