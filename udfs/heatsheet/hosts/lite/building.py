"""Writes main.py, which carries the package, and requirements.txt."""

import ast
import base64
import bz2
import io
import re
import tarfile
from pathlib import Path

import heatsheet
from heatsheet.catalog.language import current_language
from heatsheet.version import __version__

_CARRIED = (
    "__init__.py",
    "process.py",
    "version.py",
    "api.py",
    "foreign.py",
    "catalog",
    "cells",
    "solver",
    "locale",
    "hosts/__init__.py",
)
_OWN = ("hosts/lite/__init__.py", "hosts/lite/functions.py")
_SUFFIXES = (".py", ".toml", ".csv", ".mo")

REQUIREMENTS = """\
# xlwings Lite's own
xlwings
python-dotenv
pyodide-http
black

# heatsheet's
numpy
scipy
fluids
# Only the fluid functions need this. If it does not install, delete the line.
CoolProp>=8.1; python_version >= "3.14"
"""

_MAIN = '''\
"""heatsheet {version} for xlwings Lite: heat transfer as spreadsheet functions. MIT licence.

Try =BIOT_LAMBDA1(1) in a cell, and =HEAT_HELP() for the list.

This file was written by "heatsheet addin lite". PACKAGE is heatsheet's own Python source and data,
as a tar archive, compressed by bzip2 and spelled in base 85. It is unpacked into a temporary folder
of this Python, and each of its functions is declared here. It uses no network, and changes no cell.
"""

import base64
import io
import sys
import tarfile
import tempfile

from xlwings import arg, func


def _load(package):
    folder = tempfile.mkdtemp()
    with tarfile.open(fileobj=io.BytesIO(base64.b85decode("".join(package.split())))) as archive:
        archive.extractall(folder, filter="data")
    sys.path.insert(0, folder)
    for name in [name for name in sys.modules if name.partition(".")[0] == "heatsheet"]:
        del sys.modules[name]
    from heatsheet.hosts.lite.functions import register

    register(globals(), func, arg, "{language}")


PACKAGE = """
{package}
"""
_load(PACKAGE)
'''


def files() -> dict[str, str]:
    package = "\n".join(re.findall(".{1,4000}", base64.b85encode(_archive()).decode()))
    main = _MAIN.format(version=__version__, language=current_language(), package=package)
    return {"main.py": main, "requirements.txt": REQUIREMENTS}


def _archive() -> bytes:
    root, stream = Path(heatsheet.__file__).parent, io.BytesIO()
    paths = [
        path
        for name in _CARRIED + _OWN
        for path in (root / name, *(root / name).rglob("*"))
        if path.suffix in _SUFFIXES
    ]
    with tarfile.open(fileobj=stream, mode="w", format=tarfile.USTAR_FORMAT) as archive:
        for path in sorted(paths):
            data = _bare(path.read_bytes()) if path.suffix == ".py" else path.read_bytes()
            entry = tarfile.TarInfo(f"heatsheet/{path.relative_to(root).as_posix()}")
            entry.size = len(data)
            archive.addfile(entry, io.BytesIO(data))
    return bz2.compress(stream.getvalue())


def _bare(source: bytes) -> bytes:
    """Without comments, and without docstrings other than the declared functions', which are their help."""
    tree = ast.parse(source)
    for node in ast.walk(tree):
        declared = any("topic." in ast.unparse(each) for each in getattr(node, "decorator_list", ()))
        if isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef) and not declared:
            code = [
                each for each in node.body if not (isinstance(each, ast.Expr) and isinstance(each.value, ast.Constant))
            ]
            node.body = code or [ast.Pass()]
    return ast.unparse(tree).encode()
