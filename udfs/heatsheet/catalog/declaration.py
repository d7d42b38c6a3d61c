"""The decorators that declare a function, and the registry that they fill."""

import functools
import inspect
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Annotated, Any, get_args, get_origin

import numpy as np

from heatsheet.catalog.arrays import Floats, Mask, all_within, any_nonzero, unrepeated
from heatsheet.catalog.kinds import Choice, Kind, NumberOrText, Quantity, Table, Verbatim, between
from heatsheet.catalog.language import N_, tr
from heatsheet.catalog.quantities import EXTRAPOLATE
from heatsheet.catalog.refusals import Concern, require
from heatsheet.catalog.working import asking, caution, step

REQUIRED: Any = inspect.Parameter.empty
ADDED = object()
"""In an annotation, marks an argument that is added to a released function."""
Body = Callable[..., Any]
Ranges = Mapping[str, tuple[float, ...]]
"""The published ends of each range; then, where the textbooks themselves go further, the ends of that."""
_OUT_OF_RANGE = N_(
    "{name} is {value}, but this correlation needs it to be {span}. Set extrapolate to TRUE to use it anyway."
)
_EXTRAPOLATED = N_("{name} is {value}, outside the correlation's range ({span}), so the result is extrapolated.")
MARGIN = 1.1
"""A published limit is a round number, not a cliff. Up to this factor past it, the answer comes with a caution."""


@dataclass(frozen=True, eq=False)
class Argument:
    name: str
    kind: Kind
    help: str
    default: Any = REQUIRED
    added: bool = False
    """Whether it came after the function's release. `table` never takes such a one by its heading alone."""

    @property
    def required(self) -> bool:
        return self.default is REQUIRED

    @property
    def unit(self) -> str:
        return self.kind.unit if isinstance(self.kind, Quantity) else ""

    @property
    def meaning(self) -> str:
        return tr(self.help)

    @property
    def allowed(self) -> str:
        kind = self.kind
        if isinstance(kind, NumberOrText):
            return tr("{first}, or {second}", first=kind.allowed, second=tr(kind.or_else))
        return kind.allowed if isinstance(kind, Quantity | Choice) else tr(kind.allowed)


@dataclass(frozen=True, eq=False)
class Function:
    """All that is known of one function. Every host, the help and the docs are made from this."""

    name: str
    body: Body
    arguments: tuple[Argument, ...]
    result: Argument
    doc: str
    topic: str
    source: str = ""
    ranges: Ranges = field(default_factory=dict)
    also: str = ""
    takes_cells: bool = False
    """Whether the body reads its arguments itself, as one that `hands_on` does."""
    is_costly: bool = False
    """Whether a call may be a whole numerical solve."""
    with_materials: "Function | None" = None
    """The same function for when a material's name stands for a property."""
    quick: Body | None = None
    """A quicker way for one case. It takes plain values, and gives None or an ArithmeticError to leave it to `body`."""

    @property
    def valid(self) -> str:
        """A correlation's range, in words."""
        spans = [f"{name} {_span(*ends[:2])}" for name, ends in self.ranges.items()]
        return "; ".join(filter(None, [*spans, tr(self.also)]))

    @cached_property
    def hands_on(self) -> bool:
        """Whether it takes another function's name and arguments."""
        return bool(self.arguments) and isinstance(self.arguments[-1].kind, Verbatim)

    def suited_to(self, given: Sequence[Any]) -> "Function":
        if other := self.with_materials:
            for own, wider, value in zip(self.arguments, other.arguments, given, strict=False):
                if own is not wider and (
                    isinstance(value, str) or getattr(value, "dtype", np.dtype(float)).kind in "OU"
                ):
                    return other
        return self

    @property
    def is_numeric(self) -> bool:
        """Whether it is array arithmetic throughout, with no text or table to work through."""
        kinds = [each.kind for each in (*self.arguments, self.result)]
        return all(getattr(kind, "dtype", object) is not object for kind in kinds)

    @cached_property
    def spills(self) -> bool:
        """Whether one call gives a whole table, so that nothing is broadcast."""
        return isinstance(self.result.kind, Table)

    @property
    def summary(self) -> str:
        return " ".join(self.doc.split("\n\n")[0].split())

    @property
    def details(self) -> str:
        """The paragraphs between the summary and the example."""
        return " ".join(" ".join(self.doc.split("\n\n")[1:-1]).split())


REGISTRY: dict[str, Function] = {}


class Topic:
    """A heading of the function reference. Its decorators declare the functions under it.

    A body gets each argument as a checked one-dimensional array, all of one length. An optional
    argument whose default is None arrives as NaN, or as LEFT_OUT for a choice.
    """

    def __init__(self, title: str, source: str = "") -> None:
        """`source` is that of every function under the topic that is no correlation."""
        self.title, self.source = title, source

    def function(self, body: Body) -> Body:
        self._register(body, body, _arguments(body), source=self.source)
        return body

    def numerical(self, body: Body) -> Body:
        """Declare a function that runs a numerical solver, so that HEAT_SOLVE makes few trials of it."""
        self._register(body, body, _arguments(body), source=self.source, is_costly=True)
        return body

    def correlation(
        self, source: str, valid: Ranges | None = None, also: str = "", is_costly: bool = False
    ) -> Callable[[Body], Body]:
        """Declare a correlation. Its `valid` ranges are enforced, also when another body calls it.

        A last argument `extrapolate` is added. A body with further limits, described by `also`,
        declares that argument itself and checks them with `require_range`.
        """
        ranges = valid or {}

        def declare(body: Body) -> Body:
            arguments = _arguments(body)
            names = [argument.name for argument in arguments]
            if strangers := set(ranges) - set(names):
                raise TypeError(
                    f"{body.__name__.upper()} has a range for {min(strangers)}, which is no argument of it."
                )
            own = len(names)
            if "extrapolate" not in names:
                arguments += (Argument("extrapolate", EXTRAPOLATE, EXTRAPOLATE.help, False),)

            lifted = [*names, "extrapolate"].index("extrapolate")

            @functools.wraps(body)
            def checked(*values: Any) -> Any:
                for name, (low, high, *tolerated) in ranges.items():
                    require_range(values[lifted], name, values[names.index(name)], low, high, tolerated=tolerated)
                return body(*values[:own])

            function = self._register(
                body, checked, arguments, source=source, ranges=ranges, also=also, is_costly=is_costly
            )

            @functools.wraps(body)
            def as_a_step(*values: Any) -> Any:
                return step(function.name, checked(*values), function.result.unit, source=function.name)

            return as_a_step

        return declare

    def _register(self, declared: Body, body: Body, arguments: tuple[Argument, ...], **notes: Any) -> Function:
        name = declared.__name__.upper()
        if name in REGISTRY:
            raise TypeError(f"{name} is declared twice: in {REGISTRY[name].body.__module__} and {declared.__module__}.")
        result = _argument("The result", declared.__annotations__.get("return"), owner=name)
        doc = inspect.cleandoc(declared.__doc__ or "")
        if "\n\n" not in doc or ">>>" not in doc.split("\n\n")[-1]:
            raise TypeError(f"The docstring of {name} needs a summary, and a last paragraph with a >>> example.")
        REGISTRY[name] = Function(name, body, arguments, result, doc, self.title, **notes)
        return REGISTRY[name]


def add_quick(body: Body, quick: Body) -> None:
    """Give a declared function its `quick` form."""
    name = body.__name__.upper()
    REGISTRY[name] = replace(REGISTRY[name], quick=quick)


def require_range(
    lifted: Mask,
    name: str,
    value: Floats,
    low: Any,
    high: Any,
    derived: bool = False,
    among: Mask | None = None,
    tolerated: Sequence[Any] = (),
) -> None:
    """Refuse what lies outside a correlation's range, or give a caution on the rows where that is `lifted`.

    A `derived` value or limit was computed, so it may miss the low end by rounding. The range applies only
    `among` these rows, and each end is a number or has an element for every row. Within the ends that are `tolerated`,
    or else the MARGIN, there is only a caution.
    """
    least = low * (1 - 1e-14) if derived else low
    is_fixed = not isinstance(low, np.ndarray) and not isinstance(high, np.ndarray)
    if is_fixed and all_within(value, least, high):
        return
    may_refuse = any_nonzero(~unrepeated(lifted))
    if not (may_refuse or asking()):
        return
    outside = ~((value >= least) & (value <= high))
    if among is not None:
        outside &= among
    if not np.count_nonzero(outside):
        return

    facts = {
        "name": name,
        "value": value,
        "span": lambda row: _span(_at(low, row), _at(high, row)),
        "nearest": lambda row: min(max(value[row], _at(low, row)), _at(high, row)),
    }
    if may_refuse:
        furthest_down, furthest_up = tolerated or (low / MARGIN, high * MARGIN)
        require(~outside | lifted | ((value >= furthest_down) & (value <= furthest_up)), _OUT_OF_RANGE, **facts)
    caution(outside, _EXTRAPOLATED, **facts)


def out_of_range(name: str, value: float, low: float, high: float, refused: bool) -> Concern:
    """What `require_range` says, for one value."""
    facts = {"name": name, "value": float(value), "span": functools.partial(_span, low, high)}
    return Concern(_OUT_OF_RANGE if refused else _EXTRAPOLATED, facts, refused)


def _at(limit: Floats | float, row: int) -> float:
    return float(limit[row] if isinstance(limit, np.ndarray) else limit)


def _span(low: float, high: float) -> str:
    return tr("at most {high}", high=float(high)) if low == 0 and high < math.inf else between(float(low), float(high))


def _arguments(body: Body) -> tuple[Argument, ...]:
    parameters = inspect.signature(body).parameters.values()
    return tuple(_argument(each.name, each.annotation, each.default, body.__name__.upper()) for each in parameters)


def _argument(name: str, annotation: Any, default: Any = REQUIRED, owner: str = "") -> Argument:
    _, kind, *notes = get_args(annotation) if get_origin(annotation) is Annotated else (None, None)
    if not isinstance(kind, Kind):
        raise TypeError(
            f"{name} of {owner} must be annotated with its kind, as in q.Length or Annotated[Floats, Quantity(…)]."
        )
    helps = [each for each in notes if each is not ADDED]
    return Argument(name, kind, helps[-1] if helps else kind.help, default, ADDED in notes)


def default(value: float | str | None = None) -> Any:
    """The default of an optional argument, as a user would type it. None means that it may be left out."""
    return value
