from heatsheet.cells import FUNCTIONS, call
from heatsheet.hosts.excel.cell_values import encode, fitted


def sent(name, *cells):
    return fitted(call(name, cells, encode=encode), FUNCTIONS[name])


def test_no_help_table_holds_a_text_that_excel_would_refuse_and_no_word_is_lost():
    for subject in (None, "fluids", "materials", *FUNCTIONS):
        rows = sent("HEAT_HELP", subject)
        assert max(len(str(cell)) for row in rows for cell in row) <= 255
        whole = call("HEAT_HELP", [subject])
        assert sum(len("".join(str(cell).split())) for row in rows for cell in row) == sum(
            len("".join(str(cell).split())) for row in whole for cell in row
        )


def test_a_long_boundary_is_whole_or_an_error():
    schedule = sent("BC_SCHEDULE", [[float(n)] for n in range(30)], [["flux(flux=1)"]] * 30)[0][0]
    assert len(schedule) > 255 and schedule.endswith("]")
    assert sent("BC_COMBINE", [[schedule], ["insulated()"]], "insulated()") == [
        ["#VALUE!"],
        ["insulated() + insulated()"],
    ]
