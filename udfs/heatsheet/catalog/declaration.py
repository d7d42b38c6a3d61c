"""The decorators that declare a function, and the registry that they fill."""

import functools
import inspect
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, get_args

import numpy as np

from heatsheet.catalog.arrays import Floats, Mask
from heatsheet.catalog.kinds import Kind, Quantity, Table
from heatsheet.catalog.quantities import EXTRAPOLATE
from heatsheet.catalog.refusals import require

REQUIRED: Any = inspect.Parameter.empty
Body = Callable[..., Any]
Ranges = Mapping[str, tuple[float, float]]


@dataclass(frozen=True, eq=False)
class Argument:
    name: str
    kind: Kind
    help: str
    default: Any = REQUIRED

    @property
    def required(self) -> bool:
        return self.default is REQUIRED

    @property
    def unit(self) -> str:
        return self.kind.unit if isinstance(self.kind, Quantity) else ""


@dataclass(frozen=True, eq=False)
class Function:
    """All that is known of one function. Every host, the help and the docs are made from this."""

    name: str
    body: Body
    arguments: tuple[Argument, ...]
    result: Argument
    doc: str
    topic: str
    valid: str = ""
    source: str = ""

    @property
    def spills(self) -> bool:
        """Whether one call gives a whole table, so that nothing is broadcast."""
        return isinstance(self.result.kind, Table)

    @property
    def summary(self) -> str:
        return " ".join(self.doc.split("\n\n")[0].split())


REGISTRY: dict[str, Function] = {}


class Topic:
    """A heading of the function reference. Its decorators declare the functions under it.

    A body gets each argument as a checked one-dimensional array, all of one length. An optional
    argument whose default is None arrives as NaN, or as LEFT_OUT for a choice.
    """

    def __init__(self, title: str) -> None:
        self.title = title

    def function(self, body: Body) -> Body:
        self._register(body, body, _arguments(body))
        return body

    def correlation(self, source: str, valid: Ranges | None = None, also: str = "") -> Callable[[Body], Body]:
        """Declare a correlation. Its `valid` ranges are enforced, also when another body calls it.

        A last argument `extrapolate` is added. A body with further limits, described by `also`,
        declares that argument itself and checks them with `require_range`.
        """
        ranges = valid or {}

        def declare(body: Body) -> Body:
            arguments = _arguments(body)
            names = [argument.name for argument in arguments]
            own = len(names)
            if "extrapolate" not in names:
                arguments += (Argument("extrapolate", EXTRAPOLATE, EXTRAPOLATE.help, False),)

            @functools.wraps(body)
            def checked(*values: Any) -> Any:
                for name, (low, high) in ranges.items():
                    require_range(values[-1], name, values[names.index(name)], low, high)
                return body(*values[:own])

            limits = [f"{name} {_span(*ends)}" for name, ends in ranges.items()] + [also] * bool(also)
            self._register(body, checked, arguments, valid="; ".join(limits), source=source)
            return checked

        return declare

    def _register(self, declared: Body, body: Body, arguments: tuple[Argument, ...], **notes: str) -> None:
        name = declared.__name__.upper()
        result = _argument("The result", declared.__annotations__["return"])
        doc = inspect.cleandoc(declared.__doc__ or "")
        REGISTRY[name] = Function(name, body, arguments, result, doc, self.title, **notes)


def require_range(lifted: Mask, name: str, value: Floats, low: Any, high: Any, derived: bool = False) -> None:
    """Refuse what lies outside a correlation's range, except on the rows where it is `lifted`.

    A `derived` value or limit was computed, so it may miss the low end by rounding.
    """
    least = low * (1 - 1e-14) if derived else low
    if isinstance(low, np.ndarray):
        span = "{low} or more" if np.all(high == math.inf) else "from {low} to {high}"
    elif least <= value.min() and value.max() <= high:
        return
    else:
        span = _span(low, high)
    require(
        ((value >= least) & (value <= high)) | lifted,
        f"{name} is {{value}}, but this correlation needs it to be {span}. Set extrapolate to TRUE to use it anyway.",
        value=value,
        low=low,
        high=high,
    )


def _span(low: float, high: float) -> str:
    if high == math.inf:
        return f"{low:g} or more"
    return f"at most {high:g}" if low == 0 else f"from {low:g} to {high:g}"


def _arguments(body: Body) -> tuple[Argument, ...]:
    parameters = inspect.signature(body).parameters.values()
    return tuple(_argument(each.name, each.annotation, each.default) for each in parameters)


def _argument(name: str, annotation: Any, default: Any = REQUIRED) -> Argument:
    _, kind, *helps = get_args(annotation)
    return Argument(name, kind, helps[-1] if helps else kind.help, default)


def default(value: float | str | None = None) -> Any:
    """The default of an optional argument, as a user would type it. None means that it may be left out."""
    return value
