"""Bodies in engineering units: products of up to three one-dimensional factors."""

from collections.abc import Iterator
from functools import partial
from typing import Annotated, Any, NamedTuple

import numpy as np

from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Floats, Ints
from heatsheet.catalog.declaration import Topic, add_quick, default
from heatsheet.catalog.kinds import LEFT_OUT, Choice, Quantity
from heatsheet.catalog.language import N_
from heatsheet.catalog.refusals import CellError, require
from heatsheet.catalog.working import in_textbook_form, root, showing, step, unrecorded
from heatsheet.solver.blending import temperature
from heatsheet.solver.shapes import SHAPE, Shape, by_shape, require_between
from heatsheet.solver.transient import exact, inverses, quick, shown
from heatsheet.solver.transient.dimensionless import Fraction, show_regime
from heatsheet.solver.transient.targets import state_of

topic = Topic("Bodies in engineering units", "Incropera et al. (2007), chapter 5; Carslaw and Jaeger (1959)")

_FACTOR = Choice("Shape of this factor", {**SHAPE.options, "semiinf": ("semi-infinite", "semi-infinito")})
Factor = Annotated[Ints, _FACTOR]
Size = Annotated[
    Floats,
    Quantity(
        "Half-thickness or radius, above 0; ignored for semiinf", "m", may_be_blank=True, plausible=q.SIZE.plausible
    ),
]
Place = Annotated[q.Distance, "Distance from the centre; for semiinf, the depth"]

_SHAPES = N_("slab, cylinder, sphere or semiinf")
# By shape code; the last entry is that of LEFT_OUT.
_DIMENSIONS = np.array([1, 2, 3, 1, 0])


class _Factor(NamedTuple):
    shape: Ints
    size: Floats
    position: Floats


class Body:
    """The checked factors of each row's body."""

    def __init__(self, *given: tuple[Ints, Floats, Floats]) -> None:
        dimensions = sum(_DIMENSIONS[shape] for shape, _, _ in given)
        require(
            np.asarray(dimensions) <= 3,
            "The shapes make {count} dimensions, but a body has at most 3 (a cylinder counts 2, a sphere 3).",
            CellError.VALUE,
            count=dimensions,
        )
        checked = (_checked(suffix, *factor) for suffix, factor in zip(("", "2", "3"), given, strict=True))
        self.factors = [factor for factor in checked if factor is not None]

    def parts(self, rows: Ints) -> Iterator[tuple[Ints, _Factor]]:
        """Each factor on those of `rows` that have it, with their places in `rows`."""
        for factor in self.factors:
            have = np.flatnonzero(factor.shape[rows] != LEFT_OUT)
            if have.size:
                yield have, _Factor._make(column[rows[have]] for column in factor)

    def decay(self, h_over_k: Floats, alpha_time: Floats, rows: Ints, heat: bool = False) -> Floats:
        """−ln θ, which adds over the factors; or, for `heat`, the same of the share that is left."""
        total = np.zeros(rows.size)
        for have, (shape, size, position) in self.parts(rows):
            Bi, Fo = h_over_k[have] * size, alpha_time[have] / size / size
            state = by_shape(exact.heat, shape, Bi, Fo) if heat else by_shape(exact.theta, shape, Bi, Fo, position)
            total[have] += inverses.decay(state)
        return total

    def show_working(self, k: Floats, alpha: Floats, h: Floats, time: Floats, heat: bool = False) -> Any:
        """The product of each factor's θ; or, for `heat`, of the shares that are left."""
        product: Any = 1.0
        # An inverse that found no answer has no working to show.
        for code, size, position in self.factors if showing() and not np.isnan(time[0] * h[0]) else ():
            step(N_("Factor"), _FACTOR.spoken(code[0]))
            if code[0] == exact.SEMI_INFINITE:
                eta, beta = step("η", position / (2 * np.sqrt(alpha * time))), step("β", h * np.sqrt(alpha * time) / k)
                left = exact.theta(code[0], *map(np.asarray, (h / k, alpha * time, position)))[0]
                product = product * step("θ", in_textbook_form(left, partial(shown.half_space, eta, beta)))
                continue
            Bi, Fo = step("Bi", h * size / k), step("Fo", alpha * time / size**2)
            show_regime(code, Bi, Fo)
            place = step("ξ", position) if position[0] else position
            product = product * (1 - shown.heat(code[0], Bi, Fo) if heat else shown.theta(code[0], Bi, Fo, place))
        return product


def _checked(suffix: str, shape: Ints, size: Floats, x: Floats) -> _Factor | None:
    absent = shape == LEFT_OUT
    require(
        ~(absent & ((np.abs(size) > 0) | (x > 0))),
        "{name} is blank, but a size or a place is given for it. It must be {allowed}.",
        CellError.NA,
        name=f"shape{suffix}",
        allowed=_SHAPES,
    )
    if absent.all():
        return None
    endless = absent | (shape == exact.SEMI_INFINITE)
    size = np.where(endless, 1.0, size)
    require(~np.isnan(size), "{name} is blank, but it must be above 0.", CellError.NA, name=f"size{suffix}")
    require(size > 0, "{name} is {size}, but it must be above 0.", name=f"size{suffix}", size=size)
    x = require_between(f"x{suffix}", x, np.zeros(x.size), np.where(endless, np.inf, size))
    return _Factor(shape, size, x / size)


@topic.function
def t_body(
    k: q.Conductivity,
    alpha: q.Diffusivity,
    h: q.Film,
    T_i: q.Initial,
    T_inf: q.Ambient,
    time: q.Time,
    shape: Factor,
    size: Size,
    x: Place = default(0),
    shape2: Factor = default(),
    size2: Size = default(),
    x2: Place = default(0),
    shape3: Factor = default(),
    size3: Size = default(),
    x3: Place = default(0),
) -> q.Temperature:
    """Temperature at a point of a body that is heated or cooled by a fluid.

    The θ of up to three factors multiply: a cylinder and a slab make a can, three slabs a block,
    and three semiinf a corner.

    The axis of a 35 cm steel shaft, 20 minutes into cooling from 500 °C:
    >>> t_body(14.9, 3.954e-6, 60, 500, 150, 1200, "cylinder", 0.175)
    479.98
    """
    body = Body((shape, size, x), (shape2, size2, x2), (shape3, size3, x3))
    with unrecorded():
        theta = np.exp(-body.decay(h / k, alpha * time, np.arange(k.size)))
    return temperature(in_textbook_form(theta, lambda: body.show_working(k, alpha, h, time)), T_i, T_inf)


@topic.function
def time_to_t(
    k: q.Conductivity,
    alpha: q.Diffusivity,
    h: q.Film,
    T_i: q.Initial,
    T_inf: q.Ambient,
    T_target: q.Target,
    shape: Factor,
    size: Size,
    x: Place = default(0),
    shape2: Factor = default(),
    size2: Size = default(),
    x2: Place = default(0),
    shape3: Factor = default(),
    size3: Size = default(),
    x3: Place = default(0),
) -> q.Time:
    """Time until a point of a body reaches a temperature.

    The body is given as for T_BODY.

    The axis of a 2 cm sausage in boiling water reaches 80 °C:
    >>> time_to_t(0.5, 1.65235e-7, 100, 5, 100, 80, "cylinder", 0.01)
    437.56
    """
    body = Body((shape, size, x), (shape2, size2, x2), (shape3, size3, x3))
    h_over_k, every_row = h / k, np.arange(k.size)
    at_once = np.zeros(k.size, dtype=bool)
    for have, factor in body.parts(every_row):
        at_once[have] |= (h[have] == np.inf) & (factor.position == (factor.shape != exact.SEMI_INFINITE))
    target = state_of("T_target", T_target, T_i, T_inf, end_reached=at_once)
    at_once |= target[1] == 0
    require(at_once | (h > 0), "T_target is {T}, but with h = 0 the body stays at {T_i}.", T=T_target, T_i=T_i)

    guess = np.full((2, k.size), np.inf)
    for have, (code, length, position) in body.parts(every_row):
        alone = by_shape(inverses.fourier_guess, code, h_over_k[have] * length, position, *target[:, have])
        alone[0] *= length * length
        guess[:, have] = np.where(alone[0] >= guess[0, have], guess[:, have], alone)
    wanted = np.flatnonzero(~at_once)
    spread = inverses.solve(lambda at, rows: body.decay(h_over_k[rows], at, rows), target, wanted, *guess)
    time = root("t", spread / alpha, "s")
    if showing():
        step("T", T_inf + body.show_working(k, alpha, h, time) * (T_i - T_inf), "°C")
    return time


@topic.function
def h_from_t(
    k: q.Conductivity,
    alpha: q.Diffusivity,
    T_measured: q.Measured,
    T_i: q.Initial,
    T_inf: q.Ambient,
    time: q.Time,
    shape: Factor,
    size: Size,
    x: Place = default(0),
    shape2: Factor = default(),
    size2: Size = default(),
    x2: Place = default(0),
    shape3: Factor = default(),
    size3: Size = default(),
    x3: Place = default(0),
) -> q.FiniteFilm:
    """The heat transfer coefficient that explains one temperature reading.

    The body is given as for T_BODY.

    The centre of a 6 cm fruit falls from 25 °C to 10 °C in an hour, in air at 2 °C:
    >>> h_from_t(0.5, 1.3e-7, 10, 25, 2, 3600, "sphere", 0.03)
    16.95285505
    """
    body = Body((shape, size, x), (shape2, size2, x2), (shape3, size3, x3))
    require(T_i != T_inf, "T_i and T_inf are both {T}, so no reading says anything about h.", T=T_i)
    target = state_of("T_measured", T_measured, T_i, T_inf)
    spread = alpha * time
    fastest = body.decay(np.full(k.size, np.inf), spread, np.arange(k.size))
    require(
        fastest > 1e-15,
        "time is {time}, too early for that point to have changed, so the reading says nothing about h.",
        time=time,
    )
    require(
        inverses.decay(target) < fastest,
        "T_measured is {T}, but even an infinite h would only bring that point to {limit} by then.",
        T=T_measured,
        limit=temperature(np.exp(-fastest), T_i, T_inf),
    )
    guess = inverses.decay(target) / (np.sqrt(spread) + spread / body.factors[0].size)
    wanted = np.flatnonzero(target[1])
    h_over_k = inverses.solve(lambda ratio, rows: body.decay(ratio, spread[rows], rows), target, wanted, guess)
    h = root("h", k * h_over_k, "W/(m²·K)")
    if showing():
        step("T", T_inf + body.show_working(k, alpha, h, time) * (T_i - T_inf), "°C")
    return h


@topic.function
def heat_fraction_body(
    k: q.Conductivity,
    alpha: q.Diffusivity,
    h: q.Film,
    time: q.Time,
    shape: Shape,
    size: q.Size,
    shape2: Shape = default(),
    size2: Annotated[Size, "Half-thickness or radius, above 0"] = default(),
    shape3: Shape = default(),
    size3: Annotated[Size, "Half-thickness or radius, above 0"] = default(),
) -> Fraction:
    """The share Q/Q∞ of the possible heat that a finite body has exchanged.

    1 − Π(1 − Qⱼ/Q∞) over its factors. Multiply by HEAT_MAX for joules.

    A 35 cm steel shaft after 20 minutes:
    >>> heat_fraction_body(14.9, 3.954e-6, 60, 1200, "cylinder", 0.175)
    0.1747
    """
    centre = np.zeros(k.size)
    body = Body((shape, size, centre), (shape2, size2, centre), (shape3, size3, centre))
    total = body.decay(h / k, alpha * time, np.arange(k.size), heat=True)
    return in_textbook_form(-np.expm1(-total), lambda: 1 - body.show_working(k, alpha, h, time, heat=True))


add_quick(time_to_t, quick.time_to_t)
