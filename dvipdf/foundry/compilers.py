"""pltotf, vptovf, tftopl and vftovp, from file to file. Each raises DvipdfError if it can write nothing."""

import os

from dvipdf.errors import UsageError
from dvipdf.formats.pl.compile import compile_property_list
from dvipdf.formats.pl.decompile import Decompiled, decompile_tfm, decompile_vf
from dvipdf.formats.pl.writer import CHARCODE_FORMATS, CharcodeFormat
from dvipdf.formats.signatures import PROPERTY_LIST, TFM, VF
from dvipdf.foundry.names import FileName, bare_name, locate, read_input, with_default_suffix, write_outputs
from dvipdf.foundry.outcome import Outcome
from dvipdf.texmf.finder import Finder


def pltotf(pl: FileName, tfm: FileName | None = None) -> Outcome:
    """Compile a property list. By default the TFM file goes to the current folder."""
    source = with_default_suffix(pl, ".pl")
    target = bare_name(source, ".pl") + ".tfm" if tfm is None else with_default_suffix(tfm, ".tfm")
    return _compile(source, target, None)


def vptovf(vpl: FileName, vf: FileName | None = None, tfm: FileName | None = None) -> Outcome:
    """Compile a virtual property list. By default the TFM file goes beside the VF file."""
    source = with_default_suffix(vpl, ".vpl")
    vf_path = bare_name(source, ".vpl") + ".vf" if vf is None else with_default_suffix(vf, ".vf")
    tfm_path = os.path.splitext(vf_path)[0] + ".tfm" if tfm is None else with_default_suffix(tfm, ".tfm")
    return _compile(source, tfm_path, vf_path)


def tftopl(
    tfm: FileName, pl: FileName | None = None, *, charcode_format: CharcodeFormat = "default"
) -> Outcome:
    """Decompile a TFM file, which may be on TeX's search path. With no `pl`, nothing is written."""
    _check_format(charcode_format)
    source = locate(Finder.plain(), tfm, "tfm")
    return _save(decompile_tfm(read_input(source, TFM), source, charcode_format), pl, ".pl", [source])


def vftovp(
    vf: FileName,
    tfm: FileName | None = None,
    vpl: FileName | None = None,
    *,
    charcode_format: CharcodeFormat = "default",
) -> Outcome:
    """Decompile a virtual font. TFM files are sought on TeX's search path, then beside the VF file."""
    _check_format(charcode_format)
    finder = Finder.plain()
    vf_path = locate(finder, vf, "vf")
    beside = finder.for_document(os.path.dirname(vf_path) or ".")

    def find_metrics(name: str) -> bytes | None:
        path = finder.find(name, "tfm") or beside.find(name, "tfm")
        return None if path is None else read_input(path)

    tfm_name = bare_name(vf_path, ".vf") if tfm is None else os.fspath(tfm)
    tfm_path = locate(finder if finder.find(tfm_name, "tfm") else beside, tfm_name, "tfm")
    result = decompile_vf(
        read_input(vf_path, VF), vf_path, read_input(tfm_path, TFM), tfm_path, find_metrics, charcode_format
    )
    return _save(result, vpl, ".vpl", [vf_path, tfm_path, *finder.searches.files(), *beside.searches.files()])


def _compile(source: str, tfm_path: str, vf_path: str | None) -> Outcome:
    tfm, vf, problems = compile_property_list(
        read_input(source, PROPERTY_LIST), source, virtual=vf_path is not None
    )
    files = [(vf_path, vf)] if vf_path is not None and vf is not None else []
    outputs = write_outputs([*files, (tfm_path, tfm)], [source])
    return Outcome(outputs, problems, status=int(any(problem.is_error for problem in problems)))


def _save(result: Decompiled, name: FileName | None, suffix: str, inputs: list[str]) -> Outcome:
    files = [] if name is None else [(with_default_suffix(name, suffix), result.text.encode())]
    return Outcome(write_outputs(files, inputs), result.problems, result.text, int(not result.is_complete))


def _check_format(charcode_format: str) -> None:
    if charcode_format not in CHARCODE_FORMATS:
        raise UsageError(f"charcode_format is one of {', '.join(CHARCODE_FORMATS)}, not {charcode_format!r}")
