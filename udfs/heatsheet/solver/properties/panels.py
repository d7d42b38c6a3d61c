"""Many values of a slow, smooth function.

CoolProp takes about 25 µs for a state. Where many rows lie in one panel, they are read from a Chebyshev
fit that has been checked against it.
"""

from collections.abc import Callable, Hashable, Sequence
from functools import lru_cache

import numpy as np
from numpy.polynomial import chebyshev

from heatsheet.catalog.arrays import Array, Floats, groups
from heatsheet.solver.properties.library import NoState

WIDTH, _DEGREE, _LEAST_ROWS, _ERROR = 4.0, 9, 24, 1e-10
Model = Callable[..., Sequence[float]]


def tabulated(model: Model, width: int, first: Hashable, x: Floats, *rest: Hashable) -> tuple[Floats, Array]:
    """`model(first, x, *rest)`, of `width` values, for each x; and the reason for each x at which it has none."""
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
