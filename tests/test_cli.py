import sys

import pytest

from tests.support import cli


@pytest.mark.parametrize(
    ("formula", "printed"),
    [
        ("=BIOT(3,1,2)", "1.5"),
        ("BIOT(0,5;4;1)", "2"),
        ("=BIOT({1;2},{1,10},1)", "1\t10\n2\t20"),
        ('=BC_FLUX(1)&"!"', "flux(flux=1)!"),
    ],
)
def test_eval(formula, printed):
    done = cli("eval", formula)
    assert (done.exit_code, done.stdout) == (0, printed + "\n")


def test_eval_explains_a_refusal():
    done = cli("eval", "=NU_DITTUS(2000,5)")
    assert (done.exit_code, done.stdout) == (1, "#NUM!\n") and "Re is 2000" in done.stderr


@pytest.mark.parametrize(
    ("name", "ending"), [("THETA_SLABB", "THETA_SLABB, perhaps for THETA_SLAB.\n"), ("PI_ARCHIVE", "PI_ARCHIVE.\n")]
)
def test_eval_offers_our_name_only_for_a_near_miss(name, ending):
    done = cli("eval", f"={name}(1,1)")
    assert (done.exit_code, done.stdout) == (1, "#NAME?\n") and done.stderr.endswith(ending)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["eval", "=BIOT(1,"], "cannot be read"),
        (["eval", "=BIOT(A1,1,1)"], "refers to A1"),
        (["help", "THETA_SLB"], 'Did you mean "THETA_SLAB"'),
        (["template", "tables", "-o", "tables.ods"], "must end in .xlsx or .xlsm"),
        (["addin", "excel", "-o", "heatsheet.xlsx"], "must end in .xlam"),
    ],
)
def test_bad_use_names_its_cause(arguments, cause, folder):
    done = cli(*arguments)
    assert done.exit_code == 2 and cause in done.stderr and not list(folder.iterdir())


def test_help():
    assert "NU_TUBE_BANK" in cli("help").stdout
    assert "Dittus and Boelter" in cli("help", "nu_dittus").stdout
    assert "AISI 304" in cli("help", "materials").stdout


def test_a_package_that_does_not_load_points_to_doctor(monkeypatch):
    monkeypatch.setitem(sys.modules, "formualizer", None)
    done = cli("eval", "=1")
    assert done.exit_code == 2 and "heatsheet doctor" in done.stderr
