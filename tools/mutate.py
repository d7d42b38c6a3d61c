"""How many small faults in the solver the tests catch: python -m tools.mutate [--count 200] [--seed 0] [PATH ...]

It needs the `mutate` extra, and a system that can fork. The faults are cosmic-ray's, planted one at a time in a copy of
the source. Each meets the tests that run its line, the quickest first. Those that survive are printed.
"""

import argparse
import ast
import compileall
import difflib
import importlib.util
import os
import pickle
import random
import shutil
import signal
import sys
import tempfile
import traceback
from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

import coverage
import parso
import pytest
from cosmic_ray.ast import ast_nodes
from cosmic_ray.mutating import mutate_code
from cosmic_ray.plugins import get_operator

ROOT = Path(__file__).parents[1]
SOLVER = ROOT / "udfs/heatsheet/solver"
_CRASHED = 255
_DIFF_HEADER = 3
_TESTS = ["tests/solver", "tests/cells", "tests/catalog"]
_OPTIONS = ["-q", "-p", "no:cacheprovider", "-p", "no:xdist"]
_SWAPS = {
    "ReplaceBinaryOperator": "Add_Sub Sub_Add Mul_Div Div_Mul Pow_Mul",
    "ReplaceComparisonOperator": "Lt_Gt LtE_GtE Gt_Lt GtE_LtE Eq_NotEq NotEq_Eq",
    "ReplaceUnaryOperator": "Delete_USub Delete_Invert Delete_Not",
}
_OPERATORS = [
    *(f"{family}_{swap}" for family, swaps in _SWAPS.items() for swap in swaps.split()),
    *("NumberReplacer", "ReplaceAndWithOr", "ReplaceOrWithAnd", "ReplaceTrueWithFalse", "ReplaceFalseWithTrue"),
]
"""Slips that a person could make. The others, such as << for +, only crash, and would flatter the tests."""
_SLOW_IMPORTS = ["CoolProp", "scipy.integrate", "scipy.optimize", "scipy.sparse.linalg", "ht", "mpmath"]
_PATIENCE = 3
_START_SECONDS = 20
"""A fault that makes its tests take so many times as long, and so much more, has been caught in a loop."""


class Mutant(NamedTuple):
    path: Path
    line: int
    operator: str
    occurrence: int


class Recorder:
    """A pytest plugin that notes the lines and the seconds of each test."""

    def __init__(self, lines: coverage.Coverage) -> None:
        self.seconds: Counter[str] = Counter()
        self._lines = lines

    def pytest_runtest_setup(self, item: pytest.Item) -> None:
        importlib.import_module("heatsheet.catalog.memory").forget()
        self._lines.switch_context(item.nodeid)

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        if report.failed:
            pytest.exit(f"{report.nodeid} fails with no fault planted.")
        self.seconds[report.nodeid] += report.duration


def mutants_of(path: Path) -> Iterator[Mutant]:
    nodes = list(ast_nodes(parso.parse(path.read_text())))
    for name in _OPERATORS:
        operator = get_operator(f"core/{name}")()
        lines = (start[0] for node in nodes for start, _ in operator.mutation_positions(node))
        yield from (Mutant(path, line, name, occurrence) for occurrence, line in enumerate(lines))


def start(work: Callable[[], int]) -> int:
    """In a forked process, whose exit code is the work's. It must never return into its parent's code."""
    process = os.fork()
    if not process:
        code = _CRASHED
        try:
            code = work()
            sys.stdout.flush()
        except Exception:
            traceback.print_exc()
        finally:
            os._exit(code)
    return process


def exit_code(process: int) -> int:
    return os.waitstatus_to_exitcode(os.waitpid(process, 0)[1])


def record(folder: Path, tests: list[str]) -> int:
    """Runs these tests once, and leaves in the folder the tests that reach each line and the seconds of each."""
    lines = coverage.Coverage(None, source=[str(SOLVER)])
    recorder = Recorder(lines)
    lines.start()
    code = pytest.main([*_OPTIONS, *tests], [recorder])
    lines.stop()
    data = lines.get_data()
    reached = {Path(file): data.contexts_by_lineno(file) for file in data.measured_files()}
    (folder / f"{os.getpid()}.record").write_bytes(pickle.dumps((reached, recorder.seconds)))
    return code


class Records:
    """Those of every job, together."""

    def __init__(self, folder: Path) -> None:
        parts = [pickle.loads(each.read_bytes()) for each in folder.glob("*.record")]
        self._reached = [reached for reached, _ in parts]
        self._seconds = sum((seconds for _, seconds in parts), Counter())

    def tests_of(self, mutant: Mutant, most_seconds: float) -> tuple[list[str], float]:
        """The quickest of those that run its statement, and their time. A constant meets any test of its file."""
        statements = (each for each in ast.walk(ast.parse(mutant.path.read_text())) if isinstance(each, ast.stmt))
        around = [each for each in statements if each.lineno <= mutant.line <= each.end_lineno]
        is_constant = not any(isinstance(each, ast.FunctionDef) for each in around[:-1])
        found = {
            test
            for reached in self._reached
            for line, tests in reached.get(mutant.path, {}).items()
            if is_constant or around[-1].lineno <= line <= mutant.line
            for test in tests
            if test
        }
        tests = sorted(found or (self._seconds if is_constant else []), key=self._seconds.get)
        totals = list(accumulate(map(self._seconds.get, tests)))
        count = bisect_right(totals, most_seconds) or 1
        return tests[:count], max(totals[:count], default=0.0)


def try_tests(tests: list[str], seconds: float) -> int:
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    os.dup2(1, 2)
    signal.setitimer(signal.ITIMER_PROF, _START_SECONDS + _PATIENCE * seconds)
    return pytest.main([*_OPTIONS, "-x", *tests])


def count_survivors(sample: list[Mutant], records: Records, folder: Path, most_seconds: float) -> int:
    """Plants each fault in a copy of the source, which is imported in place of the real one."""
    source = Path(shutil.copytree(ROOT / "udfs", folder / str(os.getpid())))
    compileall.compile_dir(source, quiet=1)
    sys.path.insert(0, str(source))
    survivors = 0
    for mutant in sample:
        name = mutant.path.relative_to(ROOT / "udfs")
        original = mutant.path.read_text()
        mutated = mutate_code(original, get_operator(f"core/{mutant.operator}")(), mutant.occurrence)
        Path(importlib.util.cache_from_source(str(source / name))).unlink(missing_ok=True)
        (source / name).write_text(mutated)
        tests, seconds = records.tests_of(mutant, most_seconds)
        if not tests or exit_code(start(partial(try_tests, tests, seconds))) == 0:
            survivors += 1
            changes = list(difflib.unified_diff(original.splitlines(), mutated.splitlines(), n=0))[_DIFF_HEADER:]
            print("\n".join([f"{name}:{mutant.line}", *changes]), flush=True)
        (source / name).write_text(original)
    return survivors


def files_in(paths: list[Path], pattern: str) -> list[Path]:
    return [file for path in paths for file in (sorted(path.rglob(pattern)) if path.is_dir() else [path])]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="*", default=["."], help="files or folders under solver/")
    parser.add_argument("--count", type=int, default=200, help="faults, drawn at random from all there could be")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--seconds", type=float, default=30, help="of tests that each fault meets, at most")
    parser.add_argument("--tests", nargs="+", default=_TESTS, help="fewer make the first run quicker")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    options = parser.parse_args()
    # A compiled fault must not outlive its source.
    sys.dont_write_bytecode = True
    sys.path.insert(0, str(ROOT / "udfs"))
    os.chdir(ROOT)
    for name in _SLOW_IMPORTS:
        importlib.import_module(name)
    tests = files_in([Path(each) for each in options.tests], "test_*.py")
    every = [each for file in files_in([SOLVER / each for each in options.paths], "*.py") for each in mutants_of(file)]
    sample = random.Random(options.seed).sample(every, min(options.count, len(every)))
    jobs = range(options.jobs)
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        # Given no file, pytest would run them all.
        shares = filter(None, (list(map(str, tests[job :: len(jobs)])) for job in jobs))
        recording = [start(partial(record, folder, share)) for share in shares]
        if any(list(map(exit_code, recording))):
            raise SystemExit("The tests must pass first.")
        work = partial(count_survivors, records=Records(folder), folder=folder, most_seconds=options.seconds)
        counts = list(map(exit_code, [start(partial(work, sample[job :: len(jobs)])) for job in jobs]))
    if not all(0 <= each < _CRASHED for each in counts):
        raise SystemExit("A job failed.")
    print(f"{len(sample) - sum(counts)} of {len(sample)} faults were caught, from {len(every)} that could be planted.")


if __name__ == "__main__":
    main()
