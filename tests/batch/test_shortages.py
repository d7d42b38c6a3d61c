"""A full disk, too little memory, and a request to stop."""

import os
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest

from tests.batch.books import workbook
from tests.support import cli

pytestmark = pytest.mark.usefixtures("folder")
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's limits and signals")


def process(*arguments, before="", **options):
    Path("in.csv").write_text("h,L,k\n" + "1,2,3\n" * 20_000)
    Path("temporary").mkdir()
    code = f"import os, resource, signal\nfrom heatsheet.cli import main\n{before}\nmain()"
    environment = {**os.environ, "TMPDIR": str(Path("temporary").resolve())}
    done = subprocess.run(
        [sys.executable, "-c", code, *arguments], stderr=subprocess.PIPE, text=True, env=environment, **options
    )
    assert sorted(path.name for path in Path().rglob("*")) == ["in.csv", "temporary"] and "Traceback" not in done.stderr
    return done


@on_linux
@pytest.mark.parametrize("output", ["out.csv", "out.xlsx"])
def test_a_full_disk(output):
    done = process(
        "table", "in.csv", "BIOT", "-o", output, before="resource.setrlimit(resource.RLIMIT_FSIZE, (9999,) * 2)"
    )
    assert done.returncode == 2 and "File too large" in done.stderr


@on_linux
def test_a_full_disk_behind_standard_output():
    with Path("/dev/full").open("w") as full:
        done = process("table", "in.csv", "BIOT", stdout=full)
    assert done.returncode == 2 and "No space left" in done.stderr


@on_linux
@pytest.mark.parametrize(("output", "moment"), [("out.csv", "os.fsync"), ("out.xlsx", "xlsxwriter.Workbook.close")])
def test_sigterm_leaves_no_temporary_file(output, moment):
    stop = f"import xlsxwriter\n{moment} = lambda *given: signal.raise_signal(signal.SIGTERM)"
    assert process("table", "in.csv", "BIOT", "-o", output, before=stop).returncode == 143


def test_too_little_memory_is_not_called_damage(monkeypatch):
    def exhausted(*given, **named):
        raise MemoryError

    workbook({"A1": "h", "A2": 1})
    monkeypatch.setattr(openpyxl, "load_workbook", exhausted)
    monkeypatch.setattr("heatsheet.batch.workbook.recalculate", exhausted)
    for command in (["table", "in.xlsx", "BIOT"], ["calc", "in.xlsx", "-o", "out.xlsx"]):
        done = cli(*command)
        assert done.exit_code == 2 and "not enough memory" in done.stderr and "damaged" not in done.stderr
