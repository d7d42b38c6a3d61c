import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from heatsheet.catalog.text import AmbiguousNumber, fold, parse_number


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("0,036", 0.036), (" 1.5e3 ", 1500), ("−2", -2), ("1.234,5", 1234.5), ("1,234.5", 1234.5), ("1 000", 1000),
        ("1.000.000", 1e6), ("1234,567", 1234.567), (",5", 0.5), ("1,5E-3", 0.0015), ("∞", math.inf), ("INF", math.inf),
    ],
)  # fmt: skip
def test_numbers_as_people_type_them(text, number):
    assert parse_number(text) == number


@pytest.mark.parametrize("text", ["1,000", "1.000", "-12,345", "999.999"])
def test_text_that_could_be_two_numbers(text):
    with pytest.raises(AmbiguousNumber):
        parse_number(text)


@pytest.mark.parametrize("text", ["", "nan", "1_000", "1,2,3", "1.2.3", "0x10", "5 mm", "1e", "--1", "12,34.5", "5%"])
def test_text_that_is_no_number(text):
    with pytest.raises(ValueError) as caught:
        parse_number(text)
    assert not isinstance(caught.value, AmbiguousNumber)


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_every_float_reads_back_with_either_mark(number):
    assert parse_number(f"{number:.17e}") == parse_number(f"{number:.17e}".replace(".", ",")) == number


def test_names_lose_case_accents_and_outer_spaces():
    assert fold("  QUINCÔNCIO ") == "quinconcio"
