"""How many small faults in the solver the tests catch: python -m tools.mutate [--count 200] [--seed 0] [PATH ...]

It needs the `mutate` extra, and a system that can fork. The faults are cosmic-ray's, planted one at a time in a copy of
the source. Each meets the tests that run its line, the quickest first. Those that survive are printed.
"""

import argparse
import ast
import contextlib
import importlib
import json
import os
import random
import shutil
import signal
import sys
import tempfile
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator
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


@contextlib.contextmanager
def child() -> Iterator[None]:
    """For the body of a forked process, which must never return into its parent's code."""
    try:
        yield
    finally:
        os._exit(1)


def record(source: Path, folder: Path, tests: list[str]) -> None:
    """Runs the tests once, and leaves what each covers and takes in the folder."""
    if not os.fork():
        with child():
            lines = coverage.Coverage(str(folder / "lines"), source=[str(source / "heatsheet/solver")])
            recorder = Recorder(lines)
            lines.start()
            code = pytest.main([*_OPTIONS, *tests], [recorder])
            lines.stop()
            lines.save()
            (folder / "seconds.json").write_text(json.dumps(recorder.seconds))
            os._exit(code)
    if os.wait()[1]:
        raise SystemExit("The tests must pass first.")


def tests_of(mutant: Mutant, contexts: dict[int, list[str]]) -> set[str]:
    """Those that run its statement; or, for a constant, any line of its file."""
    statements = (each for each in ast.walk(ast.parse(mutant.path.read_text())) if isinstance(each, ast.stmt))
    around = [each for each in statements if each.lineno <= mutant.line <= each.end_lineno]
    found = {test for line in range(around[-1].lineno, mutant.line + 1) for test in contexts.get(line, [])}
    is_at_import = not any(isinstance(each, ast.FunctionDef) for each in around[:-1])
    return ({test for tests in contexts.values() for test in tests} if is_at_import else found) - {""}


def is_caught(tests: list[str], seconds: float) -> bool:
    if not os.fork():
        with child():
            os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
            os.dup2(1, 2)
            signal.setitimer(signal.ITIMER_PROF, _START_SECONDS + _PATIENCE * seconds)
            os._exit(pytest.main([*_OPTIONS, "-x", *tests]))
    return bool(os.wait()[1])


def survives(mutant: Mutant, tests: list[str], seconds: float) -> bool:
    original = mutant.path.read_text()
    mutated = mutate_code(original, get_operator(f"core/{mutant.operator}")(), mutant.occurrence)
    mutant.path.write_text(mutated)
    try:
        if tests and is_caught(tests, seconds):
            return False
    finally:
        mutant.path.write_text(original)
    before, after = (text.splitlines()[mutant.line - 1].strip() for text in (original, mutated))
    print(f"{str(mutant.path).partition('heatsheet/')[2]}:{mutant.line}\n  - {before}\n  + {after}", flush=True)
    return True


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="*", default=["."], help="files or folders under solver/")
    parser.add_argument("--count", type=int, default=200, help="faults, drawn at random from all there could be")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--seconds", type=float, default=30, help="of tests that each fault meets, at most")
    parser.add_argument("--tests", nargs="+", default=_TESTS, help="fewer make the first run quicker")
    options = parser.parse_args()
    # An edit within a second of the last, and of the same length, would be taken for the compiled one.
    sys.dont_write_bytecode = True
    for name in _SLOW_IMPORTS:
        importlib.import_module(name)
    os.chdir(ROOT)
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary).resolve()
        source = Path(shutil.copytree(ROOT / "udfs", folder / "udfs", ignore=shutil.ignore_patterns("__pycache__")))
        sys.path.insert(0, str(source))
        record(source, folder, options.tests)
        seconds = json.loads((folder / "seconds.json").read_text())
        lines = coverage.CoverageData(str(folder / "lines"))
        lines.read()
        chosen = [source / "heatsheet/solver" / each for each in options.paths]
        files = [file for path in chosen for file in (sorted(path.rglob("*.py")) if path.is_dir() else [path])]
        every = [mutant for file in files for mutant in mutants_of(file)]
        sample = random.Random(options.seed).sample(every, min(options.count, len(every)))
        survivors = 0
        for mutant in sample:
            tests = sorted(tests_of(mutant, lines.contexts_by_lineno(str(mutant.path))), key=seconds.get)
            totals = list(accumulate(map(seconds.get, tests)))
            count = bisect_right(totals, options.seconds) or 1
            survivors += survives(mutant, tests[:count], max(totals[:count], default=0))
    print(f"{len(sample) - survivors} of {len(sample)} faults were caught, from {len(every)} that could be planted.")


if __name__ == "__main__":
    main()
