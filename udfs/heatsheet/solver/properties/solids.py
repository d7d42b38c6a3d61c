"""The table of solids in solids.toml."""

import tomllib
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

import numpy as np

from heatsheet.catalog.arrays import Floats
from heatsheet.catalog.kinds import Rows
from heatsheet.catalog.language import show, tr
from heatsheet.catalog.quantities import ABSOLUTE_ZERO
from heatsheet.catalog.refusals import HeatError
from heatsheet.catalog.text import compact, mistyped, offer

_ROOM = 300.0
_SLACK = 0.2
"""Sources round 273.15 to 273, so a temperature this close to the end of a table is on it."""


@dataclass(frozen=True)
class Solid:
    name: str
    aliases: list[str]
    source: str
    rho: float
    curves: dict[str, Floats]
    """Kelvin and values, for k and for cp where the source has it."""

    def span(self, name: str) -> tuple[float, float]:
        """The kelvin over which a property is known."""
        if name == "rho":
            return min(each[0, 0] for each in self.curves.values()), max(each[0, -1] for each in self.curves.values())
        curves = [self.curves[each] for each in (("k", "cp") if name == "alpha" else (name,))]
        return max(each[0, 0] for each in curves), min(each[0, -1] for each in curves)

    def span_text(self, name: str) -> str:
        low, high = (f"{kelvin + ABSOLUTE_ZERO:.6g}" for kelvin in self.span(name))
        return f"at {low} °C only" if low == high else f"from {low} to {high} °C"

    def look_up(self, name: str, T: Floats) -> tuple[Floats, str]:
        """Values at T in °C, which is NaN if left out; and the reason for any value that is NaN."""
        if name in ("cp", "alpha") and "cp" not in self.curves:
            return np.full(T.size, np.nan), f"the source has no cp for {self.name} at any temperature"
        low, high = self.span(name)
        usual = low if low == high or name == "rho" else _ROOM
        kelvin = np.where(np.isnan(T), usual, T - ABSOLUTE_ZERO)
        found = {each: np.interp(kelvin, *curve) for each, curve in self.curves.items()} | {"rho": self.rho}
        values = found["k"] / (self.rho * found["cp"]) if name == "alpha" else found[name]
        inside = (kelvin >= low - _SLACK) & (kelvin <= high + _SLACK)
        return np.where(inside, values, np.nan), f"{name} of {self.name} is tabulated {self.span_text(name)}"


@cache
def solids() -> list[Solid]:
    data = tomllib.loads(files(__package__).joinpath("solids.toml").read_text(encoding="utf-8"))
    return [
        Solid(
            name,
            row["also"],
            f"{data['sources'][row['source']]}, {row['place']}",
            float(row["rho"]),
            {
                each: np.array([row.get(f"{each}_K", row["K"]), row[each]], dtype=float)
                for each in ("k", "cp")
                if each in row
            },
        )
        for name, row in data["materials"].items()
    ]


@cache
def _by_name() -> dict[str, Solid]:
    return {compact(spelling): solid for solid in solids() for spelling in (solid.name, *solid.aliases)}


def read_material(argument: str, text: str) -> Solid:
    if solid := _by_name().get(compact(text)):
        return solid
    spellings = [spelling for solid in solids() for spelling in (solid.name, *solid.aliases)]
    raise HeatError(
        tr(
            '{argument} is {text}, which is no known material; HEAT_HELP("materials") lists them.',
            argument=argument,
            text=show(text),
        )
        + offer(mistyped(text, spellings))
    )


def material_list() -> Rows:
    return [["Material", "Also called", "k", "cp", "Source"]] + [
        [
            solid.name,
            ", ".join(solid.aliases),
            solid.span_text("k"),
            solid.span_text("cp") if "cp" in solid.curves else "none",
            solid.source,
        ]
        for solid in solids()
    ]
