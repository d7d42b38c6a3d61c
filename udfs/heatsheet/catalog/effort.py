"""How hard a numerical solver may try. A search lowers that for its trials, most of which are far from the answer."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from heatsheet.catalog.refusals import Concern

TOO_MUCH_WORK = Concern("The solver cannot reach this time to its accuracy within its bound of work.", refuses=True)


@dataclass
class Estimates:
    """Whether a solver has given any."""

    were_given: bool = False


_share: ContextVar[float] = ContextVar("share", default=1.0)
_estimates: ContextVar[Estimates | None] = ContextVar("estimates", default=None)


def share() -> float:
    """Of its usual bound of work, that a solver may use."""
    return _share.get()


@contextmanager
def limited_to(share: float) -> Iterator[None]:
    token = _share.set(share)
    try:
        yield
    finally:
        _share.reset(token)


@contextmanager
def estimating(is_allowed: bool = True) -> Iterator[Estimates]:
    """A solver may give a quick estimate that falls short of its accuracy. It must not keep that as a result."""
    estimates = Estimates()
    token = _estimates.set(estimates if is_allowed else None)
    try:
        yield estimates
    finally:
        _estimates.reset(token)


def offer_estimate() -> bool:
    """Whether the caller takes one. It then knows that its results need confirming."""
    estimates = _estimates.get()
    if estimates:
        estimates.were_given = True
    return bool(estimates)
