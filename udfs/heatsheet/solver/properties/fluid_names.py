"""Which fluid a name means."""

import contextlib
import re
import tomllib
from dataclasses import replace
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

from heatsheet.catalog.kinds import Rows
from heatsheet.catalog.language import N_, show, tr
from heatsheet.catalog.refusals import HeatError, num_error, value_error
from heatsheet.catalog.text import compact, fold, mistyped, offer
from heatsheet.solver.properties.blends import BLENDS, Blend, components
from heatsheet.solver.properties.fluid import LIQUID, VAPOUR, EngineOil, Fluid, Incompressible, Pure
from heatsheet.solver.properties.gases import GasMixture, HumidAir
from heatsheet.solver.properties.library import coolprop
from heatsheet.solver.properties.own_fluid import OwnFluid, parse_fluid

_SEA_SALT = 0.035
_OTHER_MEANINGS = {
    "MEA": N_("monoethanolamine"),
    "MEA2": N_("monoethanolamine"),
    "MMA": N_("methyl methacrylate"),
    "AN": N_("ammonium nitrate or acrylonitrile"),
    "NaK": N_("the liquid metal sodium-potassium"),
}
"""CoolProp's names that mean something else in a plant."""
_PERCENT = r"(?P<percent>[0-9]+(?:[.,][0-9]+)?)\s*%"
_STRENGTHS = [
    re.compile(rf"(?P<name>.+?)(?:[\s-]+|(?<=[^\W\d])){_PERCENT}"),
    re.compile(rf"{_PERCENT}\s*(?P<name>.+)"),
    re.compile(r"(?P<name>.+?)\[(?P<fraction>[0-9]*[.,]?[0-9]+)\]"),
]
_HUMID = re.compile(
    rf"(?:humid |moist )?(?:air|ar)(?: umido| humido)?,? ?(?:(?:rh|ur|hr) ?(?=.*%$)|(?=.*% ?(?:rh|ur|hr)$)){_PERCENT}.*"
)
_QUALIFIERS = {
    "saturated": "saturated sat saturado saturada",
    "liquid": "liquid liquido liquida",
    "vapour": "vapour vapor",
    "gas": "gas gasoso gasosa",
    "link": "de",
}


@cache
def data() -> dict[str, Any]:
    return tomllib.loads(files(__package__).joinpath("fluids.toml").read_text(encoding="utf-8"))


@cache
def known() -> dict[str, Fluid]:
    """Each fluid under its own name."""
    listed = coolprop().get_global_param_string
    fluids: dict[str, Fluid] = {name: Pure(name) for name in sorted(listed("fluids_list").split(","))}
    fluids |= {
        "Water": Pure("Water", LIQUID),
        "steam": Pure("Water", VAPOUR),
        "engine oil": EngineOil(N_("engine oil")),
    }
    for listing in ("pure", "solution"):
        for name in sorted(listed(f"incompressible_list_{listing}").split(",")):
            if not name.startswith("Example"):
                shadowed = name in fluids or name == "Hexane" or name in _OTHER_MEANINGS
                fluid = Incompressible(data()["replaced"].get(name, name), listing == "solution")
                fluids[f"INCOMP::{name}" if shadowed else name] = fluid
    return fluids


@cache
def _spellings() -> dict[str, Fluid]:
    spellings = {}
    for name, fluid in known().items():
        if isinstance(fluid, Incompressible):
            spellings[f"INCOMP::{name.removeprefix('INCOMP::')}"] = fluid
        elif isinstance(fluid, Pure) and name != "steam":
            # CoolProp joins aliases with commas, which also stand inside chemical names.
            pieces = coolprop().get_fluid_param_string(name, "aliases").split(",")
            spellings |= {piece: fluid for piece in pieces if _is_alias(piece, name)}
    ours = {alias: known()[name] for name, aliases in data()["aliases"].items() for alias in aliases}
    liquids = {alias: Pure(name, LIQUID, True) for name, aliases in data()["liquefied"].items() for alias in aliases}
    return spellings | known() | ours | liquids | {name: Blend(name) for name in BLENDS}


def _is_alias(alias: str, name: str) -> bool:
    try:
        return bool(alias) and coolprop().get_fluid_param_string(alias, "name") == name
    except ValueError:
        return False


@cache
def _compacted() -> dict[str, Fluid]:
    return {compact(spelling): fluid for spelling, fluid in _spellings().items()}


@lru_cache(maxsize=1024)
def read_fluid(argument: str, text: str) -> Fluid:
    typed, said = text.strip()[:300], {"argument": argument, "text": show(text)}
    if typed.startswith("fluid("):
        return parse_fluid(argument, text.strip())
    if compact(typed) in ("naturalgas", "gasnatural"):
        return GasMixture(typed, tuple((Pure(name), share) for name, share in components("TypicalNaturalGas")))
    if humid := _HUMID.fullmatch(fold(typed.replace("-", "?"))):
        if (humidity := _fraction(humid)) > 1:
            raise num_error("{argument} is {text}, but a relative humidity is at most 100%.", **said)
        return HumidAir(typed, humidity)
    if typed.count("%") > 1:
        return _mixture(typed, said)
    name, fraction = _with_strength(typed)
    fluid = _with_phase(name, said) or _unknown(name, typed, said)
    if isinstance(fluid, Pure) and fraction is not None and fluid.name in data()["solutions"]:
        fluid = Incompressible(data()["solutions"][fluid.name], True)
    if compact(fluid.name) not in compact(name):
        fluid = replace(fluid, called=name)
    if isinstance(fluid, Incompressible) and fluid.solution:
        if fraction is None and compact(name) == "propyleneglycol":
            return known()["PropyleneGlycol"]
        return _solution(fluid, name, _SEA_SALT if fraction is None and fluid.name == "MITSW" else fraction, said)
    if fraction is not None:
        raise value_error("{argument} is {text}, but {fluid} takes no strength.", fluid=str(fluid), **said)
    return fluid


def _fraction(match: re.Match[str]) -> float:
    percent = match.groupdict().get("percent")
    return float((percent or match["fraction"]).replace(",", ".")) / (100 if percent else 1)


def _with_strength(text: str) -> tuple[str, float | None]:
    match = next(filter(None, (pattern.fullmatch(text) for pattern in _STRENGTHS)), None)
    return (match["name"], _fraction(match)) if match else (text, None)


def _with_phase(name: str, said: dict[str, str]) -> Fluid | None:
    """ "Ar" is argon to a chemist and air in Portuguese; like every choice, it ignores case, and it means air."""
    if fluid := _compacted().get(compact(name)):
        return fluid
    words = fold(name).split()
    found = {kind for kind, spellings in _QUALIFIERS.items() if set(spellings.split()) & set(words)}
    rest = "".join(word for word in words if word not in " ".join(_QUALIFIERS.values()).split())
    fluid = _compacted().get(rest or "steam" * ("vapour" in found))
    if not isinstance(fluid, Pure):
        return fluid if found == {"liquid"} else None
    phase = LIQUID if "liquid" in found else VAPOUR if found & {"vapour", "gas"} else fluid.phase
    if not phase or ("liquid" in found and found & {"vapour", "gas"}):
        raise value_error(
            '{argument} is {text}, but it must name one phase, as in "{fluid} liquid".', fluid=fluid.name, **said
        )
    return replace(fluid, phase=phase, saturated="saturated" in found or "gas" not in found)


def _unknown(name: str, typed: str, said: dict[str, str]) -> Fluid:
    for bare, other in _OTHER_MEANINGS.items():
        if compact(bare) == compact(name):
            raise value_error(
                "{argument} is {text}, which could be {other}, for which there are no data, or what CoolProp calls "
                '{name}: {meaning}. For that one, write "{spelling}".',
                other=other,
                name=bare,
                meaning=_substance(bare),
                spelling=typed.replace(name, f"INCOMP::{bare}"),
                **said,
            )
    meant = None
    if near := mistyped(name, _spellings()):
        with contextlib.suppress(HeatError):
            read_fluid("", mended := typed.replace(name, near))
            meant = mended
    raise HeatError(
        tr('{argument} is {text}, which is no known fluid; HEAT_HELP("fluids") lists them.', **said) + offer(meant)
    )


def _solution(fluid: Incompressible, name: str, fraction: float | None, said: dict[str, str]) -> Fluid:
    low, high = fluid.strengths()
    if fraction is None:
        example = f"{name} {round(50 * (low + high))}%"
        raise value_error(
            '{argument} is {text}, a mixture with water. Give its strength, as in "{example}".', example=example, **said
        )
    if not low - 1e-12 <= fraction <= high + 1e-12:
        raise num_error(
            "{argument} is {text}, but {fluid} is known from {low}% to {high}%.",
            fluid=str(fluid),
            low=100 * low,
            high=100 * high,
            **said,
        )
    return fluid.of_strength(min(max(fraction, low), high))


def _mixture(text: str, said: dict[str, str]) -> Fluid:
    shares: dict[Pure, float] = {}
    for part in re.split(r"\s*[+;]\s*|,\s+", text):
        name, fraction = _with_strength(part)
        # Among formulas, Ar is argon.
        gas = known()["Argon"] if name == "Ar" else _compacted().get(compact(name))
        if type(gas) is not Pure or fraction is None:
            raise value_error(
                '{argument} is {text}, but {part} is not a gas with its share, such as "N2 79%".',
                part=show(part),
                **said,
            )
        shares[Pure(gas.name)] = shares.get(Pure(gas.name), 0.0) + fraction
    if abs((total := sum(shares.values())) - 1) > 0.005:
        raise num_error("{argument} is {text}, but its shares add up to {total}%, not 100%.", total=100 * total, **said)
    return GasMixture(text, tuple((gas, share / total) for gas, share in shares.items() if share))


def _substance(name: str) -> str:
    return tr(next((words for words, names in data()["liquids"].items() if name in names.split()), name))


def describe(fluid: Fluid) -> str:
    """What a fluid is."""
    if isinstance(fluid, Incompressible) and fluid.solution:
        low, high = fluid.strengths()
        basis = N_("by volume") if fluid.handle.using_volu_fractions() else N_("by mass")
        return tr(
            "mixture of water and {substance}, {low}% to {high}% {basis}",
            substance=_substance(fluid.name),
            low=100 * low,
            high=100 * high,
            basis=basis,
        )
    if isinstance(fluid, Incompressible):
        return _substance(fluid.name)
    if isinstance(fluid, Blend):
        return tr("a refrigerant blend, as a real mixture")
    if not isinstance(fluid, Pure):
        kinds = {
            OwnFluid: N_("from your table"),
            EngineOil: N_("unused mineral oil"),
            HumidAir: N_("humid air"),
            GasMixture: N_("gases, by mole"),
        }
        return tr(kinds[type(fluid)])
    number, formula = (coolprop().get_fluid_param_string(fluid.name, key) for key in ("CAS", "formula"))
    if not number[0].isdigit():
        return tr("dry air") if fluid.name == "Air" else tr("a refrigerant blend, taken as one fluid")
    formula = re.sub(r"_\{1\}|[_{}]", "", formula.partition(" ")[0].replace("N/A", ""))
    return ", ".join(filter(None, [tr("pure fluid"), formula, f"CAS {number}"]))


def fluid_list() -> Rows:
    rows: Rows = [[tr("Fluid"), tr("What it is"), tr("Also called")]]
    for name, fluid in known().items():
        rows.append(["water" if name == "Water" else name, describe(fluid), ", ".join(data()["aliases"].get(name, ()))])
    rows += [[name, describe(read_fluid("", name)), ""] for name in (*BLENDS, "natural gas")]
    examples = ("saturated steam", "ammonia liquid", "R134a vapour", "air 60% RH", "N2 79% + O2 21%")
    phase = tr("that phase of any pure fluid, saturated if no pressure is given")
    return rows + [[name, phase if "%" not in name else describe(read_fluid("", name)), ""] for name in examples]
