"""The steps of a recalculation, and its report."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from heatsheet.batch.workbook import values
from heatsheet.batch.workbook.disagreement import disagreements
from heatsheet.batch.workbook.engine import Engine
from heatsheet.batch.workbook.model import Form, Formula, Model
from heatsheet.batch.workbook.settings import apply_setting
from heatsheet.batch.workbook.trust import block_untrusted
from heatsheet.catalog.language import N_, show, tr
from heatsheet.catalog.refusals import CellError
from heatsheet.catalog.working import likewise
from heatsheet.files import UserError
from heatsheet.xlsx.addresses import Place, full_name
from heatsheet.xlsx.package import Package

_MEANINGS = {
    CellError.DIV0: N_("A division by zero, here or in a cell that it reads."),
    CellError.NA: N_("A value is not available, here or in a cell that it reads."),
    CellError.NUM: N_("A number is out of range, here or in a cell that it reads."),
    CellError.REF: N_("A reference is not valid, here or in a cell that it reads."),
    CellError.NAME: N_("A name is not known, here or in a cell that it reads."),
}
_MOST_RUNS = 6
_OTHERWISE = N_("A value has the wrong type or size, here or in a cell that it reads.")


class Problem(NamedTuple):
    cell: str
    error: CellError
    reason: str


@dataclass
class Recalculated:
    model: Model
    disagreeing: list[Formula]

    def to_bytes(self) -> bytes:
        return self.model.package.to_bytes(self.model.changed_parts())

    def results(self) -> Iterator[tuple[Formula, Place, Any]]:
        for formula in self.model.formulas:
            cells = (cell for row in formula.rows for cell in row)
            for place, value in zip(formula.area.places(), cells, strict=True):
                yield formula, place, value

    def count_errors(self) -> int:
        return sum(isinstance(cell, CellError) for each in self.model.formulas for row in each.rows for cell in row)

    def problems(self) -> Iterator[Problem]:
        """Each error cell with its reason. Those that could not be evaluated come first."""
        for blocked in (True, False):
            for formula, place, value in self.results():
                if isinstance(value, CellError) and bool(formula.blocked) == blocked:
                    yield Problem(full_name(formula.sheet.name, place), value, _reason(formula, place, value))

    def count_cautions(self) -> int:
        return len(self._cautions)

    def cautions(self) -> Iterator[tuple[str, str]]:
        """A cell and a sentence for each. A sheet gives it once, with the number of results that share it."""
        for (sheet, sentence), (place, count) in self._cautions.items():
            yield full_name(sheet, place), sentence + likewise(count - 1)

    @cached_property
    def _cautions(self) -> dict[tuple[str, str], tuple[Place, int]]:
        found: dict[tuple[str, str], tuple[Place, int]] = {}
        for formula in (each for each in self.model.formulas if not each.blocked):
            for name, outcome in formula.calls:
                for rows, sentence, *_ in outcome.cautions:
                    down, across = (
                        divmod(int(rows[0]), formula.area.shape[1]) if outcome.shape == formula.area.shape else (0, 0)
                    )
                    key = formula.sheet.name, f"{name}: {sentence(0)}"
                    place, count = found.get(key, ((formula.place[0] + down, formula.place[1] + across), 0))
                    found[key] = place, count + rows.size
        return found

    def differences(self) -> Iterator[str]:
        """A line for each ordinary formula to which Excel gave another result from the same inputs."""
        for formula in self.disagreeing:
            saved, ours = ([cell for row in rows for cell in row] for rows in (formula.saved, formula.rows))
            first = next((pair for pair in zip(saved, ours, strict=False) if pair[0] != pair[1]), None)
            old, new = map(show, first) if first else (f"{len(saved)} cells", f"{len(ours)} cells")
            yield tr(
                "{cell}  differs: Excel saved {old}, but the same inputs give {new} here.",
                cell=formula.address,
                old=old,
                new=new,
            )


def recalculate(package: Package, settings: Iterable[tuple[str, str]] = (), recording: bool = False) -> Recalculated:
    model, engine = _evaluated(package, list(settings), recording)
    block_untrusted(model, engine)
    for formula in model.formulas:
        if formula.blocked:
            formula.rows = values.stretch([[formula.blocked.error]], *formula.area.shape)
        formula.rows = [list(map(values.as_result, row)) for row in formula.rows]
        if formula.form is Form.DYNAMIC_ARRAY:
            formula.element.set("ref", str(formula.area))
        if formula.form is not Form.PLAIN:
            formula.sheet.cover(formula.area)
    recalculated = Recalculated(model, disagreements(model, engine))
    for formula, place, value in recalculated.results():
        formula.sheet.set_value(place, value)
    return recalculated


def _evaluated(package: Package, settings: list[tuple[str, str]], recording: bool) -> tuple[Model, Engine]:
    """A run may show that whole columns were cut too short, or which cells to iterate. It is then made again."""
    extents: dict[str, Place] = {}
    cyclic: list[int] = []
    for _ in range(_MOST_RUNS):
        model = Model(package, extents)
        model.recording = recording
        for target, text in settings:
            apply_setting(model, target, text)
        engine = Engine(model, cyclic)
        engine.run()
        if model.iterates and engine.circular and not cyclic:
            cyclic = engine.circular
        elif not (extents := model.outgrown_extents()):
            return model, engine
    raise UserError("Its array formulas keep growing past the whole columns that they read.")


def _reason(formula: Formula, place: Place, error: CellError) -> str:
    if formula.blocked:
        return tr("Not evaluated: {reason}.", reason=str(formula.blocked))
    if formula.note and error in (CellError.SPILL, CellError.NAME):
        return formula.note
    position = (place[0] - formula.area.top) * formula.area.shape[1] + place[1] - formula.area.left
    for name, outcome in formula.calls:
        if outcome.shape == formula.area.shape:
            sentence = outcome.sentence_at(position)
        else:
            sentence = next((fault.sentence(0) for fault in outcome.faults if fault.code is error), None)
        if sentence:
            return f"{name}: {sentence}"
    return tr(_MEANINGS.get(error, _OTHERWISE))
