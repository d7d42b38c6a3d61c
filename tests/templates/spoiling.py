"""Every input of a template, found by its colour, and ways to spoil it."""

from typing import NamedTuple

import openpyxl

from tests.support import ROOT

INPUT, RESULT = "FFFFF7D6", "FFE3F4E4"
SPOILERS = ("", "abc", "-99999")
MAY_BE_ANY_NUMBER = ("functions_x", "shell_flux")
MAY_BE_ANY_TEXT = ("lines_tag",)
MAY_BE_BLANK = ("lines_chosen", "net_heat", "net_capacity", "section_drawing")
# The first line has its own k, which overrides a name. A row or column of boundaries has no size.
UNUSED = ("lines_insulation", "section_heights", "chimney_heights", "chimney_widths")


class Sheet(NamedTuple):
    title: str
    verdict: str
    sound: str
    trials: list[tuple[str, str, str]]
    """Each input's cell, what spoils it, and what it held."""
    results: list[str]


def sheets(name):
    """Of a table, the first row stands for the rest. An input that starts blank is optional."""
    book = openpyxl.load_workbook(ROOT / f"workbook/{name}.xlsx", data_only=True)
    places = {key: next(each.destinations) for key, each in book.defined_names.items()}
    for sheet in book:
        own = {key: at.replace("$", "") for key, (title, at) in places.items() if title == sheet.title}
        if not any(key.endswith("_finding") for key in own):
            continue
        verdict = next(at for key, at in own.items() if key.endswith(("_why", "_check")) and ":" not in at)
        trials = [
            (cell.coordinate, spoiler, "" if cell.value is None else str(cell.value))
            for key, at in own.items()
            if (cell := sheet[at.partition(":")[0]]).fill.fgColor.rgb == INPUT and not key.endswith("_table")
            for spoiler in SPOILERS
            if (spoiler or (cell.value is not None and key not in MAY_BE_BLANK))
            and not (spoiler == SPOILERS[2] and key in MAY_BE_ANY_NUMBER)
            and not (spoiler and key in MAY_BE_ANY_TEXT)
            and key not in UNUSED
        ]
        results = [at for at in own.values() if ":" not in at and sheet[at].fill.fgColor.rgb == RESULT]
        yield Sheet(sheet.title, verdict, sheet[verdict].value, trials, results)


def rounds(found, one_each=False):
    """One trial on each sheet at a time. With `one_each`, each input gets one of the spoilers, in turn."""
    chosen = [_one_each(sheet.trials) if one_each else sheet.trials for sheet in found]
    for number in range(max(map(len, chosen))):
        yield [(sheet, *trials[number]) for sheet, trials in zip(found, chosen, strict=True) if number < len(trials)]


def _one_each(trials):
    by_cell = {}
    for trial in trials:
        by_cell.setdefault(trial[0], []).append(trial)
    return [each[number % len(each)] for number, each in enumerate(by_cell.values())]


def fault(sheet, cell, spoiler, read):
    """What is wrong with the sheet's response, or None. `read` gives a cell's value."""
    verdict = read(sheet.verdict)
    if (
        not isinstance(verdict, str)
        or verdict == sheet.sound
        or verdict.startswith(("OK", "#"))
        or "extrapolate" in verdict
    ):
        return sheet.title, cell, spoiler, verdict
    if (
        not spoiler
        and sheet.results
        and not sheet.title.startswith("Batch")
        and all(type(read(at)) in (int, float) for at in sheet.results)
    ):
        return sheet.title, cell, "results show beside a blank"
    return None
