"""Drives headless LibreOffice with the extension installed, in a profile of its own."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import uuid
from pathlib import Path

DRIVER = Path(__file__).with_name("calc_driver.py")
# unopkg refuses to install for root, so root runs it as nobody.
AS_NOBODY = """#!/bin/sh
for last; do :; done
[ -f "$last" ] && chmod a+rx "$(dirname "$last")"
chown -R 65534:65534 "$HOME"
cd "$HOME" && exec setpriv --reuid=65534 --regid=65534 --clear-groups {unopkg} "$@"
"""


def uno_python():
    """A Python that can import uno, or None."""
    soffice = shutil.which("soffice")
    for python in ("/usr/bin/python3", soffice and Path(soffice).resolve().with_name("python")):
        found = soffice and python and Path(python).exists()
        if found and subprocess.run([python, "-c", "import uno"], capture_output=True).returncode == 0:
            return python
    return None


class Profile:
    def __init__(self):
        self.home = Path(tempfile.mkdtemp(prefix="calc é "))
        self.environment = {**os.environ, "HOME": str(self.home), "XDG_CONFIG_HOME": str(self.home / ".config")}
        self.environment |= {"LANG": "C.UTF-8", "LC_ALL": "C.UTF-8"}
        # As after the README's `activate`.
        self.environment["PATH"] = f"{Path(sys.executable).parent}:{os.environ['PATH']}"
        if os.geteuid() == 0:
            wrapper = self.home / "unopkg"
            wrapper.write_text(AS_NOBODY.format(unopkg=shutil.which("unopkg")))
            wrapper.chmod(0o755)
            self.environment["HEATSHEET_LIBREOFFICE"] = str(self.home)

    def heatsheet(self, *arguments):
        command = [sys.executable, "-m", "heatsheet", *arguments]
        return subprocess.run(command, env=self.environment, capture_output=True, text=True)

    def remove(self):
        shutil.rmtree(self.home, ignore_errors=True)


class Calc:
    """Each method of calc_driver.Driver can be called on this."""

    def __init__(self, profile, **settings):
        pipe = f"heatsheet{uuid.uuid4().hex}"
        command = ["soffice", "--headless", "--norestore", f"--accept=pipe,name={pipe};urp;"]
        self.office = subprocess.Popen(command, env=profile.environment | settings, start_new_session=True)
        self.driver = subprocess.Popen(
            [uno_python(), DRIVER, pipe], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
        )

    def __getattr__(self, method):
        def call(*arguments):
            print(json.dumps([method, *arguments], default=str), file=self.driver.stdin, flush=True)
            failure, result = json.loads(self.driver.stdout.readline())
            assert not failure, failure
            return result

        return call

    def __enter__(self):
        return self

    def __exit__(self, *_):
        try:
            self.driver.communicate(timeout=30)
            self.office.wait(30)
        finally:
            if self.office.poll() is None:
                os.killpg(self.office.pid, 9)
