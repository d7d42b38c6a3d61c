"""The table of solids in solids.toml."""

import math
import tomllib
from dataclasses import dataclass, replace
from functools import cache
from importlib.resources import files
from typing import Any

from heatsheet.catalog import quantities as q
from heatsheet.catalog.kinds import Rows
from heatsheet.catalog.language import show, tr
from heatsheet.catalog.quantities import ABSOLUTE_ZERO
from heatsheet.catalog.refusals import HeatError, num_error
from heatsheet.catalog.text import compact, mistyped, offer, spells_infinity
from heatsheet.solver.properties.curves import Curve, is_curve, parse_curve

_ROOM = 300.0 + ABSOLUTE_ZERO
_INDOORS = (0.0, 40.0)
_COLDEST_HELD, _HOTTEST_HELD = -40.0, 100.0
_KINDS = {"k": q.CONDUCTIVITY, "cp": q.positive("", "J/(kg·K)")}
UNITS = {"k": "W/(m·K)", "rho": "kg/m³", "cp": "J/(kg·K)", "alpha": "m²/s", "emissivity": ""}


@dataclass(frozen=True, eq=False)
class Solid:
    """A material, or only a surface."""

    name: str
    aliases: list[str]
    source: str
    curves: dict[str, Curve]
    """k, rho, cp and emissivity, where the source has them. Each is `allowed` where SOLID_PROP gives it."""

    def span_text(self, name: str) -> str:
        if name not in self.curves:
            return tr("none")
        low, high = (round(self.curves[name].T[end], 2) for end in (0, -1))
        return tr("at {low} °C only", low=low) if low == high else tr("from {low} to {high} °C", low=low, high=high)

    def curve(self, name: str) -> Curve:
        if name not in self.curves:
            raise num_error("The source has no {name} for {material}.", name=name, material=self.name)
        return self.curves[name]

    def in_service(self, name: str) -> Curve:
        """For layers and pipes, which pass through temperatures that no table lists."""
        curve = self.curve(name)
        low, high = curve.allowed
        only_at_room = high == _INDOORS[1]
        return replace(curve, allowed=(min(low, _COLDEST_HELD), max(high, _HOTTEST_HELD) if only_at_room else high))


@cache
def solids() -> list[Solid]:
    data = tomllib.loads(files(__package__).joinpath("solids.toml").read_text(encoding="utf-8"))
    found = {name: _read_solid(name, row, data["sources"]) for name, row in data["materials"].items()}
    return [*found.values(), *(_vague(name, row, found[row["variants"][0]]) for name, row in data["vague"].items())]


def _vague(name: str, row: dict[str, Any], taken: Solid) -> Solid:
    curves = {key: replace(each, material=name, variants=tuple(row["variants"])) for key, each in taken.curves.items()}
    return Solid(name, row["also"], f"{taken.name}: {taken.source}", curves)


def _read_solid(name: str, row: dict[str, Any], sources: dict[str, str]) -> Solid:
    curves: dict[str, Curve] = {}
    for each in ("k", "cp"):
        if each in row:
            kelvin = row.get(f"{each}_K", row.get("K"))
            T = (
                tuple(round(K + ABSOLUTE_ZERO, 9) for K in kelvin)
                if kelvin
                else tuple(map(float, row.get(f"{each}_C") or row["C"]))
            )
            low, high = (
                min(T[0], _INDOORS[0]) if 15 <= T[0] <= _INDOORS[1] else T[0],
                max(T[-1], _INDOORS[1]) if T[-1] >= 15 else T[-1],
            )
            allowed = min(low, row.get("coldest", low)), max(high, row.get("hottest", high))
            curves[each] = Curve(T, tuple(map(float, row[each])), name, allowed, float(row.get("service", math.inf)))
    if row.get("cp_constant"):
        curves["cp"] = replace(curves["cp"], allowed=curves["k"].allowed)
    known = list(curves.values())
    if "rho" in row:
        span = (min(each.allowed[0] for each in known), max(each.allowed[1] for each in known))
        curves["rho"] = Curve(span, (float(row["rho"]),) * 2, name, span)
    if "emissivity" in row:
        curves["emissivity"] = Curve((_ROOM,), (row["emissivity"],), name, _INDOORS)
    cited = [
        f"{sources[row['source']]}, {row['place']}",
        *(f"{what}: {sources[key]}" for what, key in row.get("with", {}).items()),
    ]
    return Solid(name, row["also"], "; ".join(cited), curves)


@cache
def _by_name() -> dict[str, Solid]:
    return {compact(spelling): solid for solid in solids() for spelling in (solid.name, *solid.aliases)}


def find_material(text: str) -> Solid | None:
    return _by_name().get(compact(text))


def read_property(symbol: str, argument: str, text: str) -> Curve | None:
    """From a curve's text or a material's name; None if the text is meant as a number."""
    if is_curve(text) and symbol in _KINDS:
        return parse_curve(argument, text, _KINDS[symbol])
    # A grade such as 310 is a material only where nothing but a material can stand.
    if (find_material(text) and not text.strip().isdigit()) or (
        text.lstrip()[:1].isalpha() and not is_curve(text) and not spells_infinity(text)
    ):
        return read_material(argument, text).in_service(symbol)
    return None


def read_material(argument: str, text: str) -> Solid:
    if solid := find_material(text):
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
    return [[tr("Material"), tr("Also called"), "k", "cp", tr("Source")]] + [
        [solid.name, ", ".join(solid.aliases), solid.span_text("k"), solid.span_text("cp"), solid.source]
        for solid in solids()
    ]


def material_details(solid: Solid) -> Rows:
    rows: Rows = [[tr("Material"), solid.name], [tr("Also called"), ", ".join(solid.aliases)]]
    for name, curve in solid.curves.items():
        points = (f"{show(round(T, 2))} °C: {show(value)}" for T, value in zip(curve.T, curve.values, strict=True))
        listed = "; ".join(points) if name in _KINDS else show(curve.values[0])
        rows.append([name, f"{listed} {UNITS[name]}".rstrip()])
    return [*rows, [tr("Source"), solid.source]]
