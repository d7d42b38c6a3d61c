"""Dates and times, which the engine has right from March 1900 on."""

import re

from heatsheet.batch.workbook.builtins.forms import Builtin, always, where

_FORM = "on dates from March 1900 to 9998"


def _is_date(*serials: float) -> bool:
    return all(61 <= serial < 2_958_101 for serial in serials)


def _is_calendar_date(year: int, month: int, day: int) -> bool:
    return 1904 <= year < 9999 and 1904 <= year + (month - 1) / 12 + (day - 1) / 365 < 9998


FORMS = {
    "NOW TODAY": Builtin("", direct=always),
    "DATE": Builtin("whole whole whole", where(_is_calendar_date, "on dates from 1904 to 9998")),
    "YEAR MONTH DAY ISOWEEKNUM": Builtin("number", where(_is_date, _FORM)),
    "WEEKDAY WEEKNUM": Builtin("number whole?", where(lambda day, kind=1: _is_date(day) and kind in (1, 2), _FORM)),
    "DAYS": Builtin("number number", where(_is_date, _FORM)),
    "EDATE EOMONTH": Builtin("strict strict", where(lambda day, n: _is_date(day, day + 31 * n), _FORM)),
    "YEARFRAC": Builtin("strict strict whole?", where(lambda start, end, basis=0: _is_date(start, end), _FORM)),
    "DATEVALUE": Builtin("text", where(re.compile(r"(19[1-9]|2\d\d)\d-\d\d-\d\d").fullmatch, "on yyyy-mm-dd")),
    "TIMEVALUE": Builtin("text", where(re.compile(r"([01]?\d|2[0-3])(:[0-5]\d){1,2}").fullmatch, "on hh:mm:ss")),
    "TIME": Builtin("whole whole whole", where(lambda *parts: all(0 <= n < 32_768 for n in parts), "from 0 up")),
    "HOUR MINUTE SECOND": Builtin("number", where(lambda time: 0 <= time < 2_958_101, "from 0 up")),
}
