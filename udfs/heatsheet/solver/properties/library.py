"""CoolProp, which is imported when the first fluid is named."""

import atexit
import re
import threading
from collections.abc import Callable
from functools import cache, lru_cache
from typing import Any

import numpy as np

from heatsheet.catalog.language import tr
from heatsheet.catalog.refusals import CellError, HeatError

PURE, INCOMPRESSIBLE = "HEOS", "INCOMP"
lock = threading.RLock()
"""A handle holds its last state, so one thread uses the handles at a time."""


class NoState(Exception):
    """Its text completes "T is …, but …"."""


@cache
def coolprop() -> Any:
    try:
        from CoolProp import CoolProp
    except ImportError as error:
        raise HeatError(
            tr("CoolProp does not load ({error}). Run: heatsheet doctor", error=str(error)), CellError.NA
        ) from None
    version = CoolProp.get_global_param_string("version")
    if tuple(map(int, re.findall("[0-9]+", version)[:2])) < (8, 1):
        raise HeatError(tr("Fluids need CoolProp 8.1 or later, but this is {version}.", version=version), CellError.NA)
    return CoolProp


@lru_cache(maxsize=64)
def handle(backend: str, name: str, fraction: float | None = None) -> Any:
    state = coolprop().AbstractState(backend, name)
    if fraction is not None:
        (state.set_volu_fractions if state.using_volu_fractions() else state.set_mass_fractions)([fraction])
    return state


# CoolProp prints a page of warnings about any state that is still alive at exit.
atexit.register(handle.cache_clear)


def optional(read: Callable[[], float]) -> float:
    """A property that must be positive, or NaN where CoolProp has none."""
    try:
        value = float(read())
    except (ValueError, RuntimeError):
        return np.nan
    return value if 0 < value < np.inf else np.nan
