"""The balance of every node, and its Jacobian."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple, cast

import numpy as np
from scipy import sparse
from scipy.linalg import lapack
from scipy.sparse.linalg import splu

from heatsheet.catalog.arrays import Floats, Ints, Mask
from heatsheet.catalog.quantities import ABSOLUTE_ZERO
from heatsheet.catalog.refusals import Concern
from heatsheet.solver.boundaries.laws import Law, Term
from heatsheet.solver.boundaries.texts import Boundary
from heatsheet.solver.properties.limits import passed

_MOST_DENSE = 120
_BYTES_A_LINK = 80
"""With its share of the Jacobian's pattern, and of the mesh that it came from."""
OfTemperature = Callable[[Floats], tuple[Floats, Any]]
"""A function of the nodes' temperatures, and its derivative."""
Solver = Callable[[Floats], Floats]


class Links(NamedTuple):
    """Each takes G·(φ(T_one) − φ(T_other)) from one node to the other. A stream takes nothing from the first."""

    one: Ints
    other: Ints
    conductance: Floats
    potential: OfTemperature | None = None
    is_stream: bool = False

    def flows(self, T: Floats) -> Floats:
        level = self.potential(T)[0] if self.potential else T
        return self.conductance * (level[self.one] - level[self.other])


class Exposed(NamedTuple):
    boundary: Boundary
    nodes: Ints
    areas: Floats


@dataclass(eq=False)
class System:
    source: Floats
    links: list[Links]
    exposed: list[Exposed]
    held: Floats
    """The temperature of each node that is fixed for ever, and NaN for the rest."""
    stored: OfTemperature
    """H(u)."""
    temperature: OfTemperature = lambda state: (state, 1.0)
    limits: list[tuple[Ints, list[Concern]]] = field(default_factory=list)
    name_of: Callable[[int], str] = str
    melts: bool = False

    @cached_property
    def named_temperatures(self) -> list[float]:
        held = self.held[~np.isnan(self.held)].tolist()
        return [*held, *(T for each in self.exposed for T in each.boundary.temperatures)]

    @cached_property
    def nbytes(self) -> int:
        return _BYTES_A_LINK * sum(each.one.size for each in self.links)

    @cached_property
    def is_drained(self) -> bool:
        """Whether heat is drawn out whatever the temperature. Nothing else can take a node below absolute zero."""
        return bool(self.source.min() < 0) or any(each.boundary.reach[0] == -math.inf for each in self.exposed)

    @cached_property
    def is_linear(self) -> bool:
        """Of its links and boundaries."""
        return all(term.is_linear for term in self._terms) and not any(each.potential for each in self.links)

    @property
    def _terms(self) -> list[Term]:
        return [term for each in self.exposed for term in each.boundary.terms]

    @cached_property
    def may_settle_abruptly(self) -> bool:
        """Whether a steady drift can end with no warning: at a melting point, at the bend of a curve, near the boil,
        or when the front of a stream arrives."""
        has_bends = self.melts or bool(self.limits) or any(term.may_change_abruptly for term in self._terms)
        return has_bends or any(each.is_stream for each in self.links)

    def fixed(self, laws: Sequence[Law]) -> Floats:
        """As `held`, with the boundaries that fix a temperature now. A node between two of them takes their mean."""
        if not any(law.fixed for law in laws):
            return self.held
        total, count = np.zeros((2, self.held.size))
        for law, each in zip(laws, self.exposed, strict=True):
            if law.fixed:
                total[each.nodes] += law.T
                count[each.nodes] += 1
        return np.where(count > 0, total / np.maximum(count, 1), self.held)

    def gain(self, T: Floats, laws: Sequence[Law]) -> tuple[Floats, Floats]:
        """The heat into each node, and how fast the boundaries' part of that falls as the node warms."""
        gain, slope = self.source.copy(), np.zeros(T.size)
        for links in self.links:
            flows = links.flows(T)
            gain += np.bincount(links.other, flows, T.size)
            if not links.is_stream:
                gain -= np.bincount(links.one, flows, T.size)
        for law, (_, nodes, areas) in zip(laws, self.exposed, strict=True):
            if not law.fixed:
                flux, falls = law.inflow(T[nodes] if nodes.size > 1 else float(T[nodes[0]]))
                gain[nodes] += areas * flux
                slope[nodes] += areas * falls
        return gain, slope

    def factored(self, T: Floats, diagonal: Floats, warming: Any, free: Mask) -> Solver:
        """Solves (diagonal − ∂links/∂u)·change = heat, with the rows of fixed nodes as the identity."""
        weights = [
            np.broadcast_to((each.potential(T)[1] if each.potential else 1.0) * warming, T.size) for each in self.links
        ]
        rows, columns, values = self._pattern
        data = np.concatenate(
            [*(part * weight[at] for part, weight, at in zip(values, weights, columns, strict=True)), diagonal]
        )
        row, column = np.concatenate([*rows, every := np.arange(T.size)]), np.concatenate([*columns, every])
        # Their columns go too, or pivoting would move a fixed node by the rounding of a far larger row.
        data[~(free[row] & free[column])] = 0.0
        data[-T.size :][~free] = 1.0
        if T.size <= _MOST_DENSE:
            factors, pivots, singular = lapack.dgetrf(
                np.bincount(row * T.size + column, data, T.size**2).reshape(T.size, -1)
            )
            if singular:
                raise ArithmeticError
            return lambda heat: np.asarray(lapack.dgetrs(factors, pivots, heat)[0])
        matrix = sparse.csc_matrix((data, (row, column)), (T.size, T.size))
        try:
            return cast(Solver, splu(matrix, "MMD_AT_PLUS_A", 0.0, options={"SymmetricMode": True}).solve)
        except RuntimeError:
            raise ArithmeticError from None

    @cached_property
    def _pattern(self) -> tuple[list[Ints], list[Ints], list[Floats]]:
        parts = []
        for one, other, G, _, is_stream in self.links:
            count = one.size * (2 if is_stream else 4)
            entries = (
                np.r_[G, -G, G, -G][:count],
                (np.r_[other, other, one, one][:count], np.r_[other, one, one, other][:count]),
            )
            parts.append(sparse.coo_matrix(entries, (self.held.size,) * 2).tocsr().tocoo())
        return [each.row.astype(np.intp) for each in parts], [each.col for each in parts], [each.data for each in parts]

    def concerns(self, T: Floats, laws: Sequence[Law]) -> list[Concern]:
        found = [each for nodes, limits in self.limits for each in passed(limits, T[nodes].min(), T[nodes].max())]
        if self.is_drained and T.min() < ABSOLUTE_ZERO - 1e-6:
            found.append(self.frozen(int(T.argmin())))
        for law, each in zip(laws, self.exposed, strict=True):
            for extreme in {float(T[each.nodes].min()), float(T[each.nodes].max())} if law.varying else ():
                found += law.passing_concerns(extreme)
        return found

    def exclusions(self, T: Floats, laws: Sequence[Law]) -> list[Concern]:
        """Unlike the other concerns, they refuse only the moment at which they hold."""
        faces = zip(laws, self.exposed, strict=True)
        return [each for law, face in faces for each in law.exclusions(float(T[face.nodes].max()))]

    def frozen(self, node: int) -> Concern:
        return Concern(
            "{name} would be below absolute zero: more heat is drawn out than can reach it.",
            {"name": self.name_of(node)},
            refuses=True,
        )


class State(NamedTuple):
    T: Floats
    laws: Sequence[Law]
    concerns: list[Concern]
    stored: float = math.nan
    """Since the start of a transient."""
    holding: Any = 0.0
    """The heat that fixed nodes store, as their temperature is ramped."""
