"""The slab, cylinder and sphere in terms of Bi, Fo and θ."""

from functools import partial
from typing import Annotated

import numpy as np

from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Array, Floats, Ints
from heatsheet.catalog.declaration import Topic, add_quick, default
from heatsheet.catalog.kinds import Quantity, Text
from heatsheet.catalog.language import N_, tr
from heatsheet.catalog.refusals import require
from heatsheet.catalog.working import asking, caution, in_textbook_form, root, showing, step
from heatsheet.solver.shapes import CYLINDER, SLAB, SPHERE, Shape, by_shape
from heatsheet.solver.transient import exact, inverses, mode_table, modes, quick, series, shown

topic = Topic("Transient conduction", "Incropera et al. (2007), chapter 5; Carslaw and Jaeger (1959)")

Position = Annotated[Floats, Quantity("0 at the centre, 1 at the surface", low=0, high=1)]
Terms = Annotated[Floats, Quantity("Terms to sum; leave out for the exact value", low=1, high=10_000, whole=True)]
Order = Annotated[Floats, Quantity("Number of the root", low=1, high=1e9, whole=True)]
Root = Annotated[Floats, q.non_negative("Eigenvalue")]
Fraction = Annotated[Floats, Quantity("Heat exchanged so far over its final value, Q/Q∞", low=0, high=1)]
# A truncated series may leave the range 0 to 1.
SeriesTheta = Annotated[q.Number, "Dimensionless temperature"]


@topic.function
def biot_lambda1(Bi: q.Biot, shape: Shape = default("slab")) -> Root:
    """First eigenvalue λ₁ of a slab, cylinder or sphere (Table 2).

    The first root of λ tan λ = Bi, λ J₁(λ)/J₀(λ) = Bi or 1 − λ cot λ = Bi. It is 0 at Bi = 0.

    A slab with Bi = 1:
    >>> biot_lambda1(1)
    0.8603335890
    """
    if showing() and Bi[0] > 0:
        shown.eigenvalue(shape[0], Bi, 1)
    return by_shape(mode_table.first_root, shape, modes.bounded(np.asarray(Bi))) * (np.asarray(Bi) > 0)


@topic.function
def biot_lambda(Bi: q.Biot, n: Order, shape: Shape = default("slab")) -> Root:
    """The nth eigenvalue λₙ of a slab, cylinder or sphere.

    The fourth root for a slab with Bi = 10:
    >>> biot_lambda(10, 4)
    10.20026259
    """
    if showing() and Bi[0] > 0:
        shown.eigenvalue(shape[0], Bi, int(n[0]))
    return np.where((Bi == 0) & (n == 1), 0.0, _modes(Bi, n, shape)[0])


@topic.function
def biot_coeff(Bi: q.Biot, n: Order, shape: Shape = default("slab")) -> Annotated[q.Number, "Coefficient"]:
    """The nth coefficient Cₙ of the series θ = Σ Cₙ exp(−λₙ² Fo) f(λₙ·position).

    A sphere with Bi = 1 has C₁ = 4/π:
    >>> biot_coeff(1, 1, "sphere")
    1.273239545
    """
    size = np.where(Bi == 0, n == 1, _modes(Bi, n, shape)[1])
    return in_textbook_form(size, lambda: shown.coefficient(shape[0], shown.eigenvalue(shape[0], Bi, int(n[0]))))


def _modes(Bi: Floats, n: Floats, shape: Ints) -> Floats:
    order = n.astype(np.intp) - 1
    return by_shape(lambda *mode: np.array(modes.modes(*mode)), shape, modes.bounded(np.asarray(Bi)), np.asarray(order))


@topic.function
def theta_slab(Bi: q.Biot, Fo: q.Fourier, position: Position = default(0), terms: Terms = default()) -> SeriesTheta:
    """Dimensionless temperature θ in a slab with convection on both faces.

    θ = Σ Cₙ exp(−λₙ² Fo) cos(λₙ·position), with Bi and Fo on the half-thickness. Exact for every Bi
    and Fo; terms = 1 gives the one-term form of Table 3.

    The centre of a slab with Bi = 30 at Fo = 0.2:
    >>> theta_slab(30, 0.2)
    0.7944998203
    """
    _note_terms(SLAB, Bi, Fo, terms)
    return _exact_or_truncated(SLAB, terms, Bi, Fo, position)


@topic.function
def theta_cylinder(Bi: q.Biot, Fo: q.Fourier, position: Position = default(0), terms: Terms = default()) -> SeriesTheta:
    """Dimensionless temperature θ in a long cylinder with convection.

    θ = Σ Cₙ exp(−λₙ² Fo) J₀(λₙ·position), with Bi and Fo on the radius. Exact for every Bi and Fo;
    terms = 1 gives the one-term form of Table 3.

    Halfway out, with a fixed surface temperature, at Fo = 0.1:
    >>> theta_cylinder("inf", 0.1, 0.5)
    0.6102467865
    """
    _note_terms(CYLINDER, Bi, Fo, terms)
    return _exact_or_truncated(CYLINDER, terms, Bi, Fo, position)


@topic.function
def theta_sphere(Bi: q.Biot, Fo: q.Fourier, position: Position = default(0), terms: Terms = default()) -> SeriesTheta:
    """Dimensionless temperature θ in a sphere with convection.

    θ = Σ Cₙ exp(−λₙ² Fo) sin(z)/z with z = λₙ·position, and Bi and Fo on the radius. Exact for every
    Bi and Fo; terms = 1 gives the one-term form of Table 3.

    The centre with Bi = 1 at Fo = 1, close to (4/π) exp(−π²/4):
    >>> theta_sphere(1, 1)
    0.107977
    """
    _note_terms(SPHERE, Bi, Fo, terms)
    return _exact_or_truncated(SPHERE, terms, Bi, Fo, position)


@topic.function
def heat_fraction(
    Bi: q.Biot, Fo: q.Fourier, shape: Shape = default("slab"), terms: Terms = default()
) -> Annotated[q.Number, "Q/Q∞"]:
    """The share Q/Q∞ of the possible heat that has been exchanged.

    Q/Q∞ = 1 − Σ Cₙ mₙ exp(−λₙ² Fo). Exact for every Bi and Fo; terms = 1 gives the form of Table 3.

    A sphere with Bi = 2 at Fo = 0.3, by one term:
    >>> heat_fraction(2, 0.3, "sphere", 1)
    0.7226392340
    """
    _note_terms(shape, Bi, Fo, terms)
    return by_shape(_exact_or_truncated, shape, terms, Bi, Fo)


def _note_terms(shape: Ints | int, Bi: Floats, Fo: Floats, terms: Floats) -> None:
    if asking():
        caution((terms == 1) & (Fo <= 0.2), "Fo is {Fo}, and one term is not enough at 0.2 or less.", Fo=Fo)
        show_regime(shape, Bi, Fo)


def show_regime(shape: Ints | int, Bi: Floats, Fo: Floats) -> None:
    if showing():
        regime = ", ".join(map(tr, transient_regime(Bi, Fo, np.atleast_1d(shape))[0].split(", ")))
        step(N_("Regime"), regime, "", N_("The simplest model that would hold"))


def _exact_or_truncated(shape: int, terms: Floats, Bi: Floats, Fo: Floats, position: Floats | None = None) -> Floats:
    """θ at a position, or else Q/Q∞."""
    columns = [np.asarray(each) for each in (Bi, Fo, position) if each is not None]
    result = exact.heat(shape, *columns)[1] if position is None else exact.theta(shape, *columns)[0]
    rows = ((terms > 0) & (Bi > 0)).nonzero()[0]
    if rows.size:
        count = np.minimum(terms[rows], series.terms_needed(shape, np.abs(Fo[rows])))
        cut = [*(column[rows] for column in columns), np.asarray(count)]
        result[rows] = series.heat(shape, *cut)[1] if position is None else series.theta(shape, *cut)
    return shown.series(result, shape, Bi, Fo, position, terms[0])


@topic.function
def fo_for_theta(
    Bi: q.Biot, theta: q.Theta, position: Position = default(0), shape: Shape = default("slab")
) -> q.Fourier:
    """The Fourier number at which a point reaches θ.

    A surface with infinite Bi reaches every θ at once, so the result there is 0.

    The centre of a slab with Bi = 30:
    >>> fo_for_theta(30, 0.7944998203)
    0.20000000
    """
    at_once = (theta == 1) | ((Bi == np.inf) & (position == 1))
    require(at_once | (Bi > 0), "theta is {theta}, but with Bi = 0 it stays at 1.", theta=theta)
    require(at_once | (theta > 0), "theta is 0, which is approached but never reached; it must be above 0.")

    def decay_at(Fo: Floats, rows: Ints) -> Floats:
        return inverses.decay(by_shape(exact.theta, shape[rows], Bi[rows], Fo, position[rows]))

    target = np.array([theta, 1 - theta])
    guess, slope = by_shape(inverses.fourier_guess, shape, Bi, position, *target)
    Fo = root("Fo", inverses.solve(decay_at, target, np.flatnonzero(~at_once), guess, slope))
    if showing() and Fo[0] > 0:
        shown.theta(shape[0], Bi, Fo, position)
    return Fo


@topic.function
def fo_for_heat(Bi: q.Biot, fraction: Fraction, shape: Shape = default("slab")) -> q.Fourier:
    """The Fourier number at which the share Q/Q∞ of the heat has been exchanged.

    A ball with Bi = 2 loses 75 % of its heat:
    >>> fo_for_heat(2, 0.75, "sphere")
    0.3252480431
    """
    require((fraction == 0) | (Bi > 0), "fraction is {value}, but with Bi = 0 it stays at 0.", value=fraction)
    require(fraction < 1, "fraction is 1, which is approached but never reached; it must be below 1.")

    def decay_at(Fo: Floats, rows: Ints) -> Floats:
        return inverses.decay(by_shape(exact.heat, shape[rows], Bi[rows], Fo))

    target = np.array([1 - fraction, fraction])
    depth = inverses.decay(target) / (shape + 1)
    guess = depth / Bi + depth * depth / (1.27 + 2.5 * depth)
    Fo = root("Fo", inverses.solve(decay_at, target, np.flatnonzero(fraction), guess, noise=0.0))
    if showing() and Fo[0] > 0:
        shown.heat(shape[0], Bi, Fo)
    return Fo


@topic.function
def bi_for_theta(
    Fo: q.Fourier, theta: q.Theta, position: Position = default(0), shape: Shape = default("slab")
) -> Annotated[Floats, q.non_negative("Biot number, hL/k")]:
    """The Biot number with which a point has reached θ at a given Fo.

    The axis of a cylinder is at θ = 0.6 when Fo = 0.5:
    >>> bi_for_theta(0.5, 0.6, 0, "cylinder")
    0.8188166652
    """

    def state_at(Bi: Floats, rows: Ints | slice) -> Floats:
        return by_shape(exact.theta, shape[rows], Bi, Fo[rows], position[rows])

    least, felt = state_at(np.full(Fo.size, np.inf), slice(None))
    require(
        felt > 1e-15,
        "Fo is {Fo}, too early for position {position} to have changed, so theta says nothing about Bi.",
        Fo=Fo,
        position=position,
    )
    require(
        theta > least,
        "theta is {theta}, but it must be above {least}, which an infinite Bi would give.",
        theta=theta,
        least=least,
    )
    target = np.array([theta, 1 - theta])
    guess = inverses.decay(target) / ((shape + 1) * Fo + np.sqrt(Fo))
    Bi = root(
        "Bi",
        inverses.solve(lambda Bi, rows: inverses.decay(state_at(Bi, rows)), target, np.flatnonzero(theta < 1), guess),
    )
    if showing() and Bi[0] > 0:
        shown.theta(shape[0], Bi, Fo, position)
    return Bi


_MODELS = (N_("lumped"), N_("one term"), N_("semi-infinite"), N_("full series"))
_FIXED = N_("fixed surface temperature")
_REGIMES = np.array([[f"{model}", f"{model}, {_FIXED}"] for model in map(str, _MODELS)], dtype=object)


@topic.function
def transient_regime(Bi: q.Biot, Fo: q.Fourier, shape: Shape = default("slab")) -> Annotated[Array, Text("Regime")]:
    """The simplest model that holds: lumped, one term, semi-infinite or full series.

    The first match of: lumped (Bi on volume/area below 0.1), one term (Fo above 0.2), semi-infinite
    (a slab with Fo below 0.05). Above Bi = 100, ", fixed surface temperature" follows.

    A sphere with Bi = 0.25 on its radius has 0.083 on volume/area:
    >>> transient_regime(0.25, 1, "sphere")
    'lumped'
    """
    # Written out, since 0.3/3 falls below 0.1 in floating point.
    lumped = Bi < np.array([0.1, 0.2, 0.3])[shape]
    model = np.select([lumped, Fo > 0.2, (shape == SLAB) & (Fo < 0.05)], [0, 1, 2], 3)
    return _REGIMES[model, (Bi > 100).astype(np.intp)]


@topic.function
def heat_max(
    rho: q.Density, cp: q.SpecificHeat, volume: q.Volume, T_i: q.Initial, T_inf: q.Ambient
) -> Annotated[Floats, Quantity("Heat into the solid", "J")]:
    """The heat Q∞ = ρcV(T∞ − Ti) that a body takes in on reaching the fluid's temperature.

    A litre of copper cools from 70 °C to 20 °C:
    >>> heat_max(8933, 385, 0.001, 70, 20)
    -171960.25
    """
    return rho * cp * volume * (T_inf - T_i)


for _shape, _function in enumerate((theta_slab, theta_cylinder, theta_sphere)):
    add_quick(_function, partial(quick.theta, _shape))
