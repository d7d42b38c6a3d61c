"""The user's own fluid, and the text that stands for it. Workbooks store this text: see docs/formats.md."""

import math
import re
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from heatsheet.catalog import columns
from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Floats
from heatsheet.catalog.columns import Column
from heatsheet.catalog.kinds import Rows, must_be
from heatsheet.catalog.language import N_, tr
from heatsheet.catalog.quantities import ABSOLUTE_ZERO
from heatsheet.catalog.refusals import HeatError, value_error
from heatsheet.catalog.schemas import Schema, numbers_of
from heatsheet.catalog.tables import check_length
from heatsheet.catalog.text import WRITTEN_NUMBER, write_number
from heatsheet.catalog.units import ATMOSPHERE
from heatsheet.solver.properties.fluid import Fluid, State

MOST_ROWS = 200
FLUID_TABLE = Schema(
    [columns.T, columns.RHO, columns.CP, columns.K, Column("mu", q.positive("", "Pa·s"), "μ, viscosity, viscosidade")],
    MOST_ROWS,
)
_ROW = re.compile(rf"({WRITTEN_NUMBER}): " + ", ".join([f"({WRITTEN_NUMBER})"] * 4))
_LIGHTEST_LIQUID = 250.0


@dataclass(frozen=True)
class OwnFluid(Fluid):
    rows: tuple[tuple[float, ...], ...]

    @property
    def source(self) -> str:
        return "HEAT_FLUID"

    @cached_property
    def columns(self) -> Floats:
        return np.array(self.rows).T

    def limits(self) -> tuple[float, float]:
        return (self.rows[0][0] - 1e-9, self.rows[-1][0] + 1e-9) if len(self.rows) > 1 else (ABSOLUTE_ZERO, 1e300)

    def checked_state(self, T: float, pressure: float) -> State:
        return super().checked_state(T, pressure) if len(self.rows) > 1 else self.state(T, pressure)

    def state(self, T: float, pressure: float) -> State:
        knots, *columns = self.columns
        rho, cp, k, log_mu = (float(np.interp(T, knots, each)) for each in (*columns[:3], np.log(columns[3])))
        liquid = columns[0].max() > _LIGHTEST_LIQUID
        if knots.size > 1:
            # On a row, the slope is the mean of those on its two sides.
            ends = np.clip([T - 1e-3, T + 1e-3], knots[0], knots[-1])
            beta = float(-np.diff(np.interp(ends, knots, columns[0]))[0] / (ends[1] - ends[0]) / rho)
        else:
            beta = math.nan if liquid else 1 / max(T - ABSOLUTE_ZERO, 1.0)
        return State(rho, cp, k, math.exp(log_mu), beta, pressure or ATMOSPHERE, float(liquid))


def write_fluid(name: str, table: Rows) -> str:
    rows = sorted(numbers_of(FLUID_TABLE.records(name, table)).T.tolist())
    text = "fluid(" + "; ".join(f"{write_number(T)}: {', '.join(map(write_number, rest))}" for T, *rest in rows) + ")"
    parse_fluid(name, text)
    return text


def parse_fluid(name: str, text: str) -> OwnFluid:
    matches = [_ROW.fullmatch(each) for each in text.removeprefix("fluid(").removesuffix(")").split("; ")]
    check_length(name, len(matches), MOST_ROWS)
    if not all(matches) or not text.endswith(")"):
        raise HeatError(must_be(name, text, tr("a fluid from HEAT_FLUID")))
    rows = tuple(
        tuple(
            column.kind.read(f"{column.name} ({name})", float(number))
            for column, number in zip(FLUID_TABLE.columns, each.groups(), strict=True)
            if column.kind
        )
        for each in matches
        if each
    )
    if any(after[0] <= before[0] for before, after in pairwise(rows)):
        raise value_error("Each row of {name} must have a temperature of its own, in order.", name=name)
    return OwnFluid(N_("your fluid"), rows)
