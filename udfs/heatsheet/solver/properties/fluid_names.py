"""Which fluid a name means. CoolProp is imported when the first name is read."""

import re
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

from heatsheet.catalog.kinds import Rows
from heatsheet.catalog.language import show
from heatsheet.catalog.refusals import CellError, HeatError
from heatsheet.catalog.text import fold, suggestion

LIQUID, VAPOUR, EITHER = "liquid", "vapour", "either"
_PURE, _INCOMPRESSIBLE = "HEOS", "INCOMP"

_ALIASES = {
    "Water": ("água",),
    "steam": ("vapor", "vapour", "vapor de água", "vapor d'água", "water vapour", "water vapor"),
    "Air": ("ar",),
    "Nitrogen": ("nitrogênio", "azoto"),
    "Oxygen": ("oxigênio",),
    "Hydrogen": ("hidrogênio",),
    "Helium": ("hélio",),
    "Argon": ("argônio",),
    "CarbonDioxide": ("carbon dioxide", "dióxido de carbono", "gás carbônico"),
    "CarbonMonoxide": ("carbon monoxide", "monóxido de carbono"),
    "Ammonia": ("amônia", "amoníaco"),
    "Methane": ("metano",),
    "Ethane": ("etano",),
    "n-Propane": ("propano",),
    "n-Butane": ("butano",),
    "Ethanol": ("etanol", "álcool etílico"),
    "Methanol": ("metanol",),
    "Toluene": ("tolueno",),
    "Benzene": ("benzeno",),
    "MEG": ("ethylene glycol", "etilenoglicol", "etileno glicol"),
    "MPG": ("propylene glycol", "propilenoglicol", "propileno glicol"),
    "MGL": ("glycerol", "glicerol", "glicerina"),
    "MNA": ("brine", "salmoura"),
    "MITSW": ("seawater", "água do mar"),
    "T66": ("Therminol 66",),
    "T72": ("Therminol 72",),
    "TVP1": ("Therminol VP-1",),
    "DowQ": ("Dowtherm Q",),
    "DowJ": ("Dowtherm J",),
    "S800": ("Syltherm 800",),
}
_STRENGTH = re.compile(
    r"(?P<name>.+?)(?:[\s-]+(?P<percent>[0-9]+(?:[.,][0-9]+)?)\s*%|\[(?P<fraction>[0-9]*[.,]?[0-9]+)\])"
)


@dataclass(frozen=True)
class Fluid:
    backend: str
    name: str
    phase: str = EITHER
    mixture: bool = False
    fraction: float | None = None

    @property
    def incompressible(self) -> bool:
        return self.backend == _INCOMPRESSIBLE

    def __str__(self) -> str:
        if self.name == "Water" and not self.incompressible:
            return "water" if self.phase == LIQUID else "steam"
        return self.name if self.fraction is None else f"{self.name}-{100 * self.fraction:g}%"

    def new_state(self) -> Any:
        state = coolprop().AbstractState(self.backend, self.name)
        if self.fraction is not None:
            (state.set_volu_fractions if state.using_volu_fractions() else state.set_mass_fractions)([self.fraction])
        return state


@cache
def coolprop() -> Any:
    try:
        from CoolProp import CoolProp
    except ImportError as error:
        raise HeatError(f"CoolProp does not load ({error}). Run: heatsheet doctor", CellError.NA) from None
    version = CoolProp.get_global_param_string("version")
    if tuple(map(int, re.findall("[0-9]+", version)[:2])) < (8, 1):
        raise HeatError(f"Fluids need CoolProp 8.1 or later, but this is {version}.", CellError.NA)
    return CoolProp


@cache
def _known() -> dict[str, Fluid]:
    """Each fluid under its own name."""
    library = coolprop()
    known = {name: Fluid(_PURE, name) for name in sorted(library.get_global_param_string("fluids_list").split(","))}
    known |= {"Water": Fluid(_PURE, "Water", LIQUID), "steam": Fluid(_PURE, "Water", VAPOUR)}
    for listing in ("pure", "solution"):
        for name in sorted(library.get_global_param_string(f"incompressible_list_{listing}").split(",")):
            if not name.startswith("Example"):
                shadowed = name in known or name == "Hexane"
                known[f"INCOMP::{name}" if shadowed else name] = Fluid(
                    _INCOMPRESSIBLE, name, LIQUID, listing == "solution"
                )
    return known


@cache
def _spellings() -> dict[str, Fluid]:
    known = _known()
    spellings = {}
    for name, fluid in known.items():
        if fluid.incompressible:
            spellings[f"INCOMP::{fluid.name}"] = fluid
        elif name != "steam":
            # CoolProp joins aliases with commas, which also stand inside chemical names.
            pieces = coolprop().get_fluid_param_string(name, "aliases").split(",")
            spellings |= {piece: fluid for piece in pieces if _names(piece, name)}
    ours = {alias: known[name] for name, aliases in _ALIASES.items() if name in known for alias in aliases}
    return spellings | known | ours


def _names(alias: str, name: str) -> bool:
    try:
        return bool(alias) and coolprop().get_fluid_param_string(alias, "name") == name
    except ValueError:
        return False


@cache
def _folded() -> dict[str, Fluid]:
    return {fold(spelling): fluid for spelling, fluid in _spellings().items()}


@lru_cache(maxsize=1024)
def read_fluid(argument: str, text: str) -> Fluid:
    strength = _STRENGTH.fullmatch(text.strip()[:200])
    name = strength["name"] if strength else text.strip()
    # "Ar" is argon to a chemist and air in Portuguese; like every choice, it ignores case, and it means air.
    fluid = _folded().get(fold(name))
    if fluid is None:
        raise HeatError(
            f'{argument} is {show(text)}, which is no known fluid; HEAT_HELP("fluids") lists them.'
            + suggestion(name, _spellings())
        )
    if fluid.mixture != bool(strength):
        advice = (
            f'is a mixture with water. Give its strength, as in "{name} 30%"' if fluid.mixture else "takes no strength"
        )
        raise HeatError(f"{argument} is {show(text)}, but {fluid} {advice}.")
    if not strength:
        return fluid
    number = float((strength["percent"] or strength["fraction"]).replace(",", "."))
    fraction = number / 100 if strength["percent"] else number
    low, high = _strengths(fluid)
    if not low <= fraction <= high:
        sentence = f"{argument} is {show(text)}, but {fluid} is known from {100 * low:g}% to {100 * high:g}%."
        raise HeatError(sentence, CellError.NUM)
    return Fluid(fluid.backend, fluid.name, LIQUID, True, fraction)


def _strengths(fluid: Fluid) -> tuple[float, float]:
    state, library = fluid.new_state(), coolprop()
    return state.keyed_output(library.ifraction_min), state.keyed_output(library.ifraction_max)


def fluid_list() -> Rows:
    rows: Rows = [["Fluid", "Kind", "Also called"]]
    for name, fluid in _known().items():
        kind = "incompressible liquid" if fluid.incompressible else "pure fluid"
        if fluid.mixture:
            low, high = _strengths(fluid)
            basis = "volume" if fluid.new_state().using_volu_fractions() else "mass"
            kind = f"mixture with water: add a strength from {100 * low:g}% to {100 * high:g}% by {basis}"
        rows.append(
            [
                name if fluid.incompressible or fluid.phase == EITHER else str(fluid),
                kind,
                ", ".join(_ALIASES.get(name, ())),
            ]
        )
    return rows
