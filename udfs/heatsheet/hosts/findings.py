"""What `doctor` reports, and the check of an interpreter that every host needs."""

import os
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

from heatsheet.files import UserError
from heatsheet.version import __version__

OK, NOTE, FAULT = "ok", "note", "FAULT"


class InstallationError(UserError):
    """Its sentence is in English only, as the findings are."""


class Finding(NamedTuple):
    level: str
    subject: str
    text: str
    mend: str = ""


def pip_advice(arguments: str) -> str:
    """The setup program's Python is an embedded one, which has no pip."""
    if any(Path(sys.prefix).glob("python3*._pth")):
        return "Close Excel, and run the setup program again."
    return f"Run: python -m pip install {arguments}"


def check_interpreter(subject: str, python: str, module: str, mend: str) -> Finding:
    """Start `python` as a host would, and see that it loads `module` from this version of heatsheet."""
    # That Python may hold an older heatsheet, which lets xlwings end other Excels on exit.
    probe = "import atexit; atexit.register = lambda function, *given, **named: function; "
    probe += f"import heatsheet, {module}; heatsheet.biot_lambda1(1); print(heatsheet.__version__)"
    environment = {name: value for name, value in os.environ.items() if not name.endswith("LD_LIBRARY_PATH")}
    try:
        done = subprocess.run(
            [python, "-E", "-P", "-c", probe],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=120,
            env=environment,
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        return Finding(FAULT, subject, f"{python} does not run: {error}", mend)
    if done.returncode:
        last = (done.stderr.decode(errors="replace").strip().splitlines() or ["no message"])[-1]
        return Finding(FAULT, subject, f"{python} cannot load heatsheet: {last}", mend)
    if (version := done.stdout.decode(errors="replace").strip()) != __version__:
        return Finding(FAULT, subject, f"{python} has heatsheet {version}, but this is {__version__}.", mend)
    return Finding(OK, subject, python)
