"""A million rows through the public Python API, with its checks on."""

import tracemalloc
from collections.abc import Iterator
from functools import partial

import ht
import ht.vectorized
import numpy as np
from scipy.optimize.elementwise import find_root

import heatsheet as hs
from benchmarks.measuring import Figure, fastest, workload
from tests import oracles

SAMPLE = range(60)


def figures() -> Iterator[Figure]:
    yield from _roots()
    yield from _temperatures()
    yield from _correlations()
    yield from _growth()


def _roots() -> Iterator[Figure]:
    Bi, _, position = workload()
    for shape, target in zip(oracles.SHAPES, (4, 12, 12), strict=True):
        ours, unit = fastest(partial(hs.biot_lambda1, Bi, shape), partial(np.cos, position), rounds=15)
        roots = hs.biot_lambda1(Bi, shape)
        error = max(abs(roots[at] / oracles.mode(shape, Bi[at], 1)[0] - 1) for at in SAMPLE)
        yield Figure(f"`biot_lambda1`, {shape}", ours, "`np.cos`", unit, target, error=error)
    peer = partial(find_root, lambda x, Bi: x * np.sin(x) - Bi * np.cos(x), (0.0, np.pi / 2), args=(Bi,))
    ours, theirs = fastest(partial(hs.biot_lambda1, Bi), peer, rounds=2)
    error = np.abs(hs.biot_lambda1(Bi) / peer().x - 1).max()
    yield Figure("`biot_lambda1`, slab", ours, "SciPy's `find_root`", theirs, error=error)


def _temperatures() -> Iterator[Figure]:
    Bi, Fo, position = workload()
    early = np.full(Fo.size, 1e-10)
    for shape, target in zip(oracles.SHAPES, (16, 55, 26), strict=True):
        theta = partial(getattr(hs, f"theta_{shape}"), Bi)
        ours, at_first, unit = fastest(
            partial(theta, Fo, position), partial(theta, early, position), partial(np.cos, position)
        )
        found, nearest = theta(Fo, position), np.argsort(position)[-len(SAMPLE) :]
        error = max(abs(found[at] - oracles.theta(shape, Bi[at], Fo[at], position[at])) for at in SAMPLE)
        yield Figure(f"`theta_{shape}`", ours, "`np.cos`", unit, target, error=error)
        found = theta(early, position)
        error = max(abs(found[at] - oracles.theta(shape, Bi[at], 1e-10, position[at])) for at in nearest)
        yield Figure(f"`theta_{shape}` at Fo = 1e-10", at_first, "the workload", ours, 2, error=error)

        # θ is 0 or 1 to rounding on a third of the rows, which would cost an inverse nothing.
        wanted = np.clip(theta(Fo, position), 1e-9, 1 - 1e-9)
        inverse = partial(hs.fo_for_theta, Bi, wanted, position, shape)
        back, forward = fastest(inverse, partial(theta, Fo, position), rounds=5)
        error = np.abs(theta(inverse(), position) - wanted).max()
        yield Figure(f"`fo_for_theta`, {shape}", back, "forward", forward, 8, error=error)

        temperature = partial(hs.t_body, 1, 1, Bi, 1, 0, shape=shape, size=1, x=position)
        inverse = partial(hs.time_to_t, 1, 1, Bi, 1, 0, wanted, shape, 1, position)
        back, forward = fastest(inverse, partial(temperature, Fo), rounds=5)
        error = np.abs(temperature(inverse()) - wanted).max()
        yield Figure(f"`time_to_t`, {shape}", back, "`t_body`", forward, 8, error=error)


def _correlations() -> Iterator[Figure]:
    random = np.random.default_rng(1)
    Re, Pr, Gr = (10 ** random.uniform(*powers, 1_000_000) for powers in ((4, 6), (-0.2, 2), (3, 10)))
    for name, arguments, peer, its_arguments in (
        ("nu_dittus", (Re, Pr), "turbulent_Dittus_Boelter", (Re, Pr)),
        ("nu_free_vertical", (Gr * Pr, Pr), "Nu_vertical_plate_Churchill", (Pr, Gr)),
    ):
        function, bare = partial(getattr(hs, name), *arguments), partial(getattr(ht, peer), *its_arguments)
        ours, theirs = fastest(function, bare, rounds=25)
        error = np.abs(function() / bare() - 1).max()
        yield Figure(f"`{name}`", ours, "`ht`'s formula", theirs, 1.5, error=error)
        (looped,) = fastest(partial(getattr(ht.vectorized, peer), *its_arguments), rounds=3)
        yield Figure(f"`{name}`", ours, "`ht.vectorized`", looped, error=error)


def _growth() -> Iterator[Figure]:
    small, large = workload(), workload(10_000_000)
    peaks = []
    for rows in (small, large):
        tracemalloc.start()
        hs.theta_cylinder(*rows)
        peaks.append((tracemalloc.get_traced_memory()[1] + 3 * rows[0].nbytes) / 2**20)
        tracemalloc.stop()
    yield Figure(
        "`theta_cylinder`, peak memory", peaks[0], "inputs and output", 4 * small[0].nbytes / 2**20, 4, unit="MiB"
    )
    yield Figure("The same for ten million rows", peaks[1], "one million", peaks[0], 11, unit="MiB")
    longer, shorter = fastest(partial(hs.theta_slab, *large), partial(hs.theta_slab, *small), rounds=3)
    yield Figure("`theta_slab`, ten million rows", longer, "one million", shorter, 11)
