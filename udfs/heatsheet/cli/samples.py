"""The command `sample`, and the small files on which the manual's commands are tried."""

import io
import os
from collections.abc import Callable
from datetime import datetime
from functools import partial
from pathlib import Path

import click

from heatsheet.catalog.language import tr
from heatsheet.cli.console import LANGUAGE, say
from heatsheet.files import UserError, write_bytes

_CASES = "Bi,Fo\n0.1,0.2\n1,0.2\n30,0.2\n"
_LINES = (
    "tag,D [mm],thickness [mm],T_pipe,target\nST-101,114.3,50,180,50\nST-102,60.3,40,150,30\nHW-201,33.4,25,80,12\n"
)
_QUENCH = {
    "First eigenvalue of a slab at Bi = 2": "=BIOT_LAMBDA1(2)",
    "Axis after a minute": '=T_BODY(42.6, "8.4 mm²/s", 900, 850, 50, "1 min", "cylinder", "25 mm")',
    "h for 300 °C": '=HEAT_SOLVE("T_BODY", 300, 42.6, "8.4 mm²/s", "?", 850, 50, "1 min", "cylinder", "25 mm")',
}
_TEMPERA = {
    "Primeiro autovalor de uma placa com Bi = 2": '=BIOT_LAMBDA1(2, "placa")',
    "Eixo após um minuto": '=T_BODY(42.6, "8,4 mm²/s", 900, 850, 50, "1 min", "cilindro", "25 mm")',
    "h para 300 °C": '=HEAT_SOLVE("T_BODY", 300, 42.6, "8,4 mm²/s", "?", 850, 50, "1 min", "cilindro", "25 mm")',
}
_LABEL_WIDTH, _RESULT_WIDTH = 42, 14
_CREATED = datetime(2026, 1, 1)
"""A fixed date, so that a sample which has not been changed can be told from the user's own file."""


def _workbook(formulas: dict[str, str]) -> bytes:
    """A label in column A and its formula in B, with the result saved."""
    import xlsxwriter

    from heatsheet.batch.workbook import evaluate_formula

    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        book.set_properties({"created": _CREATED})
        sheet = book.add_worksheet()
        sheet.set_column(0, 0, _LABEL_WIDTH)
        sheet.set_column(1, 1, _RESULT_WIDTH)
        for row, (label, formula) in enumerate(formulas.items()):
            result = evaluate_formula(formula).model.formulas[0].rows[0][0]
            sheet.write_string(row, 0, label)
            sheet.write_formula(row, 1, formula, None, result)
    return stream.getvalue()


SAMPLES: dict[str, Callable[[], bytes]] = {
    "cases.csv": _CASES.encode,
    "lines.csv": _LINES.encode,
    "quench.xlsx": partial(_workbook, _QUENCH),
    "tempera.xlsx": partial(_workbook, _TEMPERA),
}


@click.command()
@click.argument("name", type=click.Choice(list(SAMPLES), case_sensitive=False))
@LANGUAGE
def sample(name: str) -> None:
    """Write one of the manual's example files in this folder."""
    path, data = Path(name), SAMPLES[name]()
    if os.path.lexists(path) and not (path.is_file() and path.read_bytes() == data):
        raise UserError("{path} exists already, and is left as it is.", path=name)
    write_bytes(path, data)
    say(tr("Wrote {output}", output=name))
