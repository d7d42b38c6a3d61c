"""What holds for each function of the catalog, present and future."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from heatsheet import CellError
from heatsheet.catalog.help import example
from heatsheet.catalog.kinds import Choice, Quantity, Table
from heatsheet.cells import FUNCTIONS, call
from tests.support import example_arguments

every_function = pytest.mark.parametrize("function", FUNCTIONS.values(), ids=list(FUNCTIONS))
EXTREMES = [
    0.0,
    -0.0,
    5e-324,
    1e-300,
    1e-12,
    0.5,
    1.0,
    2.0,
    1e12,
    1e300,
    1.7e308,
    -1.0,
    -273.15,
    -1e300,
    math.inf,
    math.nan,
]
ODD = [None, "", "x", "inf", "1,000", True, CellError.DIV0, "slab", "water", "insulated()", "=1+1", "\0", "{0}"]


@every_function
def test_the_worked_example(function):
    worked, result = example(function), call(function.name, example_arguments(function))[0][0]
    assert result == (
        worked.answer if isinstance(worked.answer, str) else pytest.approx(worked.answer, abs=worked.tolerance)
    )


def _is_cell(cell):
    return isinstance(cell, str | CellError) or (type(cell) is float and math.isfinite(cell))


@every_function
@settings(max_examples=30)
@given(st.data())
def test_no_input_gives_a_traceback_or_a_warning(function, data):
    cell = st.sampled_from(EXTREMES) | st.sampled_from(ODD) | st.floats()
    block = st.integers(1, 3).flatmap(
        lambda width: st.lists(st.lists(cell, min_size=width, max_size=width), min_size=1, max_size=3)
    )
    cells = example_arguments(function)
    cells += [None] * (len(function.arguments) - len(cells))
    for place in data.draw(st.lists(st.integers(0, len(cells) - 1), max_size=3)) if cells else ():
        cells[place] = data.draw(cell | block)
    rows = call(function.name, cells)
    assert all(_is_cell(each) for row in rows for each in row)
    if len(cells) < len(FUNCTIONS["HEAT_WHY"].arguments) and not function.spills:
        refused = [[isinstance(each, CellError) for each in row] for row in rows]
        assert [[each != "OK" for each in row] for row in call("HEAT_WHY", [function.name, *cells])] == refused
    if not function.hands_on:
        for asker in ("HEAT_STEPS", "HEAT_CAUTION"):
            assert all(_is_cell(each) for row in call(asker, [f"pt:{function.name}", *cells]) for each in row)


@pytest.mark.parametrize("name", [name for name, each in FUNCTIONS.items() if each.arguments and not each.spills])
def test_an_array_equals_its_scalars(name):
    function, random, size = FUNCTIONS[name], np.random.default_rng(1), 3 if name == "LAYERS_TRANSIENT" else 70
    columns = []
    for argument, value in zip(function.arguments, example_arguments(function), strict=False):
        if isinstance(argument.kind, Table):
            columns.append(None)
        elif isinstance(argument.kind, Choice):
            columns.append(random.choice(list(argument.kind.options), size).tolist())
        elif isinstance(argument.kind, Quantity) and type(value) is float and not argument.kind.whole:
            columns.append(
                (
                    value * random.choice([1, 1, 1, 1, 1, 0.01, 0.5, 1.5, 0, -1], size) * random.uniform(0.9, 1, size)
                ).tolist()
            )
        else:
            columns.append([value] * size)
    pairs = list(zip(columns, example_arguments(function), strict=True))
    together = call(name, [whole if column is None else [column] for column, whole in pairs])[0]
    apart = [
        call(name, [whole if column is None else column[row] for column, whole in pairs])[0][0]
        for row in range(len(together))
    ]
    takes_fluid = any(each.name in ("fluid", "T_air") for each in function.arguments)
    tolerance = 1e-9 if takes_fluid or name.startswith("LAYERS_") else 1e-13
    assert together == [pytest.approx(each, rel=tolerance, abs=0) if type(each) is float else each for each in apart]
