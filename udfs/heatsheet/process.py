"""Whether this process is heatsheet's own, so that it may be tuned in ways that other code would not expect."""

import os
import sys

_BLAS_SPIN = "16"
"""OpenBLAS's idle threads spin for 2 to this power cycles. By default they burn 0.2 s as NumPy and SciPy load."""

is_own = False


def own_this_process() -> None:
    """For the command and the hosts."""
    global is_own
    is_own = True


def is_command() -> bool:
    """Whether the package is being imported to run `heatsheet`, or `python -m heatsheet`."""
    # Until it has found a module to run, Python has "-m" in its place.
    is_module = sys.argv[:1] == ["-m"] and sys.orig_argv[-len(sys.argv)] == "heatsheet"
    return is_module or getattr(sys.modules.get("heatsheet_command"), "has_started", False)


def spare_idle_threads() -> None:
    """It has no effect once NumPy is loaded."""
    os.environ.setdefault("OPENBLAS_THREAD_TIMEOUT", _BLAS_SPIN)
