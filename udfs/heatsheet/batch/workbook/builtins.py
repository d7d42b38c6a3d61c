"""What the translator must know of the spreadsheet's own functions."""

from collections.abc import Container
from functools import cache

import formualizer

_EVERY = range(255)
_ELEMENTWISE = """
    ABS ACOS ACOSH ADDRESS ASIN ASINH ATAN ATANH BESSELI BESSELJ BESSELK BESSELY CEILING CEILING.MATH CHAR
    CLEAN CODE COMBIN CONCATENATE CONVERT COSH COT COTH DATE DATEDIF DATEVALUE DAY DAYS DEGREES EDATE EOMONTH
    ERF ERF.PRECISE ERFC ERFC.PRECISE ERROR.TYPE EVEN EXACT EXP EXPON.DIST FACT FIND FIXED FLOOR FLOOR.MATH FV
    GAMMA GAMMALN HOUR IFS INT ISBLANK ISERR ISERROR ISEVEN ISLOGICAL ISNA ISNONTEXT ISNUMBER ISODD ISTEXT LEFT
    LEN LN LOG LOG10 LOWER MID MINUTE MOD MONTH MROUND NORM.DIST NORM.INV NORM.S.DIST NORM.S.INV NORMDIST
    NORMINV NORMSDIST NORMSINV NOT NUMBERVALUE ODD PMT POWER PROPER PV QUOTIENT RADIANS REPLACE REPT RIGHT
    ROUND ROUNDDOWN ROUNDUP SEARCH SECOND SIGN SINH SQRT SQRTPI SUBSTITUTE SWITCH TANH TEXT TEXTAFTER
    TEXTBEFORE TIME TIMEVALUE TRIM TRUNC UNICHAR UNICODE UPPER VALUE WEEKDAY WEEKNUM YEAR YEARFRAC
"""

NEEDS_LIFTING: dict[str, Container[int]] = {
    **dict.fromkeys(_ELEMENTWISE.split(), _EVERY),
    **dict.fromkeys(["CHOOSE", "FORECAST", "LOOKUP", "MATCH", "RANK", "RANK.EQ", "XLOOKUP", "XMATCH"], (0,)),
    **dict.fromkeys(["AVERAGEIF", "COUNTIF", "LARGE", "PERCENTILE", "QUARTILE", "SMALL", "SUMIF"], (1,)),
    **dict.fromkeys(["HLOOKUP", "VLOOKUP"], (0, 2)),
    **dict.fromkeys(["AVERAGEIFS", "MAXIFS", "MINIFS", "SUMIFS"], range(2, 255, 2)),
    "COUNTIFS": range(1, 255, 2),
    "INDEX": (1, 2),
}
"""Arguments that Excel maps over an array. The engine gives an error or a wrong answer for one."""

ELEMENTWISE: dict[str, Container[int]] = {
    **NEEDS_LIFTING,
    **dict.fromkeys(["ATAN2", "COS", "IF", "IFERROR", "IFNA", "SIN", "TAN"], _EVERY),
}

MAY_GIVE_ARRAY = frozenset(
    """
    CHOOSECOLS CHOOSEROWS DROP EXPAND FILTER FREQUENCY GROWTH HSTACK INDEX INDIRECT LET LINEST LOGEST MINVERSE
    MMULT MODE.MULT MUNIT OFFSET RANDARRAY SEQUENCE SORT SORTBY TAKE TEXTSPLIT TOCOL TOROW TRANSPOSE TREND
    UNIQUE VSTACK WRAPCOLS WRAPROWS XLOOKUP
    """.split()  # noqa: SIM905
)
SHAPED_BY_ARGUMENTS = frozenset({"CHOOSE", "COLUMN", "ROW"})
HIDES_ITS_INPUTS = frozenset({"INDIRECT", "OFFSET"})


@cache
def is_known(name: str) -> bool:
    """Whether the engine has this function. It has no list to ask, so this tries it."""
    book = formualizer.Workbook()
    book.add_sheet("S")
    try:
        book.set_formula("S", 1, 1, f"={name}(1)")
        value = book.evaluate_cell("S", 1, 1)
    except (formualizer.ExcelEvaluationError, formualizer.ParserError, RuntimeError):
        return False
    return not (isinstance(value, dict) and value["kind"] == "Name")
