import os
import re
import subprocess
import sys

import pytest

from heatsheet import HeatError
from heatsheet.catalog.evaluation import Outcome
from heatsheet.hosts import doctor
from heatsheet.solver.properties.library import coolprop
from tests.support import ROOT, cli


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


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1252"])
def test_eval_reads_a_formula_from_each_line_and_goes_on_after_a_bad_one(encoding):
    lines = '=BIOT(1, "2 m", 4)\r\n\r\n=BIOT(1,\r\n=HEAT_CONVERT(32; "°F"; "K")\r\n'
    done = cli("eval", "-", typed=lines.encode(encoding))
    assert (done.exit_code, done.stdout) == (2, "0.5\n273.15\n") and "cannot be read" in done.stderr


def test_eval_names_an_encoding_that_it_does_not_read():
    done = cli("eval", "-", typed="=BIOT(1,2,4)".encode("utf-16"))
    assert (done.exit_code, done.stdout) == (2, "") and "UTF-8" in done.stderr


def test_eval_shows_the_working_of_a_call_inside_let():
    assert "h·L/k = 6*1/2" in cli("eval", "=LET(half,3,hh,2*half,BIOT(hh,1,2))", "--steps").stdout


@pytest.mark.parametrize("name", ["lines.csv", "quench.xlsx"])
def test_a_sample_never_replaces_a_file_of_the_users(name, folder):
    assert cli("sample", name).exit_code == cli("sample", name).exit_code == 0
    (folder / name).write_text("mine")
    done = cli("sample", name)
    assert done.exit_code == 2 and "exists already" in done.stderr and (folder / name).read_text() == "mine"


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


@pytest.mark.parametrize(("encoding", "symbol"), [(None, "λ₁"), ("cp1252", "lambda1")])
def test_piped_help_keeps_its_symbols_or_spells_them(encoding, symbol):
    settings = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"} | (
        {"PYTHONIOENCODING": encoding} if encoding else {}
    )
    command = [sys.executable, "-m", "heatsheet", "help", "BIOT_LAMBDA1"]
    done = subprocess.run(command, input=b"", capture_output=True, env=os.environ | settings)
    assert symbol in done.stdout.decode(encoding or "utf-8")


def test_doctor_proves_that_fluids_answer(monkeypatch):
    monkeypatch.setattr("CoolProp.CoolProp.get_global_param_string", lambda name: "7.2.0")
    with pytest.raises(HeatError, match="8.1 or later, but this is 7.2.0"):
        coolprop.__wrapped__()
    monkeypatch.setattr(doctor, "run", lambda *given: Outcome.refused(HeatError("too old")))
    done = cli("doctor")
    assert done.exit_code == 1 and "FAULT Fluids: too old" in done.stdout and "CoolProp>=8.1" in done.stdout


def test_the_readmes_first_command_prints_only_its_verdict(folder):
    as_a_user = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")}
    command = [sys.executable, "-m", "heatsheet", "calc", ROOT / "workbook/tables.xlsx", "-o", "out.xlsx"]
    done = subprocess.run(command, env=as_a_user, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    assert re.fullmatch(r"Wrote out.xlsx: [\d,]+ formulas, 0 error cells\n", done.stdout)


def test_a_template_keeps_the_workbook_that_it_replaces(folder):
    for work in (b"Monday's work", b"Tuesday's work"):
        (folder / "mine.xlsx").write_bytes(work)
        done = cli("template", "tables", "-o", "mine.xlsx")
    assert done.exit_code == 0 and "as mine-old2.xlsx" in done.stdout
    assert cli("template", "tables", "-o", "mine.xlsx").stdout == "Wrote mine.xlsx\n"
    assert {each.name: each.read_bytes() for each in folder.glob("*old*")} == {
        "mine-old1.xlsx": b"Monday's work",
        "mine-old2.xlsx": b"Tuesday's work",
    }


@pytest.mark.parametrize(
    ("formula", "fault"), [("=T_SAT(“water”,“10 barg”)", "curly quotation marks"), ("=1+*2", "out of place")]
)
def test_a_formula_that_cannot_be_read_is_refused_in_plain_words(formula, fault):
    done = cli("eval", formula)
    assert done.exit_code == 1 and fault in done.stderr and "Token" not in done.stderr


@pytest.mark.parametrize("start", [["-m", "heatsheet"], ["-c", "from heatsheet_command import main; main()"]])
def test_copying_a_template_loads_no_solver(start, folder):
    command = [sys.executable, "-X", "importtime", *start, "template", "plant", "-o", "plant.xlsx"]
    loaded = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert (folder / "plant.xlsx").exists()
    assert "heatsheet.cli" in loaded and "heatsheet.solver" not in loaded


def test_another_package_that_is_run_as_a_module_gets_the_python_functions(folder):
    (folder / "mine").mkdir()
    (folder / "mine/__init__.py").write_text("import heatsheet; print(heatsheet.biot(3, 1, 2))")
    (folder / "mine/__main__.py").touch()
    assert subprocess.check_output([sys.executable, "-m", "mine", "heatsheet"], text=True) == "1.5\n"
