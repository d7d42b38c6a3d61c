"""What a column's heading says besides its name: a unit, and which argument it may be."""

import re

from heatsheet.batch.table.pressures import unmarked
from heatsheet.catalog.declaration import Argument
from heatsheet.catalog.kinds import Quantity
from heatsheet.catalog.language import show
from heatsheet.catalog.text import fold, nearest_name, words_of
from heatsheet.catalog.units import conversion, is_unit, split_heading
from heatsheet.files import UserError

_OTHER_NAMES = {
    "wind": "vento, wind speed, wind velocity, air speed, air velocity, velocidade vento, velocidade ar",
    "thickness": "espessura, insulation thickness, espessura isolamento",
    "pressure": "pressao, absolute pressure, pressao absoluta, gauge pressure, pressure gauge, pressao manometrica, "
    "pressao relativa, pressao efetiva",
    "T_wall": "T parede, wall temperature, wall temp, temperatura parede",
    "Pr_wall": "Pr parede, wall Pr, wall Prandtl",
    "emissivity": "emissividade",
    "velocity": "velocidade",
    "length": "comprimento",
    "position": "posicao",
    "shape": "forma",
    "rows": "fileiras",
    "terms": "termos",
    "angle": "angulo",
    "heating": "aquecimento",
    "shells": "cascos",
    "arrangement": "arranjo",
}
"""A column with one of these headings is the argument."""
_HINTS = {
    "x": "position, posicao, depth, profundidade, distance, distancia",
    "position": "x/L, r/R, pos",
    "pressure": "P, press",
    "T_wall": "wall, parede, Tw, Ts, surface",
    "Pr_wall": "Prw, Prs",
    "T": "temperature, temperatura, temp",
    "shape": "geometry, geometria",
    "heating": "cooling, resfriamento",
    "angle": "tilt, inclinacao",
    "q_gen": "generation, geracao",
    "r_inner": "inner radius, raio interno",
}
"""A column with one of these, and nothing but `_QUALIFIERS` besides, may be."""
_QUALIFIERS = fold(
    "mean average avg max maximum min minimum design operating working inlet in initial temperature temp abs absolute "
    "gauge tube pipe média médio máxima mínima projeto operação entrada inicial temperatura tubo 1 2"
).split()
_OTHER_THINGS = fold(
    "drop loss diff difference differential delta dp δp direction dir thickness diameter id tag no number class rating "
    "type material test relief set vapor vapour saturation critical partial chill flow unit note source transmitter "
    "queda perda diferença diferencial direção sentido espessura diâmetro classe tipo teste vazão unidade nota"
).split()
"""A heading with one of these is about something else: a pressure drop, a wall's thickness."""
_DOUBTFUL = frozenset({"in", "f", "k", "r", "d", "g", "t", "p"})
"""Symbols that end a name more often than they are its unit: D_in, T_f."""
_GLUED = re.compile(r"(?<=[A-Za-z]{2})(?:[cm]m|MM|kPa|[bB]ar|°[CF]|deg[CF]|%)$|(?<=^[A-Za-z])mm$|(?<=[a-z])[CFK]$")
_COMMON_UNITS = ("", "m", "°C")


def _plain(argument: Argument, heading: str) -> str:
    return unmarked(heading) if argument.unit == "Pa" else heading


def _endings(heading: str) -> list[tuple[str, str]]:
    """Each way to read a heading as a name and something after it, longest ending first."""
    gaps = re.finditer(r"(?i)\s+(?:in|em)\s+(?=\S)|[\s_,:;/.-]+", heading[:200])
    cuts = [(gap.start(), gap.end()) for gap in gaps] + [(end.start(),) * 2 for end in _GLUED.finditer(heading)]
    return [(heading[:stop], re.sub("_per_", "/", heading[start:])) for stop, start in cuts if stop and heading[start:]]


def _loose_unit(argument: Argument, heading: str) -> tuple[str, str] | None:
    """The name and the unit of a heading such as "thickness mm", "Insul_mm" or "Insul (mm) nominal"."""
    if not isinstance(argument.kind, Quantity) or words_of(heading) == words_of(argument.name):
        return None
    inside = [
        (heading.replace(each[0], " "), each[1] or each[0])
        for each in re.finditer(r"[\[(]([^\[\]]+)[\])]|[^\W_]{2,}", heading)
    ]
    for name, ending in _endings(heading) + [pair for pair in inside if pair[1] not in _DOUBTFUL]:
        for unit in (ending, ending.replace("_", "/", 1).replace("_", " ")):
            if unit not in ("1", "-") and conversion(unit, argument.unit):
                return name, unit
    return None


def unit_of(argument: Argument, heading: str) -> str | None:
    """The unit that a heading states, in brackets or not. UserError where it may or may not state one."""
    heading = _plain(argument, heading)
    if (bracketed := split_heading(heading)[1]) is not None:
        return bracketed
    if loose := _loose_unit(argument, heading):
        unit = loose[1]
        if unit in _DOUBTFUL and conversion(unit, argument.unit) != (1, 0):
            raise UserError(
                "In the heading {heading}, {unit} may or may not be a unit. Say which, as in "
                '--column "{name}={bare} [{own}]".',
                heading=show(heading),
                unit=show(unit),
                name=argument.name,
                bare=heading,
                own=argument.unit,
            )
        return unit
    # A plain unit of another quantity is passed on, to be refused.
    last = _endings(heading)[-1:] if words_of(heading) != words_of(argument.name) else []
    return next(
        (end for _, end in last if argument.unit and end in ("mm", "cm", "kg", "bar", "psi") and is_unit(end)), None
    )


def _name_words(argument: Argument, heading: str) -> list[str]:
    heading = _plain(argument, heading)
    name, unit = split_heading(heading)
    loose = _loose_unit(argument, heading) if unit is None else None
    return words_of(loose[0] if loose else name)


def _spellings(table: dict[str, str], argument: Argument) -> list[list[str]]:
    return [words_of(name) for name in table.get(argument.name, "").split(", ") if name]


def is_named(argument: Argument, heading: str) -> bool:
    """Whether the heading is the argument under another name, or with a unit that has no brackets."""
    names = (words_of(argument.name), *_spellings(_OTHER_NAMES, argument))
    return "".join(_name_words(argument, heading)) in map("".join, names)


def may_be(argument: Argument, heading: str) -> bool:
    """Whether it is close enough that taking the argument's default could be a mistake."""
    heading = _plain(argument, heading)
    words, own = _name_words(argument, heading), words_of(argument.name)
    unit = split_heading(heading)[1] or (_loose_unit(argument, heading) or ("", ""))[1]
    fits = len(unit) > 1 and conversion(unit, argument.unit) is not None
    if (set(words) - set(own)) & set(_OTHER_THINGS) or (len(unit) > 1 and is_unit(unit) and not fits):
        return False
    if any(set(name) <= set(words) for name in (own, *_spellings(_OTHER_NAMES, argument)) if len("".join(name)) > 1):
        return True
    hints = (own, *_spellings(_HINTS, argument))
    if any(set(hint) <= set(words) and (fits or set(words) <= {*hint, *_QUALIFIERS}) for hint in hints):
        return True
    if len(argument.name) > 3 and nearest_name("".join(words), ["".join(own)], 0.8):
        return True
    return argument.unit not in _COMMON_UNITS and fits and len(set(words) - set(_QUALIFIERS)) == 1
