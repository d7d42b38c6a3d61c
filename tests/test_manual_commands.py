"""Every shell command in the manual, run by a shell as it is printed, in its page's order.

The README's first command installs the package in a clean clone. Each page then has an empty folder of its own, and
only that installation. A command that installs or tests from the clone is run there.
"""

import csv
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.hosts.libreoffice.calc import Profile, uno_python
from tests.support import ROOT, refusals_in, values
from tools.release.artefacts import copy_tracked

pytestmark = pytest.mark.skipif(
    not (os.name == "posix" and shutil.which("git") and (ROOT / ".git").exists()), reason="needs sh and a git clone"
)

DOCS = ROOT / "docs"
README = ROOT / "README.md"
WALKED = [README, DOCS / "tutorial.md", DOCS / "inicio.md", *sorted(DOCS.glob("guides/*.md"))]
"""Pages that are followed from top to bottom. A command in their running text counts too."""
FOR_MAINTAINERS = {"architecture.md", "extending.md", "performance.md", "releasing.md"}
LOOKED_UP = [page for page in sorted(DOCS.glob("*.md")) if page not in WALKED and page.name not in FOR_MAINTAINERS]
PROGRAM = re.compile(r"(heatsheet|python3?|py|pip|mkdocs|\S*[\\/]\S+) ")
PLANT_REFUSALS = 3


def commands(page):
    found = []
    for kind, block, inline in re.findall(r"(?ms)^```(\w*)\n(.*?)^```|`([^`]+)`", page.read_text(encoding="utf-8")):
        if kind == "sh":
            found += block.splitlines()
        elif page in WALKED and PROGRAM.match(inline):
            found.append(inline.replace("\n", " "))
    return found


def needs_the_clone(command):
    return "pip install" in command


def formulas(page):
    """Those that need no cells, each with the first word of what should appear."""
    pairs = re.findall(r"(?m)^(=.*)  →  (\S+)", page.read_text(encoding="utf-8"))
    return [pair for pair in pairs if not re.search(r"\b[A-Z]\d\b", pair[0])]


class Shell:
    def __init__(self, clone, profile):
        self.clone = clone
        # pip keeps the real home, for its settings and its cache.
        self.for_pip = {name: value for name, value in os.environ.items() if not name.startswith(("PYTEST", "PYTHONP"))}
        self.activated = self.for_pip | profile.environment | {"PYTHONPATH": ""}
        # Compiling every module of every package is slow. Only those in use are compiled, and each only once.
        for environment in (self.for_pip, self.activated):
            environment.update(PIP_COMPILE="false", PYTHONDONTWRITEBYTECODE="")
        self.activated["PATH"] = f"{clone / '.venv/bin'}{os.pathsep}{os.defpath}"

    def run(self, command, typed="", **settings):
        folder, environment = (self.clone, self.for_pip) if needs_the_clone(command) else (None, self.activated)
        options = {"cwd": folder, "env": environment | settings, "capture_output": True, "encoding": "utf-8"}
        done = subprocess.run(["sh", "-c", command], input=typed, **options)
        assert "Traceback" not in done.stderr, f"{command}\n{done.stderr}"
        return done

    def succeeds(self, command, **settings):
        done = self.run(command, **settings)
        assert done.returncode == 0, f"{command}\n{done.stdout}{done.stderr}"
        return done.stdout


@pytest.fixture(scope="module")
def shell(tmp_path_factory):
    """After the README's first command."""
    copy_tracked(ROOT, clone := tmp_path_factory.mktemp("clone"))
    profile = Profile()
    try:
        shell = Shell(clone, profile)
        shell.for_pip["PATH"] = f"{Path(sys.executable).resolve().parent}{os.pathsep}{os.environ['PATH']}"
        shell.succeeds(commands(README)[0])
        yield shell
    finally:
        profile.remove()
        shutil.rmtree(clone, ignore_errors=True)


def test_the_readmes_first_command_recalculates_the_template(shell, folder):
    assert values(shell.clone / "recalculated.xlsx", "Self-test")[2][1].startswith("PASS")
    assert shell.succeeds("python -c 'import heatsheet; print(heatsheet.__file__)'").startswith(f"{shell.clone}/.venv/")


def follow(shell, page, command):
    """Most must end with exit code 0. The page says so where one does not."""
    if command.startswith("heatsheet install excel"):
        # test_under_wine.py runs it on Windows.
        done = shell.run(command)
        assert done.returncode == 2 and "Excel for Windows" in done.stderr
    elif command.startswith("heatsheet report plant.xlsx"):
        assert shell.run(command).returncode == 1
        assert refusals_in("note.html")[0] == PLANT_REFUSALS
    elif re.match(r"heatsheet eval -( |$)", command):
        type_each_formula(shell, page, command)
    else:
        shell.succeeds(command)
    if output := re.search(r" -o (\S+)", command):
        assert Path(output[1]).exists(), command


def type_each_formula(shell, page, command):
    typed, expected = zip(*formulas(page), strict=True)
    done = shell.run(command, "".join(f'{formula}\n="next"\n' for formula in typed))
    # The tutorial makes one mistake on purpose.
    assert done.returncode == 1 and len(done.stderr.splitlines()) == 1, done.stderr
    for printed, wanted in zip(done.stdout.split("next\n")[:-1], expected, strict=True):
        first = printed.split()[0]
        if wanted[0].isdigit():
            assert float(first) == pytest.approx(float(wanted.replace(",", ".")), rel=2e-4)
        else:
            assert first == wanted


@pytest.mark.parametrize("page", [page for page in WALKED + LOOKED_UP if commands(page)], ids=lambda page: page.stem)
def test_a_pages_commands_work_in_an_empty_folder(page, shell, folder):
    lacking = []
    for command in commands(page):
        if "install libreoffice" in command and not uno_python():
            lacking.append(command)
        elif not needs_the_clone(command):
            follow(shell, page, command)
    if lacking:
        pytest.skip(f"needs LibreOffice for {lacking}; the page's other commands work")


def test_the_guides_table_is_its_sample(shell, folder):
    shell.succeeds("heatsheet sample lines.csv")
    page = (DOCS / "guides/batch.md").read_text(encoding="utf-8")
    rows = [f"| {' | '.join(row)} |" for row in csv.reader(Path("lines.csv").read_text().splitlines())]
    assert rows == re.findall(r"(?m)^\| .*", page)


def test_the_other_commands_for_the_clone_work(shell):
    """Last, since they change the installation. The tests that the README's command starts are cut down to a file."""
    first, *others = [each for page in WALKED + LOOKED_UP for each in commands(page) if needs_the_clone(each)]
    printed = [shell.succeeds(each, PYTEST_ADDOPTS="tests/test_files.py") for each in others]
    assert any(re.search(r"\d+ passed", each) for each in printed)
