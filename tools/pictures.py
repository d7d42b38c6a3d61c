"""Renews the manual's pictures from LibreOffice Calc's printout: python -m tools.pictures (needs poppler too)"""

import os
import subprocess
import tempfile
from pathlib import Path

from tests.hosts.libreoffice.calc import Profile

ROOT = Path(__file__).parents[1]
# A sheet's title, and the share of its page that is shown.
_PICTURES = {
    "line": ("A steam or hot-water line", 0.76),
    "quench": ("Time to heat or quench", 0.5),
    "tank": ("A heated tank of water", 0.68),
    "exchanger": ("A shell-and-tube exchanger", 0.78),
    "wall": ("A furnace wall", 0.95),
    "bridge": ("A cross-section", 0.9),
    "network": ("A thermal network", 0.8),
    "batch": ("A thousand parts", 0.4),
}
_DOTS_AN_INCH = 80


def _run(*command: object) -> str:
    return subprocess.run(list(map(str, command)), check=True, capture_output=True, text=True).stdout


if __name__ == "__main__":
    (target := ROOT / "docs/pictures").mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        # A home of its own, with the extension: Calc recalculates the batch sheet as it opens.
        profile = Profile()
        profile.heatsheet("install", "libreoffice").check_returncode()
        os.environ.update(profile.environment)
        _run("soffice", "--headless", "--convert-to", "pdf", "--outdir", folder, ROOT / "workbook/plant.xlsx")
        profile.remove()
        printout = Path(folder, "plant.pdf")
        pages = _run("pdftotext", "-layout", printout, "-").split("\f")
        for name, (title, share) in _PICTURES.items():
            page = next(number for number, text in enumerate(pages, 1) if title in "".join(text.splitlines()[:2]))
            size = ("-r", _DOTS_AN_INCH, "-H", round(11.7 * _DOTS_AN_INCH * share))
            _run("pdftoppm", "-png", "-singlefile", "-f", page, *size, printout, target / name)
