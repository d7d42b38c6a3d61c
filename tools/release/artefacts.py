"""Builds each file of a release, from a copy of the files that git tracks."""

import shutil
import sys
from pathlib import Path

from tools.release.running import run

_WRITE_EXTENSION = """
import pathlib, sys
from heatsheet.hosts.libreoffice import building
pathlib.Path(sys.argv[1]).write_bytes(building.addin(building.ANY_PYTHON))
"""


def copy_tracked(root: Path, source: Path) -> None:
    for name in filter(None, run("git", "ls-files", "-z", cwd=root).split("\0")):
        # A file that is deleted, but not yet in a commit, is still listed.
        if (root / name).is_file():
            (source / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(root / name, source / name)


def wheel_and_archive(source: Path, folder: Path) -> Path:
    """Gives the wheel. `build` makes it from the source archive, which proves that one too."""
    _python(source, "-m", "build", "--no-isolation", "--outdir", folder)
    (wheel,) = folder.glob("*.whl")
    return wheel


def extension(source: Path, output: Path) -> None:
    _python(source, "-c", _WRITE_EXTENSION, output)


def manual(source: Path, output: Path) -> None:
    site = source.with_name(output.stem)
    _python(source, "-m", "mkdocs", "build", "--strict", "--site-dir", site)
    shutil.make_archive(str(output.with_suffix("")), "zip", site.parent, site.name)


def setup_program(source: Path, output: Path, interpreter: Path | None) -> str:
    """Gives the version of the Python in it."""
    chosen: list[str | Path] = ["--python", interpreter] if interpreter else []
    printed = _python(source, "-m", "tools.installer", "-o", output, *chosen)
    return printed.split()[-1]


def _python(source: Path, *arguments: str | Path) -> str:
    return run(sys.executable, "-B", *arguments, cwd=source, modules=source / "udfs")
