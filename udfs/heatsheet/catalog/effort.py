"""How hard a numerical solver may try. A search lowers that for its trials, most of which are far from the answer."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from heatsheet.catalog.refusals import Concern

TOO_MUCH_WORK = Concern("The solver cannot reach this time to its accuracy within its bound of work.", refuses=True)

_share: ContextVar[float] = ContextVar("share", default=1.0)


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
