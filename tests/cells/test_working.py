"""HEAT_STEPS, HEAT_CAUTION and the catalog of translations."""

import string

import pytest
from pytest import approx

import heatsheet as hs
from heatsheet.catalog import help as helps
from heatsheet.catalog.language import languages, speaking
from heatsheet.cells import FUNCTIONS, call
from tests.support import cli, example_arguments
from tools import messages

PLAIN = [name for name, each in FUNCTIONS.items() if not each.hands_on and not each.spills]


@pytest.mark.parametrize("name", PLAIN)
def test_every_function_shows_its_inputs_and_its_result(name):
    function, given = FUNCTIONS[name], example_arguments(FUNCTIONS[name])
    english, portuguese = (call("HEAT_STEPS", [prefix + name, *given]) for prefix in ("", "pt:"))
    assert {row[0] for row in english} >= {each.name for each in function.arguments if each.required}
    at, result = [row[0] for row in english].index("Result"), call(name, given)[0][0]
    assert english[at][1] == portuguese[at][1] == (approx(result, rel=1e-4) if type(result) is float else result)
    assert portuguese[at][0] == "Resultado"


def test_the_working_of_a_tube():
    rows = {row[0]: row for row in hs.heat_steps("H_TUBE", "water", 40, 1, "20 mm")}
    assert rows["D"][1:3] == [0.02, "m"]
    assert rows["Re"][1] == approx(0.02 / 6.58e-7, rel=2e-3)
    assert (rows["Phase"][1], rows["Regime"][1]) == ("liquid", "turbulent")
    assert rows["Re"][3] == "V·D/ν = 1*0.02/6.5785e-7"
    assert rows["Result"][3] == "Nu·k/D = 175.26*0.62849/0.02"
    assert not {"extrapolate", "rho", "T_wall"} & set(rows)
    assert "Gnielinski" in rows["Source"][3]


@pytest.mark.parametrize(
    ("words", "doubtful", "sound"),
    [
        ("gas at 1 atm", ("H_TUBE", "ammonia", 20, 9, 0.02), ("H_TUBE", "ammonia liquid", 20, 1, 0.02)),
        ("typed in bar", ("FLUID_PROP", "air", "k", 20, 5), ("FLUID_PROP", "air", "k", 20, "5 bar")),
        (
            "typed in mm",
            ("PIPE_HEAT_LOSS", 0.1, 50, 0.04, 100, 20, 0.9),
            ("PIPE_HEAT_LOSS", 0.1, "50 mm", 0.04, 100, 20, 0.9),
        ),
        (
            "taken as developed",
            ("H_TUBE", "water", 20, 0.05, 0.01),
            ("H_TUBE", "water", 20, 0.05, 0.01, None, None, None, 2),
        ),
        ("Buoyancy", ("H_CROSSFLOW", "air", 200, 20, 0.1, 0.2), ("H_CROSSFLOW", "air", 200, 20, 10, 0.2)),
        ("Mach", ("H_TUBE", "air", 20, 150, 0.05), ("H_TUBE", "air", 20, 50, 0.05)),
        ("one term", ("THETA_SLAB", 1, 0.2, 0, 1), ("THETA_SLAB", 1, 0.3, 0, 1)),
        ("extrapolated", ("NU_DITTUS", 2000, 5, None, None, True), ("NU_DITTUS", 2e4, 5, None, None, True)),
        (
            "is held",
            ("PIPE_HEAT_LOSS", 0.1, 0.05, "cork", 80, 27, 0.9),
            ("PIPE_HEAT_LOSS", 0.1, 0.05, "mineral wool", 80, 30, 0.9),
        ),
        ("Below 0.75", ("LMTD", 100, 60, 30, 70, "shell"), ("LMTD", 100, 60, 30, 70, "shell", 2)),
    ],
)
def test_cautions(words, doubtful, sound):
    assert words in hs.heat_caution(*doubtful)
    assert hs.heat_caution(*sound) == ""


def test_a_caution_belongs_to_its_own_row():
    assert [bool(each) for each in hs.heat_caution("THETA_SLAB", [1, -1, 1], [0.1, 0.1, 1], 0, 1)] == [
        True,
        False,
        False,
    ]


def test_the_command_line_reports_without_failing():
    done = cli("eval", "=THETA_SLAB(1,0.1,0,1)", "--steps", "--lang", "pt")
    assert done.exit_code == 0
    assert "Resultado" in done.output
    assert "um termo" in done.output


def test_only_the_name_chooses_the_language():
    assert "0,5" in hs.heat_why("pt:NU_DITTUS", 2e4, 0.5)
    assert "Pr is 0.5" in hs.heat_why("NU_DITTUS", 2e4, 0.5)


@pytest.mark.parametrize("language", languages()[1:])
@pytest.mark.release
def test_the_catalog_is_whole(language):
    def fields(text):
        return {name for _, name, _, _ in string.Formatter().parse(text) if name and name.isidentifier()}

    path = messages.PACKAGE / f"locale/{language}.po"
    translations = messages.read(path)
    assert [text for text in messages.messages() if not translations.get(text)] == []
    assert [text for text, translation in translations.items() if fields(text) != fields(translation)] == []
    current = messages.files(language, translations)
    assert (path.read_bytes(), path.with_suffix(".mo").read_bytes()) == current, "Run: python -m tools.messages"
    with speaking(language):
        texts = [helps.wizard_description(each) for each in FUNCTIONS.values()]
        texts += [helps.wizard_argument(each) for function in FUNCTIONS.values() for each in function.arguments]
    assert [text for text in texts if len(text) > helps.WIZARD_LIMIT] == []


def test_the_working_of_a_time_past_floating_point_ends_in_its_refusal():
    arguments = ["TIME_TO_T", 0.5, 0.5, 100.0, 5.0, 100.0, 80.0, "cylinder", 1e300]
    assert call("HEAT_WHY", arguments)[0][0] in call("HEAT_STEPS", arguments)[-1]
