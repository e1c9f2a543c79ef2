import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from dvipdf.errors import ConfigError
from dvipdf.job.settings import settings_from_options
from tests.support.machine import bare_machine, put

CLEAN = 'title: "Café"\npaper: letter\npage_ranges: 1:3\nlimits:\n  virtual_depth: 5\n'


@pytest.fixture
def load(tmp_path, monkeypatch):
    work = bare_machine(tmp_path, monkeypatch)
    return lambda content: settings_from_options(config=put(work / "my.yaml", content))


@pytest.mark.parametrize(
    "saved",
    [
        CLEAN,
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        "# für mich\n".encode("latin-1") + CLEAN.encode(),
        CLEAN.replace("\n", "\r\n") + "\x1a",
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("  ", "\t"),
        CLEAN.replace(" ", "\u00a0"),
        CLEAN.replace('"Café"', "“Café”"),
        CLEAN.replace("paper: letter", "Paper: LETTER").replace("_", "-"),
    ],
)
def test_a_file_means_the_same_however_an_editor_saves_it(load, saved):
    read = load(saved)
    assert (read.title, read.paper, read.page_ranges) == ("Café", (612, 792), ((1, 3),))
    assert read.limits.virtual_depth == 5


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("resolutoin: 300", "did you mean resolution"),
        ("virtual_depth: 3", "did you mean limits.virtual_depth"),
        ("missing_font: standin", "did you mean stand-in"),
        ("paper: a44", "did you mean a4"),
        ("paper_size: 21,0cm,29,7cm", "ambiguous"),
        ("offset: [1,5cm]", "needs a unit"),
        ("resolution: 1.200", "ambiguous"),
        ("resolution:", "missing"),
        ("bleed: 3", "needs a unit"),
        ("mirror: maybe", "neither true nor false"),
        ("bitmap_names: ['{name}.pk']", "not a naming pattern"),
        ("quiet: false", "already set on line 1"),
        ("maps: [a, [b]]", "a list of values"),
        ("paper: a4: b", "not valid YAML"),
        ("title: !!python/object/apply:os.getcwd []", "one value is expected"),
    ],
)
def test_a_fault_is_named_with_its_file_and_line(load, line, message):
    with pytest.raises(ConfigError, match=rf"my\.yaml:2: .*{message}"):
        load(f"quiet: true\n{line}")


def test_a_value_in_some_code_page_is_not_guessed(load):
    with pytest.raises(ConfigError, match=r"my\.yaml:1: .*ambiguous.*UTF-8"):
        load(CLEAN.encode("cp1252"))


@pytest.mark.parametrize(("text", "message"), [("#" * 100_001, "100000"), ("maps: " + "[" * 21, "20 deep")])
def test_a_file_past_a_limit_is_refused(load, text, message):
    with pytest.raises(ConfigError, match=message):
        load(text)


PIECES = [
    "paths",
    "limits",
    "maps",
    "vf",
    "offset",
    ": ",
    "\n",
    "  ",
    "- ",
    "[",
    "]",
    "{",
    "}",
    "&a ",
    "*a",
    "1",
    "\0",
]


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.binary(max_size=40) | st.lists(st.sampled_from(PIECES), max_size=12).map("".join))
def test_any_content_gives_settings_or_an_error_that_names_the_file(load, content):
    try:
        assert load(content).resolution == 600
    except ConfigError as error:
        assert "my.yaml" in str(error)
