"""The balance of one surface."""

import math
from typing import Annotated, Any

import numpy as np

from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Array, Floats, object_groups
from heatsheet.catalog.declaration import Topic
from heatsheet.catalog.kinds import Text
from heatsheet.catalog.language import tr
from heatsheet.catalog.quantities import ABSOLUTE_ZERO
from heatsheet.catalog.refusals import TOO_EXTREME, require
from heatsheet.catalog.working import in_textbook_form, report, root, showing, step, unrecorded
from heatsheet.solver.boundaries.checks import balances_among, trial_temperatures
from heatsheet.solver.boundaries.kinds import BOILING, Soil
from heatsheet.solver.boundaries.laws import Law
from heatsheet.solver.boundaries.texts import ALLOWED, read_boundary, read_steady
from heatsheet.solver.constants import STEFAN_BOLTZMANN

topic = Topic("Balances and networks", "Incropera et al. (2007), chapters 1, 3 and 5")


def _read_open(name: str, text: str) -> Law:
    law = read_steady(name, text)
    return read_boundary(name, text).law() if isinstance(law, Soil) else law


Open = Annotated[Array, Text("A boundary", ALLOWED, _read_open)]


@topic.function
def flux_boundary(
    boundary: Open, T_s: Annotated[q.Surface, "Temperature of the surface, never in kelvin"]
) -> Annotated[q.Flux, "Heat flux into the surface"]:
    """Heat flux that a boundary passes into a surface. T_s is in °C.

    A painted wall at 80 °C in a room:
    >>> flux_boundary(bc_air(25, 0.9, "vertical", 2), 80)
    -662.5
    """
    require(
        np.array([not law.fixed for law in boundary]),
        "boundary is a fixed temperature, which passes whatever flux the solid asks of it.",
    )
    # At the boil a wet surface takes whatever heat it is given, so its temperature does not tell the flux.
    require(
        np.array(
            [
                not law.varying or BOILING not in law.passing_concerns(T)
                for law, T in zip(boundary, T_s.tolist(), strict=True)
            ]
        ),
        "T_s is {T}, at which water boils under this pressure.",
        T=T_s,
    )
    flux = np.empty(T_s.size)
    with unrecorded():
        for law, rows in object_groups(boundary):
            flux[rows] = law.inflow(T_s[rows] if rows.size > 1 else float(T_s[rows[0]]))[0]
    _check(boundary, T_s)
    return in_textbook_form(flux, lambda: _terms(boundary[0], T_s))


@topic.function
def t_balance(boundary: Open) -> q.Temperature:
    """Temperature at which a boundary passes no net heat: that of a roof in the sun, a cable or a thermocouple.

    A plate that takes in 600 W/m² of sunlight:
    >>> t_balance(bc_combine(bc_flux(600), bc_convection(12, 20), bc_radiation(0.5, 20)))
    58.77
    """
    T, reasons = np.empty(boundary.size), np.full(boundary.size, "", dtype=object)
    with unrecorded():
        for law, rows in object_groups(boundary):
            T[rows], reasons[rows] = _balanced(law)
    require(reasons == "", "{reason}", reason=reasons)
    _check(boundary, T)
    if showing() and not boundary[0].fixed:
        T = root("T_s", T, "°C")
        _terms(boundary[0], T)
    return T


def _balanced(law: Law) -> tuple[float, str]:
    if law.fixed:
        return law.T, ""
    if not (law.h or law.emissivity or law.varying):
        return math.nan, tr(
            "The flux of this boundary does not depend on the surface's temperature, so nothing sets that."
        )
    grid = np.r_[trial_temperatures(law), 1e9, 1e15]
    gains = np.array([law.inflow(T)[0] for T in grid.tolist()])
    try:
        roots = balances_among(grid, gains, gains >= 0, lambda T: law.inflow(T)[0])
    except ArithmeticError:
        return math.nan, TOO_EXTREME.sentence()
    # With no root, a surface that gains heat at every trial would pass them all.
    for each in law.exclusions(roots[0] if roots else grid[gains >= 0].max(initial=ABSOLUTE_ZERO)):
        return math.nan, each.sentence()
    if len(roots) > 1:
        return math.nan, tr(
            "There is more than one balance: the surface could be at {first} or {last} °C.",
            first=round(roots[0], 1),
            last=round(roots[-1], 1),
        )
    return (
        (roots[0], "")
        if roots
        else (math.nan, tr("There is no steady state: no temperature of the surface balances the heat."))
    )


def _check(boundary: Array, T: Floats) -> None:
    cases = enumerate(zip(boundary, T.tolist(), strict=True))
    report(T.size, ((row, law.concerns(each)) for row, (law, each) in cases if law.varying))


def _terms(law: Law, T: Floats) -> Any:
    """Each way in which heat comes in, and their sum."""

    def given(symbol: str, value: float, unit: str) -> Floats:
        return step(symbol, np.full(1, value), unit)

    terms = [given("q_given", law.flux, "W/m²")] if law.flux else []
    if law.h:
        terms.append(step("q_conv", given("h", law.h, "W/(m²·K)") * (given("T_inf", law.T_inf, "°C") - T), "W/m²"))
    if law.emissivity:
        far = given("T_surr", law.T_surr, "°C") - ABSOLUTE_ZERO
        terms.append(
            step(
                "q_rad", given("ε", law.emissivity, "") * STEFAN_BOLTZMANN * (far**4 - (T - ABSOLUTE_ZERO) ** 4), "W/m²"
            )
        )
    terms += [step(f"q_{term.kind}", term.flux_at(T), "W/m²") for term in law.varying]
    return sum(terms)
