"""Recalculates a workbook, changing only its results."""

from heatsheet.batch.workbook.one_formula import evaluate_formula, steps_formulas
from heatsheet.batch.workbook.recalculation import Recalculated, recalculate

__all__ = ["Recalculated", "evaluate_formula", "recalculate", "steps_formulas"]
