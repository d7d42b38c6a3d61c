"""Every band inside and at both edges. Constants are those of the published tables."""

import itertools
import math

import ht
import numpy as np
import pytest
from polykin.hmt import correlations as polykin
from pytest import approx

import heatsheet as hs
from heatsheet.cells import FUNCTIONS
from tests.support import refused


def close(wanted):
    return approx(wanted, rel=1e-12)


def below(edge):
    return math.nextafter(edge, 0)


def band(low, high):
    return [low, math.sqrt(low * high), below(high)]


@pytest.mark.parametrize(
    ("section", "low", "high", "C", "m"),
    [
        ("circle", 0.4, 4, 0.989, 0.330),
        ("circle", 4, 40, 0.911, 0.385),
        ("circle", 40, 4e3, 0.683, 0.466),
        ("circle", 4e3, 4e4, 0.193, 0.618),
        ("circle", 4e4, 4e5, 0.027, 0.805),
        ("square", 5e3, 1e5, 0.102, 0.675),
        ("diamond", 5e3, 1e5, 0.246, 0.588),
        ("hexagon_corner", 5e3, 1e5, 0.153, 0.638),
        ("hexagon_face", 5e3, 1.95e4, 0.160, 0.638),
        ("hexagon_face", 1.95e4, 1e5, 0.0385, 0.782),
        ("plate", 4e3, 1.5e4, 0.228, 0.731),
    ],
)
def test_hilpert_and_jakob(section, low, high, C, m):
    assert hs.nu_hilpert(band(low, high), 8, section) == close([2 * C * Re**m for Re in band(low, high)])


@pytest.mark.parametrize(
    ("low", "high", "C", "m"), [(1, 40, 0.75, 0.4), (40, 1e3, 0.51, 0.5), (1e3, 2e5, 0.26, 0.6), (2e5, 1e6, 0.076, 0.7)]
)
@pytest.mark.parametrize(("Pr", "n"), [(0.7, 0.37), (10, 0.37), (10.01, 0.36)])
def test_zukauskas_cylinder(low, high, C, m, Pr, n):
    assert hs.nu_zukauskas(band(low, high), Pr, Pr / 16) == close([2 * C * Re**m * Pr**n for Re in band(low, high)])
    assert hs.nu_zukauskas(1.5 * low, Pr, 3) == close(ht.Nu_cylinder_Zukauskas(1.5 * low, Pr, 3))


@pytest.mark.parametrize(
    ("layout", "ratio", "low", "high", "C", "m", "n", "five_rows"),
    [
        ("aligned", 0.5, 10, 100, 0.80, 0.40, 0.36, 1),
        ("aligned", 0.5, 100, 1e3, 0.51, 0.5, 0.37, 1),
        ("aligned", 0.7, 1e3, 2e5, 0.27, 0.63, 0.36, 0.92),
        ("aligned", 1, 2e5, 2e6, 0.021, 0.84, 0.36, 0.92),
        ("staggered", 1, 10, 100, 0.90, 0.40, 0.36, 1),
        ("staggered", 1, 100, 1e3, 0.51, 0.5, 0.37, 1),
        ("staggered", 1.99, 1e3, 2e5, 0.35 * 1.99**0.2, 0.60, 0.36, 0.92),
        ("staggered", 2, 1e3, 2e5, 0.40, 0.60, 0.36, 0.92),
        ("staggered", 1, 2e5, 2e6, 0.022, 0.84, 0.36, 0.92),
    ],
)
def test_tube_bank(layout, ratio, low, high, C, m, n, five_rows):
    wanted = np.array([C * Re**m * 5**n for Re in band(low, high)])
    assert hs.nu_tube_bank(band(low, high), 5, layout, ratio * 0.03, 0.03) == close(wanted)
    assert hs.nu_tube_bank(band(low, high), 5, layout, ratio * 0.03, 0.03, 5, 80) == close(wanted * five_rows / 2)


@pytest.mark.parametrize(
    ("layout", "S_T", "S_L"), [("aligned", 0.03, 0.04), ("staggered", 0.03, 0.03), ("staggered", 0.06, 0.012)]
)
def test_tube_bank_agrees_with_polykin(layout, S_T, S_L):
    for rows, speed in itertools.product(range(1, 23), (0.1, 9)):
        Re = hs.bank_v_max(speed, 0.02, layout, S_T, S_L) * 0.02 / 1e-6
        wanted = polykin.Nu_cylinder_bank(speed, 1000, 1e-3, 5, 3, layout == "aligned", 0.02, S_T, S_L, rows)
        assert hs.nu_tube_bank(Re, 5, layout, S_T, S_L, rows, 3) == close(wanted)


@pytest.mark.parametrize("Pr", [0.7, 7, 160])
def test_tubes_agree_with_ht(Pr):
    for Re, heating in itertools.product((1e4, 3e5, 1e8), (True, False)):
        assert hs.nu_dittus(Re, Pr, heating) == close(ht.turbulent_Dittus_Boelter(Re, Pr, heating))
    for Re in (3e3, 1e5, 5e6):
        wanted = ht.turbulent_Gnielinski(Re, Pr, (0.79 * math.log(Re) - 1.64) ** -2)
        assert hs.nu_gnielinski(Re, Pr, [None, Pr / 2]) == close([wanted, wanted * 2**0.11])
    for Re in (1, 500, 2300):
        assert hs.nu_hausen(Re, Pr, 0.01) == close(ht.laminar_entry_thermal_Hausen(Re, Pr, 5, 0.05))


@pytest.mark.parametrize("Pr", [0.7, 7, 60])
def test_outside_flows_agree_with_ht_and_polykin(Pr):
    for Re in (0.3, 1e3, 1e7):
        assert hs.nu_churchill_bernstein(Re, Pr) == close(ht.Nu_cylinder_Churchill_Bernstein(Re, Pr))
    for Re in (1, below(5e5), 5e5, 5.01e5, 1e8):
        assert hs.nu_plate(Re, Pr) == close(polykin.Nu_plate(Re, Pr))
    for Ra in (0.1, 1e6, 1e11):
        assert hs.nu_free_vertical(Ra, Pr) == close(ht.Nu_vertical_plate_Churchill(Pr, Ra / Pr))
        assert hs.nu_free_vertical(Ra, Pr, 60) == close(ht.Nu_vertical_plate_Churchill(Pr, Ra / 2 / Pr))
        assert hs.nu_free_vertical_cylinder(Ra, Pr, 1000) == close(ht.Nu_vertical_plate_Churchill(Pr, Ra / Pr))
        assert hs.nu_free_cylinder(Ra, Pr) == close(ht.Nu_horizontal_cylinder_Churchill_Chu(Pr, Ra / Pr))
        assert hs.nu_free_sphere(Ra, Pr) == close(polykin.Nu_sphere_free(Ra, Pr))


@pytest.mark.parametrize(
    ("faces", "low", "high", "C", "m"),
    [
        (["hot_up", "cold_down"], 1e4, 1e7, 0.54, 1 / 4),
        (["hot_up", "cold_down"], 1e7, 1e11, 0.15, 1 / 3),
        (["hot_down", "cold_up"], 1e5, 1e10, 0.27, 1 / 4),
    ],
)
def test_horizontal_plates(faces, low, high, C, m):
    for Ra in band(low, high):
        assert hs.nu_free_horizontal(Ra, faces) == close([C * Ra**m] * 2)


@pytest.mark.parametrize(("wall", "laminar", "turbulent"), [("temperature", 0.332, 0.0296), ("flux", 0.453, 0.0308)])
def test_local_plate_values(wall, laminar, turbulent):
    for Re in (1, 1e3, 5e5):
        assert hs.nu_plate_local(Re, 8, wall) == close(2 * laminar * Re**0.5)
        assert hs.boundary_layer(Re, 2) == close(10 / Re**0.5)
    for Re in (math.nextafter(5e5, 1e9), 1e7, 1e8):
        assert hs.nu_plate_local(Re, 8, wall) == close(2 * turbulent * Re**0.8)
        assert hs.boundary_layer(Re, 2) == close(0.74 / Re**0.2)


def test_a_tripped_plate_is_turbulent_throughout():
    assert hs.nu_plate(1e5, 8, 0) == close(2 * 0.037 * 1e4)


# A call with one argument left open, and that argument's range.
RANGES = [
    (hs.nu_dittus, (..., 5), 1e4, None),
    (hs.nu_dittus, (1e5, ...), 0.6, 160),
    (hs.nu_gnielinski, (..., 5), 3e3, 5e6),
    (hs.nu_gnielinski, (1e5, ...), 0.5, 2000),
    (hs.nu_hausen, (..., 5, 0.01), None, 2300),
    (hs.nu_plate_local, (..., 5), None, 1e8),
    (hs.nu_plate_local, (1e6, ...), 0.6, 60),
    (hs.nu_plate, (..., 5), None, 1e8),
    (hs.nu_plate, (1e6, ...), 0.6, 60),
    (hs.boundary_layer, (..., 1), None, 1e8),
    (hs.nu_hilpert, (..., 1), 0.4, 4e5),
    (hs.nu_hilpert, (1e4, ...), 0.6, None),
    *(
        (hs.nu_hilpert, (..., 1, section), 5e3, 1e5)
        for section in ("square", "diamond", "hexagon_corner", "hexagon_face")
    ),
    (hs.nu_hilpert, (..., 1, "plate"), 4e3, 1.5e4),
    (hs.nu_zukauskas, (..., 1), 1, 1e6),
    (hs.nu_zukauskas, (100, ...), 0.6, 500),
    (hs.nu_churchill_bernstein, (..., 0.5), 0.4, None),
    (hs.nu_tube_bank, (..., 1, "staggered", 1, 1), 10, 2e6),
    (hs.nu_tube_bank, (1e4, ..., "aligned", 1, 1), 0.6, 500),
    (hs.nu_tube_bank, (1e3, 1, "aligned", ..., 1), 0.7, None),
    (hs.nu_free_vertical, (..., 1), None, 1e13),
    (hs.nu_free_vertical, (1e6, 1, ...), None, 60),
    (hs.nu_free_vertical_cylinder, (1e8, 1, ...), 0.35, None),
    (hs.nu_free_horizontal, (..., "hot_up"), 1e4, 1e11),
    (hs.nu_free_horizontal, (..., "cold_up"), 1e5, 1e10),
    (hs.nu_free_cylinder, (..., 1), None, 1e12),
    (hs.nu_free_sphere, (..., 1), None, 1e11),
    (hs.nu_free_sphere, (1e6, ...), 0.6, None),
]


@pytest.mark.parametrize(("function", "arguments", "low", "high"), RANGES)
def test_just_past_a_range_is_a_caution_and_far_past_it_a_refusal(function, arguments, low, high):
    assert FUNCTIONS[function.__name__.upper()].source
    for end, outward in ((low, 1 - 1e-9), (high, 1 + 1e-9)):
        if end:
            at_end, beyond = ([value if each is ... else each for each in arguments] for value in (end, end * outward))
            assert "outside the correlation's range" in hs.heat_caution(function.__name__, *beyond)
            assert function(*beyond) == function(*beyond, extrapolate=True)
            factor = 1e7 if end >= 1e10 else 1.4
            far = [end * (factor if outward > 1 else 1 / 2.5) if each is ... else each for each in arguments]
            refused("#NUM!", "extrapolate", function, *far)
            assert function(*beyond, extrapolate=True) == approx(function(*at_end), rel=1e-8)


def test_extrapolate_never_lifts_the_physics():
    refused("#NUM!", "Re is -1", hs.nu_dittus, -1, 5, extrapolate=True)
    refused("#NUM!", "positive only above 1000", hs.nu_gnielinski, 900, 5, extrapolate=True)
    refused("#NUM!", "angle is 95", hs.nu_free_vertical, 1e6, 1, 95, extrapolate=True)


@pytest.mark.parametrize(
    ("layout", "S_T", "S_L"),
    [("aligned", 0.02, 0.05), ("aligned", 0.05, 0.02), ("staggered", 0.024, 0.015), ("staggered", 0.1, 0.01)],
)
def test_tubes_must_not_touch(layout, S_T, S_L):
    refused("#NUM!", "touch", hs.bank_v_max, 1, 0.02, layout, S_T, S_L)
