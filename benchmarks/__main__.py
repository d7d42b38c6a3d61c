"""Measures heatsheet and its peers in one run: python -m benchmarks [SECTION ...]"""

import importlib
import os
import platform
import sys
import warnings
from importlib import metadata

from heatsheet import HeatWarning

SECTIONS = "waits releases solver compiled cells batch plant layers equipment tools sections libreoffice".split()  # noqa: SIM905

# An installed package has its bytecode, as the peers do.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)

warnings.simplefilter("ignore", HeatWarning)

chosen = sys.argv[1:] or SECTIONS
if unknown := set(chosen) - set(SECTIONS):
    raise SystemExit(f"There is no section {min(unknown)}. The sections are {', '.join(SECTIONS)}.")
versions = ", ".join(f"{name} {metadata.version(name)}" for name in ("numpy", "scipy", "pandas"))
print(f"Python {platform.python_version()} on {platform.machine()}; {versions}")
for section in chosen:
    print(f"\n{section}\n\n| Work | Ours | Against | Ratio | Target | Error |\n|---|---|---|---|---|---|")
    for figure in importlib.import_module(f"benchmarks.{section}").figures():
        print(figure, flush=True)
