import shlex

from dvipdf.cli.arguments import parse_arguments
from dvipdf.cli.completion import completion_script
from dvipdf.cli.main import main
from dvipdf.cli.manual import help_text, man_page
from dvipdf.cli.options import OPTIONS
from tests.support.machine import bare_machine, put
from tests.support.tools import run


def test_the_examples_in_the_help_are_valid_command_lines():
    examples = help_text().partition("Examples:\n")[2].partition("\n\n")[0].splitlines()
    assert len(examples) >= 5
    for example in examples:
        assert parse_arguments(example.strip().partition("  ")[0].split()[1:]).operands


def test_the_man_page_is_set_without_a_warning_and_has_every_option():
    done = run("groff", "-man", "-Tascii", "-ww", "-P-cbou", input=man_page(), text=True)
    assert done.stderr == ""
    assert [option.long for option in OPTIONS if f"--{option.long}" not in done.stdout] == []


def test_bash_completes_options_their_values_and_dvi_files(tmp_path):
    put(tmp_path / "a b.dvi")
    put(tmp_path / "a b.log")

    def complete(*words):
        call = f"COMP_WORDS=(dvipdf {shlex.join(words)}); COMP_CWORD={len(words)}; _dvipdf; "
        call += 'printf "%s\\n" "${COMPREPLY[@]}"'
        return run(
            "bash", "-c", completion_script("bash") + call, cwd=tmp_path, text=True
        ).stdout.splitlines()

    assert (complete("--rev"), complete("-P", "ca"), complete("a")) == (
        ["--reverse"],
        ["camera"],
        ["a b.dvi"],
    )


def test_the_scripts_for_zsh_and_fish_are_well_quoted_and_have_every_option():
    zsh = {word.partition("[")[0] for word in shlex.split(completion_script("zsh"))}
    fish = [shlex.split(line) for line in completion_script("fish").splitlines()[1:]]
    assert {f"*--{option.long}" for option in OPTIONS} <= zsh
    assert [words[words.index("-l") + 1] for words in fish] == [option.long for option in OPTIONS]


def test_show_config_names_origins_and_can_be_read_back(tmp_path, monkeypatch, capsys):
    work = bare_machine(tmp_path, monkeypatch)
    assert main(["--show-config", "-pp", "1-3", "-p=2", "-title", 'a: "b" #', "-Pcamera"]) == 0
    shown = capsys.readouterr().out
    origins = {line.partition(":")[0]: line.rpartition("  # ")[2] for line in shown.splitlines()}
    assert origins["page_ranges"] == "-pp 1-3" and "camera.yaml:" in origins["bleed"]
    assert main(["--show-config", "--config", put(work / "again.yaml", shown)]) == 0

    def values(text):
        return [line.rpartition("  # ")[0] for line in text.splitlines()]

    assert values(capsys.readouterr().out) == values(shown)


def test_show_config_names_papers_and_shipped_files_briefly(tmp_path, monkeypatch, capsys):
    bare_machine(tmp_path, monkeypatch)
    assert main(["--show-config", "-T", "8.5in,11in", "-t", "100bp,200bp"]) == 0
    lines = [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]
    assert "paper_size: letter # -T 8.5in,11in" in lines
    assert "paper: [100bp, 200bp] # -t 100bp,200bp" in lines
    assert any(line.startswith("default_paper: a4 # built-in dvipdf.yaml:") for line in lines)
