"""Maps a built-in function over arrays, by giving the engine one formula for each element."""

from itertools import chain
from typing import Any

import formualizer

from heatsheet.batch.workbook import values
from heatsheet.batch.workbook.builtins import NEEDS_LIFTING
from heatsheet.catalog.refusals import CellError
from heatsheet.xlsx.addresses import LAST_ROW, Area


def lift(date_system: str, name: str, *arguments: Any) -> Any:
    arrays = [values.as_rows(argument) for argument in arguments]
    mapped = [rows for place, rows in enumerate(arrays) if place in NEEDS_LIFTING[name]]
    height, width = max(map(len, mapped)), max(len(rows[0]) for rows in mapped)
    count = height * width
    if count > LAST_ROW:
        return values.encode(CellError.NUM)

    book = formualizer.Workbook(config=values.configuration(date_system))
    book.set_temporal_egress("serial")
    slots = []
    for place, rows in enumerate(arrays):
        sheet = f"in_{place}"
        book.add_sheet(sheet)
        if place in NEEDS_LIFTING[name] and (len(rows), len(rows[0])) != (1, 1):
            rows = [[cell] for cell in chain.from_iterable(values.stretch(rows, height, width))]
            slots.append(f"{sheet}!A{{0}}")
        else:
            slots.append(f"{sheet}!{Area(1, 1, len(rows), len(rows[0]))}")
        book.set_values_batch(sheet, 1, 1, rows)
    formula = f"={name}({','.join(slots)})"
    book.add_sheet("out")
    if count == 1:
        # With single values the function may still give an array, as INDEX does for a whole row.
        kept: list[Any] = []
        book.register_function("KEEP", kept.append, min_args=1, max_args=1)
        book.set_formula("out", 1, 1, f"=KEEP({formula[1:]})")
        book.evaluate_all()
        return kept[0] if kept else book.get_value("out", 1, 1)
    book.set_formulas_batch("out", 1, 1, [[f"=@{formula[1:].format(row)}"] for row in range(1, count + 1)])
    book.evaluate_all()
    flat = [row[0] for row in book.sheet("out").get_values(formualizer.RangeAddress("out", 1, 1, count, 1))]
    return [flat[start : start + width] for start in range(0, count, width)]
