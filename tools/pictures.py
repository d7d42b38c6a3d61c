"""Renews the manual's pictures from LibreOffice Calc's printout: python -m tools.pictures (needs poppler too)"""

import subprocess
import tempfile
from pathlib import Path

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
        profile = f"-env:UserInstallation={Path(folder, 'profile').as_uri()}"
        _run("soffice", profile, "--headless", "--convert-to", "pdf", "--outdir", folder, ROOT / "workbook/plant.xlsx")
        printout = Path(folder, "plant.pdf")
        pages = _run("pdftotext", "-layout", printout, "-").split("\f")
        for name, (title, share) in _PICTURES.items():
            page = next(number for number, text in enumerate(pages, 1) if text.lstrip().startswith(title))
            size = ("-r", _DOTS_AN_INCH, "-H", round(11.7 * _DOTS_AN_INCH * share))
            _run("pdftoppm", "-png", "-singlefile", "-f", page, *size, printout, target / name)
