"""The dvipdf command: picks what to do, and turns every ending into an exit status."""

from __future__ import annotations

import _signal as signal  # type: ignore[import-not-found]  # the module signal first builds three enums
import gc
import os
import sys
from collections.abc import Callable

from dvipdf.cli.arguments import Request
from dvipdf.cli.console import Console
from dvipdf.cli.conversion import convert_and_report, within_limits
from dvipdf.cli.drivers import parse_command
from dvipdf.cli.endpoints import choose_source, choose_target, read_source
from dvipdf.cli.idle_options import idle_options, tight_hint
from dvipdf.cli.standard_streams import is_closed_pipe, prepare_output
from dvipdf.errors import DvipdfError, UsageError, describe_failure
from dvipdf.job.config.layers import load_configuration
from dvipdf.job.config.merge import Configuration
from dvipdf.job.convert import Converter
from dvipdf.job.file_names import format_of, misnamed
from dvipdf.job.settings import Settings
from dvipdf.notices import StrictError
from dvipdf.texmf.finder import TexTrees
from dvipdf.version import VERSION

FAILED, WRONG_USAGE = 1, 2
# A shell reports death by a signal as 128 plus the signal's number.
INTERRUPTED, PIPE_CLOSED = 130, 141

_COMPANIONS = {"json": "inspect", "raw": "dump"}
_COMPANIONS |= dict.fromkeys(("files_from", "jobs", "timeout", "report", "force", "scheduler"), "batch")
_COMPANIONS["with_postscript"] = "batch"
_MODES = ("batch", "watch", "inspect", "dump")


def main(arguments: list[str] | None = None) -> int:
    console = Console()
    prepare_output()
    # Pages make few reference cycles, yet by default the garbage collector takes a tenth of the time.
    gc.set_threshold(100_000, 20, 20)
    previous = signal.signal(signal.SIGTERM, _exit_by_unwinding)
    try:
        program, *words = sys.argv if arguments is None else ["dvipdf", *arguments]
        status = _run(parse_command(program, words), console)
        if sys.stdout is not None:
            sys.stdout.flush()
        return status
    except KeyboardInterrupt:
        console.tell("interrupted")
        return INTERRUPTED
    except UsageError as error:
        console.error(str(error))
        return WRONG_USAGE
    except StrictError as error:
        console.error(error.verdict())
        return FAILED
    except Exception as error:
        if is_closed_pipe(error):
            _abandon_output()
            return PIPE_CLOSED
        if os.environ.get("DVIPDF_TRACEBACK"):
            raise
        if isinstance(error, OSError) and error.filename is None:
            _abandon_output()
        console.error(describe_failure(error))
        return FAILED
    finally:
        signal.signal(signal.SIGTERM, previous)
        if arguments is None:
            gc.freeze()  # the process is ending, and would search all that it made for cycles


def _exit_by_unwinding(number: int, frame: object) -> None:
    """A signal handler that exits by an exception, so that the job can remove its partial file."""
    raise SystemExit(128 + number)


def _abandon_output() -> None:
    """Give up on standard output. Otherwise Python would try to flush it again at exit, and complain."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)


def _run(request: Request, console: Console) -> int:
    if text := _information(request):
        sys.stdout.write(text)
        return 0
    _check_combination(request)
    configuration = _configure(request, console)
    settings = configuration.settings()
    if "show_config" in request.switches:
        from dvipdf.cli.show_config import configuration_text

        sys.stdout.write(configuration_text(configuration))
        return 0
    if settings.limits.bound_the_job:
        from dvipdf.job.process_limits import unenforced

        if message := unenforced(settings.limits, "batch" in request.switches):
            console.tell(message)
    if "batch" in request.switches:
        from dvipdf.cli.batch import run_batch_command

        _warn(idle_options(request, settings), settings, console)
        return run_batch_command(request, settings, console)
    if request.switches & {"inspect", "dump"}:
        return _inspect(request, settings, console)
    return _convert(request, settings, configuration.tex, console)


def _configure(request: Request, console: Console) -> Configuration:
    if request.driver == "dvipdfmx":
        from dvipdf.cli.dvipdfmx_file import load_dvipdfmx_configuration

        configuration = load_dvipdfmx_configuration(request)
    else:
        configuration = load_configuration(request.entries, request.profiles, request.config_files)
    settings = configuration.settings()
    console.quiet = settings.quiet and not settings.strict
    _warn(request.warnings + configuration.warnings, settings, console)
    return configuration


def _warn(warnings: list[str], settings: Settings, console: Console) -> None:
    for warning in warnings:
        console.warn(warning)
    if warnings and settings.strict:
        raise DvipdfError("nothing was written, because --strict allows no warning")


def _information(request: Request) -> str | None:
    if "version" in request.switches:
        return f"dvipdf {VERSION}\n"
    if request.driver == "dvipdfmx" and request.switches & {"help", "showpaper"}:
        from dvipdf.cli import dvipdfmx_flags

        return dvipdfmx_flags.help_text() if "help" in request.switches else dvipdfmx_flags.paper_list()
    if request.switches & {"help", "man"}:
        from dvipdf.cli.manual import help_text, man_page

        return help_text() if "help" in request.switches else man_page()
    if "completion" in request.values:
        from dvipdf.cli.completion import completion_script

        return completion_script(request.values["completion"])
    return None


def _check_combination(request: Request) -> None:
    given = request.switches | set(request.values)
    for key, companion in _COMPANIONS.items():
        if key in given and companion not in given:
            raise UsageError(f"--{key.replace('_', '-')} works only with --{companion}")
    modes = [mode for mode in _MODES if mode in given]
    if len(modes) > 1:
        raise UsageError(f"--{modes[0]} and --{modes[1]} cannot be used together")


def _inspect(request: Request, settings: Settings, console: Console) -> int:
    from dvipdf.cli import inspection

    if request.operands[1:] or request.values.keys() & {"output", "output_dir"}:
        warning = "--inspect and --dump read one file and print on standard output; other names are ignored"
        _warn([warning], settings, console)
    name = choose_source(request)

    def work(lift_limits: object) -> int:
        source = read_source(name, settings.limits.input_megabytes)
        if "dump" in request.switches:
            return inspection.dump(source, settings, "raw" in request.switches)
        return inspection.inspect(source, settings, "json" in request.switches)

    return within_limits(work, settings.limits, name)


def _convert(request: Request, settings: Settings, tex: TexTrees | None, console: Console) -> int:
    source, target, settings = _plan(request, settings, console)
    if "watch" in request.switches:
        from dvipdf.cli.watch import WatchPlan, watch

        def plan_again() -> WatchPlan:
            return WatchPlan(*_plan(request, _configure(request, console).settings(), console))

        watch(WatchPlan(source, target, settings), plan_again, console)

    def work(lift_limits: Callable[[], None]) -> None:
        converter = Converter(settings, console.tell, tex, may_fork=True)
        convert_and_report(source, target, converter, console, lift_limits)

    within_limits(work, settings.limits, source, target)
    return 0


def _plan(request: Request, settings: Settings, console: Console) -> tuple[str, str, Settings]:
    """Return the source, the target, and the settings with the output format decided."""
    source = choose_source(request)
    target = choose_target(request, source, settings.format)
    if settings.format is None:
        as_dvips = "filter" in request.switches and not target.lower().endswith((".pdf", ".eps"))
        settings = settings._replace(format="ps" if as_dvips else format_of(target))
    _warn(idle_options(request, settings) + misnamed(target, settings.format), settings, console)
    if hint := tight_hint(request, source, settings):
        console.tell(hint)
    if "output_dir" in request.values:
        os.makedirs(request.values["output_dir"], exist_ok=True)
    return source, target, settings
