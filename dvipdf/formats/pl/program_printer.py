"""Print the lig/kern program of a TFM file, repairing what is damaged."""

from itertools import groupby

from dvipdf.formats.pl.ligatures import Pair, find_loop, walk_program
from dvipdf.formats.pl.names import LEFT_BOUNDARY, LIGATURES, describe_code
from dvipdf.formats.pl.problems import Problems
from dvipdf.formats.pl.writer import Writer, real
from dvipdf.formats.tfm_tables import BOUNDARY_MARK, KERN, LIG_TAG, NO_TAG, STOP, LigKernStep, TfmTables
from dvipdf.hints import Final

_LIGATURE_NAMES: Final = {operation: name for name, operation in LIGATURES.items()}


class ProgramPrinter:
    """A printer of the LIGTABLE, and of the comments that repeat each character's part of it."""

    def __init__(self, tables: TfmTables, out: Writer, problems: Problems) -> None:
        self._tables = tables
        self._steps = tables.steps
        self._out = out
        self._problems = problems
        self._boundary_char: int | None = None
        self._starts: dict[int, int] = {}
        self._reachable: set[int] = set()
        self._pointers: set[int] = set()  # steps that only lead to a program, and are not printed
        self._texts: dict[int, str] = {}

    def print_table(self) -> bool:
        """Print the LIGTABLE. Return False if the ligatures loop, which cannot be repaired."""
        self._find_boundary()
        self._find_labels()
        if not self._steps:
            return True
        self._mark_reachable()
        labels: dict[int, list[int]] = {}
        for code, start in self._starts.items():
            labels.setdefault(start, []).append(code)
        printed = [i for i in range(len(self._steps)) if i in self._reachable or i not in self._pointers]
        with self._out.group("LIGTABLE"):
            for is_used, run in groupby(printed, self._reachable.__contains__):
                if is_used:
                    for index in run:
                        self._print_used_step(index, labels.get(index, []))
                else:
                    with self._out.group("COMMENT THIS PART OF THE PROGRAM IS NEVER USED!"):
                        for index in run:
                            self._print_step(index)
        return self._check_loops()

    def print_comment(self, code: int) -> None:
        with self._out.group("COMMENT"):
            for index in walk_program(self._steps, self._starts[code]):
                self._print_step(index)

    def _find_boundary(self) -> None:
        steps = self._steps
        if steps and steps[0].skip == BOUNDARY_MARK:
            self._boundary_char = steps[0].next_char
            self._out.put("BOUNDARYCHAR", self._out.code(self._boundary_char))
            self._pointers.add(0)
        if steps and steps[-1].skip == BOUNDARY_MARK:
            self._add_label(LEFT_BOUNDARY, steps[-1].address)
            self._pointers.add(len(steps) - 1)
            self._reachable.discard(len(steps) - 1)

    def _find_labels(self) -> None:
        characters = self._tables.characters
        for index, info in enumerate(characters):
            if info.tag != LIG_TAG:
                continue
            start = info.remainder
            if start < len(self._steps) and self._steps[start].skip > STOP:
                start = self._steps[start].address
                if start < len(self._steps):
                    self._pointers.add(info.remainder)
            if not self._add_label(self._tables.first_code + index, start):
                characters[index] = info._replace(tag=NO_TAG)

    def _add_label(self, code: int, start: int) -> bool:
        if start >= len(self._steps):
            self._problems.error(f"the LABEL {describe_code(code)} lies past the last step, and is left out")
            return False
        self._starts[code] = start
        self._reachable.add(start)
        return True

    def _mark_reachable(self) -> None:
        for index, step in enumerate(self._steps):
            if index in self._reachable and step.skip < STOP:
                if index + step.skip + 1 < len(self._steps):
                    self._reachable.add(index + step.skip + 1)
                else:
                    self._problems.error(f"lig/kern step {index} skips past the last step, and stops instead")
                    self._steps[index] = step._replace(skip=STOP)

    def _print_used_step(self, index: int, labels: list[int]) -> None:
        for code in labels:
            self._out.put("LABEL", "BOUNDARYCHAR" if code == LEFT_BOUNDARY else self._out.code(code))
        self._print_step(index)
        skip = self._steps[index].skip
        if skip >= STOP:
            self._out.put("STOP")
        elif skip:
            self._out.put(f"SKIP D {len(self._reachable.intersection(range(index + 1, index + 1 + skip)))}")

    def _print_step(self, index: int) -> None:
        # Each character repeats its program in a comment, so most steps are printed many times.
        if index not in self._texts:
            self._texts[index] = self._repair_and_describe(index)
        if self._texts[index]:
            self._out.line(self._texts[index])

    def _repair_and_describe(self, index: int) -> str:
        step = self._steps[index]
        if step.skip > STOP:
            if step.address >= len(self._steps):
                self._problems.error(f"lig/kern step {index} points past the last step")
            return ""
        if step.next_char != self._boundary_char:
            step = step._replace(next_char=self._existing(step.next_char, index))
        if step.is_kern:
            name, value = "KRN", real(self._kern(step, index))
        else:
            step = step._replace(remainder=self._existing(step.remainder, index))
            if step.operation not in _LIGATURE_NAMES:
                self._problems.warn(f"lig/kern step {index} is of no known kind, and becomes LIG")
                step = step._replace(operation=0)
            name, value = _LIGATURE_NAMES[step.operation], self._out.code(step.remainder)
        self._steps[index] = step
        return f"({name} {self._out.code(step.next_char)} {value})"

    def _kern(self, step: LigKernStep, index: int) -> int:
        number = step.address - 256 * KERN
        if number < len(self._tables.kerns):
            return self._tables.kerns[number]
        self._problems.error(f"the kern of step {index} is not in its table, and becomes 0")
        return 0

    def _existing(self, code: int, index: int) -> int:
        if self._tables.exists(code):
            return code
        first = self._tables.first_code % 256
        self._problems.error(
            f"lig/kern step {index} names {describe_code(code)}, which does not exist; "
            f"{describe_code(first)} is used"
        )
        return first

    def _check_loops(self) -> bool:
        rules: dict[Pair, LigKernStep] = {}
        for code, start in self._starts.items():
            for index in walk_program(self._steps, start):
                rules.setdefault((code, self._steps[index].next_char), self._steps[index])
        pair = find_loop(rules)
        if pair is not None:
            left, right = map(describe_code, pair)
            self._problems.error(f"the ligatures of {left} and {right} never end; the list stops after them")
            self._out.unfinished_line("(INFINITE LIGATURE LOOP MUST BE BROKEN!)")
        return pair is None
