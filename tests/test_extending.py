"""The examples in docs/extending.md work as they are printed. Each runs in a process of its own, since it declares."""

import json
import re
import subprocess
import sys

import pytest
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

from heatsheet.solver.boundaries import kinds, laws
from tests.support import ROOT

BLOCKS = re.findall(r"(?ms)^```python\n(.*?)^```", (ROOT / "docs/extending.md").read_text(encoding="utf-8"))
ADDER = """
import importlib, json, sys
import heatsheet as hs
from heatsheet.api import python_function
from heatsheet.cells import FUNCTIONS
additions, question = json.load(sys.stdin)
for module, code in additions:
    exec(code, vars(importlib.import_module("heatsheet." + module)))
print(json.dumps(eval(question, {name.lower(): python_function(each) for name, each in FUNCTIONS.items()})))
"""


def block(word):
    (found,) = (each for each in BLOCKS if word in each)
    return found


def answer(additions, question):
    done = subprocess.run(
        [sys.executable, "-c", ADDER], input=json.dumps([additions, question]), text=True, capture_output=True
    )
    assert not done.returncode, done.stderr
    return json.loads(done.stdout)


def test_the_new_boundary_serves_every_solver():
    additions = [
        ("solver.boundaries.kinds", block("class QuarterPower")),
        ("solver.boundaries.functions", block("def bc_")),
    ]
    *steady, in_layers, in_network, C = answer(
        additions,
        """[
            layers_t("slab", [[0.1, 0.5]], bc_temperature(100), bc_quarter(1.42, 20), 0.1),
            section_t([["i", "s", "o"]], [["key", "k", "boundary"], ["s", 0.5, ""], ["i", "", bc_temperature(100)],
                ["o", "", bc_quarter(1.42, 20)]], 0.1, 0.1, 0.1, 0.05),
            layers_transient("slab", [[0.001, 1e4, 1000, 1000]], bc_insulated(), bc_quarter(1.42, 20), 100, 300, 0),
            network_t([["node", "boundary", "area", "capacity", "T_i"], ["a", bc_quarter(1.42, 20), 1, 1000, 100]],
                [["from", "to", "R"]], "a", 300),
            heat_solve("FLUX_BOUNDARY", -64, "quarter(C=?; T_inf=20)", 36),
        ]""",
    )
    surface = brentq(lambda T: 5 * (100 - T) - 1.42 * (T - 20) ** 1.25, 20, 100)
    lump = solve_ivp(lambda t, T: -1.42 * (T - 20) ** 1.25 / 1000, (0, 300), [100.0], rtol=1e-10).y[0, -1]
    assert steady == pytest.approx([surface] * 2, abs=1e-6)
    assert [in_layers, in_network] == pytest.approx([lump] * 2, abs=2e-5 * 80)
    assert pytest.approx(2) == C


def test_the_new_table_takes_units_and_a_default():
    declared = '''
@topic.function
def total(pipes: Pipes) -> q.Number:
    """A sum.

    >>> total([["length"], [1]])
    20.0
    """
    return np.array([sum(length * T for length, T in pipes)])
'''
    imports = "from heatsheet.catalog import columns\nfrom heatsheet.catalog.schemas import Column, Rows, Schema\n"
    additions = [("solver.basics", imports + block("Schema(") + declared)]
    assert answer(
        additions, 'total([["T", "comprimento [mm]", "note"], [50, 200, "up"], ["", 100, ""]])'
    ) == pytest.approx(12)


@pytest.mark.parametrize(
    ("right", "slip", "said"),
    [
        ("return self.T_inf\n", "return self.T_inf + 273.15\n", "at its temperature"),
        ("h * (self.T_inf - T)", "h * (T - self.T_inf)", "at its temperature"),
        ("h * (self.T_inf - T)", "h * (self.T_inf - T) + 500", "at its temperature"),
        ("    @property\n", "", "needs @property"),
        ("@dataclass(frozen=True)\n", "", "needs @dataclass"),
        ("T_inf: Celsius", "T_inf: float", "a Quantity for each"),
    ],
)
def test_a_slip_in_a_new_boundary_is_named(right, slip, said, monkeypatch):
    monkeypatch.setattr(laws, "KINDS", {})
    names = dict(vars(kinds))
    with pytest.raises(TypeError, match=said):
        exec(block("class QuarterPower").replace(right, slip), names)
        names["QuarterPower"].read("outer", "quarter(C=1.42; T_inf=20)")
