"""The rules for every function, seen through the cell layer."""

import math

import pytest

from heatsheet import CellError, __version__
from heatsheet.cells import FUNCTIONS, call

NA, NUM, VALUE = CellError.NA, CellError.NUM, CellError.VALUE


def test_columns_rows_and_tables():
    assert call("BIOT", [[[1.0], [2.0]], 1.0, 1.0]) == [[1], [2]]
    assert call("BIOT", [[[1.0, 2.0]], 1.0, 1.0]) == [[1, 2]]
    assert call("BIOT", [[[1.0], [2.0]], [[10.0, 100.0]], 1.0]) == [[10, 100], [20, 200]]
    assert call("CHAR_LENGTH", [[["placa"], [" SPHERE "]], [[3.0, 6.0]]]) == [[3, 6], [1, 2]]


def test_shapes_that_do_not_fit():
    arguments = [[[1.0], [2.0]], [[1.0], [2.0], [3.0]], 1.0]
    assert call("BIOT", arguments) == [[VALUE]]
    assert "h is 2×1, L is 3×1" in call("HEAT_WHY", ["BIOT", *arguments])[0][0]


def test_a_bad_element_spoils_only_itself():
    cells = [2.0, CellError.DIV0, None, "", "0,5", "1,000", "abc", True, -1.0, "−2", 3.0]
    wanted = [2, CellError.DIV0, NA, NA, 0.5, VALUE, VALUE, VALUE, NUM, NUM, 3]
    assert call("BIOT", [[cells], 1.0, 1.0]) == [wanted]
    assert [call("BIOT", [cell, 1.0, 1.0])[0][0] for cell in cells] == wanted


def test_refusals_land_on_their_own_rows_across_blocks():
    column = [[1e5] for _ in range(40_000)]
    for row in (0, 16_383, 16_384, 39_999):
        column[row] = [100.0]
    column[20_000] = [None]
    errors = {row: cell for row, (cell,) in enumerate(call("NU_DITTUS", [column, 1.0])) if isinstance(cell, CellError)}
    assert errors == {0: NUM, 16_383: NUM, 16_384: NUM, 20_000: NA, 39_999: NUM}


def test_a_blank_optional_argument_takes_its_default():
    heated, cooled = (pytest.approx(0.023 * 1e4 * 5**n) for n in (0.4, 0.3))
    assert call("NU_DITTUS", [1e5, 5.0, [[None, False, "", "verdadeiro"]]]) == [[heated, cooled, heated, heated]]


def test_infinity_only_where_it_has_a_meaning():
    assert call("BIOT_LAMBDA1", [[["inf", "∞"]]]) == [[pytest.approx(math.pi / 2, rel=1e-15)] * 2]
    assert call("THETA_SLAB", [1.0, "inf"]) == [[VALUE]]
    assert call("BIOT", ["inf", 1.0, 1.0]) == [["inf"]]
    assert call("BIOT", [1e300, 1e300, 1.0]) == [[NUM]]


def test_an_error_passed_in_wins_over_other_faults():
    assert call("BIOT", ["abc", CellError.REF, None]) == [[CellError.REF]]


def test_a_result_past_the_limit_is_refused_before_any_work():
    arguments = [[[1.0]] * 100_000, [[1.0] * 10_000]]
    assert call("THETA_SLAB", arguments) == [[NUM]]
    assert "limit is 20,000,000" in call("HEAT_WHY", ["THETA_SLAB", *arguments])[0][0]


@pytest.mark.parametrize(
    ("arguments", "phrases"),
    [
        (["NU_DITTUS", 2000.0, 5.0], ["Re is 2000", "10000 or more", "extrapolate"]),
        (["theta_slab", 1.0, 0.2, 1.1], ["position is 1.1", "from 0 to 1"]),
        (["BIOT_LAMBDA1", 1.0, "esfra"], ['shape is "esfra"', 'Did you mean "esfera"']),
        (["BIOT_LAMBDA1", "1,000"], ["could be 1 or 1000"]),
        (["BIOT", 1.0], ["L is blank"]),
        (["BIOT", 1.0, 1.0, 1.0, 1.0], ["at most 3"]),
        (["BIOT_LAMDA1", 1.0], ['Did you mean "BIOT_LAMBDA1"']),
    ],
)
def test_a_sentence_names_the_argument_its_value_and_what_is_allowed(arguments, phrases):
    ((sentence,),) = call("HEAT_WHY", arguments)
    assert [phrase for phrase in phrases if phrase not in sentence] == []


def test_why_explains_each_element():
    (good,), (bad,) = call("HEAT_WHY", ["BIOT_LAMBDA1", [[1.0], [-3.0]]])
    assert good == "OK" and bad.startswith("Bi is -3")


def test_help_and_version():
    assert [row[0].partition("(")[0] for row in call("HEAT_HELP", [])[1:]] == list(FUNCTIONS)
    rows = {row[0]: row[1:] for row in call("HEAT_HELP", ["h_tube"])}
    assert rows["velocity"][1] == "m/s" and "NU_GNIELINSKI" in rows["Range"][0]
    assert call("HEAT_HELP", ["xylophone"]) == [[VALUE]]
    assert call("HEAT_VERSION", []) == [[__version__]]
