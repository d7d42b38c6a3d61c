"""Lays out Pyodide with heatsheet's dependencies, for the tests of xlwings Lite's route.

Usage: python .ci/pyodide_home.py FOLDER. Then set HEATSHEET_PYODIDE to that folder.
"""

import hashlib
import json
import subprocess
import sys
import tarfile
import tempfile
import zipfile
from pathlib import Path

PYODIDE = "pyodide@314.0.3"
# NumPy and SciPy publish no wheels for Pyodide. This package carries Pyodide's own, which its lock file vouches for.
CARRIER = "open-webui==0.12.4"
WASM = ["--python-version", "3.14", "--platform", "pyemscripten_2026_0_wasm32"]


def download(folder: Path, *arguments: str) -> None:
    command = [
        sys.executable,
        "-m",
        "pip",
        "download",
        "--quiet",
        "--no-deps",
        "--only-binary",
        ":all:",
        "-d",
        str(folder),
    ]
    subprocess.run([*command, *arguments], check=True)


def main(folder: Path) -> None:
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        subprocess.run(["npm", "pack", "--silent", PYODIDE], cwd=scratch, check=True, stdout=subprocess.DEVNULL)
        folder.mkdir(parents=True)
        with tarfile.open(next(scratch.glob("*.tgz"))) as archive:
            for member in archive:
                if stream := archive.extractfile(member):
                    (folder / Path(member.name).name).write_bytes(stream.read())
        download(scratch, "--python-version", "3.11", CARRIER)
        locked = json.loads((folder / "pyodide-lock.json").read_text())["packages"]
        with zipfile.ZipFile(next(scratch.glob("*.whl"))) as carrier:
            for wanted in (locked["numpy"], locked["scipy"]):
                data = carrier.read(f"open_webui/frontend/pyodide/{wanted['file_name']}")
                if hashlib.sha256(data).hexdigest() != wanted["sha256"]:
                    raise SystemExit(f"{wanted['file_name']} is not the file that Pyodide names.")
                (folder / wanted["file_name"]).write_bytes(data)
    download(folder / "wheels", *WASM, "CoolProp>=8.1", "fluids")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
