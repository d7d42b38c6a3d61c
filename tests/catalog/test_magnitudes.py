"""What is usual, plausible and absurd for a quantity, and its US unit."""

import math

import numpy as np
import pytest

import heatsheet.solver  # noqa: F401  (fills the registry)
from heatsheet.catalog import quantities as q
from heatsheet.catalog.declaration import REGISTRY
from heatsheet.catalog.kinds import Quantity
from heatsheet.catalog.magnitudes import BY_UNIT
from heatsheet.catalog.units import conversion_between

ARGUMENTS = [each for function in REGISTRY.values() for each in function.arguments if isinstance(each.kind, Quantity)]


def test_every_argument_has_a_usual_range_that_it_would_accept():
    for argument in ARGUMENTS:
        low, high = argument.kind.magnitudes.usual
        least, greatest = argument.kind.limits
        assert least <= low < high <= greatest, argument.name
        assert 0 < low < high < math.inf or argument.unit == "°C", argument.name


def test_every_unit_of_an_argument_is_listed():
    assert {argument.unit for argument in ARGUMENTS} - set(BY_UNIT) == {""}


@pytest.mark.parametrize("unit", BY_UNIT)
def test_a_unit_agrees_with_itself(unit):
    usual, us_unit, plausible, absurd = BY_UNIT[unit]
    assert usual[0] < usual[1] <= min(plausible[1], absurd)
    assert not us_unit or conversion_between("ΔK" if unit == "K" else unit, us_unit)


def test_a_bare_unit_is_enough():
    column = q.positive("", "W/(m·K)").magnitudes
    # Still air and silver.
    assert column.usual[0] < 0.026 < 429 < column.usual[1]
    assert column.us_unit == "Btu/(h·ft·°F)"


def test_a_quantity_narrows_its_unit():
    assert q.THICKNESS.magnitudes.usual[1] == 3
    assert Quantity("", "°C", low=-20, high=60).magnitudes.usual == (-20, 60)


def test_only_finite_values_look_mistyped():
    assert q.THICKNESS.plausible.excludes(np.array([0, 2.9, 3, 50, np.inf])).tolist() == [0, 0, 1, 1, 0]
