import codecs
import csv
import datetime
import io
import os
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from tests.support import cli, parts, values

pytestmark = pytest.mark.usefixtures("folder")
CLEAN = "peça,h,L,k\n007,1250.5,0.5,1\n"


def table(data, *options, code=0, function="BIOT", output="out.csv"):
    Path("in.csv").write_bytes(data if isinstance(data, bytes) else data.encode())
    done = cli("table", "in.csv", function, "-o", output, *options)
    assert done.exit_code == code, done.output
    assert Path(output).exists() == (code < 2)
    return done.output


def written():
    return Path("out.csv").read_bytes().decode()


@pytest.mark.parametrize(
    ("given", "wanted"),
    [
        (CLEAN, "peça,h,L,k,BIOT,problem\n007,1250.5,0.5,1,625.25,\n"),
        ("h;L;k\r\n1.250,5;0,5;1", "h;L;k;BIOT;problem\r\n1.250,5;0,5;1;625,25;\r\n"),
        ("h\tL\tk\r1 250,5\t0,5\t1\r", "h\tL\tk\tBIOT\tproblem\r1 250,5\t0,5\t1\t625,25\t\r"),
        ("sep=|\nh|L|k\n1|1|2\n", "sep=|\nh|L|k|BIOT|problem\n1|1|2|0.5|\n"),
        ('h,L,k\n"1,250",0.5,1\n', 'h,L,k,BIOT,problem\n"1,250",0.5,1,625.0,\n'),
        ('h,L,k\n"1,250","0,5",1\n', 'h,L,k,BIOT,problem\n"1,250","0,5",1,"0,625",\n'),
        ("h,L,k\n1.250,2,1\n", "h,L,k,BIOT,problem\n1.250,2,1,2.5,\n"),
        ("h;L;k;other\n1.250;2;1;0,5\n", "h;L;k;other;BIOT;problem\n1.250;2;1;0,5;2500,0;\n"),
        (
            "Run 5, May\nk;2\n\n K ; l ;H\n;;\n2;1;1\n\n",
            "Run 5, May\nk;2\n\n K ; l ;H;BIOT;problem\n;;\n2;1;1;0,5;\n\n",
        ),
        (
            'h,L,k,note\r\n1,1,1,"a,\n""b"""\r\n2,1,1\r\n',
            'h,L,k,note,BIOT,problem\r\n1,1,1,"a,\n""b""",1.0,\r\n2,1,1,,2.0,\r\n',
        ),
        ("h,L,k\n1,1,1,\n", "h,L,k,,BIOT,problem\n1,1,1,,1.0,\n"),
        ("h,L,k,BIOT,problem\n1,1,1,7,\n", "h,L,k,BIOT,problem,BIOT_2,problem_2\n1,1,1,7,,1.0,\n"),
        ("h,L [mm],k (W/m.K)\n1,500,1\n", "h,L [mm],k (W/m.K),BIOT,problem\n1,500,1,0.5,\n"),
        ("h,L,k\n-,[cm],\n1,50,1\n", "h,L,k,BIOT,problem\n-,[cm],\n1,50,1,0.5,\n"),
        ("h,L,k\n", "h,L,k,BIOT,problem\n"),
    ],
)
def test_text_goes_out_as_it_came_in(given, wanted):
    table(given)
    assert written() == wanted


@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        (codecs.BOM_UTF8, "utf-8"),
        (codecs.BOM_UTF16_LE, "utf-16-le"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
        (b"", "utf-16-le"),
        (b"", "cp1252"),
    ],
)
def test_encodings(mark, encoding):
    table(mark + CLEAN.encode(encoding))
    assert Path("out.csv").read_bytes() == mark + "peça,h,L,k,BIOT,problem\n007,1250.5,0.5,1,625.25,\n".encode(encoding)


def test_a_sentence_is_spelled_in_the_files_code_page():
    table("ç,T,T_i,T_inf\n,1,2,2\n".encode("cp1252"), function="THETA_FROM_T", code=1)
    assert b"for theta to have a meaning" in Path("out.csv").read_bytes()


def test_one_column_with_decimal_commas():
    table("h\n0,5\n2\n", "--set", "L=1", "--set", "k=1")
    assert written() == "h;BIOT;problem\n0,5;0,5;\n2;2,0;\n"


@given(
    st.lists(st.text(st.sampled_from('ab ,;"\n\r\t=é0'), max_size=6), min_size=1, max_size=4), st.sampled_from(",;\t")
)
def test_any_text_in_other_columns_comes_back_unchanged(notes, separator):
    rows, text = [["note", "h", "L", "k"], *([note, str(n), "1", "1"] for n, note in enumerate(notes))], io.StringIO()
    csv.writer(text, delimiter=separator).writerows(rows)
    table(text.getvalue())
    back = list(csv.reader(io.StringIO(written(), newline=""), delimiter=separator))
    assert [row[:4] for row in back] == rows
    assert [float(row[4].replace(",", ".")) for row in back[1:]] == list(range(len(notes)))


def test_each_refused_row_has_its_error_and_its_sentence():
    report = table("h,L,k\n1,1,1\n-1,1,1\n,1,1\nBad,1,1\n#DIV/0!,1,1\n0,5,1,1\n", code=1)
    rows = list(csv.reader(written().splitlines()))[1:]
    assert [row[-2] for row in rows] == ["1.0", "#NUM!", "#N/A", "#VALUE!", "#DIV/0!", "#VALUE!"]
    assert [row[-1][:10] for row in rows] == ["", "h is -1, b", "h is blank", 'h is "Bad"', "h is the e", "This row h"]
    assert "row 3  #NUM!  h is -1" in report


def test_rows_keep_their_places_in_a_long_table():
    table("h;L;k\n" + "".join("x;1;1\n" if n == 77_777 else f"{n},5;1;1\n" for n in range(120_000)), code=1)
    results = [line.split(";")[3] for line in written().splitlines()[1:]]
    assert results == ["#VALUE!" if n == 77_777 else f"{n},5" for n in range(120_000)]


def test_mapping_constants_and_the_report():
    report = table("Reynolds,t [K]\n100000,1\n", "--column", "re=reynolds", "--set", "Pr=1,0", function="nu_dittus")
    assert float(written().split(",")[-2]) == approx(230)
    assert all(line in report for line in ('Re: column "Reynolds"', "Pr: set to 1,0", "heating: default, TRUE"))


def test_temperatures_convert_and_case_settles_a_tie():
    table("t,T [K],Ti [°F],T inf\n5,323.15,212,0\n", function="THETA_FROM_T")
    assert float(written().split(",")[-2]) == approx(0.5)


def test_tables_as_constants_and_as_columns():
    fixed = ["--set", "shape=slab", "--set", "inner=temperature(T=100)", "--set", "outer=temperature(T=0)"]
    table("x\n0\n", *fixed, "--set", "layers={0.1,1;0.1,1}", function="LAYERS_FLUX")
    assert float(written().split(",")[-2]) == approx(500)
    table("x;layers\n0;{0.1,1}\n0;{0,5\\1}\n0;{0.1,1}\n", *fixed, function="LAYERS_FLUX")
    assert [float(line.split(";")[2].replace(",", ".")) for line in written().splitlines()[1:]] == approx(
        [1000, 200, 1000]
    )


@pytest.mark.parametrize(("mark", "result"), [("comma", "1250,0"), ("point", "1.25")])
def test_an_ambiguous_column_names_the_option_that_settles_it(mark, result):
    report = table("h;L;k\n2;1;1\n1.250;1;1\n", code=2)
    assert all(phrase in report for phrase in ('"h"', "row 3", "1.25 or 1250", "--decimal"))
    table("h;L;k\n1.250;1;1\n", "--decimal", mark)
    assert written().split(";")[-2] == result


@pytest.mark.parametrize(
    ("data", "options", "cause"),
    [
        ("h,L\n1,1\n", [], "--set k=VALUE"),
        ("h,L [kg],k\n1,1,1\n", [], 'unit "kg"'),
        ("h,L [mm],k\n,in,\n1,1,1\n", [], "two different units"),
        ("h,L [mm],L [m],k\n1,1,1,1\n", [], "--column L=HEADER"),
        (CLEAN, ["--column", "k=conductivity"], 'no column is headed "conductivity"'),
        (CLEAN, ["--set", "z=1"], "no such argument"),
        (CLEAN, ["--set", "k=-1"], "k is -1"),
        (CLEAN, ["--set", "k=1,000"], "--decimal"),
        (CLEAN, ["--sheet", "x"], "text file"),
        (CLEAN, ["--encoding", "klingon"], "no such text encoding"),
        ('h,L,k\n1,1,1\n"2,1,1\n3,1,1\n', [], "Line 3 opens a quotation mark"),
        (bytes(range(256)), [], "not text"),
        (b"\xd0\xcf\x11\xe0" + bytes(99), [], ".xls"),
        ("\n\n", [], "empty"),
    ],
)
def test_faults_are_named(data, options, cause):
    assert cause in table(data, *options, code=2)


def test_outputs_and_the_input():
    Path("in.csv").write_text("h,L,k\n1,1,1\n")
    assert cli("table", "in.csv", "BIOT").stdout == "h,L,k,BIOT,problem\n1,1,1,1.0,\n"
    for options in (["-o", "./in.csv"], ["-o", "out.xls"]):
        assert cli("table", "in.csv", "BIOT", *options).exit_code == 2
    assert list(Path().iterdir()) == [Path("in.csv")] and Path("in.csv").read_text() == "h,L,k\n1,1,1\n"
    cli("table", "in.csv", "BIOT", "--in-place")
    assert "problem" in Path("in.csv").read_text()


@pytest.mark.parametrize(("source", "output"), [("in.csv", "out.xlsm"), ("in.xlsm", "out.xlsx")])
def test_an_output_that_would_gain_or_lose_macros_is_refused_before_reading(source, output):
    done = cli("table", source, "BIOT", "-o", output)
    assert done.exit_code == 2 and "keeps its macros" in done.stderr


def test_text_stays_text_in_a_workbook():
    table("tag;n;h;L;k\n007;1,5;1.250,5;1;1\n=1+1;2;-1;1;1\n<r>x</r>;;2;1;1\n1E5;3;2;1;1\n", output="out.xlsx", code=1)
    rows = values("out.xlsx")
    assert [row[0] for row in rows] == ["tag", "007", "=1+1", "<r>x</r>", "1E5"]
    assert rows[1][1:] == [1.5, 1250.5, 1, 1, 1250.5, None] and rows[2][5] == "#NUM!"
    assert b"<f>" not in parts("out.xlsx")["xl/worksheets/sheet1.xml"]


@pytest.fixture
def book():
    with xlsxwriter.Workbook("in.xlsx") as made:
        made.add_worksheet("Notes").write("A1", "Read me")
        sheet = made.add_worksheet("Data")
        sheet.write("B1", "A title")
        sheet.write_row("B3", ["tag", "day", "Bi", "Fo", "position"], made.add_format({"bold": True}))
        sheet.write("B4", 7, made.add_format({"num_format": "000"}))
        sheet.write("C4", datetime.date(2026, 1, 2), made.add_format({"num_format": "dd/mm/yyyy"}))
        sheet.write_row("D4", ["=15*2", "0,2"])
        sheet.write_row("B6", ["008", None, 1, 1, "=1/0"])
        sheet.write_blank("H6", None, made.add_format({"italic": True}))
    return "in.xlsx"


def test_a_workbook_gains_two_columns_and_keeps_the_rest(book):
    done = cli("table", book, "THETA_SLAB", "-o", "out.xlsx")
    assert done.exit_code == 1 and "sheet Data, header in row 3, recalculated first" in done.output
    rows = values("out.xlsx", "Data")
    assert [row[6] for row in rows] == [None, None, "THETA_SLAB", approx(0.7944998202558), None, "#DIV/0!"]
    assert rows[5][7].startswith("position is the error")
    before, after = parts(book), parts("out.xlsx")
    assert [name for name in before if before[name] != after[name]] == ["xl/worksheets/sheet2.xml"]
    sheet = openpyxl.load_workbook("out.xlsx")["Data"]
    assert (sheet["D4"].value, sheet["B4"].number_format, sheet["G3"].font.b) == ("=15*2", "000", True)


def test_a_workbook_as_text(book):
    cli("table", book, "THETA_SLAB", "-o", "out.csv", "--sheet", "data")
    assert written().splitlines()[3].startswith(',007,2026-01-02,30,"0,2",,0.79449')
    assert 'Did you mean "Data"' in cli("table", book, "THETA_SLAB", "--sheet", "Dta").stderr


def test_a_long_sheet_and_a_rival_one():
    with xlsxwriter.Workbook("in.xlsx") as made:
        for name in "AB":
            made.add_worksheet(name).write_column("A1", ["h", *range(5000)])
    options = ["table", "in.xlsx", "BIOT", "--set", "L=2", "--set", "k=1", "-o", "out.xlsx"]
    assert "A or B. Use --sheet" in cli(*options).stderr
    cli(*options, "--sheet", "B")
    assert [row[:2] for row in values("out.xlsx", "B")[1:]] == [[n, 2 * n] for n in range(5000)]


def test_the_progress_bar_is_drawn_on_a_terminal_only():
    pty = pytest.importorskip("pty")
    Path("in.csv").write_text("h,L,k\n1,1,1\n")
    command = [sys.executable, "-m", "heatsheet", "table", "in.csv", "BIOT", "-o", "out.csv"]
    assert subprocess.run(command, capture_output=True, check=True).stderr == b""
    screen, terminal = pty.openpty()
    subprocess.run(command, stdout=subprocess.DEVNULL, stderr=terminal, env={**os.environ, "TERM": "xterm"}, check=True)
    os.close(terminal)
    assert b"\x1b[" in os.read(screen, 4096)
    os.close(screen)
