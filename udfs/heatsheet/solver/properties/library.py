"""CoolProp, which is imported when the first fluid is named."""

import atexit
import contextlib
import os
import re
import sys
import threading
from collections.abc import Callable, Iterator
from functools import cache, lru_cache
from itertools import combinations
from pathlib import Path
from typing import Any

import numpy as np

from heatsheet import process
from heatsheet.catalog.language import tr
from heatsheet.catalog.refusals import na_error

PURE, INCOMPRESSIBLE = "HEOS", "INCOMP"
_DEFER = "COOLPROP_DISABLE_SUPERANCILLARIES_ENTIRELY"
lock = threading.RLock()
"""A handle holds its last state, so one thread uses the handles at a time."""


class NoState(Exception):
    """Its text completes "T is …, but …", and is filled in as by `tr`."""

    def __init__(self, template: str, /, **fields: object) -> None:
        super().__init__(tr(template, **fields))


class _Start:
    deferred = False


@contextlib.contextmanager
def _deferring() -> Iterator[None]:
    """On loading, CoolProp spends seconds on the saturation curves of all its fluids. `_complete` does one.

    Other code in the process would expect CoolProp as it comes.
    """
    if not process.is_own or "CoolProp" in sys.modules or _DEFER in os.environ:
        yield
        return
    # It says on standard output that it has been told so.
    with contextlib.ExitStack() as undo:
        with contextlib.suppress(OSError, AttributeError):
            sys.stdout.flush()
            undo.callback(os.close, kept := os.dup(1))
            undo.callback(os.dup2, kept, 1)
            os.dup2(undo.enter_context(Path(os.devnull).open("wb")).fileno(), 1)
        undo.callback(_flush_c_output)
        os.environ[_DEFER] = "1"
        undo.callback(os.environ.pop, _DEFER)
        yield
        _Start.deferred = True


def _flush_c_output() -> None:
    """Or its line would wait in the C library's buffer, and come out at exit."""
    with contextlib.suppress(ImportError, OSError, AttributeError):
        import ctypes

        ctypes.CDLL("ucrtbase" if os.name == "nt" else None).fflush(None)


@cache
def _complete(name: str) -> None:
    library = coolprop()
    library.set_config_bool(library.OVERWRITE_FLUIDS, True)
    library.add_fluids_as_JSON(PURE, library.get_fluid_param_string(name, "JSON"))


@cache
def coolprop() -> Any:
    if sys.platform == "emscripten" and sys.version_info < (3, 14):
        raise na_error(
            "Fluids need Pyodide 314 or later, but this one has Python {version}. Choose a newer Pyodide in the "
            "settings of xlwings Lite.",
            version=sys.version.split()[0],
        )
    try:
        with lock, _deferring():
            from CoolProp import CoolProp
    except ImportError as error:
        raise na_error("CoolProp does not load ({error}). Run: heatsheet doctor", error=str(error)) from None
    version = CoolProp.get_global_param_string("version")
    if tuple(map(int, re.findall("[0-9]+", version)[:2])) < (8, 1):
        raise na_error("Fluids need CoolProp 8.1 or later, but this is {version}.", version=version)
    return CoolProp


@lru_cache(maxsize=64)
def handle(backend: str, name: str, fraction: float | None = None) -> Any:
    library = coolprop()
    if _Start.deferred and backend == PURE:
        _complete(name)
    state = library.AbstractState(backend, name)
    if fraction is not None:
        (state.set_volu_fractions if state.using_volu_fractions() else state.set_mass_fractions)([fraction])
    return state


@lru_cache(maxsize=64)
def mixture(parts: tuple[tuple[str, float], ...]) -> Any:
    """By mole. A pair for which CoolProp has no data mixes by the rule of Lorentz and Berthelot."""
    library, (names, shares) = coolprop(), zip(*parts, strict=True)
    for name in names:
        handle(PURE, name)
    for pair in combinations(names, 2):
        try:
            library.AbstractState(PURE, "&".join(pair))
        except ValueError:
            numbers = (library.get_fluid_param_string(name, "CAS") for name in pair)
            library.apply_simple_mixing_rule(*numbers, "Lorentz-Berthelot")
    state = library.AbstractState(PURE, "&".join(names))
    state.set_mole_fractions(list(shares))
    return state


# CoolProp prints a page of warnings about any state that is still alive at exit.
atexit.register(handle.cache_clear)
atexit.register(mixture.cache_clear)


def optional(read: Callable[[], float]) -> float:
    """A property that must be positive, or NaN where CoolProp has none."""
    try:
        value = float(read())
    except (ValueError, RuntimeError):
        return np.nan
    return value if 0 < value < np.inf else np.nan
