"""What every kind of boundary has in common, and the heat that a sum of them passes at one instant."""

import math
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, fields, replace
from functools import cache
from typing import ClassVar, NamedTuple, Self, get_args

import numpy as np

from heatsheet.catalog.arrays import Numbers
from heatsheet.catalog.kinds import Quantity
from heatsheet.catalog.refusals import Concern
from heatsheet.catalog.text import WRITTEN_NUMBER, write_number
from heatsheet.catalog.working import unrecorded
from heatsheet.solver.constants import ABSOLUTE_ZERO, STEFAN_BOLTZMANN

KINDS: dict[str, type["Term"]] = {}
"""Every subclass of Term, by its `kind`."""
_NUDGE = 1e-7
"""The share of T by which it is moved to find a slope: about the root of a float's precision."""


@dataclass(frozen=True)
class Term:
    """One way in which heat crosses a surface. A subclass is a kind of boundary, written "kind(field=1; other=2)".

    A field that is annotated with a Quantity is read and checked by that, and may vary along a schedule. A new kind
    needs its fields, `flux_at` and `temperature`: see docs/extending.md.
    """

    kind: ClassVar[str]
    is_linear: ClassVar[bool] = False
    """Whether its flux is a straight line in the surface's temperature."""

    def __init_subclass__(cls) -> None:
        if cls.flux_at is Term.flux_at and cls.added_to is Term.added_to:
            raise TypeError(f"{cls.__name__} needs a method flux_at(T).")
        if cls.temperature is Term.temperature:
            raise TypeError(f"{cls.__name__} needs a property temperature.")
        for name, member in vars(cls).items():
            if isinstance(vars(Term).get(name), property) and callable(member):
                raise TypeError(f"{name} of {cls.__name__} needs @property.")
        if KINDS.setdefault(cls.kind, cls) is not cls:
            raise TypeError(f'There are two boundaries of the kind "{cls.kind}".')

    def flux_at(self, T: Numbers) -> Numbers:
        """W/m² into a surface at T. A solver may try any T, even one below absolute zero."""
        raise NotImplementedError

    def inflow(self, T: Numbers) -> tuple[Numbers, Numbers]:
        """The flux, and how fast that falls as T rises, in W/(m²·K)."""
        nudge = _NUDGE * (1 + abs(T))
        flux = self.flux_at(T)
        return flux, (flux - self.flux_at(T + nudge)) / nudge

    def added_to(self, law: "Law") -> "Law":
        """The commonest kinds go into a law's own numbers, which the solvers treat exactly."""
        return law._replace(varying=(*law.varying, self))

    @property
    def temperature(self) -> float | None:
        """Where it passes no heat but its `given_flux`: it warms a colder surface, and cools a hotter one. None if
        there is no such temperature."""
        raise NotImplementedError

    @property
    def reach(self) -> tuple[float, float]:
        """It never cools a surface below the first temperature, nor warms one above the second."""
        T = self.temperature
        low, high = (math.inf, -math.inf) if T is None else (T, T)
        return -math.inf if self.given_flux < 0 else low, math.inf if self.given_flux > 0 else high

    @property
    def given_flux(self) -> float:
        """W/m² that enters whatever the temperature."""
        return 0.0

    @property
    def bends(self) -> tuple[float, ...]:
        """Temperatures at which its flux has a kink or turns back. With any, a surface may have several balances."""
        return ()

    @property
    def may_change_abruptly(self) -> bool:
        """Whether a surface that drifts steadily may be stopped with no warning."""
        return bool(self.bends)

    def concerns(self, T: float) -> list[Concern]:
        """Of a surface that is at T, or has been at any earlier time."""
        return []

    def excludes(self, T: float) -> Concern | None:
        """Why no answer is given while the surface is at T. A transient may pass through, and be answered later."""
        return None

    @classmethod
    @cache
    def quantities(cls) -> dict[str, Quantity]:
        """Of each field that is a number, in the order of the text."""
        if "__dataclass_fields__" not in vars(cls) or float in (each.type for each in fields(cls)):
            raise TypeError(f"{cls.__name__} needs @dataclass(frozen=True), and a Quantity for each of its floats.")
        notes = {each.name: get_args(each.type) for each in fields(cls)}
        return {name: each[1] for name, each in notes.items() if len(each) > 1 and isinstance(each[1], Quantity)}

    @classmethod
    def write(cls, *values: float | str) -> str:
        written = (each if isinstance(each, str) else write_number(each) for each in values)
        pairs = (f"{name}={text}" for name, text in zip(cls.quantities(), written, strict=True))
        return f"{cls.kind}({'; '.join(pairs)})"

    @classmethod
    def read(cls, name: str, text: str) -> "Term | None":
        """None if the text is of another kind. `name` is that of the argument, for refusals."""
        numbers = cls.read_numbers(name, text)
        if numbers is None:
            return None
        term = cls(**numbers)
        if cls.flux_at is not Term.flux_at and cls.reach is Term.reach:
            term._check_temperature()
        return term

    def _check_temperature(self) -> None:
        """Transients are held within `reach`, so a slip in a new kind would give a plausible wrong number."""
        T = self.temperature
        around = np.array([-1.0, 1.0]) * _NUDGE * (1 + abs(T or 0.0)) + (T or 0.0)
        with unrecorded(), np.errstate(all="ignore"):
            colder, hotter = np.broadcast_to(self.flux_at(around), 2) - self.given_flux
        rounding = _NUDGE**2 * abs(self.given_flux)
        if colder < -rounding or hotter > rounding:
            raise TypeError(f"{self}: flux_at less given_flux must turn from a gain to a loss at its temperature, {T}.")

    @classmethod
    def read_numbers(cls, name: str, text: str) -> dict[str, float] | None:
        pairs = "; ".join(f"{field}=(?P<{field}>{WRITTEN_NUMBER})" for field in cls.quantities())
        match = text.startswith(cls.kind) and re.fullmatch(rf"{cls.kind}\({pairs}\)", text)
        if not match:
            return None
        return {field: each.read(f"{field} ({name})", float(match[field])) for field, each in cls.quantities().items()}

    @property
    def numbers(self) -> list[float]:
        return [getattr(self, field) for field in self.quantities()]

    def has_form_of(self, other: "Term") -> bool:
        """Whether only their numbers differ, so that one can turn into the other gradually."""
        return type(other) is type(self) and self.mixed(other, lambda _, theirs: theirs) == other

    def mixed(self, other: "Term", mix: Callable[[float, float], float]) -> Self:
        """With each number as `mix` makes it from its own and the other's."""
        numbers = {field: mix(getattr(self, field), getattr(other, field)) for field in self.quantities()}
        return replace(self, **numbers)

    def blended(self, other: "Term", share: float) -> Self:
        return self.mixed(other, lambda own, theirs: own + share * (theirs - own))


class Law(NamedTuple):
    """The surface is at T if `fixed`. Otherwise it takes in flux + h(T_inf − T) + εσ(T_surr⁴ − T⁴) + `varying`.

    Temperatures are in °C, and fluxes in W/m².
    """

    fixed: bool = False
    T: float = 0.0
    flux: float = 0.0
    h: float = 0.0
    T_inf: float = 0.0
    emissivity: float = 0.0
    T_surr: float = 0.0
    varying: tuple[Term, ...] = ()
    """The terms whose h follows the surface's temperature."""

    def inflow(self, T: Numbers) -> tuple[Numbers, Numbers]:
        """The flux into a surface at T, and how fast that falls as T rises."""
        flux, slope = self._plain_inflow(T)
        for term in self.varying:
            own_flux, own_slope = term.inflow(T)
            flux += own_flux
            slope += own_slope
        return flux, slope

    def flux_at(self, T: Numbers) -> Numbers:
        """The flux alone, at half the cost."""
        flux = self._plain_inflow(T)[0]
        for term in self.varying:
            flux += term.flux_at(T)
        return flux

    def _plain_inflow(self, T: Numbers) -> tuple[Numbers, Numbers]:
        flux = self.flux + self.h * (self.T_inf - T)
        if not self.emissivity:
            return flux, self.h
        here = abs(T - ABSOLUTE_ZERO)
        there = self.T_surr - ABSOLUTE_ZERO
        radiance = self.emissivity * STEFAN_BOLTZMANN
        radiated = radiance * (here + there) * (here * here + there * there) * (self.T_surr - T)
        return flux + radiated, self.h + 4 * radiance * here * here * here

    @property
    def bends(self) -> list[float]:
        return [T for term in self.varying for T in term.bends]

    def passing_concerns(self, T: float) -> list[Concern]:
        """Of a surface that a transient takes through T."""
        return [each for term in self.varying for each in term.concerns(T)]

    def exclusions(self, T: float) -> list[Concern]:
        """The refusals that last only while the surface is at T."""
        return list(filter(None, (term.excludes(T) for term in self.varying)))

    def concerns(self, T: float) -> list[Concern]:
        """Of a surface that stays at T."""
        return self.passing_concerns(T) + self.exclusions(T)


def law_of(terms: Iterable[Term]) -> Law:
    law = Law()
    for term in terms:
        law = term.added_to(law)
    return law
