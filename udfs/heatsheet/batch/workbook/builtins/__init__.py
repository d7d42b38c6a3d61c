"""The spreadsheet's own functions, each in the forms that have been shown to agree with Excel.

A name that is not here is not evaluated. Where formualizer agrees with Excel, it does the work behind
a check of the arguments. Elsewhere NumPy, SciPy or the standard library does.
"""

from heatsheet.batch.workbook.builtins import (
    arrays,
    criteria,
    databases,
    dates,
    distributions,
    finance,
    logic,
    lookups,
    measures,
    numerals,
    numeric,
    regression,
    samples,
    securities,
    text,
)
from heatsheet.batch.workbook.builtins.forms import Builtin

_MODULES = (
    *(arrays, criteria, databases, dates, distributions, finance, logic, lookups, measures),
    *(numerals, numeric, regression, samples, securities, text),
)
BUILTINS: dict[str, Builtin] = {
    name: builtin for module in _MODULES for names, builtin in module.FORMS.items() for name in names.split()
}
