"""Cross-sections, beside FiPy on a uniform grid and scikit-fem on a graded one."""

import time
from collections.abc import Iterator
from functools import partial
from typing import Any

import fipy
import numpy as np
import skfem
from skfem.models import laplace, mass

import heatsheet as hs
from benchmarks.measuring import Figure, fastest
from benchmarks.tools import in_passes
from heatsheet.catalog import memory

_HEAD = ["key", "k", "rho", "cp", "boundary"]
_T4 = 18.25389513016


def _legend(**entries: Any) -> list[list[Any]]:
    return [
        _HEAD,
        *([key, "", "", "", each] if isinstance(each, str) else [key, *each] for key, each in entries.items()),
    ]


def figures() -> Iterator[Figure]:
    bridge = [list(row) for row in ("ooo", "ccc", "wwi", "aai", "aii", "aaa", "rrr")]
    keys = _legend(c=[1.15], w=[0.12], i=[0.029], a=[230], o=hs.bc_convection(16.67, 0), r=hs.bc_convection(9.09, 20))
    sizes = [0.0015, 0.0135, 0.485], [0, 0.006, 0.005, 0.0015, 0.0335, 0.0015, 0]
    yield in_passes("ISO 10211, case 2", partial(hs.section_q, bridge, keys, *sizes, "r"), 50)
    radius = np.hypot(*np.indices((100, 100)))
    ring = np.where(radius < 40, "r", np.where(radius < 98, "c", "o")).tolist()
    yield in_passes(
        "A quarter of a ring, in 100 by 100 cells", partial(hs.section_q, ring, keys, 0.01, 0.01, "r"), 300, 1
    )
    billet = _legend(s=[35, 7850, 650], f=hs.bc_radiation(0.8, 1200))
    history = partial(
        hs.section_t, [["f", ""], ["s", "f"]], billet, 0.1, 0.1, 0, 0, None, 0, 25, np.linspace(0, 3600, 61)
    )
    yield in_passes("A billet under radiation, at 60 times", history, 300, 1)

    def plate() -> float:
        memory.forget()
        keys = _legend(s=[52], a=hs.bc_convection(750, 0), b=hs.bc_temperature(100))
        return hs.section_t([["a", ""], ["s", "a"], ["b", ""]], keys, 0.6, 1, 0.6, 0.2)

    (ours,), error = fastest(plate), abs(plate() - _T4)
    for name, peer, target in (("FiPy", _fipy, 10), ("scikit-fem", _skfem, None)):
        for level in range(7):
            start = time.perf_counter()
            theirs, seconds = abs(peer(level) - _T4), time.perf_counter() - start
            if theirs <= error:
                break
        yield Figure(
            "NAFEMS T4", ours, name, seconds, at_least_faster=target, error=f"{error:.0e} K; theirs {theirs:.0e} K"
        )


def _fipy(level: int) -> float:
    count = 5 * 2**level
    size = 1 / count
    mesh = fipy.Grid2D(size, size, round(0.6 * count), count)
    T, film = fipy.CellVariable(mesh=mesh), 1 / (1 / 750 + size / 104)
    T.constrain(100, mesh.facesBottom)
    cooled = ((mesh.facesRight | mesh.facesTop) * film * mesh.faceNormals).divergence
    (fipy.DiffusionTerm(52) - fipy.ImplicitSourceTerm(cooled)).solve(T, solver=fipy.LinearLUSolver())
    return float(T.value.reshape(count, -1)[count // 5 - 1 : count // 5 + 1, -1].mean() * film / 750)


def _skfem(level: int) -> float:
    """Quadratic elements, which shrink toward the singular corner."""
    shares = np.linspace(0, 1, 4 * 2**level + 1) ** 3
    mesh = skfem.MeshQuad.init_tensor(0.6 * (1 - shares[::-1]), np.union1d(shares, [0.2]))
    basis = skfem.Basis(mesh, skfem.ElementQuad2())
    cooled = basis.boundary(lambda x: np.isclose(x[0], 0.6, 0, 1e-12) | np.isclose(x[1], 1, 0, 1e-12))
    matrix = 52 * laplace.assemble(basis) + 750 * mass.assemble(cooled)
    T = skfem.solve(*skfem.condense(matrix, basis.zeros(), basis.zeros() + 100, D=basis.get_dofs(lambda x: x[1] == 0)))
    return float(T[np.hypot(*(basis.doflocs - [[0.6], [0.2]])).argmin()])
