"""Flow along a flat plate."""

from math import inf
from typing import Annotated, Any

import numpy as np

from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Floats, Mask, choose
from heatsheet.catalog.declaration import Topic, default, require_range
from heatsheet.catalog.language import N_
from heatsheet.catalog.working import step
from heatsheet.solver.convection.common import FLUX, Wall

topic = Topic("Convection on flat plates", "Incropera et al. (2007), chapter 7")

Critical = Annotated[q.Reynolds, "Reynolds number up to which the layer is laminar"]
_SOURCE = "Pohlhausen (1921) when laminar; Colburn's analogy (1933) when turbulent"
_VALID = {"Re": (0, 1e8), "Pr": (0.6, inf)}
_ALSO = "Pr at most 60 when turbulent"


@topic.correlation(_SOURCE, _VALID, _ALSO)
def nu_plate_local(
    Re: Annotated[q.Reynolds, "Reynolds number on the distance from the leading edge"],
    Pr: q.Prandtl,
    wall: Wall = default("temperature"),
    Re_crit: Critical = default(5e5),
    extrapolate: q.Extrapolate = default(False),
) -> q.Nusselt:
    """Local Nusselt number on a flat plate in parallel flow.

    Nu = C Re^½ Pr^⅓ up to Re_crit (C = 0.332, or 0.453 for flux), then C Re^0.8 Pr^⅓ (0.0296, or 0.0308).

    Air over a heated strip:
    >>> nu_plate_local(100000, 0.7, "flux")
    127.1932942
    """
    laminar = _is_laminar(Re, Pr, Re_crit, extrapolate)
    smooth, rough = np.where(wall == FLUX, 0.453, 0.332), np.where(wall == FLUX, 0.0308, 0.0296)
    return np.where(laminar, smooth * np.sqrt(Re), rough * Re**0.8) * np.cbrt(Pr)


@topic.correlation(_SOURCE, _VALID, _ALSO)
def nu_plate(
    Re: Annotated[q.Reynolds, "Reynolds number on the length of the plate"],
    Pr: q.Prandtl,
    Re_crit: Critical = default(5e5),
    extrapolate: q.Extrapolate = default(False),
) -> q.Nusselt:
    """Mean Nusselt number of an isothermal flat plate in parallel flow.

    Nu = 0.664 Re^½ Pr^⅓ up to Re_crit, then (0.037 Re^0.8 − A) Pr^⅓, where A joins the two at Re_crit.

    Air at 35 m/s over a 75 cm plate:
    >>> nu_plate(1475000, 0.7)
    2055.142605
    """
    _is_laminar(Re, Pr, Re_crit, extrapolate)
    return mean_over_plate(Re, Pr, Re_crit)


def mean_over_plate(Re: Any, Pr: Any, Re_crit: Any) -> Any:
    A = 0.037 * Re_crit**0.8 - 0.664 * Re_crit**0.5
    return choose(Re <= Re_crit, 0.664 * Re**0.5, 0.037 * Re**0.8 - A) * Pr ** (1 / 3)


@topic.correlation("Blasius (1908) when laminar; the one-seventh power law when turbulent", {"Re": (0, 1e8)})
def boundary_layer(
    Re: Annotated[Floats, q.positive("Reynolds number on x", usual=q.USUAL_REYNOLDS)],
    x: Annotated[q.Length, "Distance from the leading edge"],
    Re_crit: Critical = default(5e5),
) -> Annotated[q.Distance, "Thickness"]:
    """Thickness of the velocity boundary layer on a flat plate: 5x/Re^½ up to Re_crit, then 0.37x/Re^0.2.

    Two metres along, at Re = 250,000:
    >>> boundary_layer(250000, 2)
    0.0200000
    """
    return x * np.where(Re <= Re_crit, 5 / np.sqrt(Re), 0.37 / Re**0.2)


def _is_laminar(Re: Floats, Pr: Floats, Re_crit: Floats, extrapolate: Mask) -> Mask:
    laminar = Re <= Re_crit
    require_range(extrapolate, N_("Pr of a turbulent layer"), Pr, 0, 60, among=~laminar)
    step(N_("Regime"), N_("laminar") if laminar[0] else N_("turbulent"))
    return laminar


@topic.correlation("Blasius (1908) when laminar; the one-seventh power law when turbulent", {"Re": (0, 1e8)})
def friction_plate(
    Re: Annotated[Floats, q.positive("Reynolds number on the length of the plate", usual=q.USUAL_REYNOLDS)],
    Re_crit: Critical = default(5e5),
) -> Annotated[q.Number, "Mean friction coefficient"]:
    """Mean friction coefficient of a smooth flat plate in parallel flow. It is good to about 15 %.

    Oil along a plate:
    >>> friction_plate(47900)
    0.006067787
    """
    return 2 * mean_over_plate(Re, 1.0, Re_crit) / Re
