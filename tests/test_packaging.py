"""Installed outside the checkout, the package builds and recalculates the template."""

import os
import shutil
import subprocess
import sys

import pytest

from tests.support import ROOT, values


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    copy = tmp_path_factory.mktemp("source")
    shutil.copytree(ROOT / "udfs", copy / "udfs", ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", "LICENSE", ".gitignore"):
        shutil.copy(ROOT / name, copy)
    return copy


def from_wheel(source, folder):
    run(sys.executable, "-m", "build", "--no-isolation", "--outdir", folder, source)
    (wheel,) = folder.glob("*-py3-none-any.whl")
    return wheel


def from_git(source, folder):
    if not shutil.which("git"):
        pytest.skip("git is not installed")
    clone = shutil.copytree(source, folder / "repository")
    for step in (
        ["init"],
        ["add", "."],
        ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "commit", "-m", "Copy"],
    ):
        run("git", *step, cwd=clone)
    return f"git+{clone.as_uri()}"


@pytest.mark.parametrize("route", [from_wheel, from_git])
def test_an_installed_copy_works(route, source, folder):
    site = folder / "site"
    run(
        sys.executable,
        "-m",
        "pip",
        "install",
        "--no-deps",
        "--no-build-isolation",
        "--target",
        site,
        route(source, folder),
    )
    options = {"env": {**os.environ, "PYTHONPATH": str(site)}}
    assert run(sys.executable, "-c", "import heatsheet; print(heatsheet.__file__)", **options).startswith(str(site))
    assert (site / "heatsheet/py.typed").exists() and (site / "heatsheet/__init__.pyi").exists()
    program = next(site.glob("*/heatsheet.exe"), site / "bin/heatsheet")
    for command in ("template tables -o t.xlsm", "calc t.xlsm -o out.xlsm", "addin libreoffice -o h.oxt"):
        run(program, *command.split(), **options)
    assert values("out.xlsm", "Self-test")[2][1].startswith("PASS")
