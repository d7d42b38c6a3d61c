"""Builds heatsheet-setup.exe, on Linux with NSIS: python -m tools.installer [-o dist/heatsheet-setup.exe]"""

import argparse
import re
import shutil
import subprocess
import tempfile
from importlib import metadata
from pathlib import Path

from heatsheet.catalog.language import languages
from heatsheet.files import write_bytes
from heatsheet.templates import build
from heatsheet.version import __version__
from tools.windows_python import install_packages, unpack_interpreter

ROOT = Path(__file__).parents[1]
TEMPLATES = ("plant", "course", "tables")
_LICENCE_FILE = re.compile("(?i)licen[cs]e|copying|notice")
_NEEDLESS = ("bin", "xlwings/pro", "numpy/**/tests", "scipy/**/tests", "pandas/tests", "**/*.chm")
"""xlwings' "pro" has a licence of its own, and is not used."""


def lay_out(folder: Path, embeddable: Path | None) -> None:
    python = folder / "python"
    if embeddable:
        shutil.unpack_archive(embeddable, python)
    else:
        unpack_interpreter(python)
    # With this file, Python ignores the registry and the environment, so no other Python on the PC can disturb it.
    (python / "python311._pth").write_text("python311.zip\n.\nLib\\site-packages\nimport site\n")
    install_packages(python)
    site = python / "Lib/site-packages"
    for path in [path for pattern in _NEEDLESS for path in site.glob(pattern)]:
        shutil.rmtree(path) if path.is_dir() else path.unlink(missing_ok=True)
    shutil.copytree(ROOT / "udfs/heatsheet", site / "heatsheet", ignore=shutil.ignore_patterns("__pycache__"))
    for language in languages():
        (templates := folder / "templates" / language).mkdir(parents=True)
        for name in TEMPLATES:
            shipped = ROOT / f"workbook/{name}.xlsx"
            (templates / shipped.name).write_bytes(shipped.read_bytes() if language == "en" else build(name, language))
    (folder / "heatsheet.cmd").write_bytes(b'@"%~dp0python\\python.exe" -m heatsheet %*\r\n')
    (folder / "LICENCES.txt").write_text(licences(python), encoding="utf-8-sig", newline="\r\n")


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


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("-o", "--output", type=Path, default=ROOT / "dist/heatsheet-setup.exe")
    parser.add_argument("--python", type=Path, help="python.org's embeddable zip of 3.11 for amd64")
    options = parser.parse_args()
    if not shutil.which("makensis"):
        raise SystemExit("This needs NSIS. On Debian and Ubuntu: apt-get install nsis")
    options.output.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as name:
        lay_out(payload := Path(name, "payload"), options.python)
        settings = {"VERSION": __version__, "PAYLOAD": payload, "OUTPUT": (draft := Path(name, "setup.exe"))}
        defines = (f"-D{key}={value}" for key, value in settings.items())
        subprocess.run(["makensis", "-V2", "-INPUTCHARSET", "UTF8", *defines, ROOT / "tools/installer.nsi"], check=True)
        write_bytes(options.output, draft.read_bytes())
    print(f"Wrote {options.output}")


if __name__ == "__main__":
    main()
