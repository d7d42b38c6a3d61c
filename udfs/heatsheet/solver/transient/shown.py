"""The exact solutions as a textbook writes them, for the working. Each is checked against the value computed."""

import math
from functools import partial
from typing import Any

import numpy as np
from scipy.special import erf, erfc, j0, j1

from heatsheet.catalog.arrays import Floats
from heatsheet.catalog.language import N_, tr
from heatsheet.catalog.working import in_textbook_form, named, root, showing, step
from heatsheet.solver.shapes import CYLINDER, SLAB
from heatsheet.solver.transient import exact, modes

_MOST_TERMS, _MATTERS = 24, 2e-5
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def eigenvalue(shape: int, Bi: Floats, number: int) -> Floats:
    """λ, with both sides of its equation."""
    found = modes.modes(shape, modes.bounded(np.asarray(Bi)), np.array([number - 1]))[0]
    symbol = f"λ{number}".translate(_LOWERED)
    if not 1e-12 < Bi[0] < 1e9:
        return step(symbol, found, "", N_("The eigenvalue at this limit of Bi"))
    x = root(symbol, found)
    side = x * np.tan(x) if shape == SLAB else x * j1(x) / j0(x) if shape == CYLINDER else 1 - x / np.tan(x)
    step("Bi", in_textbook_form(np.asarray(Bi), lambda: side), "", N_("The equation of the eigenvalues"))
    return x


def coefficient(shape: int, x: Floats) -> Floats:
    if shape == CYLINDER:
        return 2 / x * j1(x) / (j0(x) ** 2 + j1(x) ** 2)
    if shape == SLAB:
        return 4 * np.sin(x) / (2 * x + np.sin(2 * x))
    return 4 * (np.sin(x) - x * np.cos(x)) / (2 * x - np.sin(2 * x))


def series(
    value: Floats, shape: int, Bi: Floats, Fo: Floats, position: Floats | None, most: float = math.nan
) -> Floats:
    """The value, which is θ at a position or else Q/Q∞, with its terms as far as they matter."""
    if not showing() or not (Bi[0] > 0 and Fo[0] > 0):
        return value
    roots, sizes = modes.modes(
        shape, np.full(_MOST_TERMS + 1, modes.bounded(np.asarray(Bi))[0]), np.arange(_MOST_TERMS + 1)
    )
    matters = np.abs(sizes) * np.exp(-roots * roots * float(Fo[0])) > _MATTERS * abs(float(value[0]))
    count = int(np.fmin(np.flatnonzero(matters).max(initial=0) + 1, most))
    if count > _MOST_TERMS or (count > 6 and shape == SLAB and position is not None and math.isnan(most)):
        step(N_("Method"), N_("short times"), "", N_("The series needs too many terms, so its short-time form is used"))
        if shape != SLAB or position is None:
            return value
        near, far = (half_space((1 + side * position) / (2 * np.sqrt(Fo)), Bi * np.sqrt(Fo)) for side in (-1, 1))
        return in_textbook_form(value, lambda: near if far[0] > 1 - 1e-7 else near + far - 1)
    terms = []
    for number in range(1, count + 1):
        x = eigenvalue(shape, Bi, number)
        C = step(
            f"C{number}".translate(_LOWERED),
            in_textbook_form(sizes[number - 1 : number], partial(coefficient, shape, x)),
        )
        term = C * np.exp(-(x**2 * Fo)) * (_mean(shape, x) if position is None else _profile(shape, x, position))
        terms.append(step(f"a{number}".translate(_LOWERED), term) if count > 1 else term)
    one_term = 1 - terms[0][0] if position is None else terms[0][0]
    if math.isnan(most) and value[0]:
        verdict = N_("would do") if Fo[0] > 0.2 else N_("would not do")
        error = float(f"{100 * abs(one_term / value[0] - 1):.2g}")
        step(
            N_("One term"),
            verdict,
            "",
            tr("It is off by {error} %, and the course allows it above Fo 0.2", error=error),
        )
    total = sum(terms[1:], terms[0])
    return in_textbook_form(value, lambda: 1 - total if position is None else total)


def _profile(shape: int, x: Floats, position: Floats) -> Any:
    z = x * position
    if not z[0]:
        return 1.0
    if shape == SLAB:
        return np.cos(z)
    return j0(z) if shape == CYLINDER else np.sin(z) / z


def _mean(shape: int, x: Floats) -> Any:
    if shape == SLAB:
        return np.sin(x) / x
    return 2 * j1(x) / x if shape == CYLINDER else 3 * (np.sin(x) - x * np.cos(x)) / x**3


def half_space(eta: Floats, beta: Floats) -> Any:
    if beta[0] == np.inf:
        return erf(eta)
    if (z := eta + beta)[0] > 25:
        # The exponential would overflow, so erfc is expanded for a large argument.
        return erf(eta) + np.exp(-(eta**2)) * (1 - 1 / (2 * z**2)) / (z * np.sqrt(named(np.full(1, np.pi))))
    return erf(eta) + np.exp(2 * eta * beta + beta**2) * erfc(z)


def theta(shape: int, Bi: Floats, Fo: Floats, position: Floats) -> Floats:
    """One row for θ of a finite shape, after its terms."""
    return step("θ", series(exact.theta(shape, *map(np.asarray, (Bi, Fo, position)))[0], shape, Bi, Fo, position))


def heat(shape: int, Bi: Floats, Fo: Floats) -> Floats:
    return step("Q/Q∞", series(exact.heat(shape, np.asarray(Bi), np.asarray(Fo))[1], shape, Bi, Fo, None))
