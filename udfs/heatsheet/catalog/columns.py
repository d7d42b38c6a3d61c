"""A column of a table argument, and the columns that several tables share."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from heatsheet.catalog import quantities as q
from heatsheet.catalog.kinds import Quantity, Text
from heatsheet.catalog.language import N_
from heatsheet.catalog.text import compact

REQUIRED: Any = object()


@dataclass(frozen=True)
class Column:
    """One column of a `Schema`."""

    name: str
    kind: Quantity | Text | None
    """None for a label: its cells may hold anything, and its heading may repeat."""
    spellings: str = ""
    """Its other headings, between commas. Case, accents, spaces and underscores never matter."""
    default: Any = REQUIRED
    """What a blank stands for. With no default, the header must have the column and every row must fill it."""

    def but(self, **changes: Any) -> "Column":
        """A shared column, with a table's own default or kind."""
        return replace(self, **changes)

    @property
    def unit(self) -> str:
        return self.kind.unit if isinstance(self.kind, Quantity) else ""

    @cached_property
    def headings(self) -> set[str]:
        return {compact(each) for each in (self.name, *self.spellings.split(",")) if each}


KEY = Text("", N_("a name or a number"), lambda name, text: text.strip(), takes_numbers=True)

NOTE = Column("note", None, "notes, nota, notas, obs, observação, observações, name, nome", default=None)
"""Any table may have these, which are passed over."""

T = Column("T", q.TEMPERATURE, "temp, temperature, temperatura")
T_OF_PAIR = T.but(spellings=f"{T.spellings}, Ti, T0")
"""Beside only one other column, the heading of an initial temperature can mean nothing else."""
AREA = Column("area", q.positive("", "m²"), "A")
HEAT = Column("heat", Quantity("", "W"), "Q, power, calor, potência")
K = Column("k", q.CONDUCTIVITY, "λ, lambda, conductivity, condutividade")
RHO = Column("rho", q.positive("", "kg/m³"), "ρ, density, densidade, massa específica")
CP = Column("cp", q.positive("", "J/(kg·K)"), "specific heat, calor específico")
LATENT = Column("latent", q.non_negative("", "J/kg"), "latent heat, calor latente, latente", default=0.0)
T_MELT = Column("T_melt", q.TEMPERATURE, "melting point, T_fusão, ponto de fusão", default=0.0)
