"""The pipe to the worker, which is started on demand, restarted if it dies, and ended if it hangs."""

from __future__ import annotations

import contextlib
import os
import pickle
import select
import subprocess
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

PATIENCE = 180.0
"""Seconds that one call may take, unless HEATSHEET_TIMEOUT says otherwise."""
RETRY_AFTER = 30.0
"""Seconds to wait after a failed start, so that a sheet of cells does not try once each."""
LINGER = 3e-4 if os.name == "posix" and (os.cpu_count() or 1) > 1 else 0.0
"""Seconds. Windows cannot ask a pipe whether it is ready."""


def linger(pipe: Any) -> None:
    """Watch the pipe for a moment before sleeping on it: waking a process costs more than a cell does."""
    end = time.perf_counter() + LINGER
    while LINGER and not select.select((pipe,), (), (), 0)[0] and time.perf_counter() < end:
        os.sched_yield()


class NoAnswer(Exception):
    pass


class CannotStart(NoAnswer):
    pass


def worker_environment() -> dict[str, str]:
    # LibreOffice points these at its own Python and libraries.
    foreign = ("PYTHON", "LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH")
    return {name: value for name, value in os.environ.items() if not name.startswith(foreign)}


class Link:
    def __init__(self, python: str, find: Callable[[], str] | None = None) -> None:
        """With `find`, the Python is looked for at each start. It raises NoAnswer if there is none."""
        # Not -I, which would also hide a heatsheet that was installed with pip --user.
        self.command = [python, "-E", "-P", "-m", "heatsheet.hosts.libreoffice.worker"]
        self._find = find
        self.process: Any = None
        self.patience = PATIENCE
        with contextlib.suppress(ValueError):
            self.patience = float(os.environ.get("HEATSHEET_TIMEOUT", ""))
        self._lock = threading.Lock()
        self._deadline: float | None = None
        self._timed_out = False
        self._next_start = 0.0
        self._failure = NoAnswer()

    def ask(self, *request: Any) -> Any:
        data = pickle.dumps(request, 4)
        with self._lock:
            for _ in range(2):
                if self.process is None:
                    self._start()
                with contextlib.suppress(NoAnswer):
                    return self._exchange(data, self.patience)
                if self._timed_out:
                    raise NoAnswer(f"A call took over {self.patience:g} seconds, and was ended.")
        raise NoAnswer("The worker died twice on the same call.")

    def start_early(self) -> None:
        """The worker loads while Calc does other things. A failure is told at the first call."""

        def start() -> None:
            with self._lock, contextlib.suppress(NoAnswer):
                if self.process is None:
                    self._start()

        threading.Thread(target=start, daemon=True).start()

    def close(self) -> None:
        process, self.process = self.process, None
        if process:
            process.kill()
            with contextlib.suppress(OSError):
                process.stdin.close()
            process.stdout.close()
            process.wait()

    def _start(self) -> None:
        if time.monotonic() < self._next_start:
            raise self._failure.with_traceback(None)
        try:
            if self._find:
                self.command[0] = self._find()
            self._launch()
        except NoAnswer as failure:
            self._failure = failure
            self._next_start = time.monotonic() + RETRY_AFTER
            raise

    def _launch(self) -> None:
        try:
            self.process = subprocess.Popen(
                self.command,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                cwd=Path(self.command[0]).parent,
                env=worker_environment(),
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
            threading.Thread(target=self._watch, args=(self.process,), daemon=True).start()
            self._exchange(b"", max(self.patience, 60.0))
        except (OSError, NoAnswer):
            raise CannotStart(f"{self.command[0]} cannot start heatsheet.") from None

    def _exchange(self, data: bytes, patience: float) -> Any:
        self._timed_out, self._deadline = False, time.monotonic() + patience
        try:
            self.process.stdin.write(data)
            self.process.stdin.flush()
            linger(self.process.stdout)
            return pickle.load(self.process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            self.close()
            raise NoAnswer from None
        finally:
            self._deadline = None

    def _watch(self, process: Any) -> None:
        """Windows cannot wait on a pipe with a time limit, so a thread keeps the time."""
        while self.process is process:
            time.sleep(0.25)
            deadline = self._deadline
            if self.process is process and deadline is not None and time.monotonic() > deadline:
                self._timed_out = True
                process.kill()
