"""Builds heatsheet-setup.exe, on Linux with NSIS: python -m tools.installer [-o dist/heatsheet-setup.exe]"""

import argparse
import re
import shutil
import subprocess
import tempfile
import zipfile
from importlib import metadata
from pathlib import Path

from heatsheet.catalog.language import languages
from heatsheet.files import ready_made, write_bytes
from heatsheet.version import __version__
from tools import conda_python, embeddable
from tools.windows_python import STEM, install_packages

ROOT = Path(__file__).parents[1]
TEMPLATES = ("plant", "course", "tables")
_LICENCE_FILE = re.compile("(?i)licen[cs]e|copying|notice")
_XLWINGS_PRO = ("xlwings/pro", "xlwings/xlwingslib.*", "xlwings-*.dist-info/**/LICENSE_PRO.txt")
"""It has a licence of its own, and is not used. Only it imports xlwingslib."""
_NEEDLESS = ("bin", *_XLWINGS_PRO, "numpy/**/tests", "scipy/**/tests", "pandas/tests", "**/*.chm")
_NO_CACHES = shutil.ignore_patterns("__pycache__")


def lay_out(folder: Path, interpreter: Path | None) -> None:
    python = folder / "python"
    if interpreter:
        shutil.unpack_archive(interpreter, python, "zip")
    else:
        conda_python.lay_out(python)
    # With this file, Python ignores the registry and the environment, so no other Python on the PC can disturb it.
    (python / f"{STEM}._pth").write_text(f"{STEM}.zip\n.\nLib\\site-packages\nimport site\n")
    install_packages(python)
    site = python / "Lib/site-packages"
    drop_needless(site)
    shutil.copytree(ROOT / "udfs/heatsheet", site / "heatsheet", ignore=_NO_CACHES)
    for language in languages():
        (templates := folder / "templates" / language).mkdir(parents=True)
        for name in TEMPLATES:
            shutil.copy(ready_made(name, language), templates / f"{name}.xlsx")
    (folder / "heatsheet.cmd").write_bytes(b'@"%~dp0python\\python.exe" -m heatsheet %*\r\n')
    (folder / "LICENCES.txt").write_text(licences(python), encoding="utf-8-sig", newline="\r\n")


def drop_needless(site: Path) -> None:
    for path in [path for pattern in _NEEDLESS for path in site.glob(pattern)]:
        shutil.rmtree(path) if path.is_dir() else path.unlink(missing_ok=True)


def licences(python: Path) -> str:
    texts = {f"heatsheet {__version__}": (ROOT / "LICENSE").read_text(), "Python": (python / "LICENSE.txt").read_text()}
    for package in sorted(metadata.distributions(path=[str(python / "Lib/site-packages")]), key=lambda each: each.name):
        files = (Path(str(each.locate())) for each in package.files or () if _LICENCE_FILE.search(each.name))
        found = [each.read_text("utf-8", "replace") for each in files if each.is_file() and each.suffix != ".py"]
        stated = package.metadata.get("License-Expression") or package.metadata.get("License")
        if not (found or stated):
            raise SystemExit(f"{package.name} states no licence, so it cannot be shipped.")
        texts[f"{package.name} {package.version}"] = "\n\n".join(found) or stated
    texts["This setup program"] = "It is made with NSIS, which is under the zlib/libpng licence."
    return "".join(f"{'=' * 78}\n{name}\n{'=' * 78}\n\n{text}\n\n" for name, text in texts.items())


def bare_python(python: Path) -> list[Path]:
    """All that setup_steps needs to run."""
    needed = [python / name for name in ("python.exe", f"{STEM}.dll", f"{STEM}.zip", "vcruntime140.dll")]
    # python.org's build has zlib inside it.
    return needed + list(python.glob("zlib.dll"))


def pack(payload: Path, output: Path) -> None:
    """Makes the setup program that installs this folder."""
    with tempfile.TemporaryDirectory() as scratch:
        archive, steps = Path(scratch, "payload.zip"), Path(scratch, "steps")
        with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as packed:
            for path in sorted(path for path in payload.rglob("*") if path.is_file()):
                packed.write(path, path.relative_to(payload))
        shutil.copytree(ROOT / "tools/setup_steps", steps / "setup_steps", ignore=_NO_CACHES)
        for path in bare_python(payload / "python"):
            shutil.copy(path, steps)
        (steps / f"{STEM}._pth").write_text(f"{STEM}.zip\n.\n")
        settings = {"VERSION": __version__, "PAYLOAD": archive, "STEPS": steps, "OUTPUT": output}
        defines = (f"-D{key}={value}" for key, value in settings.items())
        subprocess.run(["makensis", "-V2", "-INPUTCHARSET", "UTF8", *defines, ROOT / "tools/installer.nsi"], check=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("-o", "--output", type=Path, default=ROOT / "dist/heatsheet-setup.exe")
    parser.add_argument("--python", type=Path, metavar="EMBEDDABLE.zip", help=embeddable.WANTED)
    options = parser.parse_args()
    if not shutil.which("makensis"):
        raise SystemExit("This needs NSIS. On Debian and Ubuntu: apt-get install nsis")
    if options.python:
        embeddable.check(options.python)
    options.output.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        payload, draft = Path(scratch, "payload"), Path(scratch, "heatsheet-setup.exe")
        lay_out(payload, options.python)
        pack(payload, draft)
        write_bytes(options.output, draft.read_bytes())
        version = embeddable.version_of((payload / f"python/{STEM}.dll").read_bytes())
    print(f"Wrote {options.output}, with Python {version}")


if __name__ == "__main__":
    main()
