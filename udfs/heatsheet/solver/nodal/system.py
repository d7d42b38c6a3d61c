"""The balance of every node, and its Jacobian."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, cast

import numpy as np
from scipy import sparse
from scipy.linalg import lapack
from scipy.sparse.linalg import splu

from heatsheet.catalog.arrays import Array, Floats, Ints, Mask, Numbers
from heatsheet.catalog.quantities import ABSOLUTE_ZERO
from heatsheet.catalog.refusals import Concern
from heatsheet.solver.boundaries.laws import Law, Term
from heatsheet.solver.boundaries.texts import Boundary
from heatsheet.solver.properties.limits import passed

_MOST_DENSE = 120
"""Nodes. Up to so many, a dense matrix is quicker to factor than a sparse one."""
_PANEL = 4
"""Columns that SuperLU updates together. Its default is slower on matrices this sparse."""
_BYTES_A_LINK = 100
"""With its share of the Jacobian's pattern, and of the mesh that it came from."""
_BELOW_ZERO = ABSOLUTE_ZERO - 1e-6
"""A node that only tends to absolute zero may pass it by rounding."""

OfTemperature = Callable[[Floats], tuple[Floats, Numbers]]
"""A function of the nodes' temperatures, and its derivative."""
Solver = Callable[[Floats], Floats]


class Links(NamedTuple):
    """Links of one kind, with one element each. A link takes conductance·(φ(T_one) − φ(T_other)) watts from its node
    `one` to its `other`, where φ is the `potential`, or else T. A stream takes nothing from the first."""

    one: Ints
    other: Ints
    conductance: Floats
    potential: OfTemperature | None = None
    is_stream: bool = False

    def flows(self, T: Floats) -> Floats:
        level = self.potential(T)[0] if self.potential else T
        return self.conductance * (level[self.one] - level[self.other])

    def matrix(self, size: int) -> sparse.coo_matrix:
        """The heat that each node loses, for a unit of each node's potential. Entries in the same place add up."""
        # Each of these has the nodes that lose heat, and those that they lose it to.
        ways = [(self.other, self.one)] if self.is_stream else [(self.other, self.one), (self.one, self.other)]
        diagonal = np.sum([np.bincount(losing, self.conductance, size) for losing, _ in ways], axis=0)
        linked = np.flatnonzero(diagonal)
        values = np.concatenate([diagonal[linked], *[-self.conductance] * len(ways)])
        rows, columns = (np.concatenate(each, dtype=np.int32) for each in zip((linked, linked), *ways, strict=True))
        return sparse.coo_matrix((values, (rows, columns)), (size, size))


class Exposed(NamedTuple):
    """A boundary, the nodes that face it, and the area of each in m²."""

    boundary: Boundary
    nodes: Ints
    areas: Floats


@dataclass(eq=False)
class System:
    """The equation of the package's docstring. Every array has one element for each node."""

    source: Floats
    """W."""
    links: list[Links]
    exposed: list[Exposed]
    held: Floats
    """The temperature of each node that is fixed for ever, in °C, and NaN for the rest."""
    stored: OfTemperature
    """From the state: the heat H in J, and the capacity in J/K."""
    temperature: OfTemperature = lambda state: (state, 1.0)
    """From the state, which is T itself unless a node melts."""
    limits: list[tuple[Ints, list[Concern]]] = field(default_factory=list)
    """The nodes of each material, with the limits of its data."""
    name_of: Callable[[int], str] = str
    melts: bool = False
    is_ordered: bool = False
    """Whether the nodes are already numbered so that the matrix's factors stay sparse."""

    @cached_property
    def nbytes(self) -> int:
        return _BYTES_A_LINK * sum(each.one.size for each in self.links)

    @cached_property
    def named_temperatures(self) -> list[float]:
        """Those of the fixed nodes and of the boundaries."""
        held = self.held[~np.isnan(self.held)].tolist()
        return [*held, *(T for each in self.exposed for T in each.boundary.temperatures)]

    @cached_property
    def is_drained(self) -> bool:
        """Whether heat is drawn out whatever the temperature. Nothing else can take a node below absolute zero."""
        return bool(self.source.min() < 0) or any(each.boundary.reach[0] == -math.inf for each in self.exposed)

    @cached_property
    def is_linear(self) -> bool:
        """Of its links and boundaries."""
        return all(term.is_linear for term in self._terms) and not any(each.potential for each in self.links)

    @cached_property
    def may_settle_abruptly(self) -> bool:
        """Whether a steady drift can end with no warning: at a melting point, at the bend of a curve, near the boil,
        or when the front of a stream arrives."""
        has_bends = self.melts or bool(self.limits) or any(term.may_change_abruptly for term in self._terms)
        return has_bends or any(each.is_stream for each in self.links)

    @property
    def _terms(self) -> list[Term]:
        return [term for each in self.exposed for term in each.boundary.terms]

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
        gain = self.source.copy()
        slope = np.zeros(T.size)
        for links in self.links:
            flows = links.flows(T)
            gain += np.bincount(links.other, flows, T.size)
            if not links.is_stream:
                gain -= np.bincount(links.one, flows, T.size)
        for law, (_, nodes, areas) in zip(laws, self.exposed, strict=True):
            if not law.fixed:
                # A law is far quicker on a float than on an array of one.
                flux, falls = law.inflow(T[nodes] if nodes.size > 1 else float(T[nodes[0]]))
                gain[nodes] += areas * flux
                slope[nodes] += areas * falls
        return gain, slope

    def factored(self, T: Floats, diagonal: Floats, warming: Numbers, free: Mask) -> Solver:
        """Solves (diagonal − ∂links/∂u)·change = heat, where `warming` is dT/du. A fixed node does not change."""
        size = T.size
        parts = []
        for links, matrix in zip(self.links, self._matrices, strict=True):
            weight = warming * (links.potential(T)[1] if links.potential else 1.0)
            parts.append(matrix.data * (weight[matrix.col] if np.ndim(weight) else weight))
        values = np.concatenate([*parts, diagonal])
        rows, columns = self._places
        if not free.all():
            # A fixed node's column goes with its row, or pivoting would move it by the rounding of a far larger row.
            values[~(free[rows] & free[columns])] = 0.0
            values[-size:][~free] = 1.0
        if size <= _MOST_DENSE:
            dense = np.bincount(rows * size + columns, values, size**2).reshape(size, size)
            factors, pivots, is_singular = lapack.dgetrf(dense)
            if is_singular:
                raise ArithmeticError
            return lambda heat: np.asarray(lapack.dgetrs(factors, pivots, heat)[0])
        whole = sparse.csc_matrix((values, (rows, columns)), (size, size))
        order = "NATURAL" if self.is_ordered else "MMD_AT_PLUS_A"
        try:
            # The pattern is symmetric and the diagonal is strong, so no pivoting is needed.
            return cast(Solver, splu(whole, order, 0.0, panel_size=_PANEL, options={"SymmetricMode": True}).solve)
        except RuntimeError:
            raise ArithmeticError from None

    @cached_property
    def _matrices(self) -> list[sparse.coo_matrix]:
        return [each.matrix(self.held.size) for each in self.links]

    @cached_property
    def _places(self) -> tuple[Array, Array]:
        """The row and the column of every entry of those matrices, and then of the diagonal."""
        diagonal = np.arange(self.held.size, dtype=np.int32)
        rows = np.concatenate([*(each.row for each in self._matrices), diagonal])
        return rows, np.concatenate([*(each.col for each in self._matrices), diagonal])

    def concerns(self, T: Floats, laws: Sequence[Law]) -> list[Concern]:
        """Those that last, once they have arisen."""
        found = [each for nodes, limits in self.limits for each in passed(limits, T[nodes].min(), T[nodes].max())]
        if self.is_drained and T.min() < _BELOW_ZERO:
            found.append(self.frozen(int(T.argmin())))
        for law, each in zip(laws, self.exposed, strict=True):
            if law.varying:
                for extreme in sorted({float(T[each.nodes].min()), float(T[each.nodes].max())}):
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
    """A system at one time, or at rest: each node's temperature in °C, and each boundary's law."""

    T: Floats
    laws: Sequence[Law]
    concerns: list[Concern]
    stored: float = math.nan
    """J, since the start of a transient."""
    holding: Numbers = 0.0
    """The watts that each fixed node stores, as its temperature is ramped."""

    @property
    def nbytes(self) -> int:
        """Of `T` and `holding`."""
        return 2 * self.T.nbytes
