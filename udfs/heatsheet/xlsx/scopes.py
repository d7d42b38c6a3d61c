"""The variables of LET and LAMBDA, so that a call can be taken out of its formula and still mean the same."""

from collections.abc import Callable, Container, Iterator, Set
from typing import NamedTuple

from heatsheet.xlsx.formula import Call, Items, Reference, bare_name, written


class Variable(NamedTuple):
    name: Items
    value: Items | None
    """None for a LAMBDA's parameter, which has a value only while something calls it."""


class ScopedCall(NamedTuple):
    call: Call
    variables: tuple[Variable, ...]
    """Those that it reads, directly or through one another, in the order of their declaration."""

    @property
    def stands_alone(self) -> bool:
        return all(each.value is not None for each in self.variables)

    def enclosing(self, formula: str) -> str:
        """A formula that reads the call's arguments, inside the LETs that they need."""
        for name, value in reversed(self.variables):
            formula = f"LET({written([name, value or []])},{formula})"
        return formula


def scoped_calls(items: Items, names: Container[str], known: tuple[Variable, ...] = ()) -> Iterator[ScopedCall]:
    """The calls of these functions, each after the calls in its arguments."""
    for item, following in zip(items, [*items[1:], ""], strict=False):
        if not isinstance(item, Call):
            continue
        for argument, declared in _scopes(item, following):
            yield from scoped_calls(argument, names, known + declared)
        is_shadowed = any(_key(written([each.name])) == _key(item.name) for each in known)
        if bare_name(item.name) in names and not is_shadowed:
            yield ScopedCall(item, _needed(item, known))


def with_cells_changed(items: Items, change: Callable[[Reference], Reference], known: Set[str] = frozenset()) -> Items:
    """The formula with `change` applied to each reference that is no variable. `known` are those declared outside."""
    changed: Items = []
    for item in items:
        if isinstance(item, Call):
            arguments = [
                with_cells_changed(argument, change, known | {_key(written([each.name])) for each in declared})
                for argument, declared in _scopes(item)
            ]
            item = Call(item.name, arguments)
        elif isinstance(item, Reference) and _key(item.text) not in known:
            item = change(item)
        changed.append(item)
    return changed


def _scopes(call: Call, following: object = None) -> Iterator[tuple[Items, tuple[Variable, ...]]]:
    """Each argument, with the variables that the call has declared by then. A declaration sees its own name."""
    name, arguments = bare_name(call.name), call.arguments
    if name == "LET":
        declared = tuple(map(Variable, arguments[:-1:2], arguments[1::2]))
        for at, argument in enumerate(arguments):
            is_a_name = at % 2 == 0
            yield argument, declared[: at // 2 + is_a_name]
        return
    declared = ()
    if name == "LAMBDA":
        parameters = arguments[:-1]
        # LAMBDA(x, …)(A1) is called where it stands.
        given = following.arguments if isinstance(following, Call) and not following.name else []
        is_called = len(given) == len(parameters)
        declared = tuple(Variable(each, given[at] if is_called else None) for at, each in enumerate(parameters))
    for argument in arguments:
        yield argument, declared


def _needed(call: Call, known: tuple[Variable, ...]) -> tuple[Variable, ...]:
    wanted, needed = _names_in([call]), []
    for variable in reversed(known):
        key = _key(written([variable.name]))
        if key in wanted:
            needed.append(variable)
            wanted = wanted - {key} | _names_in(variable.value or [])
    return tuple(reversed(needed))


def _names_in(items: Items) -> set[str]:
    """Those that it reads or calls, but for the variables that it declares itself."""
    names: set[str] = set()
    for item in items:
        if isinstance(item, Reference):
            names.add(_key(item.text))
        elif isinstance(item, Call):
            names.add(_key(item.name))
            for argument, declared in _scopes(item):
                names |= _names_in(argument) - {_key(written([each.name])) for each in declared}
    return names


def _key(name: str) -> str:
    return name.upper().removeprefix("_XLPM.")
