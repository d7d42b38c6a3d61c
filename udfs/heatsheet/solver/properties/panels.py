"""Many values of a slow, smooth function.

CoolProp takes about 25 µs for a state. Where many rows lie in one panel, they are read from a Chebyshev
fit that has been checked against it.
"""

from collections.abc import Callable, Hashable, Sequence
from functools import lru_cache

import numpy as np
from numpy.polynomial import chebyshev

from heatsheet.catalog.arrays import Array, Floats, groups, object_groups
from heatsheet.catalog.refusals import require
from heatsheet.solver.properties.library import NoState, lock

WIDTH, _DEGREE, _LEAST_ROWS, _ERROR = 4.0, 9, 24, 1e-10
Model = Callable[..., Sequence[float]]


def tabulated(
    model: Model, width: int, firsts: Array, x: Floats, pressure: Floats | None = None
) -> tuple[Floats, Array]:
    """Each row's `model(first, x)`, or `model(first, x, pressure)`, as (width, rows); and the reason where it is NaN.

    `firsts` are fluids or numbers. A pressure that is left out is NaN here, and 0 for the model.
    """
    table, reasons = np.empty((width, x.size)), np.empty(x.size, dtype=object)
    with lock:
        for first, rows in object_groups(firsts) if firsts.dtype == object else groups(firsts):
            if pressure is None:
                table[:, rows], reasons[rows] = _along(model, width, first, x[rows])
                continue
            for stated, part in groups(np.fmax(pressure[rows], 0.0)):
                at = rows[part]
                table[:, at], reasons[at] = _along(model, width, first, x[at], stated)
    return table, reasons


def require_states(values: Floats, reasons: Array, name: str, given: Floats) -> None:
    require(~np.isnan(values), "{name} is {T}, but {reason}.", name=name, T=given, reason=reasons)


def _along(model: Model, width: int, first: Hashable, x: Floats, *rest: Hashable) -> tuple[Floats, Array]:
    """For rows that differ only in x."""
    table, reasons = np.full((width, x.size), np.nan), np.full(x.size, "", dtype=object)
    for panel, rows in groups(np.floor(x / WIDTH)) if x.size >= _LEAST_ROWS else [(0.0, np.arange(x.size))]:
        fit = _fit(model, first, panel, rest) if rows.size >= _LEAST_ROWS else None
        if fit is not None:
            table[:, rows] = chebyshev.chebval(2 * (x[rows] / WIDTH - panel) - 1, fit)
            continue
        for value, part in groups(x[rows]):
            try:
                table[:, rows[part]] = np.array(model(first, value, *rest))[:, None]
            except NoState as reason:
                reasons[rows[part]] = str(reason)
    return table, reasons


def clear_cache() -> None:
    _fit.cache_clear()


@lru_cache(maxsize=4096)
def _fit(model: Model, first: Hashable, panel: float, rest: tuple[Hashable, ...]) -> Floats | None:
    """A fit through every other point of a fine grid, if the points between confirm it."""
    grid = chebyshev.chebpts2(2 * _DEGREE + 1)
    try:
        exact = np.array([model(first, (panel + (x + 1) / 2) * WIDTH, *rest) for x in grid.tolist()])
    except NoState:
        return None
    missing = np.isnan(exact).all(axis=0)
    # Fitting the difference from one point keeps a constant column, such as the pressure, exact.
    change = np.where(missing, 0.0, exact - exact[0])
    if np.isnan(change).any():
        return None
    fit = np.asarray(chebyshev.chebfit(grid[::2], change[::2], _DEGREE), dtype=float)
    error = np.abs(chebyshev.chebval(grid, fit).T - change)
    fit[0] += exact[0]
    return fit if np.all((error <= _ERROR * np.abs(exact).max(axis=0)) | missing) else None
