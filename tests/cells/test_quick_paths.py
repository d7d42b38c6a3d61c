"""The quick ways give what the general one gives."""

import math
import re
import subprocess
import sys
import threading

import numpy as np
import pytest
from pytest import approx

import heatsheet as hs
from heatsheet.catalog import evaluation
from heatsheet.cells import FUNCTIONS, calling
from tests.support import refused


def cases(name, random):
    def wide(low, high):
        return float(10 ** random.uniform(low, high))

    place = float(random.choice([0, 1, random.uniform()]))
    if name.startswith("THETA"):
        return wide(-6, 8), wide(-5, 2.5), place
    if name == "TIME_TO_T":
        more = ["slab", wide(-2, 0)] * int(random.integers(2))
        return (
            1.0,
            1e-6,
            wide(-2, 6),
            100.0,
            0.0,
            random.uniform(0, 100),
            str(random.choice(["slab", "cylinder", "sphere"][: 3 - bool(more)])),
            0.05,
            0.05 * place,
            *more,
        )
    return (
        wide(-2, 0),
        wide(-3, -0.5) * round(place),
        wide(-2, 0),
        random.uniform(-150, 900),
        20.0,
        random.uniform(),
        5 * round(random.uniform()),
    )


@pytest.mark.parametrize("name", [name for name, each in FUNCTIONS.items() if each.quick])
def test_one_case_equals_its_row_of_a_range(name):
    random, function, answered = np.random.default_rng(0), FUNCTIONS[name], 0
    for _ in range(300):
        given = cases(name, random)
        if (alone := calling._quick(function, given)) is not None:
            answered += 1
            (general,) = getattr(hs, name.lower())([given[0]], *given[1:])
            tolerance = 1e-12 if name.startswith("THETA") else 1e-10
            assert alone.values[0] == approx(general, rel=tolerance, abs=1e-290), given
    assert answered > 100


def test_a_quick_way_keeps_the_caution_for_a_size():
    tank = ["TIME_TO_T", 1.0, 1e-6, 10.0, 80.0, 20.0, 50.0, "sphere"]
    assert calling._quick(FUNCTIONS[tank[0]], [*tank[1:], 6.0]) is not None
    assert hs.heat_caution(*tank, 6.0) == "size is 6 m, which is so large that it looks typed in mm."
    assert hs.heat_caution(*tank, "6 m") == ""


def test_threads_change_no_result_and_no_refusal(monkeypatch):
    random, names = np.random.default_rng(0), set()
    Bi, theta = 10 ** random.uniform(-2, 2, 140_000), random.uniform(0.1, 0.9, 140_000)
    theta[[70_000, 139_000]] = 0
    run = evaluation._run_body
    monkeypatch.setattr(
        evaluation, "_run_body", lambda *given: names.add(threading.current_thread().name) or run(*given)
    )
    results = []
    for count in (1, 2):
        monkeypatch.setenv("HEATSHEET_THREADS", str(count))
        results.append(hs.fo_for_theta(Bi, theta, on_error="nan").tobytes())
        refused("#NUM!", "at index 70000", hs.fo_for_theta, Bi, theta)
        assert (names == {threading.current_thread().name}) == (count == 1)
    assert results[0] == results[1]


def test_our_hosts_get_the_same_from_coolprop_and_other_programs_get_it_unchanged():
    def python(*arguments):
        return subprocess.run([sys.executable, *arguments], capture_output=True, text=True, check=True).stdout

    formula = '=LATENT_HEAT("water",373.9)+DEW_POINT(30,0.5)'
    assert float(python("-m", "heatsheet", "eval", formula)) == approx(
        hs.latent_heat("water", 373.9) + hs.dew_point(30, 0.5), rel=1e-12
    )
    script = (
        "import os, heatsheet; heatsheet.p_sat('water', 50); from CoolProp import CoolProp as C;"
        "print(C.get_config_bool(C.OVERWRITE_FLUIDS), [name for name in os.environ if 'COOLPROP' in name])"
    )
    assert python("-c", script) == "False []\n"


def test_one_very_large_pipe_is_held_to_the_range_of_ra():
    """Around 10 m at 20 K above the air, Ra is about 1.8e12."""
    said = hs.heat_caution("PIPE_HEAT_LOSS", 10, 0, 0.04, 40, 20, 0.9, 0, True)
    assert float(re.search(r"Ra is ([\d.e]+)", said)[1]) == approx(1.8e12, rel=0.02)


def test_one_small_theta_keeps_its_digits_at_an_early_time():
    """Beside a face that is held, θ is erf η."""
    assert hs.theta_slab("inf", 1e-4, 1 - 2.0**-40) == approx(math.erf(2.0**-40 / 0.02), rel=1e-9, abs=0)
