"""The spreadsheet's own functions, each in the forms that have been shown to agree with Excel.

A name that is not here is not evaluated. Where formualizer agrees with Excel, it does the work behind
a check of the arguments. Elsewhere NumPy, SciPy or the standard library does.
"""

from heatsheet.batch.workbook.builtins import (
    arrays,
    criteria,
    dates,
    distributions,
    logic,
    lookups,
    measures,
    numeric,
    regression,
    samples,
    text,
)
from heatsheet.batch.workbook.builtins.forms import Builtin

BUILTINS: dict[str, Builtin] = {
    name: builtin
    for module in (arrays, criteria, dates, distributions, logic, lookups, measures, numeric, regression, samples, text)
    for names, builtin in module.FORMS.items()
    for name in names.split()
}
