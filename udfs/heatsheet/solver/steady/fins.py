"""Fins."""

from dataclasses import replace
from typing import Annotated, Any

import numpy as np
from scipy.special import i0, i0e, i1, i1e, k0, k0e, k1, k1e

from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Floats, Ints, any_nonzero
from heatsheet.catalog.declaration import Topic, default
from heatsheet.catalog.kinds import Choice, Quantity
from heatsheet.catalog.language import N_
from heatsheet.catalog.refusals import CellError, require
from heatsheet.catalog.working import asking, caution, in_textbook_form, step
from heatsheet.solver.constants import ABSOLUTE_ZERO
from heatsheet.solver.shapes import SLAB, Shape, by_shape, require_between
from heatsheet.solver.stable import expm1_ratio

topic = Topic("Fins", "Incropera et al. (2007), chapter 3")

CONVECTION, INSULATED, TEMPERATURE, INFINITE = range(4)
Tip = Annotated[
    Ints,
    Choice(
        "What happens at the tip",
        {
            "convection": ("convective", "convecção"),
            "insulated": ("adiabatic", "isolada", "adiabática"),
            "temperature": ("temperatura",),
            "infinite": ("infinita",),
        },
    ),
]

RECTANGULAR, TRIANGULAR, PARABOLIC, PIN, CONE, ANNULAR = range(6)
Profile = Annotated[
    Ints,
    Choice(
        "Profile of the fin",
        {
            "rectangular": ("retangular",),
            "triangular": (),
            "parabolic": ("parabólica",),
            "pin": ("pino",),
            "cone": ("conical", "cônica"),
            "annular": ("anular",),
        },
    ),
]
Perimeter = Annotated[q.Extent, "Perimeter of the section"]
Section = Annotated[q.Area, "Area of the section"]
Reach = Annotated[Floats, q.size("Length from the base to the tip", 20)]
UniformReach = Annotated[
    Floats,
    replace(
        q.size("Length from the base to the tip; blank if the fin is infinite", 20),
        may_be_blank=True,
        may_be_infinite=True,
    ),
]
Base = Annotated[q.Temperature, "Temperature of the base"]
TipTemperature = Annotated[q.Temperature, 'Temperature of the tip, if that is "temperature"']
Efficiency = Annotated[Floats, Quantity("Efficiency of the fin", low=0, high=1)]


@topic.function
def q_fin(
    k: q.Conductivity,
    h: q.FiniteFilm,
    perimeter: Perimeter,
    section: Section,
    length: UniformReach,
    T_base: Base,
    T_inf: q.Ambient,
    tip: Tip = default("convection"),
    T_tip: TipTemperature = default(),
) -> Annotated[q.Power, "Heat that enters the fin at its base"]:
    """Heat carried by a fin of uniform section.

    With an insulated tip it is √(hPkA)·(T_base − T∞)·tanh mL, where m = √(hP/kA).

    A turbine blade, cooled at its root:
    >>> q_fin(20, 250, 0.11, 0.0006, 0.05, 300, 1200, "insulated")
    -508.462
    """
    m, loss, length, tip = _uniform(k, h, perimeter, section, length, tip, T_tip)
    z = m * length
    long = step("M", k * section * m * (T_base - T_inf), "W")
    free = long * (np.tanh(z) + loss) / (1 + loss * np.tanh(z))
    if not any_nonzero(tip == TEMPERATURE):
        return free
    held = long * np.tanh(z / 2) + k * section / length * (T_base - T_tip) * np.exp(-z) / expm1_ratio(-2 * z)
    held = in_textbook_form(held, lambda: long * (np.cosh(z) - (T_tip - T_inf) / (T_base - T_inf)) / np.sinh(z))
    return np.where(tip == TEMPERATURE, held, free)


@topic.function
def t_fin(
    k: q.Conductivity,
    h: q.FiniteFilm,
    perimeter: Perimeter,
    section: Section,
    length: UniformReach,
    T_base: Base,
    T_inf: q.Ambient,
    x: Annotated[q.Distance, "Distance from the base"],
    tip: Tip = default("convection"),
    T_tip: TipTemperature = default(),
) -> q.Temperature:
    """Temperature along a fin of uniform section.

    The tip of a turbine blade:
    >>> t_fin(20, 250, 0.11, 0.0006, 0.05, 300, 1200, 0.05, "insulated")
    1037.0127
    """
    m, loss, length, tip = _uniform(k, h, perimeter, section, length, tip, T_tip)
    x = require_between("x", x, np.zeros(x.size), np.where(tip == INFINITE, np.inf, length))
    rest = np.maximum(length - x, 0)

    def cosh_and_sinh(span: Floats) -> Floats:
        return 1 + np.exp(-2 * m * span) - loss * np.expm1(-2 * m * span)

    def sinh_share(span: Floats, other: Floats) -> Floats:
        return np.exp(-m * other) * span * expm1_ratio(-2 * m * span) / (length * expm1_ratio(-2 * m * length))

    def free_in_textbook() -> Floats:
        if tip[0] == INFINITE:
            return (T_base - T_inf) * np.exp(-m * x)
        return (
            (T_base - T_inf)
            * (np.cosh(m * rest) + loss * np.sinh(m * rest))
            / (np.cosh(m * length) + loss * np.sinh(m * length))
        )

    def held_in_textbook() -> Floats:
        return ((T_base - T_inf) * np.sinh(m * rest) + (T_tip - T_inf) * np.sinh(m * x)) / np.sinh(m * length)

    free = (T_base - T_inf) * np.exp(-m * x) * cosh_and_sinh(rest) / cosh_and_sinh(length)
    free = in_textbook_form(free, free_in_textbook)
    held = free
    if any_nonzero(tip == TEMPERATURE):
        held = (T_base - T_inf) * sinh_share(rest, x) + (T_tip - T_inf) * sinh_share(x, rest)
        held = in_textbook_form(held, held_in_textbook)
    return np.maximum(T_inf + np.where(tip == TEMPERATURE, held, free), ABSOLUTE_ZERO)


def _uniform(
    k: Floats, h: Floats, perimeter: Floats, section: Floats, length: Floats, tip: Ints, T_tip: Floats
) -> tuple[Floats, Floats, Floats, Ints]:
    """m, the tip's loss h/mk, and a finite length with its tip. An infinite fin is any whose loss is 1."""
    require((tip == INFINITE) | ~np.isnan(length), 'length is blank, but the tip is not "infinite".', CellError.NA)
    tip = np.where(length == np.inf, INFINITE, tip)
    require((tip != TEMPERATURE) | ~np.isnan(T_tip), 'T_tip is blank, but the tip is "temperature".', CellError.NA)
    caution((tip != TEMPERATURE) & ~np.isnan(T_tip), 'T_tip is not used, since the tip is not "temperature".')
    m = step("m", np.sqrt(h * perimeter / (k * section)), "1/m", "√(hP/kA)")
    z = step("mL", m * length)
    caution((tip == INFINITE) & (z < 2.65), "mL is {mL}, and a fin is as good as infinite only from 2.65.", mL=z)
    Bi = h * section / (perimeter * k)
    _note_thickness(Bi)
    return (
        m,
        np.where(tip == CONVECTION, np.sqrt(Bi), np.where(tip == INFINITE, 1.0, 0.0)),
        np.where(np.isfinite(length), length, 1.0),
        tip,
    )


def _note_thickness(Bi: Floats) -> None:
    caution(
        step("Bi", Bi, "", "hA/Pk") > 0.2, "Bi across the fin is {Bi}, so its section is not at one temperature.", Bi=Bi
    )


@topic.function
def fin_efficiency(
    profile: Profile,
    k: q.Conductivity,
    h: q.FiniteFilm,
    thickness: Annotated[Floats, q.size("Thickness or diameter at the base", 0.2)],
    length: Reach,
    r_base: Annotated[q.Size, "Radius of the tube, for an annular fin"] = default(),
) -> Efficiency:
    """Efficiency of a fin that loses no heat from its tip.

    To count the tip, add half the thickness, or a quarter of a pin's diameter, to the length. The
    parabolic profile is the concave one.

    An aluminium fin on a 5 cm cylinder:
    >>> fin_efficiency("annular", 186, 50, 0.006, 0.023, 0.025)
    0.9785522
    """
    require((profile != ANNULAR) | ~np.isnan(r_base), "r_base is blank, but an annular fin needs it.", CellError.NA)
    depth = thickness * np.where((profile == PIN) | (profile == CONE), 0.25, 0.5)
    z = step("mL", length * step("m", np.sqrt(h / (k * depth)), "1/m", "√(hP/kA)"))
    if asking():
        _note_thickness(h * depth / k)
    efficiency = np.minimum(by_shape(_efficiency, profile, np.maximum(z, 1e-100), length / r_base), 1.0)
    return in_textbook_form(efficiency, lambda: _with_bessel(profile[0], z, length, r_base, efficiency))


def _with_bessel(profile: int, z: Floats, length: Floats, r_base: Floats, otherwise: Floats) -> Any:
    if profile == TRIANGULAR:
        return i1(2 * z) / (z * i0(2 * z))
    if profile == CONE:
        return 2 / z * (i0(2 * z) / i1(2 * z) - 1 / z)
    if profile != ANNULAR:
        return otherwise
    a = step("mr₁", z * r_base / length)
    b = step("mr₂", a + z)
    return 2 * a / (b**2 - a**2) * (k1(a) * i1(b) - i1(a) * k1(b)) / (i0(a) * k1(b) + k0(a) * i1(b))


def _efficiency(profile: int, z: Floats, slenderness: Floats) -> Floats:
    if profile == TRIANGULAR:
        return np.asarray(i1e(2 * z) / (z * i0e(2 * z)))
    if profile == PARABOLIC:
        return 2 / (1 + np.hypot(1, 2 * z))
    if profile == CONE:
        # I₂/I₁ by its continued fraction, where I₀ − 2I₁/x would cancel.
        tail = np.zeros(z.size)
        for order in range(14, 2, -1):
            tail = z * z / (order + tail)
        return np.where(z < 1, 2 / (2 + tail), 2 / z * (i0e(2 * z) / i1e(2 * z) - 1 / z))
    return _annular(z, slenderness) if profile == ANNULAR else np.tanh(z) / z


def _annular(z: Floats, t: Floats) -> Floats:
    """t is the length over the base's radius."""
    a, fade = z / t, np.exp(-2 * z)
    grows, falls = i1e(a + z), k1e(a + z) * fade
    across = k1e(a) * grows - i1e(a) * falls
    if (short := np.flatnonzero((z < 0.02) & (t < 0.02))).size:
        across[short] = _cross_product(z[short], t[short]) * np.exp(-z[short])
    return np.asarray(across / (i0e(a) * falls + k0e(a) * grows) / (z * (1 + t / 2)))


def _cross_product(z: Floats, t: Floats) -> Floats:
    """K₁(a)I₁(a + z) − I₁(a)K₁(a + z), by the Taylor series that Bessel's equation gives."""
    terms = [0 * t, 0 * t, 0 * t, t]
    for n in range(10):
        oldest, older, old, last = terms[-4:]
        new = z * z * (old + t * (2 * older + t * oldest)) - t * ((n + 1) * (2 * n + 1) * last + (n * n - 1) * t * old)
        terms.append(new / ((n + 1) * (n + 2)))
    return np.asarray(np.sum(terms, axis=0))


@topic.function
def r_finned(
    h: Annotated[Floats, q.positive(q.FILM.help, q.FILM.unit)],
    efficiency: Efficiency,
    fin_area: Annotated[Floats, q.non_negative("Area of all the fins", "m²")],
    bare_area: Annotated[Floats, q.non_negative("Area of the base between them", "m²")],
) -> Annotated[Floats, q.non_negative("Thermal resistance", "K/W")]:
    """Thermal resistance of a finned surface, 1/[h(ηA_fin + A_bare)].

    A small heat sink:
    >>> r_finned(50, 0.9, 0.05, 0.02)
    0.3076923
    """
    area = step(N_("Effective area"), efficiency * fin_area + bare_area, "m²")
    require(area > 0, "There is no area to pass heat.")
    return 1 / (h * area)


@topic.function
def critical_radius(
    shape: Shape, k: q.Conductivity, h: Annotated[Floats, q.positive(q.FILM.help, q.FILM.unit)]
) -> Annotated[q.Distance, "Radius"]:
    """Outer radius at which insulation loses the most heat: k/h on a cylinder, and 2k/h on a sphere.

    Lagging on a small vessel:
    >>> critical_radius("sphere", 0.05, 8)
    0.0125000
    """
    require(shape != SLAB, "A slab has no critical radius: any insulation lowers its loss.")
    return shape * k / h
