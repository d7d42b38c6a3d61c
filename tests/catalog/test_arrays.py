import numpy as np
import pytest

from heatsheet.catalog.arrays import all_within, any_nonzero, groups, rounded, unrepeated
from heatsheet.catalog.refusals import Remark


@pytest.mark.filterwarnings("error")
def test_an_estimate_is_rounded_in_its_sentence():
    values = rounded(np.array([0.123456, 7.0, 98765.4, np.inf]))
    remark = Remark.where(np.array([True, False, True, True]), "{x}", {"x": values})
    assert [remark.sentence(nth) for nth in range(3)] == ["0.123", "98800", "inf"]


def test_a_repeated_value_is_given_once():
    assert unrepeated(np.broadcast_to(2.0, 5)).tolist() == [2]
    assert unrepeated(np.array([2.0, 2.0])).tolist() == [2, 2]
    assert any_nonzero(np.array([0.0, 0.0, 3.0]))
    assert not any_nonzero(np.broadcast_to(0.0, 5))


@pytest.mark.parametrize(
    ("keys", "expected"),
    [([], []), ([4], [(4, [0])]), ([4, 4, 4], [(4, [0, 1, 2])]), ([4, 1, 4], [(1, [1]), (4, [0, 2])])],
)
def test_groups(keys, expected):
    assert [(key, rows.tolist()) for key, rows in groups(np.array(keys))] == expected


@pytest.mark.parametrize(
    ("odd", "expected"),
    [(0.0, True), (-0.0, True), (1.0, True), (1.5, False), (-5e-324, False), (np.nan, False), (-np.nan, False)],
)
def test_all_within(odd, expected):
    for values in ([odd], [0.5, odd, 0.25]):
        assert all_within(np.array(values), 0, 1) == expected
        assert all_within(np.array(values)[::-1] * -1, -1, 0) == expected
