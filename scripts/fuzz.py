"""Fuzzes dvipdf's parsers with atheris, one target after another. See docs/limits.md.

A finding is an exception that is not a DvipdfError, an invalid PDF, a slow run or a large one.
"""

from __future__ import annotations

import argparse
import hashlib
import importlib
import os
import pkgutil
import random
import re
import resource
import signal
import sys
import tempfile
import time
import traceback
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, NoReturn

if TYPE_CHECKING:
    from fuzzing.targets import Target

ROOT = Path(__file__).parents[1]
MAX_SECONDS = 5.0  # of processor time, so that a busy machine finds the same
MAX_KILOBYTES = 1 << 20
_INPUTS_A_DOCUMENT = 25  # as starting the interpreter costs more than most specials
_MOST_SEEDS = 150  # that one run adds, as libFuzzer runs them all first
_HARD_BYTES = 3 << 30  # past this, allocation fails, which spares the machine


class TooSlow(BaseException):
    pass


def _interrupt(*_: object) -> NoReturn:
    raise TooSlow


def _peak_kilobytes() -> int:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


class Trials:
    """Runs inputs, and keeps the shortest for each kind of finding."""

    def __init__(self, target: Target, folder: Path) -> None:
        from fuzzing.bench import Bench

        if not target.needs_tex:
            os.environ["PATH"] = ""  # looking through a TeX installation would take a third of the time
        self.kinds: dict[str, int] = {}
        self._target = target
        self._bench = Bench(folder / "scratch")
        self._findings = folder / "findings"
        self._findings.mkdir(exist_ok=True)
        signal.signal(signal.SIGPROF, _interrupt)
        resource.setrlimit(resource.RLIMIT_DATA, (_HARD_BYTES, _HARD_BYTES))

    def run(self, data: bytes) -> None:
        from fuzzing.seeds import SEPARATOR

        fault = self._fault_of(data)
        if fault is None:
            return
        kind = _kind_of(fault)
        if kind not in self.kinds:
            print(f"  {self._findings / kind}: {str(fault)[:100]}", flush=True)
        if len(data) < self.kinds.get(kind, sys.maxsize):
            if self._target.takes_specials and not isinstance(fault, TooSlow):
                data = SEPARATOR.join(self._fewest(data.split(SEPARATOR), kind, len(data)))
            self.kinds[kind] = len(data)
            (self._findings / kind).write_bytes(data)
            (self._findings / f"{kind}.txt").write_text("".join(traceback.format_exception(fault)))

    def _fewest(self, specials: list[bytes], kind: str, length: int) -> list[bytes]:
        """Drop the specials that the finding does not need. Padding keeps the variant that length picks."""
        from fuzzing.bench import VARIANT_PERIOD
        from fuzzing.seeds import SEPARATOR

        step = len(specials) // 2
        while step:
            for start in reversed(range(0, len(specials), step)):
                fewer = specials[:start] + specials[start + step :] or [b""]
                fewer[-1] += b" " * ((length - len(SEPARATOR.join(fewer))) % VARIANT_PERIOD)
                fault = self._fault_of(SEPARATOR.join(fewer))
                if fault is not None and _kind_of(fault) == kind:
                    specials = fewer
            step //= 2
        return specials

    def _fault_of(self, data: bytes) -> BaseException | None:
        from dvipdf.errors import DvipdfError

        peak = _peak_kilobytes()
        try:
            signal.setitimer(signal.ITIMER_PROF, MAX_SECONDS)
            try:
                self._target.run(self._bench, data)
            finally:
                signal.setitimer(signal.ITIMER_PROF, 0)
        except DvipdfError as error:
            if self._target.takes_specials:  # no special may end the job
                return error
        except (Exception, TooSlow) as fault:
            return fault
        is_large = _peak_kilobytes() > max(peak, MAX_KILOBYTES)
        return MemoryError(f"{_peak_kilobytes() >> 10} MB") if is_large else None


def _kind_of(fault: BaseException) -> str:
    frames = traceback.extract_tb(fault.__traceback__)
    ours = [frame for frame in frames if f"dvipdf{os.sep}" in frame.filename]
    place = f"{Path(ours[-1].filename).stem} {ours[-1].name}" if ours else re.sub(r"\d", "", str(fault))
    return re.sub(r"\W+", "-", f"{type(fault).__name__} {place}")[:70]


def replay(target: Target, folder: Path, part: str) -> int:
    trials = Trials(target, folder)
    inputs = [path for path in sorted((folder / part).glob("*")) if path.suffix != ".txt"]
    for path in inputs:
        trials.run(path.read_bytes())
    print(f"  {len(inputs)} inputs, {len(trials.kinds)} kinds of finding", flush=True)
    return int(bool(trials.kinds))


def fuzz_blind(target: Target, folder: Path, seeds: list[bytes], seconds: int) -> int:
    from fuzzing.mutation import mutate_bytes, mutate_tokens, vocabulary_of
    from fuzzing.seeds import SEPARATOR

    trials, vocabulary, chance = Trials(target, folder), vocabulary_of(seeds), random.Random()
    count = _INPUTS_A_DOCUMENT if target.takes_specials else 1
    runs, end = 0, time.monotonic() + seconds
    while seeds and time.monotonic() < end:
        inputs = [
            mutate_tokens(seed, vocabulary, chance)
            if target.is_text and chance.random() < 0.9
            else mutate_bytes(seed, chance)
            for seed in chance.choices(seeds, k=count)
        ]
        trials.run((SEPARATOR * 2).join(inputs))
        runs += count
    used = f"{time.process_time():.0f} s of processor time"
    print(f"  {runs} inputs in {used}, {len(trials.kinds)} kinds of finding", flush=True)
    return int(bool(trials.kinds))


def fuzz(target: Target, folder: Path, seeds: list[bytes], seconds: int) -> int:
    import atheris
    from fuzzing.mutation import mutate_tokens, vocabulary_of
    from fuzzing.seeds import LARGEST

    corpus = folder / "corpus"
    corpus.mkdir(parents=True, exist_ok=True)
    for seed in random.sample(seeds, min(len(seeds), _MOST_SEEDS)):
        (corpus / hashlib.sha1(seed).hexdigest()).write_bytes(seed)
    vocabulary = vocabulary_of(seeds)

    def mutate(data: bytes, room: int, seed: int) -> bytes:
        chance = random.Random(seed)
        if target.is_text and chance.random() < 0.8:
            return mutate_tokens(data, vocabulary, chance)[:room]
        return bytes(atheris.Mutate(data, room))

    # libFuzzer talks much. Its log ends with the number of runs.
    os.dup2(os.open(folder / "log.txt", os.O_WRONLY | os.O_CREAT | os.O_TRUNC), sys.stderr.fileno())
    largest = min(max(map(len, seeds), default=0) + 1000, LARGEST)
    flags = [f"-max_total_time={seconds}", f"-max_len={largest}", "-rss_limit_mb=0", "-len_control=0"]
    flags.append(f"-artifact_prefix={folder}/findings/")
    atheris.Setup([sys.argv[0], str(corpus), *flags], Trials(target, folder).run, custom_mutator=mutate)
    atheris.Fuzz()
    return 0


def instrument() -> None:
    """Import all of dvipdf now, so that no input is charged for it and every target inherits it."""
    import atheris

    with atheris.instrument_imports(include=["dvipdf"], enable_loader_override=False):
        import dvipdf

        for module in pkgutil.walk_packages(dvipdf.__path__, "dvipdf."):
            if not module.name.startswith(("dvipdf.cli", "dvipdf.foundry", "dvipdf.job.batch")):
                importlib.import_module(module.name)


def in_own_process(work: Callable[..., int], *arguments: object) -> int:
    """libFuzzer ends its process, and so does a crash in compiled code."""
    child = os.fork()
    if child == 0:
        os._exit(work(*arguments))
    return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("targets", nargs="*", help="all by default")
    parser.add_argument("--seconds", type=int, default=120, help="for each target")
    parser.add_argument("--seeds", type=Path, action="append", default=[], help="a folder of real files")
    parser.add_argument("--work", type=Path, default=Path(tempfile.gettempdir(), "dvipdf-fuzz"))
    parser.add_argument("--replay", choices=["corpus", "findings"], help="run these again; needs no atheris")
    parser.add_argument("--blind", action="store_true", help="no atheris: no coverage, but many more inputs")
    options = parser.parse_args()
    work = options.work.resolve()
    os.environ["DVIPDF_CACHE"] = str(work / "cache")
    sys.path.append(str(ROOT))  # last, so that PYTHONPATH can name a compiled copy of dvipdf
    if not (options.replay or options.blind):
        instrument()
    from fuzzing.seeds import Seeds
    from fuzzing.targets import TARGETS

    if unknown := set(options.targets) - set(TARGETS):
        parser.error(f"no target {min(unknown)}; there are {', '.join(TARGETS)}")
    found = Seeds([ROOT / "samples", ROOT / "maps", *options.seeds])
    failed = False
    for name in options.targets or TARGETS:
        print(name, flush=True)
        target, folder = TARGETS[name], work / name
        if options.replay:
            status = in_own_process(replay, target, folder, options.replay)
        elif options.blind:
            status = in_own_process(fuzz_blind, target, folder, list(target.seeds(found)), options.seconds)
        else:
            status = in_own_process(fuzz, target, folder, list(target.seeds(found)), options.seconds)
            print(" ", (folder / "log.txt").read_text(errors="replace").splitlines()[-1], flush=True)
            status = status or any((folder / "findings").iterdir())
        failed = failed or bool(status)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
