"""A Windows of its own for a module of tests, under Wine."""

import os
import shutil
import subprocess

import pytest

from tests.support import ROOT

WINDOWS_PYTHON = os.environ.get("HEATSHEET_WINDOWS_PYTHON")
FOLDER = "Área de João"
needs_wine = pytest.mark.skipif(
    not (WINDOWS_PYTHON and shutil.which("wine")),
    reason="needs Wine, and HEATSHEET_WINDOWS_PYTHON set to a folder made by .ci/windows_python.py",
)
needs_nsis = pytest.mark.skipif(not shutil.which("makensis"), reason="needs NSIS")


class Wine:
    def __init__(self, prefix, with_python=True):
        self.drive = prefix / "drive_c"
        overrides = {"WINEDLLOVERRIDES": "mscoree,mshtml=;winedbg.exe=d", "WINEDEBUG": "-all"}
        self.environment = {**os.environ, **overrides, "WINEPREFIX": str(prefix), "LC_ALL": "C.UTF-8"}
        # Wine's own services start here and stay, so that they never hold a later command's pipe open.
        for command in (["wineserver", "-p600"], ["wine", "winecfg", "-v", "win10"]):
            subprocess.run(
                command, env=self.environment, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True
            )
        if with_python:
            shutil.copytree(WINDOWS_PYTHON, self.drive / FOLDER)
            shutil.copytree(ROOT / "udfs/heatsheet", self.drive / FOLDER / "Lib/site-packages/heatsheet")
            shutil.copy(ROOT / "udfs/heatsheet_command.py", self.drive / FOLDER / "Lib/site-packages")

    def run(self, *command, cwd=None, **settings):
        done = subprocess.run(
            command, env=self.environment | settings, cwd=cwd, input=b"", capture_output=True, timeout=600
        )
        return done.returncode, (done.stdout + done.stderr).decode("utf-8", "replace")

    def python(self, *arguments, **options):
        return self.run("wine", f"C:\\{FOLDER}\\python.exe", *arguments, **options)

    def remove(self):
        self.run("wineserver", "-k")
        shutil.rmtree(self.drive, ignore_errors=True)
