"""Finds the results that rest on a formula that could not be evaluated."""

from collections import deque

from heatsheet.batch.workbook.engine import Engine
from heatsheet.batch.workbook.model import Formula, Model, Unevaluable


def block_untrusted(model: Model, engine: Engine) -> None:
    """A cell that reads an unevaluated one is not to be trusted, even if IFERROR or COUNT gave it a value."""
    sources = [formula for formula in model.formulas if formula.blocked]
    _spread(engine, sources)
    if sources and any(formula.hides_inputs and not formula.blocked for formula in model.formulas):
        # The engine cannot list what INDIRECT and OFFSET read, so see which of them follow a change.
        hidden = {each: each.rows for each in model.formulas if each.hides_inputs and not each.blocked}
        kept = [(each, each.rows, each.area) for each in model.formulas]
        for formula in model.formulas:
            if formula.blocked:
                engine.plant(formula, 1234.5678 + formula.number)
        engine.run()
        moved = [formula for formula, rows in hidden.items() if formula.rows != rows]
        for formula, rows, area in kept:
            formula.rows, formula.area = rows, area
        for formula in moved:
            formula.blocked = Unevaluable("its INDIRECT or OFFSET depends on a cell that was not evaluated")
        _spread(engine, moved)


def _spread(engine: Engine, sources: list[Formula]) -> None:
    queue = deque((formula, formula) for formula in sources)
    while queue:
        formula, origin = queue.popleft()
        for dependent in engine.dependents(formula):
            if origin.blocked and not dependent.blocked:
                dependent.blocked = Unevaluable(f"it depends on {origin.address}", origin.blocked.error)
                queue.append((dependent, origin))
