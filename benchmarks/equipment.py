"""Exchangers and fins on distinct rows, with checks on, beside ht."""

from collections.abc import Iterator
from functools import partial

import ht.vectorized as peer
import numpy as np

import heatsheet as hs
from benchmarks.measuring import Figure, fastest


def figures() -> Iterator[Figure]:
    random = np.random.default_rng(3)
    NTU, Cr, share, h = (random.uniform(*ends, 200_000) for ends in ((0.1, 5), (0.05, 0.95), (0.05, 0.55), (10, 200)))
    few, hot, cold = slice(5000), 100 + 20 * NTU, 20 + 30 * Cr
    rivals = {
        "`hx_effectiveness`, counter": (
            partial(hs.hx_effectiveness, NTU, Cr, "counter"),
            partial(peer.effectiveness_from_NTU, NTU, Cr),
        ),
        "`hx_effectiveness`, shell": (
            partial(hs.hx_effectiveness, NTU, Cr, "shell"),
            partial(peer.effectiveness_from_NTU, NTU, Cr, "S&T"),
        ),
        "`hx_effectiveness`, cross": (
            partial(hs.hx_effectiveness, NTU[few], Cr[few], "cross"),
            partial(peer.effectiveness_from_NTU, NTU[few], Cr[few], "crossflow"),
        ),
        "`hx_ntu`, counter": (
            partial(hs.hx_ntu, share, Cr, "counter"),
            partial(peer.NTU_from_effectiveness, share, Cr),
        ),
        "`lmtd`": (
            partial(hs.lmtd, hot, hot - 40, cold, cold + 25),
            partial(peer.LMTD, hot, hot - 40, cold, cold + 25),
        ),
        "`fin_efficiency`, annular": (
            partial(hs.fin_efficiency, "annular", 200, h, 4e-4, 0.016, 0.0127),
            partial(peer.fin_efficiency_Kern_Kraus, 0.0254, 0.0574, 4e-4, 200, h),
        ),
    }
    for work, (function, looped) in rivals.items():
        ours, theirs = fastest(function, looped, rounds=5)
        yield Figure(
            work, ours, "`ht.vectorized`", theirs, at_least_faster=10, error=np.abs(function() / looped() - 1).max()
        )
