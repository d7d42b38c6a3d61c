"""`table` uses what a heading plainly means, or stops and names it."""

import csv
import io
from pathlib import Path

import pytest
import xlsxwriter
from pytest import approx

import heatsheet
from tests.support import cli

pytestmark = pytest.mark.usefixtures("folder")
PIPE = ["--set", "D=0.1", "--set", "k=0.04", "--set", "T_pipe=180", "--set", "T_air=20"]


def run(text, *options, function="PIPE_HEAT_LOSS", path="in.csv"):
    if text:
        Path(path).write_text(text, encoding="utf-8")
    return cli("table", path, function, *(PIPE if function == "PIPE_HEAT_LOSS" else ()), *options)


def result(done):
    assert done.exit_code == 0, done.output
    return float(list(csv.reader(io.StringIO(done.stdout), delimiter=";"))[1][-2].replace(",", "."))


@pytest.mark.parametrize(
    ("headings", "row", "options"),
    [
        ("thickness;emissivity;Wind speed (m/s)", "0,05;0,8;5", []),
        ("thickness mm;emissivity;wind_km/h", "50;80%;18", []),
        ("Espessura (mm);Emissividade [%];Velocidade do vento km/h", "50;80%;18", []),
        ("thickness in mm;emissivity %;WindSpeed_m_s", "50;80;5", []),
        ("thickness, cm;emissivity;wind", "5;0,8;18 km/h", []),
        ("thickness [in];emissivity;wind", "50,000 mm;0,8;5", []),
        ("Insul_mm;emissivity;wind", "50;0,8;5", ["--column", "thickness=Insul_mm"]),
        ("InsulMM;emissivity;wind", "50;0,8;5", ["--column", "thickness=InsulMM"]),
        ("Insul (mm) nominal;emissivity;wind", "50;0,8;5", ["--column", "thickness=Insul (mm) nominal"]),
        ("t_in;emissivity;wind", "50;0,8;5", ["--column", "thickness=t_in [mm]"]),
        ("thickness;emissivity;wind;Wind direction", "0,05;0,8;5;N", []),
    ],
)
def test_a_plain_meaning_is_used(headings, row, options):
    wanted = heatsheet.pipe_heat_loss(0.1, 0.05, 0.04, 180, 20, 0.8, 5)
    assert result(run(f"{headings}\n{row}\n", *options)) == approx(wanted)


@pytest.mark.parametrize("heading", ["Mean wind at site", "Breeze [km/h]", "wnd", "V (m/s)"])
def test_a_column_that_may_be_an_optional_argument_is_not_passed_over(heading):
    text = f"thickness;emissivity;{heading}\n0,05;0,8;5\n"
    done = run(text)
    assert done.exit_code == 2 and f'"{heading}" may be meant as wind' in done.stderr
    assert result(run(text, "--set", "wind=")) == approx(heatsheet.pipe_heat_loss(0.1, 0.05, 0.04, 180, 20, 0.8))


@pytest.mark.parametrize(("heading", "cause"), [("D_in", "may or may not be a unit"), ("Insul_kg", 'unit "kg"')])
def test_a_doubtful_ending_is_named(heading, cause):
    done = run(f"{heading};emissivity\n2;0,8\n", "--column", f"thickness={heading}")
    assert done.exit_code == 2 and cause in done.stderr


def test_an_arguments_own_name_has_no_unit():
    assert result(run("mass_flow;cp;T_in;T_out;tag\n1,5;2;10;20;x\n", function="Q_STREAM")) == 30


def test_a_cell_shown_as_a_percentage_is_not_scaled_twice():
    with xlsxwriter.Workbook("in.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row("A1", ["emissivity [%]", "area", "T_s", "T_surr"])
        sheet.write("A2", 0.8, book.add_format({"num_format": "0%"}))
        sheet.write_row("B2", [2, 200, 25])
    assert result(run("", "--decimal", "comma", function="Q_RADIATION", path="in.xlsx")) == approx(3830.101976)
