"""FLUX_BOUNDARY and T_BALANCE, which ask about a surface with nothing behind it."""

import math
from typing import Annotated

import numpy as np

from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Array, Floats, Numbers, object_groups
from heatsheet.catalog.declaration import Topic
from heatsheet.catalog.kinds import Text
from heatsheet.catalog.quantities import ABSOLUTE_ZERO
from heatsheet.catalog.refusals import TOO_EXTREME, Concern, HeatError, require
from heatsheet.catalog.working import in_textbook_form, report, root, showing, step, unrecorded
from heatsheet.solver.boundaries.kinds import BOILING, Soil
from heatsheet.solver.boundaries.laws import Law
from heatsheet.solver.boundaries.search import SEVERAL_BALANCES, balanced_temperature
from heatsheet.solver.boundaries.texts import ALLOWED, read_boundary, read_steady
from heatsheet.solver.constants import STEFAN_BOLTZMANN

topic = Topic("Balances and networks", "Incropera et al. (2007), chapters 1, 3 and 5")

_NOT_SET = Concern(
    "The flux of this boundary does not depend on the surface's temperature, so nothing sets that.", refuses=True
)


def _read_open(name: str, text: str) -> Law:
    """BC_SOIL has no cylinder here, so asking for its law refuses it."""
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
    concerns = {row: law.concerns(T_s.item(row)) for row, law in enumerate(boundary) if law.varying}
    # At the boil a wet surface takes whatever heat it is given, so its temperature does not tell the flux.
    boils = np.zeros(T_s.size, dtype=bool)
    boils[[row for row, found in concerns.items() if BOILING in found]] = True
    require(~boils, "T_s is {T}, at which water boils under this pressure.", T=T_s)
    report(T_s.size, concerns.items())
    flux = np.empty(T_s.size)
    with unrecorded():
        for law, rows in object_groups(boundary):
            flux[rows] = law.flux_at(T_s[rows] if rows.size > 1 else T_s.item(rows[0]))
    return in_textbook_form(flux, lambda: _terms(boundary[0], T_s))


@topic.function
def t_balance(boundary: Open) -> q.Temperature:
    """Temperature at which a boundary passes no net heat: that of a roof in the sun, a cable or a thermocouple.

    A plate that takes in 600 W/m² of sunlight:
    >>> t_balance(bc_combine(bc_flux(600), bc_convection(12, 20), bc_radiation(0.5, 20)))
    58.77
    """
    T = np.empty(boundary.size)
    cases = []
    with unrecorded():
        for law, rows in object_groups(boundary):
            T[rows], concerns = _balanced(law)
            cases.append((rows, concerns))
    report(T.size, cases)
    if showing() and not boundary[0].fixed:
        T = root("T_s", T, "°C")
        _terms(boundary[0], T)
    return T


def _balanced(law: Law) -> tuple[float, list[Concern]]:
    if law.fixed:
        return law.T, []
    if not (law.h or law.emissivity or law.varying):
        return math.nan, [_NOT_SET]
    try:
        T = balanced_temperature(law, law.flux_at, SEVERAL_BALANCES)
    except HeatError as refusal:
        return math.nan, [Concern.of(refusal)]
    except ArithmeticError:
        return math.nan, [TOO_EXTREME]
    return T, law.concerns(T)


def _terms(law: Law, T: Floats) -> Numbers:
    """Each way in which heat comes in, and their sum."""

    def given(symbol: str, value: float, unit: str) -> Floats:
        return step(symbol, np.full(1, value), unit)

    terms = [given("q_given", law.flux, "W/m²")] if law.flux else []
    if law.h:
        terms.append(step("q_conv", given("h", law.h, "W/(m²·K)") * (given("T_inf", law.T_inf, "°C") - T), "W/m²"))
    if law.emissivity:
        far = given("T_surr", law.T_surr, "°C") - ABSOLUTE_ZERO
        radiance = given("ε", law.emissivity, "") * STEFAN_BOLTZMANN
        terms.append(step("q_rad", radiance * (far**4 - (T - ABSOLUTE_ZERO) ** 4), "W/m²"))
    terms += [step(f"q_{term.kind}", term.flux_at(T), "W/m²") for term in law.varying]
    return sum(terms)
